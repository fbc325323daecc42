//! A change that has passed every check, and how it is made.

use eppgen::epp::ResultCode;

use super::Registry;
use super::contact::Contact;
use super::dispatch::Order;
use super::domain::Domain;
use super::host::Host;
use super::record::Key;
use super::reply::Answer;
use super::status::Action;

/// What becomes of an object.
pub(super) enum Change {
    Domain(Box<Domain>),
    Host(Box<Host>),
    Contact(Box<Contact>),
    Remove,
}

pub(super) struct Plan {
    pub(super) key: Key,
    /// `None` for a restore, which is never held for review.
    pub(super) action: Option<Action>,
    pub(super) change: Change,
    pub(super) answer: Answer,
}

impl Plan {
    pub(super) fn new(key: Key, action: Action, change: Change, answer: Answer) -> Self {
        Self { key, action: Some(action), change, answer }
    }
}

impl Registry {
    /// Makes the change, or holds it for review.
    pub(super) fn carry_out(&mut self, plan: Plan, order: Order) -> Answer {
        let Plan { key, action, change, answer } = plan;
        let held = action.filter(|_| self.settings.review);
        // An object whose create is held exists, with the status pendingCreate.
        if held.is_none() || action == Some(Action::Create) {
            self.commit(&key, change);
        }
        let Some(action) = held else { return answer };
        self.hold(&key, action, order);
        Answer { code: ResultCode::ActionPending, ..answer }
    }

    pub(super) fn commit(&mut self, key: &Key, change: Change) {
        if self.record(key).is_err() {
            self.objects_made += 1;
        }
        match (key, change) {
            (Key::Domain(_), Change::Domain(domain)) => self.put_domain(*domain),
            (Key::Host(key), Change::Host(host)) => self.put_host(key, *host),
            (Key::Contact(id), Change::Contact(contact)) => drop(self.contacts.insert(id.clone(), *contact)),
            (Key::Domain(name), _) => drop(self.take_domain(name)),
            (Key::Host(key), _) => self.remove_host(key),
            (Key::Contact(id), _) => drop(self.contacts.remove(id)),
        }
        self.set_alarm(key);
    }
}

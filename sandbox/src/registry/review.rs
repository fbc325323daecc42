//! Offline review of transforms (§3.3 of RFC 5731, 5732 and 5733).

use eppgen::jiff::Timestamp;
use eppgen::{AnyElement, contact, domain, epp, host};

use super::Registry;
use super::dispatch::Order;
use super::plan::Change;
use super::record::Key;
use super::reply::Outcome;
use super::status::Action;

/// A command that waits. It is kept whole, and checked again when approved, as other objects may have changed.
#[derive(Clone)]
pub(super) struct Review {
    pub(super) action: Action,
    order: Order,
}

impl Registry {
    pub(super) fn hold(&mut self, key: &Key, action: Action, order: Order) {
        if let Some(record) = self.record_mut(key) {
            record.review = Some(Review { action, order });
        }
    }

    /// Ends the object's review, if it has one, and tells the client. The error is why an approval came to nothing.
    pub(super) fn conclude(&mut self, key: &Key, approved: bool, now: Timestamp) -> Option<Outcome<()>> {
        let Review { action, order } = self.record_mut(key)?.review.take()?;
        let order = Order { now, ..order };
        let outcome = match (action, approved) {
            (Action::Create, false) => {
                self.commit(key, Change::Remove);
                // A domain that was transferred to the client meanwhile uses the host, and must not be left without.
                if let (Key::Host(host), Some(_)) = (key, self.first_user(key)) {
                    self.copy_external_host(&host.name, &order.client, now);
                }
                Ok(())
            }
            (Action::Create, true) | (_, false) => Ok(()),
            (_, true) => self.plan(&order).map(|plan| self.commit(key, plan.change)),
        };
        let text = match &outcome {
            Ok(()) if approved => "Pending action completed successfully.".into(),
            Ok(()) => "Pending action denied.".into(),
            Err(refusal) => format!("Pending action denied: {}.", refusal.reason),
        };
        self.queues.push(&order.client, now, text, Some(notice(key, approved && outcome.is_ok(), order.ids, now)));
        Some(outcome)
    }
}

/// The `panData` that says how a pending action ended.
pub(super) fn notice(key: &Key, done: bool, ids: epp::TrId, now: Timestamp) -> AnyElement {
    match key.clone() {
        Key::Domain(name) => domain::PanData::new(domain::PaName::new(name, done), ids, now.into()).into(),
        Key::Host(key) => host::PanData::new(host::PaName::new(key.name, done), ids, now.into()).into(),
        Key::Contact(id) => contact::PanData::new(contact::PaClId::new(id, done), ids, now.into()).into(),
    }
}

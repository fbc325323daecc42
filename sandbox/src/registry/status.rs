//! An object's statuses, and what they prohibit (RFC 5731 §2.3, RFC 5732 §2.3, RFC 5733 §2.2).

use eppgen::domain::{Status, StatusValue};
use eppgen::epp::ResultCode;
use eppgen::rules::{forbidden_combination, is_client_status};

use super::Registry;
use super::dispatch::Order;
use super::edit::edit;
use super::record::{Key, Record};
use super::reply::{Outcome, Refusal};

/// The statuses of one kind of object as those of another, which spells them the same.
macro_rules! recast {
    ($statuses:expr => $module:ident) => {
        $statuses
            .iter()
            .map(|status| $module::Status {
                value: status.value.clone(),
                s: status.s.as_str().parse().unwrap_or_else(|_| $module::StatusValue::Unlisted(status.s.to_string())),
                lang: status.lang.clone(),
            })
            .collect::<Vec<_>>()
    };
}
pub(super) use recast;

/// A transform.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Create,
    Delete,
    Renew,
    Transfer,
    Update,
}

impl Action {
    pub(super) fn pending(self) -> StatusValue {
        match self {
            Self::Create => StatusValue::PendingCreate,
            Self::Delete => StatusValue::PendingDelete,
            Self::Renew => StatusValue::PendingRenew,
            Self::Transfer => StatusValue::PendingTransfer,
            Self::Update => StatusValue::PendingUpdate,
        }
    }
}

impl Registry {
    /// The action that the object is waiting for. There is never more than one.
    pub(super) fn pending(&self, key: &Key) -> Option<Action> {
        let record = self.record(key).ok()?;
        let in_transfer = |record: &Record| record.transfer.as_ref().is_some_and(|transfer| transfer.is_pending());
        match key {
            _ if record.review.is_some() => record.review.as_ref().map(|review| review.action),
            _ if in_transfer(record) => Some(Action::Transfer),
            Key::Domain(name) => self.domains.get(name)?.deletion.as_ref().map(|_| Action::Delete),
            Key::Host(host) => {
                let parent = self.domains.get(&self.superordinate(&host.name)?)?;
                in_transfer(&parent.record).then_some(Action::Transfer)
            }
            Key::Contact(_) => None,
        }
    }

    /// The statuses that were set, the pending one and `more`, or else `ok`. A prohibition that the pending update
    /// removes cannot stand beside pendingUpdate, so it shows again only if that is denied.
    pub(super) fn statuses(&self, key: &Key, record: &Record, more: Option<StatusValue>) -> Vec<Status> {
        let pending = self.pending(key).map(Action::pending);
        let fits = |status: &&Status| forbidden_combination(pending.iter().chain([&status.s])).is_none();
        let mut statuses: Vec<Status> = record.statuses.iter().filter(fits).cloned().collect();
        statuses.extend(pending.into_iter().chain(more).map(Status::new));
        if statuses.is_empty() { vec![Status::new(StatusValue::Ok)] } else { statuses }
    }

    /// Whether the statuses let `action` begin. An update may go ahead if it removes the client's own prohibition.
    pub(super) fn require_allowed(&self, key: &Key, action: Action, removed: &[Status]) -> Outcome<()> {
        let lifted = |status: &StatusValue| is_client_status(status) && removed.iter().any(|other| other.s == *status);
        let (wanted, record) = (action.pending(), self.record(key)?);
        let prohibits = |status: &&StatusValue| forbidden_combination([*status, &wanted]).is_some();
        let prohibition = record.statuses.iter().map(|status| &status.s).filter(prohibits).find(|s| !lifted(s));
        match self.pending(key).map(Action::pending).as_ref().or(prohibition) {
            Some(status) => Err(prohibited(key, status)),
            None => Ok(()),
        }
    }

    /// Whether the client may begin `action` on the object.
    pub(super) fn require_transform(
        &self,
        key: &Key,
        order: &Order,
        action: Action,
        removed: &[Status],
    ) -> Outcome<()> {
        self.require_sponsor(key, &order.client)?;
        self.require_allowed(key, action, removed)
    }

    /// Whether a domain may begin to refer to the object, which must exist and be there to stay.
    pub(super) fn require_linkable(&self, key: &Key) -> Outcome<()> {
        self.record(key)?;
        match self.pending(key) {
            Some(action @ (Action::Create | Action::Delete)) => Err(prohibited(key, &action.pending())),
            _ => Ok(()),
        }
    }
}

pub(super) fn prohibited(key: &Key, status: &StatusValue) -> Refusal {
    key.refuse(ResultCode::StatusProhibitsOperation, format_args!("has the status {status}"))
}

impl Record {
    pub(super) fn change_statuses(&mut self, removed: &[Status], added: &[Status]) -> Outcome<()> {
        if let Some(status) = removed.iter().chain(added).find(|status| !is_client_status(&status.s)) {
            return Err(Refusal::policy(format!("the status {} is the server's to add and remove", status.s)));
        }
        let describe = |status: &Status| format!("the status {}", status.s);
        edit(&mut self.statuses, removed, added, |status| status.s.clone(), describe)
    }
}

//! What the registry keeps about every object, whatever its kind.

use std::fmt;

use eppgen::epp::ResultCode;
use eppgen::eppcom::{ClId, Label, PwAuthInfo, Roid};
use eppgen::jiff::Timestamp;
use eppgen::xsd::DateTime;
use eppgen::{contact, domain, host};

use super::Registry;
use super::dispatch::Order;
use super::host::HostKey;
use super::reply::{Outcome, Refusal};
use super::review::Review;
use super::transfer::Transfer;

/// Where an object is kept.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key {
    Domain(Label),
    Host(HostKey),
    Contact(ClId),
}

impl Key {
    /// A refusal that reads as this object and then `predicate`.
    pub(super) fn refuse(&self, code: ResultCode, predicate: impl fmt::Display) -> Refusal {
        let refusal = Refusal::new(code, format!("{self} {predicate}"));
        match self {
            Self::Domain(name) => refusal.about(domain::NAMESPACE, "name", name),
            Self::Host(key) => refusal.about(host::NAMESPACE, "name", &key.name),
            Self::Contact(id) => refusal.about(contact::NAMESPACE, "id", id),
        }
    }

    pub(super) fn absent(&self) -> Refusal {
        self.refuse(ResultCode::ObjectDoesNotExist, "does not exist")
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Domain(name) => write!(f, "the domain {name}"),
            Self::Host(key) => write!(f, "the host {}", key.name),
            Self::Contact(id) => write!(f, "the contact {id}"),
        }
    }
}

#[derive(Clone)]
pub(super) struct Record {
    pub(super) roid: Roid,
    pub(super) sponsor: ClId,
    pub(super) creator: ClId,
    pub(super) created: Timestamp,
    pub(super) updater: Option<ClId>,
    pub(super) updated: Option<DateTime>,
    pub(super) transferred: Option<DateTime>,
    pub(super) password: Option<PwAuthInfo>,
    /// Only the client* and server* statuses, since the rest follow from the state. A domain's
    /// statuses include those of a host and a contact.
    pub(super) statuses: Vec<domain::Status>,
    pub(super) review: Option<Review>,
    /// The latest transfer, pending or not.
    pub(super) transfer: Option<Transfer>,
}

impl Record {
    pub(super) fn touch(&mut self, order: &Order) {
        self.updater = Some(order.client.clone());
        self.updated = Some(order.now.into());
    }

    pub(super) fn pass_to(&mut self, sponsor: &ClId, now: Timestamp) {
        self.sponsor = sponsor.clone();
        (self.transferred, self.updated) = (Some(now.into()), Some(now.into()));
    }

    pub(super) fn set_password(&mut self, given: Credential<'_>) -> Outcome<()> {
        let password = given.password()?;
        if password.roid.is_some() {
            return Err(Refusal::policy("an object's own password has no roid"));
        }
        self.password = Some(password.clone());
        Ok(())
    }

    /// An empty password opens nothing.
    pub(super) fn has_password(&self, given: &PwAuthInfo) -> bool {
        !given.value.as_str().is_empty() && self.password.as_ref().is_some_and(|own| own.value == given.value)
    }
}

/// The authInfo of a command: a password, or `None` for another mechanism.
#[derive(Clone, Copy)]
pub(super) struct Credential<'a>(pub(super) Option<&'a PwAuthInfo>);

impl<'a> Credential<'a> {
    pub(super) fn password(self) -> Outcome<&'a PwAuthInfo> {
        self.0.ok_or_else(|| Refusal::new(ResultCode::UnimplementedOption, "authInfo must be a password"))
    }
}

impl<'a> From<&'a domain::AuthInfo> for Credential<'a> {
    fn from(given: &'a domain::AuthInfo) -> Self {
        Self(if let domain::AuthInfo::Pw(password) = given { Some(password) } else { None })
    }
}

impl<'a> From<&'a contact::AuthInfo> for Credential<'a> {
    fn from(given: &'a contact::AuthInfo) -> Self {
        Self(if let contact::AuthInfo::Pw(password) = given { Some(password) } else { None })
    }
}

impl Registry {
    /// The record of the next object to be made.
    pub(super) fn new_record(&self, client: &ClId, now: Timestamp) -> Record {
        Record {
            roid: Roid::new_unchecked(&format!("{}-SANDBOX", self.objects_made + 1)),
            sponsor: client.clone(),
            creator: client.clone(),
            created: now,
            updater: None,
            updated: None,
            transferred: None,
            password: None,
            statuses: Vec::new(),
            review: None,
            transfer: None,
        }
    }

    pub(super) fn record(&self, key: &Key) -> Outcome<&Record> {
        let record = match key {
            Key::Domain(name) => self.domains.get(name).map(|domain| &domain.record),
            Key::Host(key) => self.hosts.get(key).map(|host| &host.record),
            Key::Contact(id) => self.contacts.get(id).map(|contact| &contact.record),
        };
        record.ok_or_else(|| key.absent())
    }

    pub(super) fn record_mut(&mut self, key: &Key) -> Option<&mut Record> {
        match key {
            Key::Domain(name) => self.domains.get_mut(name).map(|domain| &mut domain.record),
            Key::Host(key) => self.hosts.get_mut(key).map(|host| &mut host.record),
            Key::Contact(id) => self.contacts.get_mut(id).map(|contact| &mut contact.record),
        }
    }

    pub(super) fn require_vacant(&self, key: &Key) -> Outcome<()> {
        match self.record(key) {
            Ok(_) => Err(key.refuse(ResultCode::ObjectExists, "already exists")),
            Err(_) => Ok(()),
        }
    }

    /// RFC 5731 §3.2: the sponsor alone transforms.
    pub(super) fn require_sponsor(&self, key: &Key, client: &ClId) -> Outcome<()> {
        if self.record(key)?.sponsor != *client {
            return Err(key.refuse(ResultCode::AuthorizationError, format_args!("is not sponsored by {client}")));
        }
        Ok(())
    }

    /// Checks an object's password or, by its roid, that of one of a domain's contacts (RFC 5731 §3.1.2).
    pub(super) fn require_password(&self, key: &Key, given: Credential<'_>) -> Outcome<()> {
        let (record, given) = (self.record(key)?, given.password()?);
        let holder = match (&given.roid, key) {
            (None, _) => Some(record),
            (Some(roid), Key::Domain(name)) => {
                let ids = self.domains.get(name).into_iter().flat_map(|domain| domain.contact_ids());
                ids.filter_map(|id| self.contacts.get(id)).map(|contact| &contact.record).find(|r| r.roid == *roid)
            }
            (Some(roid), _) => Some(record).filter(|record| record.roid == *roid),
        };
        if !holder.is_some_and(|holder| holder.has_password(given)) {
            return Err(key.refuse(ResultCode::InvalidAuthorizationInformation, "does not have this authInfo"));
        }
        Ok(())
    }
}

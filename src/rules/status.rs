//! Which statuses an object may have together, and who may set them.

use crate::{contact, domain, host};

mod sealed {
    pub trait Sealed: AsRef<str> {}
}

/// The status value of a domain, a host or a contact.
pub trait Status: sealed::Sealed {}

impl sealed::Sealed for domain::StatusValue {}
impl sealed::Sealed for host::StatusValue {}
impl sealed::Sealed for contact::StatusValue {}
impl Status for domain::StatusValue {}
impl Status for host::StatusValue {}
impl Status for contact::StatusValue {}

/// Whether a client may add or remove the status, which is so if it begins with `client`.
pub fn is_client_status(status: impl AsRef<str>) -> bool {
    status.as_ref().starts_with("client")
}

/// Whether the RFCs keep the status for the server. A registry's own object may have others that are the client's.
pub(super) fn is_server_status(status: &str) -> bool {
    status.starts_with("server") || pending_action(status).is_some() || ["ok", "linked", "inactive"].contains(&status)
}

/// The first two of `statuses` that one object must not have together, by RFC 5731 §2.3 for a
/// domain, RFC 5732 §2.3 for a host and RFC 5733 §2.2 for a contact.
///
/// `ok` goes with nothing but `linked`, no two `pending…` statuses go together, and none goes with
/// a status that prohibits its action.
///
/// ```
/// use eppgen::domain::StatusValue::{ClientDeleteProhibited, ClientHold, PendingDelete};
/// use eppgen::rules::forbidden_combination;
///
/// assert_eq!(forbidden_combination(&[ClientHold, PendingDelete]), None);
/// assert_eq!(
///     forbidden_combination(&[ClientDeleteProhibited, ClientHold, PendingDelete]),
///     Some((&ClientDeleteProhibited, &PendingDelete)),
/// );
/// ```
pub fn forbidden_combination<'a, S: Status>(statuses: impl IntoIterator<Item = &'a S>) -> Option<(&'a S, &'a S)> {
    let mut earlier: Vec<&S> = Vec::new();
    for status in statuses {
        let text = status.as_ref();
        if earlier.iter().any(|other| other.as_ref() == text) {
            continue;
        }
        if let Some(other) =
            earlier.iter().find(|other| excludes(other.as_ref(), text) || excludes(text, other.as_ref()))
        {
            return Some((other, status));
        }
        earlier.push(status);
    }
    None
}

/// Whether `status` rules out `other`, which is a different one.
fn excludes(status: &str, other: &str) -> bool {
    let Some(action) = pending_action(status) else { return status == "ok" && other != "linked" };
    let prohibited = other.strip_prefix("client").or(other.strip_prefix("server"));
    pending_action(other).is_some() || prohibited.and_then(|rest| rest.strip_suffix("Prohibited")) == Some(action)
}

fn pending_action(status: &str) -> Option<&str> {
    status.strip_prefix("pending").filter(|action| ["Create", "Delete", "Renew", "Transfer", "Update"].contains(action))
}

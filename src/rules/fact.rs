//! What the rules need to know about an element, whichever type it has.

use super::Violation;

pub(super) enum Fact<'a> {
    /// A domain or host name.
    Name(&'a str),
    /// An IP address, with its `ip` attribute or that attribute's default.
    Address { text: &'a str, version: &'a str },
    /// A status that is added or removed.
    Status(&'a str),
    /// An object's update has none of add, rem and chg.
    EmptyUpdate,
    /// A transfer has no authInfo.
    NoAuthInfo,
    /// An RGP restore.
    Restore { op: &'a str, has_report: bool },
    /// An ENUM update has neither add nor rem.
    EmptyE164Update,
    /// A DNSSEC update has none of add, rem and chg.
    EmptyDnssecUpdate,
    /// A line of a contact's postal information of type `int`.
    International(&'a str),
}

pub(super) type Verdict = Result<(), Violation>;

/// Hears each fact with its path from the element, which is empty for the element itself.
pub(super) type Hear<'a> = &'a dyn Fn(&[&str], Fact<'_>) -> Verdict;

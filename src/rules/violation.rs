//! How a broken rule is named and reported.

use std::fmt;

use crate::{Error, Rule};

/// One of the rules. Those after [`Utc`](Self::Utc) are not in [`Rules::default`](super::Rules::default).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Check {
    /// Domain and host names have the syntax of RFC 1123, and no trailing dot (RFC 5731 §2.1, RFC 5732 §2.1).
    NameSyntax,
    /// An address is of the version that its `ip` attribute says (RFC 5732 §2.5).
    AddressVersion,
    /// An update has add, rem or chg, unless it is extended (§3.2.5 of RFC 5731, 5732 and 5733).
    EmptyUpdate,
    /// Only `client*` statuses are added or removed (RFC 5731 §2.3, RFC 5732 §2.3, RFC 5733 §2.2).
    ClientStatus,
    /// A transfer request has authInfo (§3.2.4 of RFC 5731 and 5733).
    TransferAuthInfo,
    /// A restore has a report exactly if its `op` is `report` (RFC 3915 §4.2.5, and the draft before it).
    RestoreReport,
    /// An ENUM update has add or rem (RFC 4114 §3.2.5).
    EmptyE164Update,
    /// A DNSSEC update has add, rem or chg (RFC 5910 §5.2.5).
    EmptyDnssecUpdate,
    /// A contact's postal information of type `int` is ASCII (RFC 5733 §3.2.1, §3.2.5).
    AsciiPostalInfo,
    /// Times are in UTC (RFC 5730 §5).
    Utc,
    /// A contact's country is a code of ISO 3166-1, in capitals (RFC 5733 §2.4.3).
    CountryCode,
    /// A new name's `xn--` labels pass [`check_a_labels`](super::check_a_labels) (RFC 5890 §2.3.2.1).
    ALabel,
    /// A new address of a name server is not loopback, link-local, multicast, broadcast or unspecified (RFC 5732 §2.5).
    GlueAddress,
    /// The create of a name under e164.arpa has `e164:create` (RFC 4114 §3.2.1).
    E164Create,
    /// A new NAPTR record's `repl` is a domain name, and does not stand beside `regex` (RFC 4114 §2.2.6, RFC 3403 §4.1).
    NaptrReplacement,
    /// New DNSSEC data has an algorithm, digest type, protocol and flags that IANA has registered (RFC 4034).
    DnssecNumbers,
    /// A new DS record's digest has the length of its type (RFC 4034 §5.1.4).
    DigestLength,
    /// A restore report has both of its statements (RFC 3915 §4.2.5).
    RestoreStatements,
}

/// A broken rule. It prints as `path: what was found and what was wanted (section)`.
#[derive(Clone, PartialEq, Eq)]
pub struct Violation {
    check: Check,
    path: String,
    message: String,
}

impl Violation {
    pub(super) fn new(check: Check, message: impl Into<String>) -> Self {
        Self { check, path: String::new(), message: message.into() }
    }

    pub(super) fn at(self, path: String) -> Self {
        Self { path, ..self }
    }

    /// The writer's refusal of a time, if `error` is that.
    pub(crate) fn of_time(error: &Error) -> Option<Self> {
        (error.rule() == Rule::Utc).then(|| Self::new(Check::Utc, error.deviation().message()).at(error.path().into()))
    }

    /// The rule that is broken.
    pub fn check(&self) -> Check {
        self.check
    }

    /// Where it is broken, such as `epp/command/create/domain:create/name`. Empty for a name on its own.
    pub fn path(&self) -> &str {
        &self.path
    }

    /// What was found and what was wanted, without the place.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.path.is_empty() {
            write!(f, "{}: ", self.path)?;
        }
        f.write_str(&self.message)
    }
}

// `?` in `main` prints `Debug`.
impl fmt::Debug for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Violation {}

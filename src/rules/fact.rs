//! What the rules need to know about an element, whichever type it has, and what is wrong with it.

use super::{Check, Violation, address, country, dnssec, is_client_status, name};
use crate::e164;
use crate::epp::{Command, TransferOp, Verb};
use crate::request::extensions_of;

/// Each is the business of one [`Check`].
#[derive(Clone, Copy)]
pub(super) enum Fact<'a> {
    /// A domain or host name.
    Name(&'a str),
    /// A name that is created or added. One that a registry already has must stay within reach, whatever it is.
    NewName(&'a str),
    /// The name of a standard domain that is created.
    NewDomain(&'a str),
    /// An IP address, with its `ip` attribute or that attribute's default. With neither, it may be of either version.
    Address { text: &'a str, version: Option<&'a str> },
    /// An IP address that is given to a name server.
    Glue(&'a str),
    /// A status that is added or removed.
    Status(&'a str),
    /// An object's update has none of add, rem and chg.
    EmptyUpdate,
    /// A transfer has no authInfo.
    NoAuthInfo,
    /// An RGP restore.
    Restore { op: &'a str, has_report: bool },
    /// How many statements a restore report has.
    Statements(usize),
    /// An ENUM update has neither add nor rem.
    EmptyE164Update,
    /// The replacement of a NAPTR record that is added.
    Replacement { name: &'a str, has_regex: bool },
    /// A DNSSEC update has none of add, rem and chg.
    EmptyDnssecUpdate,
    /// A field of a DS record or a key that is added, by its element's name.
    DnssecField { field: &'a str, text: &'a str },
    /// The digest of a DS record that is added, in hexadecimal.
    Digest { digest_type: &'a str, hex: &'a str },
    /// A line of a contact's postal information of type `int`.
    International(&'a str),
    /// A contact's country code.
    Country(&'a str),
}

pub(super) type Verdict = Result<(), Violation>;

/// Hears each fact with its path from the element, which is empty for the element itself.
pub(super) type Hear<'a> = &'a dyn Fn(&[&str], Fact<'_>) -> Verdict;

impl Fact<'_> {
    pub(super) fn check(self) -> Check {
        match self {
            Self::Name(_) => Check::NameSyntax,
            Self::NewName(_) => Check::ALabel,
            Self::NewDomain(_) => Check::E164Create,
            Self::Address { .. } => Check::AddressVersion,
            Self::Glue(_) => Check::GlueAddress,
            Self::Status(_) => Check::ClientStatus,
            Self::EmptyUpdate => Check::EmptyUpdate,
            Self::NoAuthInfo => Check::TransferAuthInfo,
            Self::Restore { .. } => Check::RestoreReport,
            Self::Statements(_) => Check::RestoreStatements,
            Self::EmptyE164Update => Check::EmptyE164Update,
            Self::Replacement { .. } => Check::NaptrReplacement,
            Self::EmptyDnssecUpdate => Check::EmptyDnssecUpdate,
            Self::DnssecField { .. } => Check::DnssecNumbers,
            Self::Digest { .. } => Check::DigestLength,
            Self::International(_) => Check::AsciiPostalInfo,
            Self::Country(_) => Check::CountryCode,
        }
    }

    /// How it breaks its rule, if it does. `command` is `None` in a top-level extension.
    pub(super) fn problem(self, command: Option<&Command>) -> Option<String> {
        let extensions = command.map_or(&[][..], extensions_of);
        let is_request = |verb: &Verb| matches!(verb, Verb::Transfer(transfer) if transfer.op == TransferOp::Request);
        Some(match self {
            Self::Name(text) => name::syntax_problem(text)?,
            Self::NewName(text) => name::a_label_problem(text)?,
            Self::NewDomain(text) if is_enum(text) && !extensions.iter().any(|e| e.is_named::<e164::Create>()) => {
                format!("{text:?} is an ENUM name, whose create needs the extension e164:create (RFC 4114 §3.2.1)")
            }
            Self::Address { text, version } => address::version_problem(text, version)?,
            Self::Glue(text) => address::glue_problem(text)?,
            Self::Status(status) if !is_client_status(status) => format!(
                "{status:?} is the server's to set; a client adds and removes only client* statuses (RFC 5731 §2.3)"
            ),
            Self::EmptyUpdate if extensions.is_empty() => {
                "an update needs add, rem or chg, unless it is extended (RFC 5731 §3.2.5)".into()
            }
            Self::NoAuthInfo if is_request(&command?.verb) => {
                "a transfer request needs authInfo (RFC 5731 §3.2.4)".into()
            }
            Self::Restore { op: "request", has_report: true } => {
                r#"op="request" must have no report; use op="report" (RFC 3915 §4.2.5)"#.into()
            }
            Self::Restore { op: "report", has_report: false } => {
                r#"op="report" needs a report (RFC 3915 §4.2.5)"#.into()
            }
            Self::Statements(..2) => {
                "a report needs two statements: that the name is not restored for the client's own use or sale, \
                 and that the report is true (RFC 3915 §4.2.5)"
                    .into()
            }
            Self::EmptyE164Update => "an ENUM update needs add or rem (RFC 4114 §3.2.5)".into(),
            Self::Replacement { name, has_regex } => name::replacement_problem(name, has_regex)?,
            Self::EmptyDnssecUpdate => "a DNSSEC update needs add, rem or chg (RFC 5910 §5.2.5)".into(),
            Self::DnssecField { field, text } => dnssec::number_problem(field, text)?,
            Self::Digest { digest_type, hex } => dnssec::digest_problem(digest_type, hex)?,
            Self::International(line) if !line.is_ascii() => {
                format!(r#"{line:?} is not ASCII, as type="int" must be; use type="loc" (RFC 5733 §3.2.1)"#)
            }
            Self::Country(code) => country::problem(code)?,
            _ => return None,
        })
    }
}

fn is_enum(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with(".e164.arpa")
}

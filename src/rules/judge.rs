//! Holds the facts of a command against the rules.

use std::net::{Ipv4Addr, Ipv6Addr};

use super::fact::{Fact, Verdict};
use super::{Check, Rules, Violation, check_name, is_client_status, typed, untyped};
use crate::AnyElement;
use crate::epp::{Command, TransferOp, Verb};
use crate::request::{extensions_of, object_of};

pub(super) fn command(rules: Rules, command: &Command) -> Verdict {
    let extensions = extensions_of(command).iter().map(|extension| ("extension", extension));
    object_of(command).into_iter().chain(extensions).try_for_each(|(parent, element)| {
        let hear = |within: &[&str], fact: Fact<'_>| match violation(command, fact) {
            Some(violation) if rules.contains(violation.check()) => Err(violation.at(path(parent, element, within))),
            _ => Ok(()),
        };
        typed::facts(element, &hear).unwrap_or_else(|| untyped::facts(element, &hear))
    })
}

fn path(parent: &str, element: &AnyElement, within: &[&str]) -> String {
    let prefix = crate::catalog().schema(element.namespace()).map_or("", |schema| schema.prefix());
    let steps: String = within.iter().flat_map(|step| ["/", step]).collect();
    format!("epp/command/{parent}/{prefix}:{}{steps}", element.name())
}

fn violation(command: &Command, fact: Fact<'_>) -> Option<Violation> {
    let is_transfer_request = matches!(&command.verb, Verb::Transfer(transfer) if transfer.op == TransferOp::Request);
    let (check, message) = match fact {
        Fact::Name(name) => return check_name(name).err(),
        Fact::Address { text, version: "v4" } if is_address(text, "v6") => (
            Check::AddressVersion,
            format!(
                r#"{text:?} is an IPv6 address, which needs ip="v6"; converting an `IpAddr` sets it (RFC 5732 §2.5)"#
            ),
        ),
        Fact::Address { text, version } if !is_address(text, version) => (
            Check::AddressVersion,
            format!("{text:?} is not an IP{version} address, as its ip attribute says it is (RFC 5732 §2.5)"),
        ),
        Fact::Status(status) if !is_client_status(status) => (
            Check::ClientStatus,
            format!(
                "{status:?} is the server's to set; a client adds and removes only client* statuses (RFC 5731 §2.3)"
            ),
        ),
        Fact::EmptyUpdate if extensions_of(command).is_empty() => {
            (Check::EmptyUpdate, "an update needs add, rem or chg, unless it is extended (RFC 5731 §3.2.5)".into())
        }
        Fact::NoAuthInfo if is_transfer_request => {
            (Check::TransferAuthInfo, "a transfer request needs authInfo (RFC 5731 §3.2.4)".into())
        }
        Fact::Restore { op: "request", has_report: true } => {
            (Check::RestoreReport, r#"op="request" must have no report; use op="report" (RFC 3915 §4.2.5)"#.into())
        }
        Fact::Restore { op: "report", has_report: false } => {
            (Check::RestoreReport, r#"op="report" needs a report (RFC 3915 §4.2.5)"#.into())
        }
        Fact::EmptyE164Update => (Check::EmptyE164Update, "an ENUM update needs add or rem (RFC 4114 §3.2.5)".into()),
        Fact::EmptyDnssecUpdate => {
            (Check::EmptyDnssecUpdate, "a DNSSEC update needs add, rem or chg (RFC 5910 §5.2.5)".into())
        }
        Fact::International(line) if !line.is_ascii() => (
            Check::AsciiPostalInfo,
            format!(r#"{line:?} is not ASCII, as type="int" must be; use type="loc" (RFC 5733 §3.2.1)"#),
        ),
        _ => return None,
    };
    Some(Violation::new(check, message))
}

/// Any other version is the schema's business.
fn is_address(text: &str, version: &str) -> bool {
    match version {
        "v4" => text.parse::<Ipv4Addr>().is_ok(),
        "v6" => text.parse::<Ipv6Addr>().is_ok(),
        _ => true,
    }
}

//! The addresses of a name server, be it a host object or a host attribute (RFC 5732 §2.5, §3.2.1).

use std::net::IpAddr;

use eppgen::eppcom::Label;
use eppgen::host::{self, Addr};

use super::edit::edit;
use super::reply::{Outcome, Refusal};

/// Removes and adds addresses. Two spellings of one address are the same, and it is kept as it was given.
pub(super) fn change(addresses: &mut Vec<Addr>, removed: &[Addr], added: &[Addr]) -> Outcome<()> {
    for address in removed.iter().chain(added) {
        IpAddr::try_from(address)
            .map_err(|problem| Refusal::malformed(problem).about(host::NAMESPACE, "addr", &address.value))?;
    }
    let added: Vec<Addr> = added.iter().map(|address| address.clone().with_ip(address.ip())).collect();
    let identity = |address: &Addr| IpAddr::try_from(address).ok();
    edit(addresses, removed, &added, identity, |address| format!("the address {}", address.value))
}

/// A name server has addresses exactly if the registry needs them for glue.
pub(super) fn require_glue(name: &Label, addresses: &[Addr], needed: bool) -> Outcome<()> {
    match (needed, addresses.first()) {
        (true, None) => Err(Refusal::missing(format!("{name} needs an address, for glue"))),
        (false, Some(address)) => Err(Refusal::policy(format!("{name} needs no glue here, and can have no address"))
            .about(host::NAMESPACE, "addr", &address.value)),
        _ => Ok(()),
    }
}

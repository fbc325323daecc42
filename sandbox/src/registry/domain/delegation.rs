//! A domain's name servers, as host objects or as host attributes (RFC 5731 §1.1).

use eppgen::domain::{self, HostAttr, Ns};

use super::Domain;
use crate::registry::edit::edit;
use crate::registry::record::Key;
use crate::registry::reply::{Outcome, Refusal};
use crate::registry::zones::{below, canonical};
use crate::registry::{Registry, address};

impl Registry {
    pub(super) fn name_servers(&self, domain: &Domain) -> Option<Ns> {
        (!domain.servers.is_empty()).then(|| match self.settings.host_attributes {
            true => Ns::HostAttr(domain.servers.clone()),
            false => Ns::HostObj(domain.servers.iter().map(|server| server.host_name.clone()).collect()),
        })
    }

    pub(super) fn delegate(&self, domain: &mut Domain, removed: Option<&Ns>, added: Option<&Ns>) -> Outcome<()> {
        let (removed, mut added) = (self.servers(removed)?, self.servers(added)?);
        for HostAttr { host_name: name, host_addr: addresses } in &mut added {
            if self.settings.host_attributes {
                let given = std::mem::take(addresses);
                address::change(addresses, &[], &given)?;
                if *name == domain.name || below(name.as_str(), domain.name.as_str()).is_some() {
                    address::require_glue(name, addresses, true)?;
                }
            } else {
                self.require_linkable(&Key::Host(self.host_key(name, &domain.record.sponsor)))?;
            }
        }
        let describe = |server: &HostAttr| format!("the name server {}", server.host_name);
        edit(&mut domain.servers, &removed, &added, |server| server.host_name.clone(), describe)
    }

    /// The servers with their canonical names, if they are in the form that the greeting implies.
    fn servers(&self, ns: Option<&Ns>) -> Outcome<Vec<HostAttr>> {
        match (ns, self.settings.host_attributes) {
            (None, _) => Ok(Vec::new()),
            (Some(Ns::HostObj(names)), false) => {
                names.iter().map(|name| canonical(name, domain::NAMESPACE, "hostObj").map(HostAttr::new)).collect()
            }
            (Some(Ns::HostAttr(servers)), true) => {
                let named = |server: &HostAttr| {
                    let host_name = canonical(&server.host_name, domain::NAMESPACE, "hostName")?;
                    Ok(HostAttr { host_name, host_addr: server.host_addr.clone() })
                };
                servers.iter().map(named).collect()
            }
            (Some(_), false) => Err(Refusal::policy("this registry has host objects; use hostObj (RFC 5731 §1.1)")),
            (Some(_), true) => Err(Refusal::policy("this registry has no host objects; use hostAttr (RFC 5731 §1.1)")),
        }
    }
}

//! Takes the facts straight from the standard types, which spares the common commands a tree.

use super::fact::{Fact, Hear, Verdict};
use crate::eppcom::Label;
use crate::{AnyElement, contact, domain, host};

/// `None` if the element is of no type that is known here.
pub(super) fn facts(element: &AnyElement, hear: Hear<'_>) -> Option<Verdict> {
    let name = |name: &Label| hear(&["name"], Fact::Name(name.as_str()));
    macro_rules! by_type {
        ($($value:pat_param, $type:ty => $verdict:expr;)+) => {
            None$(.or_else(|| element.downcast_ref().map(|$value: &$type| $verdict)))+
        };
    }
    by_type! {
        check, domain::Check => check.name.iter().try_for_each(name);
        info, domain::Info => name(&info.name.value);
        create, domain::Create => name(&create.name).and_then(|()| name_servers(create.ns.as_ref(), hear));
        renew, domain::Renew => name(&renew.name);
        delete, domain::Delete => name(&delete.name);
        check, host::Check => check.name.iter().try_for_each(name);
        info, host::Info => name(&info.name);
        _, contact::Check => Ok(());
        _, contact::Info => Ok(());
    }
}

fn name_servers(servers: Option<&domain::Ns>, hear: Hear<'_>) -> Verdict {
    match servers {
        None => Ok(()),
        Some(domain::Ns::HostObj(names)) => {
            names.iter().try_for_each(|name| hear(&["ns", "hostObj"], Fact::Name(name.as_str())))
        }
        Some(domain::Ns::HostAttr(hosts)) => hosts.iter().try_for_each(|host| {
            hear(&["ns", "hostAttr", "hostName"], Fact::Name(host.host_name.as_str()))?;
            host.host_addr.iter().try_for_each(|address| {
                let (text, version) = (address.value.as_str(), address.ip());
                hear(&["ns", "hostAttr", "hostAddr"], Fact::Address { text, version: version.as_str() })
            })
        }),
    }
}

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
        create, domain::Create => create_domain(create, hear);
        renew, domain::Renew => name(&renew.name);
        delete, domain::Delete => name(&delete.name);
        check, host::Check => check.name.iter().try_for_each(name);
        info, host::Info => name(&info.name);
        _, contact::Check => Ok(());
        _, contact::Info => Ok(());
    }
}

fn create_domain(create: &domain::Create, hear: Hear<'_>) -> Verdict {
    let new_name = |path: &[&str], name: &Label| {
        hear(path, Fact::Name(name.as_str())).and_then(|()| hear(path, Fact::NewName(name.as_str())))
    };
    new_name(&["name"], &create.name)?;
    hear(&["name"], Fact::NewDomain(create.name.as_str()))?;
    match &create.ns {
        None => Ok(()),
        Some(domain::Ns::HostObj(names)) => names.iter().try_for_each(|name| new_name(&["ns", "hostObj"], name)),
        Some(domain::Ns::HostAttr(hosts)) => hosts.iter().try_for_each(|host| {
            new_name(&["ns", "hostAttr", "hostName"], &host.host_name)?;
            host.host_addr.iter().try_for_each(|address| {
                let (path, text, version) = (["ns", "hostAttr", "hostAddr"], address.value.as_str(), address.ip());
                hear(&path, Fact::Address { text, version: Some(version.as_str()) })?;
                hear(&path, Fact::Glue(text))
            })
        }),
    }
}

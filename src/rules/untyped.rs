//! Takes the facts from an element's tree, going by namespace and name alone.

use super::fact::{Fact, Hear, Verdict};
use crate::{AnyElement, Element, Tree, contact, domain, e164, host, rgp, sec_dns};

const DOMAIN: &str = domain::Check::NAMESPACE;
const HOST: &str = host::Check::NAMESPACE;
const CONTACT: &str = contact::Check::NAMESPACE;
const E164: &str = e164::Update::NAMESPACE;
const SEC_DNS: &str = sec_dns::NAMESPACE;
/// The draft has the same one.
const RGP: &str = rgp::Update::NAMESPACE;

pub(super) fn facts(element: &AnyElement, hear: Hear<'_>) -> Verdict {
    if !matches!((element.namespace(), element.name()), (DOMAIN | HOST | CONTACT | RGP, _) | (E164 | SEC_DNS, "update"))
    {
        return Ok(());
    }
    // What cannot be written has no tree. The writer says why, and nothing is sent.
    let Ok(tree) = element.to_tree() else { return Ok(()) };
    let lacks = |names: &[&str]| names.iter().all(|name| tree.child(name).is_none());
    descend(&tree, &mut Vec::new(), hear)?;
    match (tree.namespace(), tree.name()) {
        (DOMAIN | HOST | CONTACT, "update") if lacks(&["add", "rem", "chg"]) => hear(&[], Fact::EmptyUpdate),
        (DOMAIN | CONTACT, "transfer") if lacks(&["authInfo"]) => hear(&[], Fact::NoAuthInfo),
        (E164, "update") if lacks(&["add", "rem"]) => hear(&[], Fact::EmptyE164Update),
        (SEC_DNS, "update") if lacks(&["add", "rem", "chg"]) => hear(&[], Fact::EmptyDnssecUpdate),
        _ => Ok(()),
    }
}

fn international<'a>(parent: &'a Tree, path: &mut Vec<&'a str>, hear: Hear<'_>) -> Verdict {
    for child in parent.elements().filter_map(AnyElement::as_tree) {
        path.push(child.name());
        hear(path, Fact::International(&child.text()))?;
        international(child, path, hear)?;
        path.pop();
    }
    Ok(())
}

fn descend<'a>(parent: &'a Tree, path: &mut Vec<&'a str>, hear: Hear<'_>) -> Verdict {
    let children = parent.elements().filter_map(AnyElement::as_tree);
    for child in children.filter(|child| child.namespace() == parent.namespace()) {
        path.push(child.name());
        match (child.namespace(), &path[..]) {
            (DOMAIN | HOST, ["name"])
            | (HOST, ["chg", "name"])
            | (DOMAIN, [.., "ns", "hostObj"] | [.., "hostAttr", "hostName"]) => {
                hear(path, Fact::Name(child.text().trim_ascii()))?;
            }
            (HOST, ["addr"] | ["add" | "rem", "addr"]) | (DOMAIN, [.., "hostAttr", "hostAddr"]) => {
                let version = child.attribute("ip").map_or("v4", str::trim_ascii);
                hear(path, Fact::Address { text: child.text().trim_ascii(), version })?;
            }
            (DOMAIN | HOST | CONTACT, ["add" | "rem", "status"]) => {
                child.attribute("s").map_or(Ok(()), |status| hear(path, Fact::Status(status.trim_ascii())))?;
            }
            (CONTACT, [.., "postalInfo"]) if child.attribute("type").map(str::trim_ascii) == Some("int") => {
                international(child, path, hear)?;
            }
            (RGP, ["restore"]) => {
                let op = child.attribute("op").map_or("", str::trim_ascii);
                hear(path, Fact::Restore { op, has_report: child.child("report").is_some() })?;
            }
            _ => descend(child, path, hear)?,
        }
        path.pop();
    }
    Ok(())
}

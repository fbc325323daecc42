//! Takes the facts from an element's tree, going by namespace and name alone.

use super::StandardObject::{self, Contact, Domain, Host};
use super::fact::{Fact, Hear, Verdict};
use super::status::is_server_status;
use super::{Check, OwnObjects, Rules};
use crate::wire::element::any::Held;
use crate::{AnyElement, Tree, e164, rgp, sec_dns};

/// What an element is about.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Subject {
    Object(StandardObject),
    E164,
    Dnssec,
    /// The draft has the same namespace.
    Rgp,
}

use Subject::{Dnssec, E164, Object, Rgp};

/// The way through the tree of one global element.
struct Walk<'a> {
    subject: Subject,
    /// Whether the object is a registry's own, and only like the standard one.
    is_own: bool,
    /// The global element's name.
    verb: &'a str,
    hear: Hear<'a>,
}

pub(super) fn facts(element: &AnyElement, rules: Rules, own: &OwnObjects, hear: Hear<'_>) -> Verdict {
    let (namespace, verb) = (element.namespace(), element.name());
    let standard = StandardObject::of(namespace);
    // A tree costs more than the rest of a command, so none is made for checks that are off.
    let is_wanted = |checks: &[Check]| verb == "update" || checks.iter().any(|check| rules.contains(*check));
    let subject = match (standard.or_else(|| own.get(namespace)), namespace) {
        (Some(object), _) => Object(object),
        (_, rgp::NAMESPACE) => Rgp,
        (_, e164::NAMESPACE) if is_wanted(&[Check::NaptrReplacement]) => E164,
        (_, sec_dns::NAMESPACE) if is_wanted(&[Check::DnssecNumbers, Check::DigestLength]) => Dnssec,
        _ => return Ok(()),
    };
    // What cannot be written has no tree. The writer says why, and nothing is sent.
    let Ok(tree) = element.to_tree() else { return Ok(()) };
    let is_own = matches!(subject, Object(_)) && standard.is_none();
    Walk { subject, is_own, verb, hear }.descend(&tree, &mut Vec::new())?;
    let lacks = |names: &[&str]| names.iter().all(|name| tree.child(name).is_none());
    let changes_nothing = lacks(&["add", "rem", "chg"]) && (!is_own || tree.elements().count() <= 1);
    match (subject, verb) {
        (Object(_), "update") if changes_nothing => hear(&[], Fact::EmptyUpdate),
        (Object(Domain | Contact), "transfer") if lacks(&["authInfo"]) && (!is_own || takes_auth_info(element)) => {
            hear(&[], Fact::NoAuthInfo)
        }
        (E164, "update") if lacks(&["add", "rem"]) => hear(&[], Fact::EmptyE164Update),
        (Dnssec, "update") if changes_nothing => hear(&[], Fact::EmptyDnssecUpdate),
        _ => Ok(()),
    }
}

/// The facts of a registry's own objects, wherever a command in a top-level extension holds them.
pub(super) fn wrapped_facts(element: &AnyElement, own: &OwnObjects, hear: Hear<'_>) -> Verdict {
    fn search<'a>(tree: &'a Tree, path: &mut Vec<&'a str>, own: &OwnObjects, hear: Hear<'_>) -> Verdict {
        let Some(object) = own.get(tree.namespace()) else {
            return each_child(tree, path, |child, path| search(child, path, own, hear));
        };
        let hear = |within: &[&str], fact: Fact<'_>| hear(&[&path[..], within].concat(), fact);
        Walk { subject: Object(object), is_own: true, verb: tree.name(), hear: &hear }.descend(tree, &mut Vec::new())
    }
    element.to_tree().map_or(Ok(()), |tree| search(&tree, &mut Vec::new(), own, hear))
}

fn takes_auth_info(element: &AnyElement) -> bool {
    let Held::Typed(typed) = &element.0 else { return false };
    typed.declaration().model.get().leaf(element.namespace(), "authInfo").is_some()
}

fn each_child<'a>(
    parent: &'a Tree,
    path: &mut Vec<&'a str>,
    mut visit: impl FnMut(&'a Tree, &mut Vec<&'a str>) -> Verdict,
) -> Verdict {
    for child in parent.elements().filter_map(AnyElement::as_tree) {
        path.push(child.name());
        visit(child, path)?;
        path.pop();
    }
    Ok(())
}

impl Walk<'_> {
    fn descend<'a>(&self, parent: &'a Tree, path: &mut Vec<&'a str>) -> Verdict {
        each_child(parent, path, |child, path| {
            if child.namespace() != parent.namespace() && !(self.is_own && child.namespace().is_empty()) {
                return Ok(());
            }
            self.visit(parent, child, path)?;
            self.descend(child, path)
        })
    }

    fn visit<'a>(&self, parent: &Tree, child: &'a Tree, path: &mut Vec<&'a str>) -> Verdict {
        let text = child.text();
        let (text, hear) = (text.trim_ascii(), |fact: Fact<'_>| (self.hear)(path, fact));
        let is_new = self.verb == "create" || matches!(path[..], ["add" | "chg", ..]);
        let hear_if_new = |fact: Fact<'_>| if is_new { hear(fact) } else { Ok(()) };
        match (self.subject, &path[..]) {
            (Object(Domain), ["name"]) if !self.is_own && is_new => {
                [Fact::Name(text), Fact::NewName(text), Fact::NewDomain(text)].into_iter().try_for_each(hear)
            }
            (Object(Domain | Host), ["name"])
            | (Object(Host), ["chg", "name"])
            | (Object(Domain), [.., "ns", "hostObj"] | [.., "hostAttr", "hostName"]) => {
                hear(Fact::Name(text)).and_then(|()| hear_if_new(Fact::NewName(text)))
            }
            (Object(Host), ["addr"] | ["add" | "rem", "addr"]) | (Object(Domain), [.., "hostAttr", "hostAddr"]) => {
                let version = child.attribute("ip").map(str::trim_ascii).or((!self.is_own).then_some("v4"));
                hear(Fact::Address { text, version }).and_then(|()| hear_if_new(Fact::Glue(text)))
            }
            (Object(_), ["add" | "rem", "status"]) => {
                let status = child.attribute("s").map(str::trim_ascii);
                status.filter(|s| !self.is_own || is_server_status(s)).map_or(Ok(()), |s| hear(Fact::Status(s)))
            }
            (Object(Contact), [.., "postalInfo"]) if child.attribute("type").map(str::trim_ascii) == Some("int") => {
                self.international(child, path)
            }
            (Object(Contact), [.., "addr", "cc"]) => hear(Fact::Country(text)),
            (Rgp, ["restore"]) => {
                let op = child.attribute("op").map_or("", str::trim_ascii);
                hear(Fact::Restore { op, has_report: child.child("report").is_some() })
            }
            (Rgp, ["restore", "report"]) => hear(Fact::Statements(child.children("statement").count())),
            (E164, [.., "naptr", "repl"]) => {
                hear_if_new(Fact::Replacement { name: text, has_regex: parent.child("regex").is_some() })
            }
            (Dnssec, [.., "dsData", "digest"]) => {
                let digest_type = parent.child("digestType").map(Tree::text).unwrap_or_default();
                hear_if_new(Fact::Digest { digest_type: digest_type.trim_ascii(), hex: text })
            }
            (Dnssec, [.., "dsData" | "keyData", field]) => hear_if_new(Fact::DnssecField { field, text }),
            _ => Ok(()),
        }
    }

    fn international<'a>(&self, parent: &'a Tree, path: &mut Vec<&'a str>) -> Verdict {
        each_child(parent, path, |child, path| {
            (self.hear)(path, Fact::International(&child.text()))?;
            self.international(child, path)
        })
    }
}

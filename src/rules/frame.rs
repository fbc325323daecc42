//! Holds each element of a frame to the rules.

use super::fact::{Fact, Verdict};
use super::{OwnObjects, Rules, Violation, typed, untyped};
use crate::AnyElement;
use crate::epp::{Command, Epp};
use crate::request::{extensions_of, object_of};
use crate::wire::element::any::Held;

pub(super) fn check(rules: Rules, own: &OwnObjects, frame: &Epp) -> Verdict {
    match frame {
        Epp::Command(command) => {
            let extensions = extensions_of(command).iter().map(|extension| ("extension", extension));
            object_of(command).into_iter().chain(extensions).try_for_each(|(parent, element)| {
                let hear = |within: &[&str], fact: Fact<'_>| {
                    hear(rules, Some(command), fact, || path(&["command", parent], element, within))
                };
                typed::facts(element, &hear).unwrap_or_else(|| untyped::facts(element, rules, own, &hear))
            })
        }
        Epp::Extension(extension) if !own.is_empty() => extension.any.iter().try_for_each(|element| {
            let hear =
                |within: &[&str], fact: Fact<'_>| hear(rules, None, fact, || path(&["extension"], element, within));
            untyped::wrapped_facts(element, own, &hear)
        }),
        _ => Ok(()),
    }
}

fn hear(rules: Rules, command: Option<&Command>, fact: Fact<'_>, path: impl FnOnce() -> String) -> Verdict {
    let check = fact.check();
    match rules.contains(check).then(|| fact.problem(command)).flatten() {
        Some(problem) => Err(Violation::new(check, problem).at(path())),
        None => Ok(()),
    }
}

fn path(parents: &[&str], element: &AnyElement, within: &[&str]) -> String {
    let prefix = match (crate::catalog().schema(element.namespace()), &element.0) {
        (Some(schema), _) => schema.prefix(),
        (None, Held::Typed(typed)) => typed.declaration().name.namespace.prefix,
        (None, _) => "",
    };
    let name = if prefix.is_empty() { element.name().into() } else { format!("{prefix}:{}", element.name()) };
    [&["epp"], parents, &[&name], within].concat().join("/")
}

//! Checks a restriction of a complex type against its base (XSD part 1, §3.4.6).

use std::collections::HashMap;

use super::particles::{Restrictor, wider};
use crate::diagnostic::{Diagnostics, Span};
use crate::resolve::model::{Attribute, Content, Model, Particle, Wildcard};
use crate::resolve::value;

/// The attributes of a type or a group, and its wildcard.
type Attributes<'a> = (&'a [Attribute], Option<&'a Wildcard>);

pub(super) fn attributes(
    model: &Model,
    (own, own_any): Attributes<'_>,
    (base, base_any): Attributes<'_>,
    at: Span,
    diagnostics: &mut Diagnostics,
) {
    let mut left: HashMap<_, _> = base.iter().map(|attribute| (&attribute.name, attribute)).collect();
    for attribute in own {
        let name = &attribute.name.local;
        let Some(former) = left.remove(&attribute.name) else {
            if !base_any.is_some_and(|any| any.allows(&attribute.name.namespace)) {
                let error =
                    diagnostics.error(attribute.span, format!("the base has no attribute `{name}` to restrict"));
                error.help("an `extension` can add one");
            }
            continue;
        };
        let keeps_value = || {
            let (simple, values) =
                (model.simple(former.declared), attribute.default.as_ref().zip(former.default.as_ref()));
            attribute.is_fixed
                && simple.zip(values).is_some_and(|(ty, (one, other))| value::is_same(model, &ty, one, other))
        };
        let (is_error, problem) = if former.required && !attribute.required {
            (true, format!("the attribute `{name}` must stay required"))
        } else if model.derivation(attribute.declared, former.declared).is_none() {
            (true, format!("the type of the attribute `{name}` is not derived from the one that it has in the base"))
        } else if former.is_fixed && !keeps_value() {
            (false, format!("the attribute `{name}` must keep the fixed value that it has in the base"))
        } else {
            continue;
        };
        diagnostics.fault_or_error(is_error, attribute.span, problem).related(former.span, "in the base");
    }
    for former in left.into_values().filter(|former| former.required) {
        let message = format!("the attribute `{}` must stay required", former.name.local);
        diagnostics.error(at, message).related(former.span, "in the base");
    }
    match (own_any, base_any) {
        (None, _) => {}
        (Some(_), None) => drop(diagnostics.error(at, "the base has no `anyAttribute` to restrict")),
        (Some(own), Some(base)) => {
            // libxml2 overlooks that `##other` keeps out unqualified attributes too.
            let mut as_libxml2 = base.clone();
            as_libxml2.listed.retain(|uri| base.only || !own.only || !uri.is_empty());
            if let Some(problem) = wider(own, base) {
                let is_error = wider(own, &as_libxml2).is_some();
                diagnostics.fault_or_error(is_error, at, format!("the `anyAttribute` of this restriction {problem}"));
            }
        }
    }
}

pub(super) fn content(
    restrictor: &Restrictor<'_>,
    own: &Content,
    base: &Content,
    at: Span,
    diagnostics: &mut Diagnostics,
) {
    let can_be_empty = || !matches!(base, Content::Text(..)) && base.particle().is_none_or(Particle::is_emptiable);
    let problem = match (own, base) {
        (Content::Text(own, _), Content::Text(base, _)) if restrictor.model.derivation(*own, *base).is_none() => {
            "the type of this restriction's text is not derived from that of its base"
        }
        (Content::Text(..), Content::Mixed(_)) if !can_be_empty() => {
            "this restriction cannot have only text, as its base must have a child"
        }
        (Content::Empty, _) if !can_be_empty() => "this restriction cannot be empty, as its base cannot",
        (Content::Mixed(_), Content::Empty | Content::Text(..) | Content::Elements(_)) => {
            "this restriction cannot be `mixed`, as its base is not"
        }
        (Content::Text(..) | Content::Empty, _) => return,
        _ => return restrictor.check(own.particle(), base.particle(), at, diagnostics),
    };
    diagnostics.error(at, problem);
}

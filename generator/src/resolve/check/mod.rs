//! XSD's constraints that can be judged only when every definition is resolved.

mod determinism;
mod particles;
mod restriction;

use std::collections::HashMap;

use self::particles::Restrictor;
use super::Resolver;
use super::index::{Definition, Kind};
use super::model::{Derivation, Model, Particle, Term, TypeRef};
use crate::diagnostic::Diagnostics;

impl Resolver<'_> {
    /// Checks whatever derives from something else against that. The content models must be as they are written.
    pub(super) fn check_derivations(&mut self) {
        self.check_substitutions();
        let restrictor = Restrictor { model: &self.model, members: self.model.substitution_groups() };
        for (id, definition) in self.model.types.iter().enumerate() {
            if let Some((base, Derivation::Restriction)) = definition.base
                && let (Some(own), Some(base)) = (self.model.complex(TypeRef::Defined(id)), self.model.complex(base))
            {
                let [own_set, base_set] = [own, base].map(|ty| (&ty.attributes[..], ty.any_attribute.as_ref()));
                restriction::attributes(&self.model, own_set, base_set, definition.span, self.diagnostics);
                restriction::content(&restrictor, &own.content, &base.content, definition.span, self.diagnostics);
            }
        }
        // A group that redefines another without holding it must restrict it (XSD part 1, §4.2.2).
        for ((kind, name), &(definition, span)) in &self.index {
            let (scope, node) = match definition {
                Definition::Group(scope, group) => (scope, self.parsed.site(&group.id)),
                Definition::AttributeGroup(scope, group) => (scope, self.parsed.site(&group.id)),
                _ => continue,
            };
            let Some(former) = node.redefines.as_ref().map(|former| scope.name(former)) else { continue };
            if *kind == Kind::Group {
                let whole = |name| {
                    let term = Term::Group(self.groups.get(name)?.clone());
                    Some(Particle { term, min: 1, max: 1, span, doc: None })
                };
                restrictor.check(whole(name).as_ref(), whole(&former).as_ref(), span, self.diagnostics);
            } else if let [Some(own), Some(base)] = [name, &former].map(|name| self.attribute_groups.get(name)) {
                let [own, base] = [own, base].map(|group| (&group.allowed[..], group.wildcard.as_ref()));
                restriction::attributes(&self.model, own, base, span, self.diagnostics);
            }
        }
    }

    /// XSD part 1, §3.3.6.
    fn check_substitutions(&mut self) {
        for member in &self.model.elements {
            let Some((head, finals)) = member.head.map(|id| (&self.model.elements[id], &self.element_finals[id]))
            else {
                continue;
            };
            let reason = match self.model.derivation(member.element.declared, head.element.declared) {
                None => "its type is not derived from that one's",
                Some(steps) if steps.iter().any(|(_, how)| finals.contains(how)) => {
                    "that is `final` for how its type derives"
                }
                Some(_) => continue,
            };
            let (own, other) = (&member.element.name.local, &head.element.name.local);
            let error = self.diagnostics.error(member.span, format!("`{own}` cannot stand for `{other}`, as {reason}"));
            error.related(head.span, "the head of the group");
        }
    }
}

/// Checks each content model by itself (XSD part 1, §3.8.6). They must be normalized.
pub(super) fn content_models(model: &Model, diagnostics: &mut Diagnostics) {
    for id in 0..model.types.len() {
        if let Some(particle) = model.complex(TypeRef::Defined(id)).and_then(|complex| complex.content.particle()) {
            determinism::check(model, particle, diagnostics);
            consistency(model, particle, diagnostics);
        }
    }
}

/// Elements of one name must have one type.
fn consistency(model: &Model, particle: &Particle, diagnostics: &mut Diagnostics) {
    let mut known = HashMap::new();
    particle.leaves(&mut |leaf| {
        let Some(element) = model.element_of(leaf) else { return };
        let (ty, first) = *known.entry(&element.name).or_insert((element.declared, leaf.span));
        if ty != element.declared {
            let message = format!("two elements `{}` in one content model have different types", element.name.local);
            diagnostics.fault(leaf.span, message).related(first, "the other one").help("give both the same named type");
        }
    });
}

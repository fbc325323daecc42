//! Brings content models to their simplest form, with substitution groups spelled out as choices.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::model::{
    Compositor, Content, Derivation, ElementId, Group, GroupLabel, Model, Particle, Term, TypeKind, TypeRef, UNBOUNDED,
};
use crate::diagnostic::Diagnostics;

/// Groups that refer to groups can multiply without end.
const MAX_PARTICLES: usize = 5000;

struct Normalizer<'a> {
    model: &'a Model,
    members: &'a BTreeMap<ElementId, Vec<ElementId>>,
    visited: usize,
}

pub(super) fn normalize(model: &mut Model, diagnostics: &mut Diagnostics) {
    let mut members = BTreeMap::<_, Vec<_>>::new();
    for id in (0..model.elements.len()).filter(|&id| !model.elements[id].is_abstract) {
        let heads = std::iter::successors(model.elements[id].head, |&head| model.elements[head].head);
        heads
            .filter(|&head| may_substitute(model, id, head))
            .for_each(|head| members.entry(head).or_default().push(id));
    }
    for id in 0..model.types.len() {
        let Some(particle) = model.complex(TypeRef::Defined(id)).and_then(|complex| complex.content.particle()) else {
            continue;
        };
        let mut normalizer = Normalizer { model, members: &members, visited: 0 };
        let mut normal = normalizer.particle(particle);
        if normalizer.visited > MAX_PARTICLES {
            diagnostics.error(
                model.types[id].span,
                format!("with its groups spelled out, this type has more than {MAX_PARTICLES} parts"),
            );
            normal = None;
        }
        if let Some(misplaced) = normal.as_ref().and_then(misplaced_all) {
            diagnostics.error(misplaced.span, "an `all` group must be the whole content of a type, and cannot repeat");
        }
        if let TypeKind::Complex(complex) = &mut model.types[id].kind {
            complex.content = match (&complex.content, normal) {
                (Content::Mixed(_), normal) => Content::Mixed(normal),
                (_, normal) => normal.map_or(Content::Empty, Content::Elements),
            };
        }
    }
}

fn may_substitute(model: &Model, member: ElementId, head: ElementId) -> bool {
    let (member, head) = (&model.elements[member].element, &model.elements[head].element);
    !head.blocks.contains(&Derivation::Substitution)
        && (model.complex(head.ty).is_none() || model.can_stand_for(member.ty, head.ty, &head.blocks))
}

fn misplaced_all(particle: &Particle) -> Option<&Particle> {
    let Term::Group(group) = &particle.term else { return None };
    let is_all =
        |particle: &Particle| matches!(&particle.term, Term::Group(group) if group.compositor == Compositor::All);
    if is_all(particle) && particle.max > 1 {
        return Some(particle);
    }
    group.particles.iter().find_map(|inner| if is_all(inner) { Some(inner) } else { misplaced_all(inner) })
}

/// The counts of a particle that is alone in a group, if no count between them is impossible.
fn folded(outer: &Particle, inner: &Particle) -> Option<(u32, u32)> {
    let (m, p, q) = (u64::from(outer.min), u64::from(inner.min), u64::from(inner.max));
    (outer.min == outer.max || (m + 1) * p <= m * q + 1)
        .then(|| (outer.min.saturating_mul(inner.min).min(UNBOUNDED - 1), outer.max.saturating_mul(inner.max)))
}

impl Normalizer<'_> {
    /// `None` if nothing can stand for the particle.
    fn particle(&mut self, particle: &Particle) -> Option<Particle> {
        self.visited += 1;
        if particle.max == 0 || self.visited > MAX_PARTICLES {
            return None;
        }
        match &particle.term {
            Term::Group(group) => self.group(particle, group),
            Term::Global(id) => Some(self.substitutes(particle, *id)),
            _ => Some(particle.clone()),
        }
    }

    fn substitutes(&self, particle: &Particle, head: ElementId) -> Particle {
        let global = &self.model.elements[head];
        let members = self.members.get(&head).map_or(&[][..], Vec::as_slice);
        if members.is_empty() && !global.is_abstract {
            return particle.clone();
        }
        let member =
            |id: ElementId| Particle { term: Term::Global(id), min: 1, max: 1, span: particle.span, doc: None };
        let particles =
            (!global.is_abstract).then_some(head).into_iter().chain(members.iter().copied()).map(member).collect();
        let group = Group {
            compositor: Compositor::Choice,
            particles,
            label: GroupLabel::Substitutes(head),
            span: global.span,
        };
        Particle {
            term: Term::Group(Rc::new(group)),
            doc: particle.doc.clone().or(global.doc.clone()),
            ..particle.clone()
        }
    }

    fn group(&mut self, particle: &Particle, group: &Group) -> Option<Particle> {
        let is_choice = group.compositor == Compositor::Choice;
        let mut outer = particle.clone();
        let mut particles = Vec::new();
        for source in group.particles.iter().filter(|source| source.max > 0) {
            let mut inner = self.particle(source);
            // An alternative that can be absent makes the choice optional instead.
            if is_choice && inner.as_ref().is_none_or(|inner| inner.min == 0) {
                outer.min = 0;
                inner.iter_mut().for_each(|inner| inner.min = 1);
            }
            match inner {
                Some(Particle { term: Term::Group(nested), min: 1, max: 1, .. })
                    if nested.compositor == group.compositor && !matches!(nested.label, GroupLabel::Substitutes(_)) =>
                {
                    particles.extend(nested.particles.iter().cloned());
                }
                inner => particles.extend(inner),
            }
        }
        if let [only] = &particles[..]
            && let Some((min, max)) = folded(&outer, only)
        {
            return Some(Particle { min, max, doc: only.doc.clone().or(outer.doc), ..only.clone() });
        }
        if particles.is_empty() {
            return None;
        }
        outer.term = Term::Group(Rc::new(Group { particles, ..group.clone() }));
        // Where an empty group is as good as none, its fields say all that there is to say.
        if (Particle { min: 1, ..outer.clone() }).is_emptiable() {
            outer.min = u32::from(outer.max == 1);
        }
        Some(outer)
    }
}

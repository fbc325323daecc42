//! Checks that a child's name alone says which particle it belongs to (XSD part 1, §3.8.6).
//!
//! The reader counts on it: it gives each child to the first particle that can take it.

use super::model::{Compositor, Model, Particle, Term, TypeRef, UNBOUNDED};
use crate::diagnostic::Diagnostics;
use crate::name::QName;

/// The elements and wildcards at the edges of a particle.
#[derive(Default)]
struct Edges<'a> {
    /// Those that can take its first child.
    first: Vec<&'a Particle>,
    /// Those that can take one more child when it could already be over.
    more: Vec<&'a Particle>,
}

struct Checker<'a> {
    model: &'a Model,
    diagnostics: &'a mut Diagnostics,
}

pub(super) fn check(model: &Model, diagnostics: &mut Diagnostics) {
    let mut checker = Checker { model, diagnostics };
    for id in 0..model.types.len() {
        if let Some(particle) = model.complex(TypeRef::Defined(id)).and_then(|complex| complex.content.particle()) {
            checker.edges(particle);
        }
    }
}

impl<'a> Checker<'a> {
    fn edges(&mut self, particle: &'a Particle) -> Edges<'a> {
        let mut edges = Edges::default();
        match &particle.term {
            Term::Group(group) if group.compositor == Compositor::Sequence => {
                let mut at_start = true;
                for inner in &group.particles {
                    let own = self.edges(inner);
                    self.distinct(&edges.more, &own.first, false);
                    if at_start {
                        edges.first.extend(&own.first);
                    }
                    if inner.is_emptiable() {
                        edges.more.extend(own.first);
                    } else {
                        (at_start, edges.more) = (false, Vec::new());
                    }
                    edges.more.extend(own.more);
                }
            }
            Term::Group(group) => {
                for inner in &group.particles {
                    let own = self.edges(inner);
                    let alike = group.compositor == Compositor::Choice && !matches!(inner.term, Term::Group(_));
                    self.distinct(&edges.first, &own.first, alike);
                    edges.first.extend(own.first);
                    edges.more.extend(own.more);
                }
            }
            _ => edges.first.push(particle),
        }
        if particle.max > 1 {
            self.distinct(&edges.more, &edges.first, true);
            if particle.min > 1
                && edges.more.iter().any(|more| edges.first.iter().any(|first| std::ptr::eq(*more, *first)))
            {
                let warning =
                    self.diagnostics.warning(particle.span, "it is not clear where one repeat of this group ends");
                warning.help("each takes as many elements as it can, so some valid frames will be refused");
            }
            if particle.max > particle.min {
                edges.more.extend(&edges.first);
            }
        }
        edges.more.sort_by_key(|leaf| (leaf.span, std::ptr::from_ref(*leaf)));
        edges.more.dedup_by_key(|leaf| std::ptr::from_ref(*leaf));
        edges
    }

    fn name(&self, leaf: &'a Particle) -> Option<&'a QName> {
        match &leaf.term {
            Term::Local(element) => Some(&element.name),
            Term::Global(id) => Some(&self.model.elements[*id].element.name),
            _ => None,
        }
    }

    fn overlap(&self, one: &'a Particle, other: &'a Particle) -> bool {
        match (&one.term, &other.term) {
            (Term::Any(one), Term::Any(other)) => {
                Some(one.combine(other, false)).is_some_and(|both| !both.only || !both.listed.is_empty())
            }
            (Term::Any(any), _) => self.name(other).is_some_and(|name| any.allows(&name.namespace)),
            (_, Term::Any(_)) => self.overlap(other, one),
            _ => self.name(one) == self.name(other),
        }
    }

    /// libxml2 lets some kinds of ambiguity through, so published schemas have them. Those get a warning.
    fn distinct(&mut self, earlier: &[&'a Particle], later: &[&'a Particle], tolerated: bool) {
        for &second in later {
            let Some(&first) =
                earlier.iter().find(|first| !std::ptr::eq(**first, second) && self.overlap(first, second))
            else {
                continue;
            };
            let is_counted = |leaf: &Particle| leaf.max > 1 && leaf.max < UNBOUNDED;
            match (self.name(first), self.name(second)) {
                (Some(name), Some(_)) if !tolerated && !is_counted(first) && !is_counted(second) => {
                    let message = format!(
                        "the content is ambiguous: an element `{}` could belong here or to an earlier part",
                        name.local
                    );
                    let error = self.diagnostics.error(second.span, message).related(first.span, "the earlier part");
                    error.help(
                        "XSD requires that the name alone tells which; merge the two, with minOccurs and maxOccurs",
                    );
                }
                _ => {
                    let warning = self
                        .diagnostics
                        .warning(second.span, "the content is ambiguous: another part can take the same element");
                    warning.help("the first that can take it does");
                }
            }
        }
    }
}

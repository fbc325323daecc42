//! Matches an element's children to the particles of its content model.

use std::collections::BTreeSet;

use crate::name::QName;
use crate::resolve::model::{Compositor, Model, Particle, Term};

/// Counts of children that the particles so far can have taken.
type Ends = BTreeSet<usize>;

struct Matcher<'a> {
    model: &'a Model,
    names: &'a [QName],
    /// The element or wildcard for each child that was reached. A deterministic model leaves only one.
    terms: Vec<Option<&'a Term>>,
}

/// The element or wildcard for each child. Otherwise the index of the first that does not fit,
/// which is past the last if one is missing.
pub(super) fn assign<'a>(model: &'a Model, particle: &'a Particle, names: &'a [QName]) -> Result<Vec<&'a Term>, usize> {
    let mut matcher = Matcher { model, names, terms: vec![None; names.len()] };
    let is_whole = matcher.particle(particle, &Ends::from([0])).contains(&names.len());
    let terms: Vec<&Term> = matcher.terms.into_iter().map_while(|term| term).collect();
    if is_whole { Ok(terms) } else { Err(terms.len()) }
}

impl<'a> Matcher<'a> {
    fn particle(&mut self, particle: &'a Particle, starts: &Ends) -> Ends {
        let min = if particle.is_emptiable() { 0 } else { particle.min };
        let mut ends = if min == 0 { starts.clone() } else { Ends::new() };
        let mut current = starts.clone();
        for round in 1..=particle.max {
            current = self.term(&particle.term, &current);
            if round >= min {
                current.retain(|&end| ends.insert(end));
            }
            if current.is_empty() {
                break;
            }
        }
        ends
    }

    fn term(&mut self, term: &'a Term, starts: &Ends) -> Ends {
        let Term::Group(group) = term else {
            return starts.iter().filter(|&&at| self.takes(term, at)).map(|at| at + 1).collect();
        };
        let particles = group.particles.iter();
        match group.compositor {
            Compositor::Sequence => particles.fold(starts.clone(), |ends, particle| self.particle(particle, &ends)),
            Compositor::Choice => particles.flat_map(|particle| self.particle(particle, starts)).collect(),
            Compositor::All => starts.iter().filter_map(|&start| self.all(&group.particles, start)).collect(),
        }
    }

    fn all(&mut self, particles: &'a [Particle], mut at: usize) -> Option<usize> {
        let mut left: Vec<&Particle> = particles.iter().collect();
        while let Some(index) = left.iter().position(|next| self.particle(next, &Ends::from([at])).contains(&(at + 1)))
        {
            left.swap_remove(index);
            at += 1;
        }
        left.iter().all(|particle| particle.is_emptiable()).then_some(at)
    }

    fn takes(&mut self, term: &'a Term, at: usize) -> bool {
        let takes = self.names.get(at).is_some_and(|name| match term {
            Term::Local(element) => element.name == *name,
            Term::Global(id) => self.model.elements[*id].element.name == *name,
            Term::Any(wildcard) => wildcard.allows(&name.namespace),
            Term::Group(_) => false,
        });
        if takes {
            self.terms[at] = Some(term);
        }
        takes
    }
}

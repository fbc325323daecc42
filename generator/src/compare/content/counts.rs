//! Proves by counts and by likeness of form that one content model takes all that another does.
//!
//! These are the cases in which the automata would be too large: long counts, and `all` groups.

use std::ops::RangeInclusive;

use super::alphabet::{Branch, Models, Tree};
use crate::resolve::model::{Compositor, UNBOUNDED};

pub(super) type Count = RangeInclusive<u32>;

pub(super) fn is_within(inner: &Count, outer: &Count) -> bool {
    outer.start() <= inner.start() && inner.end() <= outer.end()
}

impl Tree {
    /// How many children there can be of a kind, given how many each leaf stands for.
    fn count(&self, of_leaf: &impl Fn(usize) -> Count) -> Count {
        let once = self.node.count(of_leaf);
        once.start().saturating_mul(self.min)..=once.end().saturating_mul(self.max)
    }

    fn is_emptiable(&self) -> bool {
        *self.count(&|_| 1..=1).start() == 0
    }
}

impl Branch {
    fn count(&self, of_leaf: &impl Fn(usize) -> Count) -> Count {
        let (compositor, parts) = match self {
            Self::Leaf(leaf) => return of_leaf(*leaf),
            Self::Group(compositor, parts) => (compositor, parts.iter().map(|part| part.count(of_leaf).into_inner())),
        };
        let (min, max) = match compositor {
            Compositor::Choice => parts.fold((UNBOUNDED, 0), |all, one| (all.0.min(one.0), all.1.max(one.1))),
            _ => parts.fold((0u32, 0u32), |all, one| (all.0.saturating_add(one.0), all.1.saturating_add(one.1))),
        };
        min..=max
    }
}

impl Models<'_> {
    fn of_leaf(&self, version: usize, letter: usize) -> impl Fn(usize) -> Count {
        move |leaf| match self.letters[letter].leaves[version].contains(&leaf) {
            true if super::alphabet::wildcard(self.leaves[version][leaf]).is_none() => 1..=1,
            takes => 0..=takes.into(),
        }
    }

    /// How often a letter can occur in one version.
    pub fn count(&self, version: usize, letter: usize) -> Count {
        self.trees[version].count(&self.of_leaf(version, letter))
    }

    pub fn is_plainly_included(&self) -> bool {
        let is_unambiguous = self.letters.iter().all(|letter| letter.leaves[1].len() <= 1);
        self.are_alike || (is_unambiguous && self.covers(&self.trees[0], &self.trees[1]))
    }

    fn covers(&self, own: &Tree, other: &Tree) -> bool {
        is_within(&(own.min..=own.max), &(other.min..=other.max))
            && match (&own.node, &other.node) {
                (Branch::Leaf(own), Branch::Leaf(other)) => {
                    self.taken[*own].iter().all(|&letter| self.letters[letter].leaves[1].contains(other))
                }
                (own, other @ Branch::Group(Compositor::All, _)) => (0..self.letters.len()).all(|letter| {
                    is_within(&own.count(&self.of_leaf(0, letter)), &other.count(&self.of_leaf(1, letter)))
                }),
                (Branch::Group(Compositor::Choice, own), Branch::Group(Compositor::Choice, other)) => {
                    own.iter().all(|own| other.iter().any(|other| self.covers(own, other)))
                }
                (Branch::Group(Compositor::Sequence, own), Branch::Group(Compositor::Sequence, other)) => {
                    let mut rest = own.iter().peekable();
                    other
                        .iter()
                        .all(|other| rest.next_if(|own| self.covers(own, other)).is_some() || other.is_emptiable())
                        && rest.next().is_none()
                }
                _ => false,
            }
    }
}

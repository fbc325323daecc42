//! Searches for a run of children that one content model takes and another does not.
//!
//! A state is the expression for what may still come (Antimirov's partial derivatives), so counts are
//! unrolled only as far as the search goes.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use super::alphabet::{Branch, Models, Tree};
use crate::resolve::model::{Compositor, UNBOUNDED};

/// The search gives up after this many steps.
const MAX_STEPS: usize = 500_000;

/// An index of [`Expressions::all`].
type Id = usize;
/// Nothing more.
const END: Id = 0;

#[derive(Clone, PartialEq, Eq, Hash)]
enum Expression {
    End,
    Leaf(usize),
    Then(Id, Id),
    Either(Vec<Id>),
    AnyOrder(Vec<Id>),
    Repeat(Id, u32, u32),
}

#[derive(Default)]
struct Expressions {
    /// Each with whether it can be empty.
    all: Vec<(Expression, bool)>,
    ids: HashMap<Expression, Id>,
    steps: HashMap<Id, Rc<[(usize, Id)]>>,
}

/// How an `all` group is read. Two fixed orders show most losses, and have far fewer states.
#[derive(Clone, Copy, PartialEq)]
enum Order {
    Written,
    Reversed,
    Any,
}

impl Expressions {
    fn add(&mut self, expression: Expression) -> Id {
        let can_end = |id: &Id| self.all[*id].1;
        let can_end = match &expression {
            Expression::End => true,
            Expression::Leaf(_) => false,
            Expression::Then(first, second) => can_end(first) && can_end(second),
            Expression::Either(parts) => parts.iter().any(can_end),
            Expression::AnyOrder(parts) => parts.iter().all(can_end),
            Expression::Repeat(_, min, _) => *min == 0,
        };
        *self.ids.entry(expression).or_insert_with_key(|expression| {
            self.all.push((expression.clone(), can_end));
            self.all.len() - 1
        })
    }

    fn then(&mut self, first: Id, second: Id) -> Id {
        if first == END || second == END { first.max(second) } else { self.add(Expression::Then(first, second)) }
    }

    fn repeat(&mut self, inner: Id, min: u32, max: u32) -> Id {
        match (min, max) {
            _ if inner == END || max == 0 => END,
            (1, 1) => inner,
            _ => self.add(Expression::Repeat(inner, if self.all[inner].1 { 0 } else { min }, max)),
        }
    }

    /// `occurs` says how often each leaf stands for a child that the search looks at.
    fn of(&mut self, tree: &Tree, order: Order, occurs: &impl Fn(usize) -> (u32, u32)) -> Id {
        let once = match &tree.node {
            Branch::Leaf(leaf) => {
                let ((min, max), leaf) = (occurs(*leaf), self.add(Expression::Leaf(*leaf)));
                self.repeat(leaf, min, max)
            }
            Branch::Group(compositor, parts) => {
                let mut parts: Vec<Id> = parts.iter().map(|part| self.of(part, order, occurs)).collect();
                match (compositor, order) {
                    (Compositor::Choice, _) => self.add(Expression::Either(parts)),
                    (Compositor::All, Order::Any) => {
                        parts.retain(|&part| part != END);
                        self.add(Expression::AnyOrder(parts))
                    }
                    (Compositor::All, Order::Reversed) => {
                        parts.into_iter().fold(END, |rest, part| self.then(part, rest))
                    }
                    _ => parts.into_iter().rfold(END, |rest, part| self.then(part, rest)),
                }
            }
        };
        self.repeat(once, tree.min, tree.max)
    }

    /// Each leaf that can take the next child, the first in the schema first, with what may come after it.
    fn steps(&mut self, id: Id) -> Rc<[(usize, Id)]> {
        if let Some(known) = self.steps.get(&id) {
            return Rc::clone(known);
        }
        let mut steps = Vec::new();
        let mut before = |this: &mut Self, first: Id, rest: Id| {
            steps.extend(this.steps(first).iter().map(|&(leaf, after)| (leaf, this.then(after, rest))));
        };
        match self.all[id].0.clone() {
            Expression::End => {}
            Expression::Leaf(leaf) => steps.push((leaf, END)),
            Expression::Then(first, second) => {
                before(self, first, second);
                if self.all[first].1 {
                    before(self, second, END);
                }
            }
            Expression::Either(parts) => parts.into_iter().for_each(|part| before(self, part, END)),
            Expression::AnyOrder(parts) => {
                for at in 0..parts.len() {
                    let rest = self.add(Expression::AnyOrder([&parts[..at], &parts[at + 1..]].concat()));
                    before(self, parts[at], rest);
                }
            }
            Expression::Repeat(inner, min, max) => {
                let rest = self.repeat(inner, min.saturating_sub(1), if max == UNBOUNDED { max } else { max - 1 });
                before(self, inner, rest);
            }
        }
        Rc::clone(self.steps.entry(id).or_insert(steps.into()))
    }
}

pub(super) enum Found {
    Nothing,
    /// The leaf of the first model and the letter of each child.
    Run(Vec<(usize, usize)>),
    GaveUp,
}

/// A leaf of the first model, a letter that it takes, and a leaf of the second that takes the same child.
pub(super) type Meetings = BTreeSet<(usize, usize, usize)>;

impl Models<'_> {
    /// Looks only at the children whose letters `counts` picks: a run that is refused then is refused whatever the
    /// others are.
    pub fn search(&self, counts: impl Fn(usize) -> bool, met: &mut Meetings) -> Found {
        let has_all = matches!(self.trees[0].node, Branch::Group(Compositor::All, _));
        let orders = [Order::Written, Order::Reversed].into_iter().filter(|_| has_all);
        let run = orders.map(|order| self.search_in(order, &counts, met)).find(|found| matches!(found, Found::Run(_)));
        run.unwrap_or_else(|| self.search_in(Order::Any, &counts, met))
    }

    fn search_in(&self, order: Order, counts: &impl Fn(usize) -> bool, met: &mut Meetings) -> Found {
        let is_whole = (0..self.letters.len()).all(counts);
        let occurs = |leaf: usize| {
            let mut letters = (0..self.letters.len()).filter(|&letter| self.letters[letter].leaves[1].contains(&leaf));
            (letters.clone().all(counts).into(), (letters.clone().next().is_none() || letters.any(counts)).into())
        };
        let mut expressions = Expressions::default();
        expressions.add(Expression::End);
        let start = (
            expressions.of(&self.trees[0], order, &|_| (1, 1)),
            vec![expressions.of(&self.trees[1], Order::Any, &occurs)],
        );
        // Of the letters that the second model treats alike, one will do.
        let distinct = |letters: &Vec<usize>| {
            let mut seen = BTreeSet::new();
            letters
                .iter()
                .copied()
                .filter(|&letter| seen.insert((&self.letters[letter].leaves[1], counts(letter))))
                .collect()
        };
        let letters: Vec<Vec<usize>> = self.taken.iter().map(distinct).collect();

        // Each state, with the one before it and the child between them.
        let (mut seen, mut states) = (HashSet::from([start.clone()]), vec![(start, 0, (0, 0))]);
        let (mut next, mut spent) = (0, 0);
        while let Some(((own, others), ..)) = states.get(next).cloned() {
            if expressions.all[own].1 && !others.iter().any(|&other| expressions.all[other].1) {
                let way = std::iter::successors(Some(next), |&at| Some(states[at].1)).take_while(|&at| at > 0);
                let mut run: Vec<_> = way.map(|at| states[at].2).collect();
                run.reverse();
                return Found::Run(run);
            }
            let offers: Vec<(usize, Id)> = others.iter().flat_map(|&other| expressions.steps(other).to_vec()).collect();
            for &(leaf, after) in expressions.steps(own).iter() {
                for &letter in &letters[leaf] {
                    spent += 1 + others.len() + offers.len() / 16;
                    let mut rest = others.clone();
                    if counts(letter) {
                        let takers = offers.iter().filter(|offer| self.letters[letter].leaves[1].contains(&offer.0));
                        met.extend(takers.clone().filter(|_| is_whole).map(|offer| (leaf, letter, offer.0)));
                        // Where a model is ambiguous, the first leaf that can take a child does.
                        let first = takers.clone().next().map(|offer| offer.0);
                        rest =
                            takers.filter(|offer| !is_whole || Some(offer.0) == first).map(|offer| offer.1).collect();
                        rest.sort_unstable();
                        rest.dedup();
                    }
                    if seen.insert((after, rest.clone())) {
                        states.push(((after, rest), next, (leaf, letter)));
                    }
                }
            }
            if spent > MAX_STEPS {
                return Found::GaveUp;
            }
            next += 1;
        }
        Found::Nothing
    }
}

//! The automaton for a pattern whose deterministic one would be too large, as that of `.{1,64}@.{1,255}` is.

use std::collections::{BTreeMap, BTreeSet};

use regex_automata::nfa::thompson::{NFA, State};

use super::Table;

/// In place of a class: the edge takes no character.
const FREE: u16 = 256;

/// How much of the deterministic automaton is worked out, for samples to be made from.
const SAMPLED_STATES: usize = 2000;

type States = BTreeSet<u16>;

/// State 0 is the start.
#[derive(Debug)]
pub(crate) struct Nondeterministic {
    /// Each is a state, a class and a next state, in order.
    pub edges: Vec<[u16; 3]>,
    pub accepting: Vec<u16>,
}

impl Nondeterministic {
    /// `None` if even this is too large.
    pub fn new(nfa: &NFA) -> Option<Self> {
        let number = |index: usize| u16::try_from(index + 1).ok();
        let mut edges = vec![[0, FREE, number(nfa.start_anchored().as_usize())?]];
        let mut accepting = Vec::new();
        for (index, state) in nfa.states().iter().enumerate() {
            let from = number(index)?;
            let on = |range: &regex_automata::nfa::thompson::Transition| {
                let next = range.next;
                (range.start..=range.end).map(move |class| (u16::from(class), next))
            };
            let targets: Vec<_> = match state {
                State::ByteRange { trans } => on(trans).collect(),
                State::Sparse(sparse) => sparse.transitions.iter().flat_map(on).collect(),
                State::Union { alternates } => alternates.iter().map(|&next| (FREE, next)).collect(),
                State::BinaryUnion { alt1, alt2 } => vec![(FREE, *alt1), (FREE, *alt2)],
                State::Match { .. } => {
                    accepting.push(from);
                    continue;
                }
                State::Fail => continue,
                // No pattern gives rise to the other kinds.
                _ => return None,
            };
            for (class, next) in targets {
                edges.push([from, class, number(next.as_usize())?]);
            }
        }
        edges.sort_unstable();
        (edges.len() * 3 <= super::MAX_CELLS).then_some(Self { edges, accepting })
    }

    fn targets(&self, state: u16, class: u16) -> impl Iterator<Item = u16> {
        let first = self.edges.partition_point(|edge| edge[..2] < [state, class][..]);
        self.edges[first..].iter().take_while(move |edge| edge[..2] == [state, class]).map(|edge| edge[2])
    }

    /// `reached`, and what free edges lead to from there.
    fn closed(&self, mut reached: Vec<u16>) -> States {
        let mut states = States::new();
        while let Some(state) = reached.pop() {
            if states.insert(state) {
                reached.extend(self.targets(state, FREE));
            }
        }
        states
    }

    fn step(&self, states: &States, class: u16) -> States {
        self.closed(states.iter().flat_map(|&state| self.targets(state, class)).collect())
    }

    fn accepts(&self, states: &States) -> bool {
        self.accepting.iter().any(|state| states.contains(state))
    }

    pub fn matches(&self, classes: impl Iterator<Item = u8>) -> bool {
        self.accepts(&classes.fold(self.closed(vec![0]), |states, class| self.step(&states, class.into())))
    }

    /// The part of the deterministic automaton that the shortest texts reach.
    pub(super) fn beginning(&self, classes: usize) -> Table {
        let mut sets = vec![self.closed(vec![0])];
        let mut numbers = BTreeMap::from([(sets[0].clone(), 0)]);
        let mut next: Vec<Vec<Option<u16>>> = Vec::new();
        while let Some(states) = sets.get(next.len()).cloned() {
            let row = (0..classes as u16).map(|class| {
                let target = Some(self.step(&states, class)).filter(|target| !target.is_empty())?;
                if !numbers.contains_key(&target) && sets.len() < SAMPLED_STATES {
                    numbers.insert(target.clone(), sets.len() as u16);
                    sets.push(target.clone());
                }
                numbers.get(&target).copied()
            });
            next.push(row.collect());
        }
        (next, sets.iter().map(|states| self.accepts(states)).collect())
    }
}

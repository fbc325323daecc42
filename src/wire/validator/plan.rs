//! What the validator tells a lenient reader to do.

use crate::wire::xml::tape::{Id, NONE, Tape};

#[derive(Clone, Copy)]
struct Step {
    first_child: Id,
    sibling: Id,
    loose: bool,
    broken: bool,
}

/// The order in which to read each element's children, without those that fit nowhere.
pub(crate) struct Plan(Vec<Step>);

impl Plan {
    /// The frame as it stands.
    pub fn new(tape: &Tape<'_>) -> Self {
        let step = |(node, id): (&crate::wire::xml::tape::Node, Id)| Step {
            first_child: id,
            sibling: node.next,
            loose: false,
            broken: false,
        };
        Self(tape.nodes.iter().zip(1..).map(step).collect())
    }

    /// A plan that keeps nothing, for a strict validation.
    pub fn none() -> Self {
        Self(Vec::new())
    }

    pub fn first_child(&self, id: Id) -> Id {
        self.0[id as usize].first_child
    }

    pub fn sibling(&self, id: Id) -> Id {
        self.0[id as usize].sibling
    }

    /// Whether the element's lists may be shorter or longer than the schema says.
    pub fn is_loose(&self, id: Id) -> bool {
        self.0[id as usize].loose
    }

    /// Whether the global element stays untyped.
    pub fn is_broken(&self, id: Id) -> bool {
        self.0[id as usize].broken
    }

    pub fn set_broken(&mut self, id: Id) {
        if let Some(step) = self.0.get_mut(id as usize) {
            step.broken = true;
        }
    }

    pub fn set_children(&mut self, id: Id, children: &[Id], loose: bool) {
        let Some(step) = self.0.get_mut(id as usize) else { return };
        (step.first_child, step.loose) = (children.first().copied().unwrap_or(NONE), loose);
        for (index, &child) in children.iter().enumerate() {
            self.0[child as usize].sibling = children.get(index + 1).copied().unwrap_or(NONE);
        }
    }
}

//! The particles of a content model.

use super::{Constraints, Link, Model, Name, Unique, Wildcard, model_of};
use crate::wire::element::content::{Content, Element};
use crate::wire::write::block::Tag;

/// `maxOccurs="unbounded"`.
pub(crate) const UNBOUNDED: u32 = u32::MAX;

/// A particle: a term and how often it occurs.
#[derive(Clone, Copy)]
pub struct Part {
    pub(crate) term: Term,
    pub(crate) min: u32,
    pub(crate) max: u32,
    pub(crate) emptiable: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Term {
    Element(Declaration),
    Any(Wildcard),
    Group(&'static Model),
}

/// An element's name and type.
#[derive(Clone, Copy)]
pub struct Declaration {
    pub(crate) name: Name,
    pub(crate) tag: Tag,
    pub(crate) model: Link,
    pub(crate) global: bool,
    /// Whether its local name is its prefix. As a root it then has none: `<epp:epp>` would be right,
    /// but `<epp>` is what everyone writes and some servers need.
    pub(crate) names_itself: bool,
    pub(crate) unique: &'static [Unique],
    pub(crate) constraints: &'static Constraints,
    /// Whether it has a constraint that the reader and the writer leave to the validator.
    pub(crate) needs_validator: bool,
}

impl Declaration {
    pub(crate) const fn local(name: Name, model: Link) -> Self {
        let (unique, constraints) = (&[], &Constraints::NONE);
        Self {
            name,
            tag: name.tag(),
            model,
            global: false,
            names_itself: false,
            unique,
            constraints,
            needs_validator: false,
        }
    }

    pub(crate) const fn global(name: Name, model: Link) -> Self {
        Self { global: true, names_itself: same(name.local, name.namespace.prefix), ..Self::local(name, model) }
    }

    pub(crate) const fn of<T: Element>() -> Self {
        Self::global(T::TAG, Link::Compiled(model_of::<T>)).constrained(T::UNIQUE, T::CONSTRAINTS)
    }

    pub(crate) const fn constrained(self, unique: &'static [Unique], constraints: &'static Constraints) -> Self {
        let needs_validator = !unique.is_empty() || !constraints.identities.is_empty() || constraints.is_fixed;
        // Without a block for its tag, the writer takes the way on which it looks at the constraints.
        Self { unique, constraints, needs_validator, tag: if needs_validator { Tag::NONE } else { self.tag }, ..self }
    }
}

const fn same(one: &str, other: &str) -> bool {
    let (mut one, mut other) = (one.as_bytes(), other.as_bytes());
    while let ([first, rest @ ..], [other_first, other_rest @ ..]) = (one, other)
        && *first == *other_first
    {
        (one, other) = (rest, other_rest);
    }
    one.is_empty() && other.is_empty()
}

/// A reference to the global element `T`.
pub const fn reference<T: Element>() -> Part {
    Part::once(Term::Element(Declaration::of::<T>()))
}

/// A nested sequence or choice, which is the type `T`.
pub const fn nested<T: Content>() -> Part {
    group(const { &T::MODEL })
}

/// A nested sequence or choice in mixed content, where it has no type.
pub const fn group(model: &'static Model) -> Part {
    Part::once(Term::Group(model))
}

/// An element wildcard.
pub const fn any(wildcard: Wildcard) -> Part {
    Part::once(Term::Any(wildcard))
}

impl Part {
    pub(crate) const fn once(term: Term) -> Self {
        Self { term, min: 1, max: 1, emptiable: false }.occurs(1, 1)
    }

    pub const fn occurs(mut self, min: u32, max: u32) -> Self {
        (self.min, self.max) = (min, max);
        self.emptiable = min == 0 || matches!(self.term, Term::Group(model) if model.is_emptiable());
        self
    }

    pub const fn optional(self) -> Self {
        self.occurs(0, 1)
    }

    pub const fn at_least(self, min: u32) -> Self {
        self.occurs(min, UNBOUNDED)
    }

    pub const fn unique(mut self, constraints: &'static [Unique]) -> Self {
        if let Term::Element(declaration) = &mut self.term {
            *declaration = declaration.constrained(constraints, declaration.constraints);
        }
        self
    }

    pub const fn constraints(mut self, constraints: &'static Constraints) -> Self {
        if let Term::Element(declaration) = &mut self.term {
            *declaration = declaration.constrained(declaration.unique, constraints);
        }
        self
    }

    /// Whether an occurrence can begin with a child of this name.
    pub(crate) fn starts_with(&self, namespace: &str, local: &str) -> bool {
        match &self.term {
            Term::Element(declaration) => declaration.name.is(namespace, local),
            Term::Any(wildcard) => wildcard.allows(namespace),
            Term::Group(model) => model.first_parts().iter().any(|part| part.starts_with(namespace, local)),
        }
    }

    /// As [`Model::leaf`].
    pub(crate) fn leaf(&'static self, namespace: &str, local: &str) -> Option<&'static Part> {
        match &self.term {
            Term::Group(model) => model.leaf(namespace, local),
            _ => self.starts_with(namespace, local).then_some(self),
        }
    }

    /// Adds the words for what an occurrence can begin with. Names in `context` go without prefix.
    pub(crate) fn describe(&self, context: &str, words: &mut Vec<String>) {
        let word = match &self.term {
            Term::Element(Declaration { name, .. }) if name.namespace.uri == context => name.local.to_owned(),
            Term::Element(Declaration { name, .. }) => name.to_string(),
            Term::Any(wildcard) => format!("an element {wildcard}"),
            Term::Group(model) => return model.first_parts().iter().for_each(|part| part.describe(context, words)),
        };
        if !words.contains(&word) {
            words.push(word);
        }
    }

    /// Says that `count` occurrences are too few or too many.
    pub(crate) fn miscount(&self, count: usize, context: &str) -> String {
        let mut words = Vec::new();
        self.describe(context, &mut words);
        let what = crate::wire::error::one_of(words.iter());
        if count < self.min as usize {
            format!("has {count} of {what}, below the minimum {}", self.min)
        } else {
            format!("has {count} of {what}, above the maximum {}", self.max)
        }
    }
}

//! Reads a union by trying its members in order.

#![allow(missing_docs, reason = "hidden, for generated code")]

use super::{Scalar, Scope, Simple};
use crate::wire::error::{Rule, ValueError};
use crate::wire::grammar::Name;

/// What the generator says about an enum of member types.
pub trait Union {
    const TYPE: Option<Name> = None;
}

/// The text on offer to each member.
pub struct Member<'a> {
    text: &'a str,
    way: Way<'a>,
    problems: Vec<String>,
    /// Whether to pass over the members that are text, which salvage anything.
    skips_text: bool,
}

/// Which of [`Simple`]'s ways of reading a union is asked for.
#[derive(Clone, Copy)]
pub enum Way<'a> {
    Parse,
    FromText,
    Salvage,
    Resolve(&'a dyn Scope),
}

impl Member<'_> {
    pub fn read<T: Simple>(&mut self) -> Option<T> {
        let read = match self.way {
            Way::Parse => T::parse(self.text),
            Way::FromText => T::from_text(self.text),
            Way::Resolve(scope) => T::resolve(self.text, scope),
            Way::Salvage if self.skips_text && matches!(T::SCALAR, Scalar::Text) => return None,
            Way::Salvage => return T::salvage(self.text),
        };
        read.map_err(|error| self.problems.push(error.problem().to_owned())).ok()
    }
}

/// The value of the first member of a union that takes `text`.
pub fn first_member<T>(text: &str, way: Way<'_>, read: fn(&mut Member<'_>) -> Option<T>) -> Result<T, ValueError> {
    let mut member = Member { text, way, problems: Vec::new(), skips_text: true };
    let mut value = read(&mut member);
    if value.is_none() && matches!(way, Way::Salvage) {
        member.skips_text = false;
        value = read(&mut member);
    }
    value.ok_or_else(|| {
        ValueError::new(
            Rule::Type,
            text,
            format_args!("fits no member of the union: it {}", member.problems.join(", and ")),
        )
    })
}

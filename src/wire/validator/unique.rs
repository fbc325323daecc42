//! Validates a `unique` constraint over an element's children.

use std::collections::HashSet;

use super::{Spot, Validator};
use crate::wire::error::{Rule, ValueError};
use crate::wire::grammar::Unique;
use crate::wire::xml::chars::trim;
use crate::wire::xml::tape::Id;

impl Validator<'_> {
    pub(super) fn unique(&mut self, id: Id, constraint: &Unique) {
        let tape = self.tape;
        let field = |child: Id, field: &str| {
            let text = match field.strip_prefix('@') {
                Some(attribute) => tape.attribute(child, "", attribute)?,
                None if field == "." => tape.text(child),
                None => tape.text(tape.children(child).find(|&inner| tape.local(inner) == field)?),
            };
            Some(trim(&text).to_owned())
        };
        let mut seen = HashSet::new();
        for child in tape.children(id).filter(|&child| constraint.child.is(tape.namespace(child), tape.local(child))) {
            let key: Option<Vec<String>> = constraint.fields.iter().map(|name| field(child, name)).collect();
            if let Some(repeated) = key.and_then(|key| seen.replace(key)) {
                self.add(Spot::Element(child), || {
                    let problem = format!("is repeated, but {} must be unique", constraint.fields.join(" with "));
                    ValueError::new(Rule::Unique, repeated.join(", "), problem).into()
                });
            }
        }
    }
}

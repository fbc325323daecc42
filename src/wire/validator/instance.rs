//! Validates `xsi:type` and `xsi:nil`, by which a frame departs from an element's declaration.

use super::{Spot, Validator};
use crate::wire::error::{Rule, one_of};
use crate::wire::grammar::{Body, Links, Model, Name};
use crate::wire::simple::Simple;
use crate::wire::xml::chars::{split_qname, trim};
use crate::wire::xml::tape::{Id, TEXT, Tape, XSD, XSI};

/// The type that an element's `xsi:type` names, if it has one and that is a QName in scope.
fn named_type(tape: &Tape<'_>, id: Id) -> Option<(String, String)> {
    let text = tape.attribute(id, XSI, "type")?;
    let (prefix, local) = split_qname(trim(&text))?;
    Some((tape.uri(tape.binding_at(id, prefix)?).to_owned(), local.to_owned()))
}

/// Which of the types of a [`Body::Derived`] an element has.
pub(crate) fn derived_index(tape: &Tape<'_>, id: Id, model: &Model) -> Option<usize> {
    let Body::Derived(types) = model.body else { return None };
    let find = |namespace: &str, local: &str| {
        types.iter().position(|ty| ty.name.is_some_and(|name| name.is(namespace, local)))
    };
    let named = named_type(tape, id).and_then(|(namespace, local)| find(&namespace, &local));
    named.or_else(|| model.name.and_then(|name| find(name.namespace.uri, name.local)))
}

/// Whether the element says that it is nil, and is empty as that requires.
pub(crate) fn is_nil(tape: &Tape<'_>, id: Id) -> bool {
    tape.attribute(id, XSI, "nil").is_some_and(|text| bool::parse(&text) == Ok(true))
        && !tape.has_children(id)
        && tape.node(id).flags & TEXT == 0
}

impl Validator<'_> {
    /// The model to hold the element to, or `None` if its type is abstract.
    pub(super) fn actual_type(&mut self, id: Id, declared: &'static Model) -> Option<&'static Model> {
        let tape = self.tape;
        let (model, choices) = match declared.body {
            Body::Derived(types) => (derived_index(tape, id, declared).and_then(|index| types.get(index)), types),
            _ => (Some(declared), Links::Compiled(&[])),
        };
        let expected = || one_of(choices.iter().filter_map(|ty| ty.name).collect::<Vec<_>>().iter());
        let Some(attr) = tape.attributes(id).iter().find(|attr| tape.attr_is(attr, XSI, "type")) else {
            if model.is_none() {
                self.note(Spot::Element(id), Rule::Instance, || {
                    format!("has an abstract type, so xsi:type must name {}", expected())
                });
            }
            return model;
        };
        if let Some((namespace, local)) = named_type(tape, id) {
            let name = model.and_then(|model| model.name);
            if name.is_some_and(|name| name.is(&namespace, &local)) {
                return model;
            }
            // Beyond the declared choices, only a type whose every value the declared one can hold.
            if let (Some(base), Some(named)) = (name, self.catalog.named_type(&namespace, &local)) {
                let actual = named.model.get();
                let only_text = |model: &Model| matches!(model.body, Body::Text(_)) && model.attributes.is_empty();
                if base.is(XSD, "anyType")
                    || (only_text(declared) && only_text(actual) && self.derives(named.base, base))
                {
                    return Some(actual);
                }
            }
        }
        // Untyped content keeps the attribute, so all that is missing is a schema to check it by.
        if declared.name.is_some_and(|name| name.is(XSD, "anyType"))
            && let Some((namespace, _)) = named_type(tape, id)
            && !matches!(&*namespace, "" | XSD)
            && self.catalog.schema(&namespace).is_none()
        {
            self.note_unknown_namespace(Spot::Attribute(id, attr), &namespace);
            return model;
        }
        self.note(Spot::Attribute(id, attr), Rule::Instance, || {
            let refusal = format!("{:?} does not name a type that the element can have", tape.attr_value(attr));
            if choices.get(0).is_none() { refusal } else { format!("{refusal}; expected {}", expected()) }
        });
        model
    }

    fn derives(&self, base: Option<Name>, ancestor: Name) -> bool {
        let base_of = |name: &Name| self.catalog.named_type(name.namespace.uri, name.local)?.base;
        std::iter::successors(base, base_of).take(256).any(|name| name.is(ancestor.namespace.uri, ancestor.local))
            || ancestor.is(XSD, "anySimpleType")
    }

    /// Whether the element is nil, so that its content is not held to its type.
    pub(super) fn is_rightly_nil(&mut self, id: Id, nillable: bool) -> bool {
        let tape = self.tape;
        let Some(attr) = tape.attributes(id).iter().find(|attr| tape.attr_is(attr, XSI, "nil")) else { return false };
        let spot = Spot::Attribute(id, attr);
        match bool::parse(&tape.attr_value(attr)) {
            _ if !nillable => self.note(spot, Rule::Instance, || "the element is not nillable".into()),
            Err(error) => self.add(spot, || error.into()),
            Ok(true) if is_nil(tape, id) => return true,
            Ok(true) => self.note(spot, Rule::Instance, || "a nil element must be empty".into()),
            Ok(false) => {}
        }
        false
    }
}

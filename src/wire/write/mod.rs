//! Writes typed values as XML, checking them on the way.

#![allow(missing_docs, reason = "hidden, for generated code")]

mod output;
mod untyped;

use self::output::{Open, Output};
use super::any::Erased;
use super::content::{Content, Element, Written};
use super::error::{Error, Rule, ValueError};
use super::model::{Body, LOCAL, Model, Name, Namespace, Part, Term, Wildcard, model_of};
use super::options::{EncodeOptions, Mode};
use super::secret::is_secret;
use super::simple::{Need, Simple};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8" standalone="no"?>"#;

/// How far the writer is in one element.
#[derive(Clone, Copy)]
struct Cursor {
    /// The element's model, or that of the group being written.
    model: &'static Model,
    /// The nearest namespace, for paths and secrets.
    namespace: &'static Namespace,
    next_part: u32,
    next_attribute: u32,
}

pub struct Writer<'a> {
    out: Output<'a>,
    options: &'a EncodeOptions,
    strict: bool,
    at: Cursor,
    /// The wildcard being written.
    wildcard: Option<&'static Wildcard>,
    /// Whether the global element being written has something that only the audit checks.
    needs_audit: bool,
}

/// `T`, `Option<T>` or `Vec<T>`, as a field for child elements.
pub trait WriteChild {
    fn write(&self, writer: &mut Writer<'_>, part: &'static Part) -> Written;
}

/// `T` or `Option<T>`, as a field for an attribute.
pub trait WriteAttribute {
    type Value: Simple;
    fn value(&self) -> Option<&Self::Value>;
}

impl<T: Content> WriteChild for T {
    #[inline]
    fn write(&self, writer: &mut Writer<'_>, part: &'static Part) -> Written {
        writer.occurrence(part, self, 0)
    }
}

impl<T: Content> WriteChild for Option<T> {
    #[inline]
    fn write(&self, writer: &mut Writer<'_>, part: &'static Part) -> Written {
        self.as_ref().map_or(Ok(()), |value| writer.occurrence(part, value, 0))
    }
}

impl<T: Content> WriteChild for Vec<T> {
    fn write(&self, writer: &mut Writer<'_>, part: &'static Part) -> Written {
        let too_few = self.len() < part.min as usize && !part.emptiable;
        if writer.strict && (too_few || self.len() > part.max as usize) {
            return Err(Error::new(Rule::Count, part.miscount(self.len(), writer.at.namespace.uri)));
        }
        self.iter().enumerate().try_for_each(|(index, value)| writer.occurrence(part, value, index))
    }
}

impl<T: Simple> WriteAttribute for T {
    type Value = T;
    fn value(&self) -> Option<&T> {
        Some(self)
    }
}

impl<T: Simple> WriteAttribute for Option<T> {
    type Value = T;
    fn value(&self) -> Option<&T> {
        self.as_ref()
    }
}

pub fn to_xml<T: Element>(element: &T, options: &EncodeOptions) -> Result<String, Error> {
    document(options, |writer| writer.global(element))
}

/// A whole document, whose root `write` writes.
pub(crate) fn document(
    options: &EncodeOptions,
    write: impl FnOnce(&mut Writer<'_>) -> Written,
) -> Result<String, Error> {
    let mut writer = Writer::new(options, DECLARATION);
    write(&mut writer)?;
    Ok(writer.out.finish())
}

/// What generated code calls.
impl Writer<'_> {
    /// The field for the model's next part.
    #[inline]
    pub fn child<T: WriteChild>(&mut self, field: &T) -> Written {
        let part = &self.at.model.parts[self.at.next_part as usize];
        self.at.next_part += 1;
        field.write(self, part)
    }

    /// The alternative of a choice that stands at `index` in the model.
    #[inline]
    pub fn alternative<T: WriteChild>(&mut self, index: usize, field: &T) -> Written {
        field.write(self, &self.at.model.parts[index])
    }

    /// The field for the model's next attribute.
    #[inline]
    pub fn attribute<T: WriteAttribute>(&mut self, field: &T) -> Written {
        let name = &self.at.model.attributes[self.at.next_attribute as usize].name;
        self.at.next_attribute += 1;
        let Some(value) = field.value() else { return Ok(()) };
        let written = self.admit(value).and_then(|()| match value.as_attribute() {
            Some(text) => self.out.typed_attribute(name, text),
            None => self.out.typed_attribute(name, &value.to_string()),
        });
        written.map_err(|error| self.in_attribute(error, name))
    }

    /// The element's text.
    #[inline]
    pub fn text<T: Simple>(&mut self, value: &T) -> Written {
        self.admit(value)?;
        match value.as_text() {
            Some(text) => self.out.text(text),
            None => self.out.display(value),
        }
    }

    /// The same element, as a `T`, with the `xsi:type` that says so.
    pub fn derived<T: Content>(&mut self, value: &T) -> Written {
        let (declared, model) = (self.at.model, model_of::<T>());
        if let (Body::Derived(_), Some(name)) = (declared.body, model.name)
            && !declared.name.is_some_and(|declared| declared.is(name.namespace.uri, name.local))
        {
            self.out.instance_type(&name)?;
        }
        self.at.model = model;
        value.write(self)
    }
}

impl<'a> Writer<'a> {
    fn new(options: &'a EncodeOptions, prolog: &str) -> Self {
        const OUTSIDE: &Model = &Model::empty();
        Self {
            out: Output::new(options, prolog),
            options,
            strict: options.mode == Mode::Strict,
            at: Cursor { model: OUTSIDE, namespace: &LOCAL, next_part: 0, next_attribute: 0 },
            wildcard: None,
            needs_audit: false,
        }
    }

    /// Checks a value, and gives it what it needs of the open start tag.
    #[inline]
    fn admit<T: Simple>(&mut self, value: &T) -> Written {
        if self.strict {
            value.check()?;
        }
        let mut outcome = Ok(());
        if T::CONTEXTUAL {
            value.needs(&mut |need| match need {
                Need::Prefix(prefix, uri) if outcome.is_ok() => outcome = self.out.bind_for_value(prefix, uri),
                Need::Id(_) => self.needs_audit = true,
                Need::LocalTime if self.options.utc_only => {
                    outcome = Err(ValueError::new(Rule::Utc, value, "is not in UTC; `to_utc` converts it").into());
                }
                _ => {}
            });
        }
        outcome
    }

    #[inline]
    fn occurrence<T: Content>(&mut self, part: &'static Part, value: &T, index: usize) -> Written {
        let outer = self.at;
        let open = self.begin(part, model_of::<T>());
        let written = value.write(self);
        self.end(part, outer, open, written, index)
    }

    fn begin(&mut self, part: &'static Part, model: &'static Model) -> Option<Open> {
        match &part.term {
            Term::Element(declaration) => {
                self.needs_audit |= !declaration.unique.is_empty();
                return Some(self.enter(&declaration.name, model));
            }
            Term::Any(wildcard) => self.wildcard = Some(wildcard),
            Term::Group(_) => (self.at.model, self.at.next_part) = (model, 0),
        }
        None
    }

    fn end(
        &mut self,
        part: &'static Part,
        outer: Cursor,
        open: Option<Open>,
        written: Written,
        index: usize,
    ) -> Written {
        self.at = outer;
        match (&part.term, open) {
            (Term::Element(declaration), Some(open)) => self.leave(&declaration.name, open, written, index),
            _ => written,
        }
    }

    #[inline]
    fn enter(&mut self, name: &Name, model: &'static Model) -> Open {
        let namespace = if name.namespace.uri.is_empty() { self.at.namespace } else { name.namespace };
        self.at = Cursor { model, namespace, next_part: 0, next_attribute: 0 };
        self.out.typed_start(name)
    }

    #[inline]
    fn leave(&mut self, name: &Name, open: Open, written: Written, index: usize) -> Written {
        match written {
            Ok(()) => {
                self.out.typed_end(name, open);
                Ok(())
            }
            Err(error) => Err(self.in_element(error, name, index)),
        }
    }

    #[cold]
    fn in_element(&self, error: Error, name: &Name, index: usize) -> Error {
        let outer = self.at.namespace;
        let bare = outer.uri == name.namespace.uri || name.namespace.prefix == name.local;
        let mut step = if bare { name.local.to_owned() } else { name.to_string() };
        if index > 0 {
            step.push_str(&format!("[{}]", index + 1));
        }
        error.inside(
            &step,
            is_secret(Some(if name.namespace.uri.is_empty() { outer } else { name.namespace }), name.local),
        )
    }

    #[cold]
    fn in_attribute(&self, error: Error, name: &Name) -> Error {
        let secret = is_secret(Some(self.at.namespace), name.local) || is_secret(Some(name.namespace), name.local);
        error.inside(&format!("@{name}"), secret)
    }

    /// The root, or a typed element under a wildcard.
    pub(crate) fn global(&mut self, element: &dyn Erased) -> Written {
        let declaration = element.declaration();
        let outer = (self.at, std::mem::replace(&mut self.needs_audit, !declaration.unique.is_empty()));
        let open = self.enter(&declaration.name, (declaration.model)());
        let mut written = element.write(self);
        if self.needs_audit && self.strict && written.is_ok() {
            written = untyped::audit(element);
        }
        (self.at, self.needs_audit) = outer;
        self.leave(&declaration.name, open, written, 0)
    }
}

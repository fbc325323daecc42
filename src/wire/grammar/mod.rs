//! The grammar of a type, as the constant tables that generated code declares.

#![allow(missing_docs, reason = "hidden, for generated code")]

use std::fmt;

use crate::wire::element::content::{Content, Element};
use crate::wire::simple::{Simple, Value};
use crate::wire::write::block::{Declared, Tag};
use crate::wire::xml::tape::XSD;

/// `maxOccurs="unbounded"`.
const UNBOUNDED: u32 = u32::MAX;

/// A namespace, with the prefix that is written for it.
#[derive(Debug)]
pub struct Namespace {
    pub(crate) prefix: &'static str,
    pub(crate) uri: &'static str,
    pub(crate) secrets: &'static [&'static str],
    pub(crate) declared: Declared,
}

/// The namespace of unqualified names.
pub static LOCAL: Namespace = Namespace::new("", "");
/// The namespace of the built-in types.
pub static XS: Namespace = Namespace::new("xs", XSD);

impl Namespace {
    pub const fn new(prefix: &'static str, uri: &'static str) -> Self {
        let mut plain = 0;
        while plain < uri.len() && !matches!(uri.as_bytes()[plain], 0..0x20 | b'"' | b'&' | b'<' | b'>') {
            plain += 1;
        }
        let is_plain = plain == uri.len() && !prefix.is_empty() && prefix.len() < 30;
        let declared = if is_plain { Declared::new(&[":", prefix, "=\"", uri, "\">"]) } else { Declared::NONE };
        Self { prefix, uri, secrets: &[], declared }
    }

    /// The elements and attributes, by local name, whose content is never shown.
    pub const fn secrets(mut self, names: &'static [&'static str]) -> Self {
        self.secrets = names;
        self
    }

    pub const fn name(&'static self, local: &'static str) -> Name {
        Name { namespace: self, local }
    }

    /// A required element of type `T`.
    pub const fn element<T: Content>(&'static self, local: &'static str) -> Part {
        let name = self.name(local);
        Part::once(Term::Element(Declaration {
            name,
            tag: name.tag(),
            model: model_of::<T>,
            global: false,
            names_itself: false,
            unique: &[],
        }))
    }

    /// An optional attribute in this namespace.
    pub const fn attribute<T: Simple>(&'static self, local: &'static str) -> AttributeUse {
        let tag = if self.uri.is_empty() { Tag::new(&[local, "=\""]) } else { Tag::NONE };
        AttributeUse { name: self.name(local), tag, value: Value::of::<T>(), required: false }
    }
}

/// An expanded name.
#[derive(Debug, Clone, Copy)]
pub struct Name {
    pub(crate) namespace: &'static Namespace,
    pub(crate) local: &'static str,
}

impl Name {
    const fn tag(&self) -> Tag {
        Tag::new(&[self.namespace.prefix, ":", self.local, ">"])
    }

    pub(crate) fn is(&self, namespace: &str, local: &str) -> bool {
        self.local == local && self.namespace.uri == namespace
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.namespace.prefix {
            "" => f.write_str(self.local),
            prefix => write!(f, "{prefix}:{}", self.local),
        }
    }
}

/// A model behind a function, so that types can refer to themselves.
pub type ModelRef = fn() -> &'static Model;

pub fn model_of<T: Content>() -> &'static Model {
    const { &T::MODEL }
}

/// What an element may hold.
#[derive(Clone, Copy)]
pub struct Model {
    /// The schema's name for the type, which `xsi:type` may give.
    pub(crate) name: Option<Name>,
    pub(crate) body: Body,
    pub(crate) parts: &'static [Part],
    pub(crate) attributes: &'static [AttributeUse],
    pub(crate) any_attribute: Option<Wildcard>,
    pub(crate) mixed: bool,
    pub(crate) nillable: bool,
    #[cfg_attr(not(feature = "serde"), expect(dead_code, reason = "only JSON asks"))]
    pub(crate) verbatim: bool,
}

#[derive(Clone, Copy)]
pub(crate) enum Body {
    Empty,
    Text(Value),
    Sequence,
    Choice,
    All,
    /// One of several types, picked by `xsi:type`. Without that attribute, the one called `name`.
    Derived(&'static [ModelRef]),
}

impl Model {
    const fn new(body: Body, parts: &'static [Part]) -> Self {
        let (mixed, nillable, verbatim) = (false, false, false);
        Self { name: None, body, parts, attributes: &[], any_attribute: None, mixed, nillable, verbatim }
    }

    pub const fn empty() -> Self {
        Self::new(Body::Empty, &[])
    }

    pub const fn text<T: Simple>() -> Self {
        Self::new(Body::Text(Value::of::<T>()), &[])
    }

    /// The model of the simple type `T` itself.
    pub const fn simple<T: Simple>() -> Self {
        Self { name: T::NAME, ..Self::text::<T>() }
    }

    pub const fn sequence(parts: &'static [Part]) -> Self {
        Self::new(Body::Sequence, parts)
    }

    pub const fn choice(parts: &'static [Part]) -> Self {
        Self::new(Body::Choice, parts)
    }

    pub const fn all(parts: &'static [Part]) -> Self {
        Self::new(Body::All, parts)
    }

    pub const fn derived(types: &'static [ModelRef]) -> Self {
        Self::new(Body::Derived(types), &[])
    }

    pub const fn named(mut self, name: Name) -> Self {
        self.name = Some(name);
        self
    }

    pub const fn attributes(mut self, attributes: &'static [AttributeUse]) -> Self {
        self.attributes = attributes;
        self
    }

    pub const fn any_attribute(mut self, wildcard: Wildcard) -> Self {
        self.any_attribute = Some(wildcard);
        self
    }

    pub const fn mixed(mut self) -> Self {
        self.mixed = true;
        self
    }

    /// Whether no child at all satisfies the model.
    pub(crate) const fn is_emptiable(&self) -> bool {
        let (mut index, mut emptiable) = (0, 0);
        while index < self.parts.len() {
            emptiable += self.parts[index].emptiable as usize;
            index += 1;
        }
        if matches!(self.body, Body::Choice) { emptiable > 0 } else { emptiable == self.parts.len() }
    }

    /// The parts that the first child can belong to.
    pub(crate) fn first_parts(&self) -> &'static [Part] {
        match self.body {
            Body::Sequence => {
                self.parts.iter().position(|part| !part.emptiable).map_or(self.parts, |last| &self.parts[..=last])
            }
            _ => self.parts,
        }
    }

    /// The element or wildcard, at any depth, that takes a child of this name. A declaration wins.
    pub(crate) fn leaf(&self, namespace: &str, local: &str) -> Option<&'static Part> {
        let leaves = self.parts.iter().filter_map(|part| part.leaf(namespace, local));
        leaves.min_by_key(|part| matches!(part.term, Term::Any(_)))
    }
}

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
    pub(crate) model: ModelRef,
    pub(crate) global: bool,
    /// Whether its local name is its prefix. As a root it then has none: `<epp:epp>` would be right,
    /// but `<epp>` is what everyone writes and some servers need.
    pub(crate) names_itself: bool,
    pub(crate) unique: &'static [Unique],
}

impl Declaration {
    pub(crate) const fn of<T: Element>() -> Self {
        Self {
            name: T::TAG,
            tag: if T::UNIQUE.is_empty() { T::TAG.tag() } else { Tag::NONE },
            model: model_of::<T>,
            global: true,
            names_itself: same(T::TAG.local, T::TAG.namespace.prefix),
            unique: T::UNIQUE,
        }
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
    const fn once(term: Term) -> Self {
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
            // Without a block for its tag, the writer takes the way on which it looks at the constraints.
            (declaration.unique, declaration.tag) = (constraints, Tag::NONE);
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

/// An attribute that a type allows.
#[derive(Clone, Copy)]
pub struct AttributeUse {
    pub(crate) name: Name,
    pub(crate) tag: Tag,
    pub(crate) value: Value,
    pub(crate) required: bool,
}

/// An optional, unqualified attribute.
pub const fn attribute<T: Simple>(local: &'static str) -> AttributeUse {
    LOCAL.attribute::<T>(local)
}

impl AttributeUse {
    pub const fn required(mut self) -> Self {
        self.required = true;
        self
    }
}

/// `processContents`.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Process {
    Strict,
    Lax,
    Skip,
}

/// The namespaces that `any` or `anyAttribute` lets in.
#[derive(Clone, Copy)]
pub struct Wildcard {
    listed: &'static [&'static str],
    /// Whether `listed` are the namespaces let in, or those kept out.
    only: bool,
    pub(crate) process: Process,
}

impl Wildcard {
    pub const fn any() -> Self {
        Self::except(&[])
    }

    pub const fn except(listed: &'static [&'static str]) -> Self {
        Self { listed, only: false, process: Process::Strict }
    }

    pub const fn only(listed: &'static [&'static str]) -> Self {
        Self { listed, only: true, process: Process::Strict }
    }

    pub const fn lax(mut self) -> Self {
        self.process = Process::Lax;
        self
    }

    pub const fn skip(mut self) -> Self {
        self.process = Process::Skip;
        self
    }

    pub(crate) fn allows(&self, namespace: &str) -> bool {
        self.listed.contains(&namespace) == self.only
    }
}

impl fmt::Display for Wildcard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = self.listed.iter().map(|uri| if uri.is_empty() { "no namespace" } else { uri });
        match (self.only, self.listed) {
            (true, _) => write!(f, "in {}", crate::wire::error::one_of(names)),
            (false, []) => f.write_str("of any name"),
            (false, [""]) => f.write_str("with a namespace"),
            (false, _) => f.write_str("of another namespace"),
        }
    }
}

/// Among an element's `child` elements, no two spell all of `fields` alike.
///
/// A field is `@attribute`, the local name of a child of theirs, or `.` for their own text.
pub struct Unique {
    pub(crate) child: Name,
    pub(crate) fields: &'static [&'static str],
}

impl Unique {
    pub const fn new(child: Name, fields: &'static [&'static str]) -> Self {
        Self { child, fields }
    }
}

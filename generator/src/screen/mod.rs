//! Tells which frames a run's code will accept, before that code is compiled.
//!
//! `eppgen new` needs this to write tests that pass. In doubt, a frame is refused.

mod children;

use std::collections::BTreeSet;

use roxmltree::Node;

use crate::config::Config;
use crate::error::Error;
use crate::load::Loaded;
use crate::name::{QName, XML};
use crate::pipeline;
use crate::resolve::builtin::Family;
use crate::resolve::model::{Complex, Content, Element, Model, Process, Term, TypeRef, Unique, Variety};
use crate::sample::check::Checker;
use crate::sample::node::XSI;
use crate::stack::on_own_thread;

/// What became of one frame.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Screened {
    /// The line on which it first departs from the schemas, and how.
    pub fault: Option<(usize, String)>,
    /// The namespace of the object that it is a command for, unless that is a standard one.
    pub object: Option<String>,
}

impl Config {
    /// Serves `eppgen new`, and may change in any release. The frames must be within the runtime's limits.
    #[doc(hidden)]
    pub fn screen(&self, frames: &[&[u8]]) -> Result<Vec<Screened>, Error> {
        on_own_thread(|| {
            let (loaded, model) = &pipeline::analyze_catalog(self)?;
            let mut screen = Screen { loaded, model, checker: Checker::new(model), ids: BTreeSet::new() };
            Ok(frames.iter().map(|frame| screen.frame(frame)).collect())
        })
    }
}

struct Screen<'a> {
    loaded: &'a Loaded,
    model: &'a Model,
    checker: Checker<'a>,
    ids: BTreeSet<String>,
}

type Xml<'x> = Node<'x, 'x>;
/// The offset of a fault, and what it is.
type Checked<T = ()> = Result<T, (usize, String)>;

fn name_of(node: Xml<'_>) -> QName {
    QName::new(node.tag_name().namespace().unwrap_or(""), node.tag_name().name())
}

fn fault<T>(node: Xml<'_>, problem: impl std::fmt::Display) -> Checked<T> {
    Err((node.range().start, format!("`{}` {problem}", node.tag_name().name())))
}

fn text_of(node: Xml<'_>) -> String {
    node.children().filter(Node::is_text).filter_map(|text| text.text()).collect()
}

/// A QName in a value, with its prefix resolved.
fn resolved(node: Xml<'_>, text: &str) -> Option<QName> {
    Some(match text.trim().split_once(':') {
        Some(("xml", local)) => QName::new(XML, local),
        Some((prefix, local)) => QName::new(node.lookup_namespace_uri(Some(prefix))?, local),
        None => QName::new(node.default_namespace().unwrap_or(""), text.trim()),
    })
}

impl<'a> Screen<'a> {
    fn frame(&mut self, bytes: &[u8]) -> Screened {
        let encoding = match bytes {
            [b'<', 0, ..] => encoding_rs::UTF_16LE,
            [0, b'<', ..] => encoding_rs::UTF_16BE,
            _ if str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
            _ => encoding_rs::WINDOWS_1252,
        };
        let text = encoding.decode(bytes).0;
        let xml = match roxmltree::Document::parse(&text) {
            Ok(xml) => xml,
            Err(error) => {
                let fault = Some((error.pos().row as usize, format!("not well-formed XML: {error}")));
                return Screened { fault, object: None };
            }
        };
        self.ids.clear();
        let fault = self.global(xml.root_element(), Process::Strict).err();
        let command = xml.root_element().first_element_child().filter(|child| child.tag_name().name() == "command");
        let verb = command.and_then(|command| command.first_element_child());
        let object = verb.and_then(|verb| {
            verb.first_element_child().map(name_of).filter(|name| name.local == verb.tag_name().name())
        });
        let is_own = |uri: &String| self.loaded.namespaces.iter().any(|own| own.uri == *uri && own.standard.is_none());
        Screened {
            object: object.map(|name| name.namespace).filter(|uri| fault.is_none() && is_own(uri)),
            fault: fault.map(|(offset, message)| (xml.text_pos_at(offset).row as usize, message)),
        }
    }

    /// The root, or an element that stands for a wildcard.
    fn global(&mut self, node: Xml<'_>, process: Process) -> Checked {
        let name = name_of(node);
        match (process, self.model.elements.iter().find(|global| global.element.name == name)) {
            (Process::Skip, _) => Ok(()),
            (_, Some(global)) if global.is_abstract => fault(node, "is abstract"),
            (_, Some(global)) => self.element(node, &global.element),
            (Process::Lax, None) => self.anything(node),
            _ if self.loaded.namespaces.iter().any(|known| known.uri == name.namespace) => {
                fault(node, format_args!("is not a global element of {}", name.namespace))
            }
            _ => fault(node, format_args!("is in the namespace \"{}\", whose schema was not given", name.namespace)),
        }
    }

    fn anything(&mut self, node: Xml<'_>) -> Checked {
        if node.has_attribute((XSI, "type")) {
            return fault(node, "has an xsi:type that cannot be checked in advance");
        }
        node.children().filter(Node::is_element).try_for_each(|child| self.global(child, Process::Lax))
    }

    fn actual_type(&self, node: Xml<'_>, element: &Element) -> Checked<TypeRef> {
        let Some(text) = node.attribute((XSI, "type")).filter(|_| element.ty != TypeRef::Any) else {
            return Ok(element.ty);
        };
        let name = resolved(node, text);
        let named = self.model.types.iter().position(|ty| name.is_some() && ty.name == name).map(TypeRef::Defined);
        // The standard schemas' elements keep their declared types.
        let is_standard = eppgen_schemas::ALL.iter().any(|schema| schema.namespace == element.name.namespace);
        let is_open = self.model.complex(element.ty).is_some_and(|complex| complex.is_abstract || !is_standard);
        let fits =
            |&ty: &TypeRef| ty == element.ty || (is_open && self.model.can_stand_for(ty, element.ty, &element.blocks));
        named.filter(fits).map_or_else(|| fault(node, format_args!("cannot have the xsi:type {text:?}")), Ok)
    }

    fn element(&mut self, node: Xml<'_>, element: &Element) -> Checked {
        let ty = self.actual_type(node, element)?;
        let is_nil = match node.attribute((XSI, "nil")).map(str::trim) {
            None => false,
            Some("false" | "0") if element.nillable => false,
            Some("true" | "1") if element.nillable && !node.has_children() => true,
            Some(_) => return fault(node, "cannot have this xsi:nil"),
        };
        let plain = Complex { content: Content::Text(ty, element.default.clone()), ..Complex::default() };
        let complex = match self.model.complex(ty) {
            _ if ty == TypeRef::Any => return self.anything(node),
            Some(complex) if complex.is_abstract => return fault(node, "has an abstract type, and no xsi:type"),
            complex => complex.unwrap_or(&plain),
        };
        self.attributes(node, complex)?;
        if !is_nil {
            self.content(node, &complex.content)?;
        }
        element.unique.iter().try_for_each(|constraint| unique(node, constraint))
    }

    fn attributes(&mut self, node: Xml<'_>, complex: &Complex) -> Checked {
        let mut present = Vec::new();
        for attribute in node.attributes() {
            let name = QName::new(attribute.namespace().unwrap_or(""), attribute.name());
            let wildcard = complex.any_attribute.as_ref().filter(|wildcard| wildcard.allows(&name.namespace));
            let global = self.model.attributes.iter().map(|(_, global)| global).find(|global| global.name == name);
            let is_xsi = ["type", "nil", "schemaLocation", "noNamespaceSchemaLocation"].contains(&attribute.name());
            let own = complex.attributes.iter().find(|own| own.name == name);
            match (own, wildcard.map(|wildcard| wildcard.process), global) {
                _ if name.namespace == XSI && is_xsi => {}
                (Some(declared), ..) | (_, Some(Process::Lax | Process::Strict), Some(declared)) => {
                    self.value(node, declared.ty, attribute.value(), &format!("has a value for `@{}`", name.local))?;
                }
                (_, Some(Process::Lax | Process::Skip), _) => {}
                _ => return fault(node, format_args!("cannot have the attribute `{}`", name.local)),
            }
            present.push(name);
        }
        match complex.attributes.iter().find(|own| own.required && !present.contains(&own.name)) {
            Some(missing) => fault(node, format_args!("lacks the attribute `{}`", missing.name.local)),
            None => Ok(()),
        }
    }

    /// The message leaves the value out, since it may be a password.
    fn value(&mut self, node: Xml<'_>, ty: TypeRef, text: &str, subject: &str) -> Checked {
        let Some(simple) = self.model.simple(ty) else { return Ok(()) };
        let is_name = simple.family() == Some(Family::QName);
        let name = is_name.then(|| resolved(node, text).map(|name| name.to_string()).unwrap_or_default());
        let is_id = matches!(simple.variety, Variety::Atomic(builtin) if builtin.name == "ID");
        match self.checker.check(&simple, name.as_deref().unwrap_or(text)) {
            Err(problem) => fault(node, format_args!("{subject} that {problem}")),
            Ok(()) if is_id && !self.ids.insert(text.trim().into()) => fault(node, "repeats an ID"),
            Ok(()) => Ok(()),
        }
    }

    fn content(&mut self, node: Xml<'_>, content: &Content) -> Checked {
        let (text, children): (_, Vec<Xml<'_>>) = (text_of(node), node.children().filter(Node::is_element).collect());
        match content {
            Content::Text(ty, default) => {
                let text = default.as_ref().filter(|_| text.is_empty()).unwrap_or(&text);
                self.value(node, *ty, text, "has a value")?;
            }
            Content::Empty if !text.is_empty() => return fault(node, "must be empty"),
            Content::Elements(_) if !text.trim_ascii().is_empty() => return fault(node, "cannot hold text"),
            _ => {}
        }
        let names: Vec<QName> = children.iter().copied().map(name_of).collect();
        let terms = match content.particle() {
            Some(particle) => children::assign(self.model, particle, &names),
            None if children.is_empty() => Ok(Vec::new()),
            None => Err(0),
        };
        let terms = terms.or_else(|index| match children.get(index) {
            Some(&child) => fault(child, format_args!("is not expected at this place in `{}`", node.tag_name().name())),
            None => fault(node, "lacks a required element"),
        })?;
        children.into_iter().zip(terms).try_for_each(|(child, term)| match term {
            Term::Local(element) => self.element(child, element),
            Term::Any(wildcard) => self.global(child, wildcard.process),
            _ => self.global(child, Process::Strict),
        })
    }
}

fn unique(node: Xml<'_>, constraint: &Unique) -> Checked {
    let mut seen = BTreeSet::new();
    for child in node.children().filter(|&child| child.is_element() && name_of(child) == constraint.child) {
        let field = |field: &String| match field.strip_prefix('@') {
            Some(attribute) => child.attribute(attribute).map(String::from),
            None if field == "." => Some(text_of(child)),
            None => child.children().find(|inner| inner.tag_name().name() == field).map(text_of),
        };
        let key: Option<Vec<String>> = constraint.fields.iter().map(|name| Some(field(name)?.trim().into())).collect();
        if key.is_some_and(|key| !seen.insert(key)) {
            return fault(child, "repeats a value that must be unique");
        }
    }
    Ok(())
}

//! Hands each document to xsd-parser, in a form that lets its tree be traced back to the source.
//!
//! xsd-parser keeps no places, comments or entities. So it gets the checked tree written out
//! afresh, in which the `id` of every element is its index in a table of the original nodes.

use std::collections::BTreeMap;
use std::fmt::Write;

use xsd_parser::Parser;
use xsd_parser::models::schema::Schemas;

use crate::diagnostic::Diagnostics;
use crate::load::{Document, Loaded, Node, is_reference};
use crate::name::XSD;

pub(crate) struct Parsed<'a> {
    /// Each document with its namespace's index and xsd-parser's reading of it.
    pub documents: Vec<(usize, &'a Document, Schemas)>,
    sites: Vec<&'a Node>,
}

impl<'a> Parsed<'a> {
    /// The node that has this `id` in xsd-parser's tree.
    pub fn site(&self, id: &Option<String>) -> &'a Node {
        let index = id.as_ref().and_then(|id| id.strip_prefix('n')?.parse().ok());
        self.sites[index.unwrap_or(0usize)]
    }
}

pub(crate) fn parse<'a>(loaded: &'a Loaded, diagnostics: &mut Diagnostics) -> Parsed<'a> {
    let mut parsed = Parsed { documents: Vec::new(), sites: Vec::new() };
    for (index, namespace) in loaded.namespaces.iter().enumerate() {
        for document in &namespace.documents {
            let text = Restater::restate(document, &mut parsed.sites);
            let parser = Parser::new().resolve_includes(false).add_named_schema_from_str(namespace.file_name(), &text);
            match parser {
                Ok(parser) => parsed.documents.push((index, document, parser.finish())),
                Err(error) => {
                    diagnostics.error(document.root.span, format!("xsd-parser cannot read this schema: {error}"));
                }
            }
        }
    }
    parsed
}

struct Restater<'a, 's> {
    sites: &'s mut Vec<&'a Node>,
    prefixes: BTreeMap<&'a str, usize>,
    text: String,
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;")
}

/// A namespace URI in hexadecimal, since xsd-parser does not undo the escapes in a declaration.
fn alias(uri: &str) -> String {
    uri.bytes().flat_map(|byte| [byte >> 4, byte & 15]).filter_map(|digit| char::from_digit(digit.into(), 16)).collect()
}

/// The namespace URI that a name in xsd-parser's tree has.
pub(crate) fn unalias(alias: &str) -> Option<String> {
    let bytes = (0..alias.len()).step_by(2).map(|at| u8::from_str_radix(alias.get(at..at + 2)?, 16).ok());
    String::from_utf8(bytes.collect::<Option<_>>()?).ok()
}

impl<'a> Restater<'a, '_> {
    fn restate(document: &'a Document, sites: &mut Vec<&'a Node>) -> String {
        let mut restater = Restater { sites, prefixes: BTreeMap::new(), text: String::new() };
        let components =
            document.root.children.iter().filter(|child| !matches!(child.kind.as_str(), "import" | "include"));
        components.for_each(|component| restater.node(component));
        let mut root = format!("<xs:schema xmlns:xs=\"{XSD}\"");
        for (uri, number) in &restater.prefixes {
            let _ = write!(root, " xmlns:p{number}=\"{}\"", alias(uri));
        }
        for attr in document.root.attrs.iter().filter(|attr| attr.name.ends_with("FormDefault")) {
            let _ = write!(root, " {}=\"{}\"", attr.name, attr.value);
        }
        format!("{root}>{}</xs:schema>", restater.text)
    }

    fn node(&mut self, node: &'a Node) {
        let _ = write!(self.text, "<xs:{} id=\"n{}\"", node.kind, self.sites.len());
        self.sites.push(node);
        // These, and identity constraints, are read from the original nodes.
        for attr in
            node.attrs.iter().filter(|attr| !matches!(attr.name.as_str(), "id" | "block" | "final" | "namespace"))
        {
            let value = match attr.names.as_ref().filter(|_| is_reference(&attr.name)) {
                Some(names) if names.is_empty() => continue,
                Some(names) => {
                    names.iter().map(|name| self.prefix(&name.namespace) + &name.local).collect::<Vec<_>>().join(" ")
                }
                None => escaped(&attr.value),
            };
            let _ = write!(self.text, " {}=\"{value}\"", attr.name);
        }
        self.text.push('>');
        let children = node.children.iter().filter(|child| !matches!(child.kind.as_str(), "unique" | "key" | "keyref"));
        children.for_each(|child| self.node(child));
        let _ = write!(self.text, "</xs:{}>", node.kind);
    }

    fn prefix(&mut self, namespace: &'a str) -> String {
        let next = self.prefixes.len();
        if namespace.is_empty() {
            String::new()
        } else {
            format!("p{}:", self.prefixes.entry(namespace).or_insert(next))
        }
    }
}

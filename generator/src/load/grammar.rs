//! Writes out what a schema means, so that two can be compared.

use std::collections::BTreeSet;

use super::document::{Document, Node};
use super::syntax::is_reference;

/// One line for each top-level component of the documents, in a fixed order and spelling.
pub(crate) fn grammar(documents: &[Document]) -> String {
    let mut lines = BTreeSet::new();
    for document in documents {
        let components =
            document.root.children.iter().filter(|child| !matches!(child.kind.as_str(), "import" | "include"));
        lines.extend(components.map(|component| canonical(component, &document.root, true) + "\n"));
    }
    lines.into_iter().collect()
}

pub(super) fn canonical(node: &Node, schema: &Node, top: bool) -> String {
    let mut attrs = BTreeSet::new();
    let mut add = |name: &str, value: &str| {
        let is_default = matches!(
            (name, value),
            ("id", _)
                | ("minOccurs" | "maxOccurs", "1")
                | ("use", "optional")
                | ("form", "unqualified")
                | ("processContents", "strict")
                | ("namespace", "##any")
                | ("mixed" | "abstract" | "nillable", "false" | "0")
        );
        let is_true = matches!((name, value), ("mixed" | "abstract" | "nillable", "1"));
        if !is_default {
            attrs.insert(format!(" {name}={:?}", if is_true { "true" } else { value }));
        }
    };
    for attr in &node.attrs {
        match attr.names.as_ref().filter(|_| is_reference(&attr.name)) {
            _ if node.paths.is_some() && attr.name == "xpath" => add(&attr.name, &format!("{:?}", node.paths)),
            Some(names) => add(&attr.name, &names.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")),
            None => add(&attr.name, &attr.value),
        }
    }
    let inherited: &[(&str, &str)] = match (node.kind.as_str(), top) {
        ("element", false) => &[("form", "elementFormDefault"), ("block", "blockDefault")],
        ("attribute", false) => &[("form", "attributeFormDefault")],
        ("element" | "complexType", true) => &[("block", "blockDefault"), ("final", "finalDefault")],
        _ => &[],
    };
    for (name, default) in inherited.iter().filter(|(name, _)| node.attr("name").is_some() && node.attr(name).is_none())
    {
        schema.value(default).into_iter().for_each(|value| add(name, value));
    }
    let mut children: Vec<String> = node.children.iter().map(|child| canonical(child, schema, false)).collect();
    if !matches!(node.kind.as_str(), "sequence" | "union" | "unique" | "key" | "keyref") {
        children.sort();
    }
    format!("({}{}{})", node.kind, attrs.into_iter().collect::<String>(), children.concat())
}

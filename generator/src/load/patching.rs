//! Applies a [`Patch`] to a namespace's documents.

use super::document::{Document, Node};
use crate::config::patch::{Change, Patch};
use crate::diagnostic::Diagnostics;

pub(super) fn apply(
    patch: &Patch,
    name: &str,
    member: Option<&str>,
    documents: &mut [Document],
    diagnostics: &mut Diagnostics,
) {
    let mut components: Vec<&mut Node> =
        documents.iter_mut().flat_map(|document| &mut document.root.children).collect();
    let mut named = components.iter_mut().filter(|component| component.value("name") == Some(name)).peekable();
    let exists = named.peek().is_some();
    if named.any(|component| change(component, member, &patch.change)) {
        return;
    }
    let wanted = match patch.change {
        _ if !exists => "anything in the schema",
        Change::Facet(..) => "a simple type that is a restriction",
        Change::Enumeration(_) => "an enumeration",
        Change::Occurs(..) => "a member that a type declares, as `schema:type/element` does",
    };
    let error = diagnostics.error(None, format!("the patch for `{}` does not name {wanted}", patch.target));
    if !exists {
        error.suggest(name, components.iter().filter_map(|component| component.value("name")));
    }
}

fn change(component: &mut Node, member: Option<&str>, change: &Change) -> bool {
    let (kind, value) = match (change, member) {
        (Change::Occurs(attribute, value), Some(member)) => {
            match (find(component, member), *attribute) {
                (Some(node), _) if node.kind == "element" => node.set(attribute, value),
                (Some(node), "minOccurs") => node.set("use", "optional"),
                _ => return false,
            }
            return true;
        }
        (Change::Facet(kind, value), None) => (*kind, value),
        (Change::Enumeration(value), None) => ("enumeration", value),
        _ => return false,
    };
    let Some(restriction) = component.children.iter_mut().find(|child| child.kind == "restriction") else {
        return false;
    };
    if kind != "enumeration" {
        restriction.children.retain(|facet| facet.kind != kind);
    } else if restriction.children_of(kind).next().is_none() {
        return false;
    }
    let mut facet = Node::new(kind, restriction.span);
    facet.set("value", value);
    restriction.children.push(facet);
    true
}

fn find<'a>(node: &'a mut Node, member: &str) -> Option<&'a mut Node> {
    let (kind, name) = member.strip_prefix('@').map_or(("element", member), |name| ("attribute", name));
    node.children.iter_mut().find_map(|child| {
        let referred = child.value("ref").and_then(|reference| reference.rsplit(':').next());
        if child.kind == kind && child.value("name").or(referred) == Some(name) {
            Some(child)
        } else {
            find(child, member)
        }
    })
}

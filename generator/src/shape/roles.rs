//! Tells a schema's role, and whether its shape is that of an object.
//!
//! An object's commands stand alone, so they say what they are about. An extension's lean on the
//! command that carries them (RFC 3735 §2.5, §2.6). Bindings follow only the settings, never the shape.

use super::binding::VERBS;
use super::outline::{elements_of, is_identifier, is_identifier_type, is_value, openers};
use crate::load::{Loaded, Namespace};
use crate::resolve::model::{Content, Element, Model, TypeRef};

fn globals(model: &Model, namespace: usize) -> impl Iterator<Item = &Element> {
    // One that stands for another element goes where that one does, whatever its name.
    let own = model.elements.iter().filter(move |global| global.namespace == namespace);
    own.filter(|global| !global.is_abstract && global.head.is_none()).map(|global| &global.element)
}

fn is_command(element: &Element) -> bool {
    VERBS.iter().any(|(_, name, _)| element.name.local == *name)
}

/// Whether a namespace serves only other schemas: it has no element, or is imported and has none for a frame.
pub(super) fn is_shared(loaded: &Loaded, model: &Model, namespace: usize) -> bool {
    let mut imports = loaded.namespaces.iter().flat_map(Namespace::imports);
    let is_for_frames = |element: &Element| {
        let name = &element.name.local;
        is_command(element) || (name.starts_with(char::is_lowercase) && name.ends_with("Data"))
    };
    model.elements.iter().all(|global| global.namespace != namespace)
        || (imports.any(|uri| uri == loaded.namespaces[namespace].uri) && !globals(model, namespace).any(is_for_frames))
}

pub(super) fn is_shaped_as_object(model: &Model, namespace: usize) -> bool {
    let global =
        |name: &str| globals(model, namespace).find(|element| element.name.local == name).map(|found| found.ty);
    let commands: Vec<TypeRef> =
        globals(model, namespace).filter(|element| is_command(element)).map(|element| element.ty).collect();
    let names = |ty: TypeRef, is_name: &dyn Fn(&Element) -> bool| openers(model, ty).into_iter().any(is_name);
    let has_identifier_type = |element: &Element| is_identifier_type(model, element.ty);
    let identifies = |element: &Element| is_identifier(model, element) || has_identifier_type(element);
    let opens = |ty: Option<TypeRef>, element: &Element| {
        ty.is_some_and(|ty| names(ty, &|other| other.name.local == element.name.local))
    };
    let (Some(info), Some(data)) = (global("info"), global("infData")) else {
        // With no query to go by, every command must name its object, in a way that leaves no doubt.
        let is_sure = |element: &Element| {
            let is_answered = opens(global("creData"), element) || global("chkData").is_some();
            is_identifier(model, element) && (has_identifier_type(element) || is_answered)
        };
        return !commands.is_empty() && commands.iter().all(|&command| names(command, &is_sure));
    };
    let asks = model.simple(info).is_some() || names(info, &|element| is_value(model, element.ty));
    if commands.len() == 1 {
        // A query alone takes a value, or is bare and so about the account. Flags only add to another query.
        let is_bare = model
            .complex(info)
            .is_none_or(|complex| matches!(complex.content, Content::Empty) && complex.attributes.is_empty());
        return asks || is_bare;
    }
    // Whatever its key is called, an object has a repository id and a sponsor, and the key alone deletes it.
    let is_sponsored = elements_of(model, data).iter().any(|child| ["roid", "clID"].contains(&&*child.name.local));
    let delete = global("delete").filter(|&delete| elements_of(model, delete).len() == 1);
    asks && (is_sponsored || model.simple(info).is_some() || names(info, &|key| identifies(key) || opens(delete, key)))
}

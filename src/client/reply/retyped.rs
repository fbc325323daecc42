//! Elements of a reply decoded again, because the type asked for is not the catalog's for their name.

use std::any::Any;
use std::sync::OnceLock;

use super::Section;
use crate::wire::decode::rereading;
use crate::{AnyElement, Element, EncodeOptions, Mode};

/// A list that only grows, so that it can lend out what it holds. It has a link for each type asked for.
#[derive(Default)]
pub(super) struct Retyped(OnceLock<Box<Link>>);

struct Link {
    section: Section,
    /// An `Option` of the type.
    value: Box<dyn Any + Send + Sync>,
    next: Retyped,
}

fn retype<E: Element>(element: &AnyElement, mode: Mode) -> Option<E> {
    let xml = element.to_xml_with(&EncodeOptions::new(Mode::Lenient)).ok()?;
    E::catalog().decode_as::<E>(xml.as_bytes(), &rereading(mode)).ok()?.value.downcast().ok()
}

impl Retyped {
    /// `element`, which is the first of its name in `section`, as an `E`.
    pub fn get<E: Element>(&self, section: Section, element: &AnyElement, mode: Mode) -> Option<&E> {
        let link = self.0.get_or_init(|| {
            Box::new(Link { section, value: Box::new(retype::<E>(element, mode)), next: Self::default() })
        });
        match link.value.downcast_ref::<Option<E>>() {
            Some(value) if link.section == section => value.as_ref(),
            _ => link.next.get(section, element, mode),
        }
    }
}

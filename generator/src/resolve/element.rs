//! Resolves element declarations.

use std::rc::Rc;

use xsd_parser::models::schema::xs;

use super::index::{Definition, Kind};
use super::model::{Complex, Content, Element, ElementId, Term, TypeKind, TypeRef};
use super::{Resolver, Scope, State, TypeSource, within};
use crate::diagnostic::Span;
use crate::load::Node;
use crate::name::QName;

impl<'a> Resolver<'a> {
    pub(super) fn element_term(
        &mut self,
        scope: Scope<'a>,
        source: &'a xs::ElementType,
        context: &[String],
    ) -> Option<Term> {
        let Some(reference) = &source.ref_ else {
            let name =
                scope.local_name(source.name.as_deref()?, source.form.as_ref(), &scope.schema.element_form_default);
            return Some(Term::Local(Rc::new(self.element(scope, source, name, TypeRef::Any, context))));
        };
        match self.find(scope, Kind::Element, reference, self.site(&source.id).span_of("ref"))? {
            Definition::Element(id) => Some(Term::Global(id)),
            _ => None,
        }
    }

    /// Resolves a global element if that is not done yet. `None` if it is, at `at`, its own substitute.
    pub(super) fn finish_element(&mut self, id: ElementId, at: Span) -> Option<()> {
        let (scope, source) = match self.elements[id] {
            State::Done => return Some(()),
            State::Waiting(waiting) => waiting,
            State::Resolving => {
                self.diagnostics.error(at, format!("`{}` is in its own substitution group", self.element_name(id)));
                return None;
            }
        };
        self.elements[id] = State::Resolving;
        let at = self.site(&source.id).span_of("substitutionGroup");
        let head = source.substitution_group.iter().flat_map(|names| &names.0).find_map(|name| {
            let Definition::Element(head) = self.find(scope, Kind::Element, name, at)? else { return None };
            self.deeper(at, |resolver| resolver.finish_element(head, at))?.map(|()| head)
        });
        let untyped = head.map_or(TypeRef::Any, |head| self.model.elements[head].element.declared);
        self.model.elements[id].element =
            self.element(scope, source, self.model.elements[id].element.name.clone(), untyped, &[]);
        self.model.elements[id].head = head;
        self.elements[id] = State::Done;
        Some(())
    }

    /// `untyped` is the element's type if it gives none.
    fn element(
        &mut self,
        scope: Scope<'a>,
        source: &'a xs::ElementType,
        name: QName,
        untyped: TypeRef,
        context: &[String],
    ) -> Element {
        let (node, context) = (self.site(&source.id), within(context, &name.local));
        let inline = source.content.iter().find_map(|content| match content {
            xs::ElementTypeContent::SimpleType(simple) => Some(TypeSource::Simple(simple)),
            xs::ElementTypeContent::ComplexType(complex) => Some(TypeSource::Complex(complex)),
            _ => None,
        });
        let declared = match (&source.type_, inline) {
            (Some(name), _) => self.find_type(scope, name, node.span_of("type")).unwrap_or(TypeRef::Any),
            (None, Some(inline)) => {
                let id = self.declare_type(scope, inline, &context);
                let doc = &mut self.model.types[id].doc;
                *doc = doc.take().or(node.doc.clone());
                TypeRef::Defined(id)
            }
            (None, None) => untyped,
        };
        let (ty, value) = self.element_value(scope, node, declared, &context);
        let identities = self.identities(scope, node);
        Element {
            name,
            ty,
            declared,
            nillable: source.nillable.unwrap_or(false),
            default: value.clone().filter(|_| self.model.simple(ty).is_some()),
            blocks: scope.ruled_out(node, "block"),
            unique: identities.iter().filter_map(super::identity::among_children).collect(),
            fixed: value.clone().filter(|_| node.attr("fixed").is_some()),
            value,
            identities,
        }
    }

    /// The element's type as its `default` or `fixed` leaves it, and that value.
    fn element_value(
        &mut self,
        scope: Scope<'a>,
        node: &Node,
        ty: TypeRef,
        context: &[String],
    ) -> (TypeRef, Option<String>) {
        let Some(attr) = node.attr("fixed").or(node.attr("default")) else { return (ty, None) };
        // A type that is being resolved holds this element, so it has no simple content.
        if !matches!(ty, TypeRef::Defined(id) if matches!(self.types[id], State::Resolving)) {
            self.finished(ty, attr.span);
        }
        match self.model.complex(ty).cloned() {
            None if ty != TypeRef::Any => return self.value_constraint(scope, node, ty, context),
            Some(complex @ Complex { content: Content::Text(text, _), .. }) => {
                let (text, default) = self.value_constraint(scope, node, text, &within(context, "value"));
                let kind = TypeKind::Complex(Complex { content: Content::Text(text, default.clone()), ..complex });
                return (self.implied_type(scope, attr.value_span, context, ty, kind), default);
            }
            Some(Complex { content: Content::Mixed(Some(particle)), .. }) if !particle.is_emptiable() => {
                let message = format!("an element that must have a child cannot have a {} value", attr.name);
                self.diagnostics.error(attr.span, message);
            }
            None | Some(Complex { content: Content::Mixed(_), .. }) => {}
            Some(_) => {
                self.diagnostics
                    .error(attr.span, format!("an element that holds no text cannot have a {} value", attr.name));
            }
        }
        (ty, Some(attr.value.clone()))
    }
}

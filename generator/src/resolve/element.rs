//! Resolves element declarations.

use std::rc::Rc;

use xsd_parser::models::schema::xs;

use super::index::{Definition, Kind};
use super::model::{Complex, Content, Element, ElementId, Term, TypeKind, TypeRef, Unique};
use super::{Resolver, Scope, State, TypeSource, within};
use crate::diagnostic::Span;
use crate::load::Node;
use crate::name::{QName, is_ncname};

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
        let untyped = head.map_or(TypeRef::Any, |head| self.model.elements[head].element.ty);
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
        let ty = match (&source.type_, inline) {
            (Some(name), _) => self.find_type(scope, name, node.span_of("type")).unwrap_or(TypeRef::Any),
            (None, Some(inline)) => {
                let id = self.declare_type(scope, inline, &context);
                let doc = &mut self.model.types[id].doc;
                *doc = doc.take().or(node.doc.clone());
                TypeRef::Defined(id)
            }
            (None, None) => untyped,
        };
        let (ty, default) = self.element_value(scope, node, ty, &context);
        let unique = node.children.iter().filter_map(|child| self.identity_constraint(child)).collect();
        Element {
            name,
            ty,
            nillable: source.nillable.unwrap_or(false),
            default,
            blocks: scope.ruled_out(node, "block"),
            unique,
        }
    }

    /// The element's type as its `default` or `fixed` leaves it, and that value if the type is simple.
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
                let kind = TypeKind::Complex(Complex { content: Content::Text(text, default), ..complex });
                return (self.implied_type(scope, attr.value_span, context, ty, kind), None);
            }
            None | Some(Complex { content: Content::Mixed(_), .. }) => {
                self.diagnostics.warning(
                    attr.span,
                    format!("`{}` is not enforced for an element without a simple type", attr.name),
                );
            }
            Some(_) => {
                self.diagnostics
                    .error(attr.span, format!("an element that holds no text cannot have a {} value", attr.name));
            }
        }
        (ty, None)
    }

    fn identity_constraint(&mut self, node: &Node) -> Option<Unique> {
        let (kind, name) = (node.kind.as_str(), node.value("name")?);
        let selector = node.children_of("selector").next()?.attr("xpath")?;
        let field = |field: &Node| {
            let path = field.value("xpath")?;
            let path = path.strip_prefix("./").unwrap_or(path);
            let local = path.split_once(':').filter(|(prefix, _)| is_ncname(prefix)).map_or(path, |(_, local)| local);
            (local == "." || is_ncname(local.strip_prefix('@').unwrap_or(local))).then(|| local.to_owned())
        };
        let unique = match selector.names.as_deref() {
            Some([child]) if kind != "keyref" => {
                // In XPath, a name without a prefix has no namespace.
                let child = if selector.value.contains(':') { child.clone() } else { QName::new("", &child.local) };
                node.children_of("field").map(field).collect::<Option<_>>().map(|fields| Unique { child, fields })
            }
            _ => None,
        };
        let extent = if unique.is_some() { " in full: only a repeat that is spelled alike is refused" } else { "" };
        self.diagnostics.warning(node.span, format!("the {kind} constraint `{name}` is not enforced{extent}"));
        unique
    }

    pub(super) fn check_substitutions(&mut self) {
        for member in &self.model.elements {
            let Some(head) = member.head.map(|head| &self.model.elements[head]) else { continue };
            let (ty, base) = (member.element.ty, head.element.ty);
            // Among simple types there are more ways to derive than the model records.
            let is_judged = self.model.complex(base).is_some() && ty != TypeRef::Any;
            if is_judged && ty != base && !self.model.ancestors(ty).any(|(ancestor, _)| ancestor == base) {
                let (own, other) = (&member.element.name.local, &head.element.name.local);
                let message = format!("`{own}` cannot stand for `{other}`, as its type is not derived from that one's");
                self.diagnostics.error(member.span, message).related(head.span, "the head of the group");
            }
        }
    }
}

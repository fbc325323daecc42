//! Resolves simple types: restrictions, lists and unions.

use xsd_parser::models::schema::{QName, xs};

use super::builtin::{ANY_SIMPLE_TYPE, STRING};
use super::model::{Derivation, EnumValue, Facets, Simple, TypeId, TypeKind, TypeRef, Variety};
use super::{Resolver, Scope, TypeSource, value, within};
use crate::diagnostic::Span;
use crate::load::Node;

/// The type to go on with after an error: every text is a value of it.
pub(super) fn stand_in() -> Simple {
    Simple { variety: Variety::Atomic(STRING), facets: Facets::default() }
}

impl<'a> Resolver<'a> {
    pub(super) fn simple_type(
        &mut self,
        id: TypeId,
        scope: Scope<'a>,
        source: &'a xs::SimpleBaseType,
        context: &[String],
    ) {
        let simple = source.content.iter().find_map(|content| match content {
            xs::SimpleBaseTypeContent::Restriction(restriction) => self.restriction(id, scope, restriction, context),
            xs::SimpleBaseTypeContent::List(list) => self.list(scope, list, context),
            xs::SimpleBaseTypeContent::Union(union) => self.union(id, scope, union, context),
            xs::SimpleBaseTypeContent::Annotation(_) => None,
        });
        if let Some(simple) = simple {
            self.model.types[id].kind = TypeKind::Simple(simple);
        }
    }

    /// A simple type that is named or spelled out, resolved.
    pub(super) fn given_simple(
        &mut self,
        scope: Scope<'a>,
        (name, at): (Option<&QName>, Span),
        inline: Option<&'a xs::SimpleBaseType>,
        context: &[String],
    ) -> Option<TypeRef> {
        let ty = match (name, inline) {
            (Some(name), _) => self.find_type(scope, name, at)?,
            (None, inline) => TypeRef::Defined(self.declare_type(scope, TypeSource::Simple(inline?), context)),
        };
        if ty == TypeRef::Any || self.model.complex(ty).is_some() {
            self.diagnostics.error(at, "a simple type is needed here, and this is a complex one");
            return None;
        }
        self.finished(ty, at)
    }

    fn restriction(
        &mut self,
        id: TypeId,
        scope: Scope<'a>,
        source: &'a xs::Restriction,
        context: &[String],
    ) -> Option<Simple> {
        let node = self.site(&source.id);
        let inline = source.content.iter().find_map(|content| match content {
            xs::RestrictionContent::SimpleType(inline) => Some(inline),
            _ => None,
        });
        let base =
            self.given_simple(scope, (source.base.as_ref(), node.span_of("base")), inline, &within(context, "base"))?;
        if let (TypeRef::Defined(base), Some(_)) = (base, inline) {
            self.model.types[base].is_inline_base = true;
        }
        self.refuse_any_simple_type(base, "restricted", node.span_of("base"));
        self.derive(id, base, Derivation::Restriction, node.span_of("base"));
        let base = self.model.simple(base)?;
        Some(self.restrict(base, node))
    }

    fn list(&mut self, scope: Scope<'a>, source: &'a xs::List, context: &[String]) -> Option<Simple> {
        let at = self.site(&source.id).span_of("itemType");
        let item = self.given_simple(
            scope,
            (source.item_type.as_ref(), at),
            source.simple_type.as_deref(),
            &within(context, "item"),
        )?;
        self.refuse_any_simple_type(item, "the type of a list's items", at);
        self.check_final(item, "list", at);
        if self.is_ever_a_list(item) {
            self.diagnostics.error(at, "the items of a list cannot be lists");
            return None;
        }
        Some(Simple { variety: Variety::List(item), facets: Facets::default() })
    }

    fn is_ever_a_list(&self, ty: TypeRef) -> bool {
        match self.model.simple(ty).map(|simple| simple.variety) {
            Some(Variety::Union(members, _)) => members.iter().any(|&member| self.is_ever_a_list(member)),
            variety => matches!(variety, Some(Variety::List(_))),
        }
    }

    fn refuse_any_simple_type(&mut self, ty: TypeRef, role: &str, at: Span) {
        if ty == TypeRef::Builtin(ANY_SIMPLE_TYPE) {
            self.diagnostics.error(at, format!("`anySimpleType` cannot be {role}")).help("`string` takes any text");
        }
    }

    fn union(&mut self, id: TypeId, scope: Scope<'a>, source: &'a xs::Union, context: &[String]) -> Option<Simple> {
        let at = self.site(&source.id).span_of("memberTypes");
        let named = source.member_types.iter().flat_map(|names| &names.0).map(|name| (Some(name), None));
        let mut members = Vec::new();
        for (name, inline) in named.chain(source.simple_type.iter().map(|inline| (None, Some(inline)))) {
            let member = self.given_simple(scope, (name, at), inline, context);
            if let (Some(ty @ TypeRef::Defined(member)), Some(_)) = (member, inline) {
                self.model.types[member].context = within(context, self.model.simple(ty)?.kind_in_a_word());
            }
            members.push(member);
        }
        let members: Vec<TypeRef> = members.into_iter().collect::<Option<_>>()?;
        for &member in &members {
            self.refuse_any_simple_type(member, "a member of a union", at);
            self.check_final(member, "union", at);
        }
        if self.member_count(&members) > 1000 {
            self.diagnostics.error(at, "with the unions within it, this union has more than 1000 members");
            return None;
        }
        Some(Simple { variety: Variety::Union(members, id), facets: Facets::default() })
    }

    fn member_count(&self, members: &[TypeRef]) -> usize {
        let count = |member: &TypeRef| match self.model.simple(*member).map(|simple| simple.variety) {
            Some(Variety::Union(inner, _)) => 1 + self.member_count(&inner),
            Some(Variety::List(item)) => 1 + self.member_count(&[item]),
            _ => 1,
        };
        members.iter().map(count).sum()
    }

    /// The `default` or `fixed` value on `node`, checked against the simple type `ty`. With a fixed
    /// one, `ty` gives way to a type that has only that value.
    pub(super) fn value_constraint(
        &mut self,
        scope: Scope<'a>,
        node: &Node,
        ty: TypeRef,
        context: &[String],
    ) -> (TypeRef, Option<String>) {
        let (Some(attr), Some(mut simple)) = (node.attr("fixed").or(node.attr("default")), self.model.simple(ty))
        else {
            return (ty, None);
        };
        if self.model.is_id(ty) {
            let is_plain = matches!(ty, TypeRef::Builtin(_)) && node.attr("ref").is_none();
            let message = format!("an {} of type ID cannot have a {} value", node.kind, attr.name);
            self.diagnostics.fault_or_error(is_plain, attr.span, message);
        }
        let value = value::normalized(&self.model, &simple, &attr.value, attr.names.as_deref());
        if let Err(problem) = value::check(&self.model, &simple, &value) {
            self.diagnostics.error(attr.value_span, format!("the {} value `{}` {problem}", attr.name, attr.value));
            return (ty, None);
        }
        if attr.name == "default" {
            return (ty, Some(value));
        }
        simple.facets.enumeration = vec![EnumValue { value: value.clone(), doc: None }];
        (self.implied_type(scope, attr.span, context, ty, TypeKind::Simple(simple)), Some(value))
    }
}

impl Simple {
    /// What tells an anonymous member of a union from the others.
    pub fn kind_in_a_word(&self) -> &'static str {
        match self.variety {
            _ if !self.facets.enumeration.is_empty() => "listed",
            Variety::Atomic(builtin) => builtin.name,
            Variety::List(_) => "list",
            Variety::Union(..) => "union",
        }
    }
}

//! Resolves attributes and their groups.

use xsd_parser::models::schema::xs;

use super::builtin::STRING;
use super::complex::Member;
use super::index::{Definition, Kind};
use super::model::{Attribute, TypeRef, Wildcard};
use super::particle::wildcard;
use super::{Resolver, Scope, within};
use crate::diagnostic::Span;
use crate::name::QName;

/// The attributes that one definition gives.
#[derive(Clone, Default)]
pub(super) struct Attributes {
    pub allowed: Vec<Attribute>,
    pub prohibited: Vec<QName>,
    pub wildcard: Option<Wildcard>,
}

impl<'a> Resolver<'a> {
    pub(super) fn attributes(&mut self, scope: Scope<'a>, members: &[Member<'a>], context: &[String]) -> Attributes {
        let mut all = Attributes::default();
        for member in members {
            let mut own = Attributes::default();
            match *member {
                Member::Attribute(source) => match self.local_attribute(scope, source, context) {
                    Some(attribute) if matches!(source.use_, xs::AttributeUseType::Prohibited) => {
                        own.prohibited.push(attribute.name)
                    }
                    attribute => own.allowed.extend(attribute),
                },
                Member::AttributeGroup(source) => {
                    let at = self.site(&source.id).span_of("ref");
                    let found = source.ref_.as_ref().and_then(|name| self.find(scope, Kind::AttributeGroup, name, at));
                    if let Some(Definition::AttributeGroup(scope, group)) = found {
                        own = self.attribute_group(scope, group, at).unwrap_or_default();
                    }
                }
                Member::AnyAttribute(source) => {
                    own.wildcard = Some(wildcard(scope, self.site(&source.id), &source.process_contents))
                }
                Member::Group(..) | Member::GroupRef(_) | Member::SimpleType(_) => {}
            }
            self.add_attributes(&mut all.allowed, own.allowed);
            all.prohibited.retain(|name| !own.prohibited.contains(name));
            all.prohibited.extend(own.prohibited);
            all.wildcard = match (all.wildcard, own.wildcard) {
                (Some(earlier), Some(later)) => Some(later.combine(&earlier, false)),
                (earlier, later) => earlier.or(later),
            };
        }
        all
    }

    pub(super) fn add_attributes(&mut self, all: &mut Vec<Attribute>, more: Vec<Attribute>) {
        for attribute in more {
            match all.iter().find(|known| known.name == attribute.name) {
                None => all.push(attribute),
                // One group, reached in two ways.
                Some(known) if known.span == attribute.span => {}
                Some(known) => {
                    let message = format!("the attribute `{}` is declared twice in one type", attribute.name.local);
                    self.diagnostics.error(attribute.span, message).related(known.span, "first declared here");
                }
            }
        }
    }

    pub(super) fn attribute_group(
        &mut self,
        scope: Scope<'a>,
        source: &'a xs::AttributeGroupType,
        at: Span,
    ) -> Option<Attributes> {
        let (name, span) = (scope.name(source.name.as_deref()?), self.site(&source.id).span_of("name"));
        if !self.attribute_groups.contains_key(&name) {
            if !self.open.insert(span) {
                self.diagnostics.error(at, format!("the attribute group `{}` holds itself", name.local));
                return None;
            }
            let members = Member::of_attribute_group(source);
            let attributes =
                self.deeper(at, |resolver| resolver.attributes(scope, &members, std::slice::from_ref(&name.local)));
            self.open.remove(&span);
            self.attribute_groups.insert(name.clone(), attributes.unwrap_or_default());
        }
        self.attribute_groups.get(&name).cloned()
    }

    pub(super) fn global_attribute(&mut self, scope: Scope<'a>, source: &'a xs::AttributeInnerType) -> Attribute {
        let name = scope.name(source.name.as_deref().unwrap_or(""));
        if let Some(known) = self.attributes.get(&name) {
            return known.clone();
        }
        let attribute = self.declared_attribute(scope, source, name.clone(), &[]);
        self.attributes.insert(name, attribute.clone());
        attribute
    }

    fn local_attribute(
        &mut self,
        scope: Scope<'a>,
        source: &'a xs::AttributeInnerType,
        context: &[String],
    ) -> Option<Attribute> {
        let node = self.site(&source.id);
        let required = matches!(source.use_, xs::AttributeUseType::Required);
        let Some(reference) = &source.ref_ else {
            let name =
                scope.local_name(source.name.as_deref()?, source.form.as_ref(), &scope.schema.attribute_form_default);
            return Some(Attribute { required, ..self.declared_attribute(scope, source, name, context) });
        };
        let span = node.span_of("ref");
        let Definition::Attribute(home, global) = self.find(scope, Kind::Attribute, reference, span)? else {
            return None;
        };
        let global = self.global_attribute(home, global);
        let (ty, default) = self.value_constraint(scope, node, global.ty, &within(context, &global.name.local));
        Some(Attribute {
            name: global.name,
            ty,
            required,
            default: default.or(global.default),
            span,
            doc: node.doc.clone().or(global.doc),
        })
    }

    fn declared_attribute(
        &mut self,
        scope: Scope<'a>,
        source: &'a xs::AttributeInnerType,
        name: QName,
        context: &[String],
    ) -> Attribute {
        let (node, context) = (self.site(&source.id), within(context, &name.local));
        let ty = self.given_simple(
            scope,
            (source.type_.as_ref(), node.span_of("type")),
            source.simple_type.as_ref(),
            &context,
        );
        let (ty, default) = self.value_constraint(scope, node, ty.unwrap_or(TypeRef::Builtin(STRING)), &context);
        Attribute { name, ty, required: false, default, span: node.span_of("name"), doc: node.doc.clone() }
    }
}

//! Emits the tables that say a type's grammar.

use proc_macro2::TokenStream;
use quote::quote;

use super::context::{Context, number};
use crate::resolve::model::{Compositor, Process, UNBOUNDED, Unique, Wildcard};
use crate::shape::code::{Body, Child, Field, Item, Part, Role, Struct};

fn occurs(part: TokenStream, min: u32, max: u32) -> TokenStream {
    let (least, most) = (number(min), number(max));
    match (min, max) {
        (1, 1) => part,
        (0, 1) => quote!(#part.optional()),
        (_, UNBOUNDED) => quote!(#part.at_least(#least)),
        _ => quote!(#part.occurs(#least, #most)),
    }
}

fn group_model(compositor: Compositor, parts: &TokenStream) -> TokenStream {
    match compositor {
        Compositor::Sequence => quote!(wire::Model::sequence(#parts)),
        Compositor::Choice => quote!(wire::Model::choice(#parts)),
        Compositor::All => quote!(wire::Model::all(#parts)),
    }
}

impl Context<'_> {
    fn wildcard(&self, wildcard: &Wildcard) -> TokenStream {
        let listed =
            wildcard.listed.iter().map(|uri| if *uri == self.module().uri { quote!(NAMESPACE) } else { quote!(#uri) });
        let namespaces = match wildcard.only {
            true => quote!(only(&[#(#listed),*])),
            false if wildcard.listed.is_empty() => quote!(any()),
            false => quote!(except(&[#(#listed),*])),
        };
        match wildcard.process {
            Process::Strict => quote!(wire::Wildcard::#namespaces),
            Process::Lax => quote!(wire::Wildcard::#namespaces.lax()),
            Process::Skip => quote!(wire::Wildcard::#namespaces.skip()),
        }
    }

    pub(super) fn unique(&self, constraints: &[Unique]) -> TokenStream {
        let constraints = constraints.iter().map(|Unique { child, fields }| {
            let child = self.name(child);
            quote!(wire::Unique::new(#child, &[#(#fields),*]))
        });
        quote!(&[#(#constraints),*])
    }

    fn child(&self, field: &Field) -> Option<TokenStream> {
        let Role::Child(child) = &field.role else { return None };
        let ty = (!matches!(child, Child::Any(_))).then(|| self.ty(&field.ty));
        let part = match child {
            Child::Local(name, unique) => {
                let (namespace, local) = (self.namespace(&name.namespace), &name.local);
                let unique = (!unique.is_empty()).then(|| self.unique(unique)).into_iter();
                quote!(#namespace.element::<#ty>(#local) #(.unique(const { #unique }))*)
            }
            Child::Global(_) => quote!(wire::reference::<#ty>()),
            Child::Group => quote!(wire::nested::<#ty>()),
            Child::Any(wildcard) => {
                let wildcard = self.wildcard(wildcard);
                quote!(wire::any(#wildcard))
            }
        };
        Some(occurs(part, field.min, field.max))
    }

    fn part(&self, part: &Part) -> Option<TokenStream> {
        match part {
            Part::Leaf(field) => self.child(field),
            Part::Group { compositor, parts, min, max } => {
                let parts = parts.iter().filter_map(|part| self.part(part));
                let model = group_model(*compositor, &quote!(const { &[#(#parts),*] }));
                Some(occurs(quote!(wire::group(const { &#model })), *min, *max))
            }
        }
    }

    pub(super) fn attribute(&self, field: &Field) -> Option<TokenStream> {
        let Role::Attribute(name) = &field.role else { return None };
        let (ty, local, required) = (self.ty(&field.ty), &name.local, (field.min > 0).then(|| quote!(.required())));
        let namespace = self.namespace(&name.namespace);
        Some(if name.namespace.is_empty() {
            quote!(wire::attribute::<#ty>(#local) #required)
        } else {
            quote!(#namespace.attribute::<#ty>(#local) #required)
        })
    }

    /// `const MODEL`, from its start and what is called on that.
    pub(super) fn model(&self, item: &Item, start: &TokenStream) -> TokenStream {
        let name = item.type_name.iter().map(|name| self.name(name));
        quote!(const MODEL: wire::Model = #start #(.named(#name))*;)
    }

    pub(super) fn choice_grammar(&self, item: &Item, variants: &[Field]) -> TokenStream {
        let parts = variants.iter().filter_map(|variant| self.child(variant));
        let model = self.model(item, &group_model(Compositor::Choice, &quote!(Self::PARTS)));
        quote!(const PARTS: &[wire::Part] = &[#(#parts),*]; #model)
    }

    pub(super) fn struct_grammar(&self, item: &Item, Struct { body, fields }: &Struct) -> TokenStream {
        let parts: Vec<TokenStream> = match body {
            Body::Mixed(_, parts) => parts.iter().filter_map(|part| self.part(part)).collect(),
            _ => fields.iter().filter_map(|field| self.child(field)).collect(),
        };
        let own_parts = if parts.is_empty() { quote!(&[]) } else { quote!(Self::PARTS) };
        let mut model = match body {
            Body::Empty => quote!(wire::Model::empty()),
            Body::Sequence => group_model(Compositor::Sequence, &own_parts),
            Body::All => group_model(Compositor::All, &own_parts),
            Body::Mixed(compositor, _) => {
                let model = group_model(*compositor, &own_parts);
                quote!(#model.mixed())
            }
            Body::Text => {
                let ty = fields.first().map(|value| self.ty(&value.ty));
                quote!(wire::Model::text::<#ty>())
            }
        };
        let mut tables = quote!();
        if !parts.is_empty() {
            tables.extend(quote!(const PARTS: &[wire::Part] = &[#(#parts),*];));
        }
        let attributes: Vec<TokenStream> = fields.iter().filter_map(|field| self.attribute(field)).collect();
        if !attributes.is_empty() {
            tables.extend(quote!(const ATTRIBUTES: &[wire::AttributeUse] = &[#(#attributes),*];));
            model.extend(quote!(.attributes(Self::ATTRIBUTES)));
        }
        for field in fields {
            if let Role::OtherAttributes(wildcard) = &field.role {
                let wildcard = self.wildcard(wildcard);
                model.extend(quote!(.any_attribute(#wildcard)));
            }
        }
        tables.extend(self.model(item, &model));
        tables
    }
}

//! Emits the tables that say a type's grammar.

use eppgen_schemas::tables::{Attribute, Body, Compositor, Model, Part, Process, Term, Unique, Wildcard};
use proc_macro2::TokenStream;
use quote::quote;

use super::context::{Context, number};
use crate::resolve::model::UNBOUNDED;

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

    fn part(&self, Part { term, min, max }: &Part) -> TokenStream {
        let part = match term {
            Term::Local { name, ty, unique } => {
                let (namespace, local, ty) = (self.namespace(&name.namespace), &name.local, self.ty(ty));
                let unique = (!unique.is_empty()).then(|| self.unique(unique)).into_iter();
                quote!(#namespace.element::<#ty>(#local) #(.unique(const { #unique }))*)
            }
            Term::Global(ty) => {
                let ty = self.ty(ty);
                quote!(wire::reference::<#ty>())
            }
            Term::Nested(ty) => {
                let ty = self.ty(ty);
                quote!(wire::nested::<#ty>())
            }
            Term::Group(compositor, parts) => {
                let parts = parts.iter().map(|part| self.part(part));
                let model = group_model(*compositor, &quote!(const { &[#(#parts),*] }));
                quote!(wire::group(const { &#model }))
            }
            Term::Any(wildcard) => {
                let wildcard = self.wildcard(wildcard);
                quote!(wire::any(#wildcard))
            }
        };
        occurs(part, *min, *max)
    }

    pub(super) fn attribute(&self, Attribute { name, ty, required }: &Attribute) -> TokenStream {
        let (ty, local, required) = (self.ty(ty), &name.local, required.then(|| quote!(.required())));
        let namespace = self.namespace(&name.namespace);
        if name.namespace.is_empty() {
            quote!(wire::attribute::<#ty>(#local) #required)
        } else {
            quote!(#namespace.attribute::<#ty>(#local) #required)
        }
    }

    /// `const MODEL`, after the constants that it is made of.
    pub(super) fn grammar(&self, Model { name, body, mixed, attributes, any_attribute }: &Model) -> TokenStream {
        let mut tables = quote!();
        let mut model = match body {
            Body::Empty => quote!(wire::Model::empty()),
            Body::Text(ty) => {
                let ty = self.ty(ty);
                quote!(wire::Model::text::<#ty>())
            }
            Body::Group(compositor, parts) if parts.is_empty() && (*mixed || *compositor != Compositor::Choice) => {
                group_model(*compositor, &quote!(&[]))
            }
            Body::Group(compositor, parts) => {
                let parts = parts.iter().map(|part| self.part(part));
                tables.extend(quote!(const PARTS: &[wire::Part] = &[#(#parts),*];));
                group_model(*compositor, &quote!(Self::PARTS))
            }
            Body::Derived(types) => {
                let types = types.iter().map(|ty| self.ty(ty));
                quote!(wire::Model::derived(&[#(wire::model_of::<#types>),*]))
            }
        };
        model.extend(mixed.then(|| quote!(.mixed())));
        if !attributes.is_empty() {
            let attributes = attributes.iter().map(|attribute| self.attribute(attribute));
            tables.extend(quote!(const ATTRIBUTES: &[wire::AttributeUse] = &[#(#attributes),*];));
            model.extend(quote!(.attributes(Self::ATTRIBUTES)));
        }
        let any_attribute = any_attribute.iter().map(|wildcard| self.wildcard(wildcard));
        let name = name.iter().map(|name| self.name(name));
        quote!(#tables const MODEL: wire::Model = #model #(.any_attribute(#any_attribute))* #(.named(#name))*;)
    }
}

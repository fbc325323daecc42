//! Emits a type's impls of the traits in `eppgen::shortcuts`, whose logic is the runtime's.

use proc_macro2::TokenStream;
use quote::quote;

use super::context::{Context, ident};
use crate::shape::code::{Item, Kind, Shortcut};

impl Context<'_> {
    pub(super) fn shortcut(&self, item: &Item, shortcut: &Shortcut) -> TokenStream {
        let (name, some) = (ident(&item.name), self.known("Some"));
        let (shortcuts, body) = match shortcut {
            Shortcut::Provided(shortcuts) => (*shortcuts, quote!()),
            Shortcut::Empty => {
                let content = self.known("AnyContent");
                ("Empty", quote!(fn new() -> Self { Self(#content::new()) }))
            }
            Shortcut::Password { member, in_value } => {
                let (member, value) = (ident(member), in_value.then(|| quote!(.value)));
                let (option, none) = (self.known("Option"), self.known("None"));
                let password = match &item.kind {
                    Kind::Choice(variants) => {
                        let others = (variants.len() > 1).then(|| quote!(_ => #none,));
                        quote!(match self { Self::#member(pw) => #some(pw #value.as_str()), #others })
                    }
                    _ => quote!(#some(self.#member #value.as_str())),
                };
                ("AuthInfoLike", quote!(fn as_password(&self) -> #option<&str> { #password }))
            }
        };
        let shortcuts = ident(shortcuts);
        quote!(impl ::eppgen::shortcuts::#shortcuts for #name { #body })
    }
}

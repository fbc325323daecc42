//! Emits the automata of a module's patterns.

use heck::ToShoutySnakeCase;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::context::{Context, ident, number, string};
use crate::pattern::Pattern;
use crate::shape::code::Module;

/// Each pattern of a module once, named for the first type that has it.
pub(super) fn named(module: &Module) -> Vec<(String, &Pattern)> {
    let mut found: Vec<(String, &Pattern)> = Vec::new();
    for (item, pattern) in
        module.items.iter().flat_map(|item| item.patterns().iter().map(move |pattern| (item, pattern)))
    {
        if found.iter().all(|(_, known)| known.source != pattern.source) {
            let mut name = format!("{}_PATTERN", item.name.to_shouty_snake_case());
            while found.iter().any(|(taken, _)| *taken == name) {
                name.insert_str(0, "OTHER_");
            }
            found.push((name, pattern));
        }
    }
    found
}

impl Context<'_> {
    pub(super) fn pattern_name(&self, pattern: &Pattern) -> Option<Ident> {
        self.patterns.iter().find(|(_, known)| known.source == pattern.source).map(|(name, _)| ident(name))
    }

    pub(super) fn pattern_tables(&self) -> TokenStream {
        self.patterns.iter().map(|(name, pattern)| table(&ident(name), pattern)).collect()
    }
}

fn table(name: &Ident, pattern: &Pattern) -> TokenStream {
    let count = |count: usize| Literal::usize_unsuffixed(count);
    let source = string(&pattern.source);
    let ascii = ('\0'..='\x7F').map(|c| number(pattern.class(c)));
    let beyond = || pattern.runs.iter().filter(|(start, _)| *start >= 128);
    let (starts, runs) = (beyond().map(|&(start, _)| number(start)), beyond().map(|&(_, class)| number(class)));
    let automaton = match &pattern.nondeterministic {
        Some(automaton) => {
            let (edges, accepting) = (
                automaton.edges.iter().flatten().copied().map(number),
                automaton.accepting.iter().copied().map(number),
            );
            quote!(automaton: wire::Automaton::Edges(&[#(#edges),*]), accepting: &[#(#accepting),*])
        }
        None => {
            let classes = count(pattern.classes);
            let next = pattern.next.iter().flatten().map(|next| count(next.map_or(pattern.next.len(), usize::from)));
            let accepting = (0..pattern.accepting.len()).filter(|&state| pattern.accepting[state]).map(count);
            quote!(automaton: wire::Automaton::Table { classes: #classes, next: &[#(#next),*] }, accepting: &[#(#accepting),*])
        }
    };
    quote! {
        static #name: wire::Pattern = wire::Pattern {
            source: #source,
            ascii: &[#(#ascii),*],
            starts: &[#(#starts),*],
            runs: &[#(#runs),*],
            #automaton,
        };
    }
}

//! Items that only rust-analyzer sees, made of the names that the user wrote.
//!
//! An editor follows a name in a macro's input to where that very token is in the output. So each
//! rule is a function here, and each use of a rule or a token is a use of that function or variant.
//! Definition, hover, references and rename all follow from that.

use lexparse_core::id::Id;
use proc_macro2::TokenStream;
use quote::quote;

use super::shell::{Shell, value_type};
use crate::syntax::parser::{Reference, Resolved};
use crate::syntax::tokens::item_name;

impl Shell<'_> {
    pub(super) fn references(&self, resolved: &Resolved) -> TokenStream {
        let syntax = self.syntax;
        let rules = syntax.rules.iter().filter(|rule| rule.entry.is_none());
        let functions = rules.map(|rule| {
            let (name, docs, value) = (&rule.name, &rule.attributes.public, value_type(rule));
            let (parameters, bounds) = (&rule.parameters, &syntax.generics.where_clause);
            let generics = syntax.generics.params.iter();
            quote!(#(#docs)* fn #name<#(#generics,)* #(#parameters),*>() -> #value #bounds { loop {} })
        });
        let tokens = syntax.options.tokens.iter().map(|path| {
            let (colon, names) = (
                &path.leading_colon,
                path.segments.iter().map(|it| &it.ident),
            );
            quote!(#colon #(#names)::*)
        });
        let mut tokens: TokenStream = tokens.collect();
        let mapped = syntax.options.mapping.as_ref().map(|mapping| {
            let variants = mapping.terminals.iter().filter_map(|it| {
                let (name, docs, value) = (
                    item_name(it.ident()?),
                    &it.attributes.public,
                    it.value_type().into_iter(),
                );
                Some(quote!(#(#docs)* #name #((#value))*))
            });
            let generics = &syntax.generics;
            tokens = quote!(tokens);
            quote!(enum #tokens #generics { #(#variants),* })
        });
        let uses = resolved
            .references
            .iter()
            .map(|(name, reference)| (item_name(name), reference))
            .map(|(name, reference)| match reference {
                Reference::Token => quote!(let #tokens::#name { .. };),
                Reference::Rule(_) if syntax.declared.is_none() => quote!(let _: #name;),
                Reference::Rule(id) => {
                    let owner = syntax.rules[id.index()].entry.iter().map(|it| &it.owner);
                    quote!(let _ = #(#owner::)* #name;)
                }
            });
        quote! {
            #[allow(unexpected_cfgs)]
            const _: () = {
                #[cfg(rust_analyzer)]
                #[allow(unused, nonstandard_style)]
                const _: () = {
                    #mapped
                    #(#functions)*
                    fn __uses() { #(#uses)* }
                };
            };
        }
    }
}

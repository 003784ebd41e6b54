//! What a wrong grammar expands to: its errors, entry points that accept every use, and its actions.
//!
//! An editor needs the actions most while the grammar is being changed. So they get the types that
//! can still be worked out, and for the rest a type that is itself the first error, about which
//! rustc says nothing more.

use lexparse_core::bitset::BitSet;
use lexparse_core::ebnf::{Callee, lower_partly};
use lexparse_core::id::Id;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::actions::{self, Signature};
use super::shell::{Shell, marker};
use super::types::unknown;
use crate::syntax::parser::{Resolved, resolve_partly};
use crate::syntax::vocabulary::Vocabulary;

impl Shell<'_> {
    /// The expansion of a grammar that has `errors`.
    pub fn stand_in(
        &self,
        vocabulary: Option<&Vocabulary>,
        errors: Vec<syn::Error>,
    ) -> TokenStream {
        let (resolved, _) =
            resolve_partly(self.syntax, vocabulary.unwrap_or(&Vocabulary::default()));
        let (actions, references) = (self.salvaged_actions(&resolved), self.references(&resolved));
        let (parameters, arguments, bounds) = self.generics.split_for_impl();
        let (marker, unknown) = (marker(&self.generics), unknown());
        let links = self.links(vocabulary.is_some(), &quote!(__runtime::Broken));
        let mapped_tokens = self.mapped_tokens();
        let mut errors = errors
            .into_iter()
            .flatten()
            .map(syn::Error::into_compile_error);
        let first = errors.next();
        let nodes = self.syntax.options.nodes.as_ref().and_then(|_| {
            let (mut lowered, _) = lower_partly(&resolved.model);
            self.syntax.mark_transparent(&resolved, &mut lowered);
            self.nodes(&resolved, &lowered, vocabulary?)
        });
        let parser = self.wrap(&quote! {
            impl #parameters __Machine #arguments #bounds {
                #actions
            }
            struct __Machine #parameters (#marker) #bounds;
            #mapped_tokens
            #links
            #references
            // rustc takes a failed macro for `()` if it is a type, but for anything if it is a value.
            type #unknown = <[(); #first] as ::core::iter::Iterator>::Item;
            #(const _: () = #errors;)*
        });
        quote!(#parser #nodes)
    }

    fn salvaged_actions(&self, resolved: &Resolved) -> TokenStream {
        let (lowered, _) = lower_partly(&resolved.model);
        let types = self.types(resolved, &lowered);
        let (mut functions, mut typed) = (TokenStream::new(), BitSet::new(resolved.actions.len()));
        for (id, call) in lowered.calls.entries() {
            if let Callee::Action(action) = call.callee {
                typed.insert(action);
                let signature = Signature::of(call, &lowered, &types);
                functions.extend(self.action(
                    &actions::name(id),
                    &signature,
                    &resolved.actions[action],
                ));
            }
        }
        for (id, code) in resolved
            .actions
            .entries()
            .filter(|(id, _)| !typed.contains(*id))
        {
            let signature = Signature {
                parameters: vec![unknown(); code.patterns.len() + code.spans.len()],
                result: Some(unknown()),
            };
            functions.extend(self.action(
                &format_ident!("untyped{}", id.index()),
                &signature,
                code,
            ));
        }
        functions
    }
}

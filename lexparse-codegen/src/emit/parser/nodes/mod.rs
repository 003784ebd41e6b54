//! The module that a `nodes` declaration asks for: the enums of kinds, and a view for each kind.

mod bindings;
mod kinds;

use lexparse_core::ebnf::Lowered;
use lexparse_core::id::Id;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

use self::bindings::Automata;
use self::kinds::{Kind, Kinds};
use super::Shell;
use super::tables::words;
use crate::syntax::parser::Resolved;
use crate::syntax::tokens::item_name;
use crate::syntax::vocabulary::Vocabulary;

/// The tables have 16-bit words, and the greatest marks a branch.
const MAX_WORD: usize = 0xFFFE;

impl Shell<'_> {
    /// The module of typed nodes, if the grammar declares one.
    pub(super) fn nodes(
        &self,
        resolved: &Resolved,
        lowered: &Lowered,
        vocabulary: &Vocabulary,
    ) -> Option<TokenStream> {
        let (module, library) = (self.syntax.options.nodes.as_ref()?, self.library);
        let mut automata = Automata::new(lowered, vocabulary);
        let outlines = self.syntax.outlines(resolved);
        let mut kinds = Kinds::new(self.syntax, &outlines, lowered, &mut automata);
        if automata.steps.len().max(automata.sets.len()) > MAX_WORD {
            let message = "the grammar is too large for typed nodes: its alternatives that have \
                bindings may have 65,000 symbols once written out\n\nhelp: remove an `#[inline]`";
            kinds.errors.push(syn::Error::new(module.span(), message));
        }
        let errors = kinds.errors.iter().map(syn::Error::to_compile_error);
        let views = kinds.all.iter().filter(|it| !it.members.is_empty());
        let views = views.map(|kind| view(kind, &kinds, lowered));
        let (kind_enum, tokens) = (kind_enum(&kinds), token_enum(vocabulary));
        let shapes = shapes(&kinds, &automata);
        let declared = self.syntax.declared.as_ref();
        let visibility = declared.map_or(quote!(pub), |it| it.visibility.to_token_stream());
        Some(quote! {
            /// The kinds of this grammar's nodes, and a view of each with an accessor for each binding.
            #[allow(dead_code, unreachable_pub, unused_qualifications, single_use_lifetimes)]
            #[allow(non_camel_case_types, non_snake_case)]
            #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
            #visibility mod #module {
                use #library::{__private as __runtime, Node as __Node, Source as __Source};
                #(#errors)*
                #[doc(hidden)]
                pub static __SHAPES: __runtime::Shapes = #shapes;
                #kind_enum
                #tokens
                #(#views)*
            }
        })
    }
}

fn shapes(kinds: &Kinds, automata: &Automata) -> TokenStream {
    let names = kinds.all.iter().map(name);
    let of_productions = words((kinds.productions.iter()).map(|it| it.0.map_or(0, Id::index)));
    let starts = words(kinds.productions.iter().map(|it| it.1));
    let entries = words(kinds.entries.iter().map(|it| it.index()));
    let steps = words(automata.steps.iter().flatten().copied());
    let sets = words(automata.sets.iter().copied());
    quote!(__runtime::Shapes {
        names: &[#(#names),*],
        kinds: #of_productions,
        entries: #entries,
        starts: #starts,
        steps: #steps,
        sets: #sets,
    })
}

fn name(kind: &Kind) -> String {
    syn::ext::IdentExt::unraw(kind.name).to_string()
}

/// The user's doc comments on `kind`, or else what it is.
fn docs(kind: &Kind) -> TokenStream {
    let (docs, name) = (&kind.docs, name(kind));
    let default = docs.is_empty().then(|| match kind.is_rule {
        true => format!("A node of the rule `{name}`."),
        false => format!("A node of an alternative with `#[kind({name})]`."),
    });
    let default = default.iter();
    quote!(#(#docs)* #(#[doc = #default])*)
}

/// An enum whose `of` gives the variant that has the number which `__SHAPES.#lookup` finds.
fn numbered(
    (name, lookup): (&str, &str),
    [summary, of]: [&str; 2],
    variants: Vec<(usize, Ident, TokenStream)>,
) -> TokenStream {
    let (name, lookup) = (format_ident!("{name}"), format_ident!("{lookup}"));
    let declared = variants.iter().map(|(_, name, docs)| quote!(#docs #name));
    let arms = variants
        .iter()
        .map(|(number, name, _)| quote!(#number => Self::#name));
    quote! {
        #[doc = #summary]
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #[derive(::core::cmp::PartialEq, ::core::cmp::Eq, ::core::hash::Hash)]
        pub enum #name { #(#declared),* }

        impl #name {
            #[doc = #of]
            pub fn of<__S: __Source + ?::core::marker::Sized>(
                node: __Node<'_, '_, __S>,
            ) -> ::core::option::Option<Self> {
                ::core::option::Option::Some(match __SHAPES.#lookup(node)? {
                    #(#arms,)*
                    _ => return ::core::option::Option::None,
                })
            }
        }
    }
}

fn kind_enum(kinds: &Kinds) -> TokenStream {
    let real = kinds
        .all
        .entries()
        .filter(|(id, it)| it.members.contains(id));
    let variants = real.map(|(id, it)| (id.index(), it.type_name.clone(), docs(it)));
    let docs = [
        "The rules that leave nodes, and the alternatives that have a kind of their own.",
        "The kind of `node`, unless it is a leaf, an error or from another grammar.",
    ];
    numbered(("Kind", "kind"), docs, variants.collect())
}

fn token_enum(vocabulary: &Vocabulary) -> TokenStream {
    let named = vocabulary.variants.iter().enumerate();
    let variants = named
        .filter(|it| it.1.identifier().is_some())
        .map(|(index, it)| {
            let (mut name, docs) = (item_name(&it.ident), format!("The token {}.", it.display));
            name.set_span(Span::call_site());
            (index, name, quote!(#[doc = #docs]))
        });
    let docs = [
        "The tokens, without their values.",
        "The kind of `node`, if it is a token of this grammar. It may be a missing one.",
    ];
    numbered(("TokenKind", "token"), docs, variants.collect())
}

fn view(kind: &Kind, kinds: &Kinds, lowered: &Lowered) -> TokenStream {
    let (name, docs) = (&kind.type_name, docs(kind));
    let members = kind.members.iter().map(|it| it.index());
    let accessors = kinds.accessors(kind).map(|(accessor, binding, content)| {
        let (item, wrap) = match kinds.view_of(&content, lowered) {
            Some(Kind { type_name, .. }) => (quote!(#type_name<'t, __S>), quote!(.map(#type_name))),
            None => (quote!(__Node<'t, 't, __S>), quote!()),
        };
        let number = binding.0 as u16;
        let all = quote!(__SHAPES.bound(self.0, #number) #wrap);
        match content.is_many {
            true => {
                let docs = format!("What is bound to `{accessor}`, in order.");
                quote! {
                    #[doc = #docs]
                    pub fn #accessor(self) -> impl ::core::iter::DoubleEndedIterator<Item = #item>
                        + ::core::iter::ExactSizeIterator + ::core::clone::Clone { #all }
                }
            }
            false => {
                let docs = format!("What is bound to `{accessor}`, if the text has it.");
                quote! {
                    #[doc = #docs]
                    pub fn #accessor(self) -> ::core::option::Option<#item> {
                        ::core::iter::Iterator::next(&mut #all)
                    }
                }
            }
        }
    });
    quote! {
        __runtime::view! { #docs #name: #(#members)|* }
        impl<'t, __S: __Source + ?::core::marker::Sized> #name<'t, __S> { #(#accessors)* }
    }
}

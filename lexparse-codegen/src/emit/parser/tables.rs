//! The tables, in the format that the runtime's `ParseTables` documents.

use std::collections::HashMap;

use lexparse_core::grammar::{Ambiguity, Symbol, TerminalId};
use lexparse_core::id::Id;
use lexparse_core::plan::{self, Bracket, Tables};
use lexparse_core::sorted::Order;
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;

use super::reductions::Reductions;
use super::{Emitter, number};
use crate::syntax::vocabulary::Variant;

fn bytes(bytes: &[u8]) -> TokenStream {
    let bytes = Literal::byte_string(bytes);
    quote!(__runtime::Words::new(#bytes))
}

pub(super) fn words(numbers: impl IntoIterator<Item = usize>) -> TokenStream {
    bytes(&plan::words(numbers))
}

fn ids<I: Id>(ids: impl IntoIterator<Item = I>) -> TokenStream {
    words(ids.into_iter().map(Id::index))
}

fn automaton(tables: &Tables) -> TokenStream {
    macro_rules! fields {
        ($($number:ident),*; $($array:ident),*) => {{
            let mut fields = TokenStream::new();
            $(let value = tables.$number; fields.extend(quote!($number: #value,));)*
            $(let value = bytes(&tables.$array); fields.extend(quote!($array: #value,));)*
            fields
        }};
    }
    let fields = fields!(
        terminals, first_reduce, first_fork, page_size;
        pages, actions, forks, states, symbols, productions, rules, gotos, chain_rows, chain_ends, chains, links
    );
    quote!(__runtime::Automaton { #fields })
}

impl Emitter<'_> {
    pub(super) fn tables(&self, reductions: &Reductions) -> syn::Result<TokenStream> {
        let tables = self.parse_tables(reductions).ok_or_else(|| {
            let (states, productions) = (self.plan.rows.len(), self.lowered.values.len());
            let message = format!(
                "the parser is too large for its tables, with {states} states and {productions} \
                 productions: together they must stay under 65,000\n\nhelp: use the default \
                 algorithm, or fewer entry points and inline rules"
            );
            syn::Error::new(Span::call_site(), message)
        })?;
        let kinds = self.kinds();
        let (forks, is_contextual) = (!self.plan.forks.is_empty(), !self.contextual().is_empty());
        let has_mistakes = !self.lowered.mistakes.is_empty();
        Ok(quote! {
            static __TABLES: __runtime::ParseTables = #tables;
            static __KINDS: __runtime::Kinds = #kinds;

            #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::default::Default)]
            #[allow(missing_debug_implementations, unnameable_types, unreachable_pub)]
            pub struct __Grammar;

            #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
            impl __runtime::Grammar for __Grammar {
                const FORKS: bool = #forks;
                const IS_CONTEXTUAL: bool = #is_contextual;
                const HAS_MISTAKES: bool = #has_mistakes;
                #[inline(always)]
                fn tables(self) -> &'static __runtime::ParseTables {
                    &__TABLES
                }
            }
        })
    }

    /// A flag for each terminal, or nothing if none is contextual.
    fn contextual(&self) -> Vec<u8> {
        let is_all = self.shell.syntax.options.is_contextual == Some(true);
        let terminals = self.lowered.grammar.terminals.ids();
        let is_contextual =
            |it| self.variant(it).is_some() && (is_all || self.resolved.contextual.contains(&it));
        let flags: Vec<_> = terminals.map(|it| u8::from(is_contextual(it))).collect();
        if flags.contains(&1) {
            flags
        } else {
            Vec::new()
        }
    }

    fn choices(&self) -> TokenStream {
        let (grammar, forks) = (&self.lowered.grammar, !self.plan.forks.is_empty());
        let has_ranks = forks && grammar.productions.iter().any(|it| it.rank != 0);
        let ranks = grammar
            .productions
            .iter()
            .filter(|_| has_ranks)
            .map(|it| it.rank);
        let rules = grammar.rules.iter().filter(|_| forks).map(|it| &it.name);
        let prefers_first = grammar.ambiguity == Ambiguity::First;
        quote!(__runtime::Choices { ranks: &[#(#ranks),*], prefers_first: #prefers_first, rules: &[#(#rules),*] })
    }

    fn parse_tables(&self, reductions: &Reductions) -> Option<TokenStream> {
        let (grammar, plan) = (&self.lowered.grammar, &self.plan);
        let has_work = reductions.effects.iter().map(|it| it.has_work).collect();
        let automaton = automaton(&Tables::new(grammar, self.automaton, plan, &has_work)?);
        let displays = self
            .vocabulary
            .variants
            .iter()
            .map(|it| it.display.as_str());
        let names: Vec<_> = ["end of input"].into_iter().chain(displays).collect();
        let mut first_with_name = HashMap::new();
        let namesakes = names.iter().enumerate();
        let namesakes =
            words(namesakes.map(|(at, name)| *first_with_name.entry(name).or_insert(at)));
        let has_value = |&it: &TerminalId| self.lowered.symbol_type(Symbol::Terminal(it)).is_some();
        let valued = ids(grammar.terminals.ids().filter(has_value));
        let sync = ids(grammar
            .terminals
            .ids()
            .filter(|it| self.resolved.sync.contains(it)));
        let interchangeable = ids(plan.interchangeable.iter().copied());
        let (contextual, choices) = (Literal::byte_string(&self.contextual()), self.choices());
        let (brackets, labels) = (self.brackets(), self.labels());
        let (texts, mistakes) = (self.texts(), self.mistakes());
        Some(quote!(__runtime::ParseTables {
            automaton: #automaton,
            names: &[#(#names),*],
            texts: &[#(#texts),*],
            namesakes: #namesakes,
            interchangeable: #interchangeable,
            valued: #valued,
            sync: #sync,
            contextual: #contextual,
            choices: #choices,
            mistakes: #mistakes,
            brackets: &[#(#brackets),*],
            labels: &[#(#labels),*],
        }))
    }

    fn texts(&self) -> impl Iterator<Item = TokenStream> {
        self.lowered.grammar.terminals.ids().flat_map(|terminal| {
            let texts = self.variant(terminal).into_iter().flat_map(|it| &it.texts);
            let terminal = number(terminal);
            texts.map(move |text| quote!((#terminal, #text)))
        })
    }

    fn mistakes(&self) -> TokenStream {
        let grammar = &self.lowered.grammar;
        let mut all: Vec<_> = self.lowered.mistakes.iter().collect();
        all.order_by(|it| it.production);
        let alternatives = all.into_iter().map(|it| {
            let symbols = &grammar.productions[it.production].symbols;
            let is_error = |&at: &usize| Some(symbols[at]) == grammar.error.map(Symbol::Terminal);
            let error = match it
                .symbols
                .clone()
                .find(is_error)
                .map(Literal::usize_unsuffixed)
            {
                Some(at) => quote!(Some(#at)),
                None => quote!(None),
            };
            let [first, after] = [it.symbols.start, it.symbols.end].map(Literal::usize_unsuffixed);
            let (production, message) = (number(it.production), &it.message);
            quote!(__runtime::Mistake {
                production: #production,
                symbols: (#first, #after),
                error: ::core::option::Option::#error,
                message: #message,
            })
        });
        let entries = self.plan.mistaken_shifts.iter().map(|&(state, terminal)| {
            let (state, terminal) = (number(state), number(terminal));
            quote!((#state, #terminal))
        });
        quote!(__runtime::Mistakes { alternatives: &[#(#alternatives),*], entries: &[#(#entries),*] })
    }

    fn brackets(&self) -> impl Iterator<Item = TokenStream> {
        self.plan.brackets.iter().map(|&(state, bracket)| {
            let opens = match (bracket, self.plan.symbols[state]) {
                (Bracket::Open(closer), Some(Symbol::Terminal(opener))) => {
                    let text = self.variant(opener).and_then(|it| it.texts.first());
                    let (closer, len) = (number(closer), text.map_or(0, String::len));
                    quote!(Some((#closer, #len)))
                }
                _ => quote!(None),
            };
            let state = number(state);
            quote!(__runtime::Bracket { state: #state, opens: ::core::option::Option::#opens })
        })
    }

    fn labels(&self) -> impl Iterator<Item = TokenStream> {
        self.plan.expectations.iter().map(|it| {
            let (text, first, states) = (&it.text, ids(it.first.iter()), ids(it.states.clone()));
            quote!(__runtime::Label { text: #text, first: #first, states: #states })
        })
    }

    fn kinds(&self) -> TokenStream {
        let tokens = self.vocabulary.variants.iter().map(Variant::name);
        let definitions = &self.resolved.model.definitions;
        let rules = self.lowered.definitions.iter();
        let rules = rules.map(|id| id.map_or("", |id| &definitions[id].name));
        let entries = definitions
            .iter()
            .filter(|it| it.is_entry)
            .map(|it| &it.name);
        let shapes = match &self.shell.syntax.options.nodes {
            Some(module) => quote!(Some(&#module::__SHAPES)),
            None => quote!(None),
        };
        quote!(__runtime::Kinds { shapes: ::core::option::Option::#shapes, tokens: &[#(#tokens),*], rules: &[#(#rules),*], entries: &[#(#entries),*] })
    }
}

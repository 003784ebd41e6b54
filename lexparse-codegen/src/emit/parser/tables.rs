//! The tables, in the format that the runtime's `ParseTables` documents.

use std::collections::HashMap;

use lexparse_core::grammar::{Symbol, TerminalId};
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lr::StateId;
use lexparse_core::plan::{Bracket, Matrix, Move};
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;

use super::reductions::Reductions;
use super::{Emitter, number};

const ERROR: usize = 1;
const ACCEPT: usize = 2;
const FIRST_SHIFT: usize = 3;

const HAS_ACTION: usize = 1 << 15;
const HAS_ONE_GOTO: usize = 1 << 14;

/// The caller has checked that every number fits.
fn packed(numbers: impl IntoIterator<Item = usize>) -> Literal {
    let mut bytes = Vec::new();
    for number in numbers {
        bytes.push(number as u8);
        bytes.push((number >> 8) as u8);
    }
    Literal::byte_string(&bytes)
}

fn words(numbers: impl IntoIterator<Item = usize>) -> TokenStream {
    let bytes = packed(numbers);
    quote!(__runtime::Words::new(#bytes))
}

fn records(records: impl Iterator<Item = [usize; 4]>) -> TokenStream {
    let bytes = packed(records.flatten());
    quote!(__runtime::Records::new(#bytes))
}

fn ids<I: Id>(ids: impl IntoIterator<Item = I>) -> TokenStream {
    words(ids.into_iter().map(Id::index))
}

fn matrix(columns: usize, rows: impl Iterator<Item = Vec<(usize, u16)>>) -> Option<TokenStream> {
    let matrix = Matrix::new(columns, rows)?;
    let pages_per_row = matrix.pages_per_row;
    let [pages, cells] =
        [matrix.pages, matrix.cells].map(|it| words(it.into_iter().map(usize::from)));
    Some(quote!(__runtime::Matrix { pages_per_row: #pages_per_row, pages: #pages, cells: #cells }))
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
        Ok(
            quote!(static __TABLES: __runtime::ParseTables = #tables; static __KINDS: __runtime::Kinds = #kinds;),
        )
    }

    fn code(&self, action: Move) -> usize {
        match action {
            Move::Error => ERROR,
            Move::Accept => ACCEPT,
            Move::Shift(state) => FIRST_SHIFT + state.index(),
            Move::Reduce(production) => FIRST_SHIFT + self.plan.rows.len() + production.index(),
        }
    }

    fn parse_tables(&self, reductions: &Reductions) -> Option<TokenStream> {
        let (grammar, plan) = (&self.lowered.grammar, &self.plan);
        let first_reduce = u16::try_from(FIRST_SHIFT + plan.rows.len()).ok()?;
        u16::try_from(usize::from(first_reduce) + grammar.productions.len()).ok()?;
        u16::try_from(grammar.terminals.len() + grammar.rules.len()).ok()?;

        let cell = |&(on, action): &(TerminalId, Move)| (on.index(), self.code(action) as u16);
        let rows = plan
            .rows
            .iter()
            .map(|row| row.cases.iter().map(cell).collect());
        let actions = matrix(grammar.terminals.len(), rows)?;
        let mut gotos = IdVec::<StateId, _>::filled(Vec::new(), plan.rows.len());
        for (rule, of_rule) in plan.gotos.entries() {
            for &(from, to) in &of_rule.cases {
                gotos[from].push((rule.index(), to.index() as u16));
            }
        }
        let gotos = matrix(grammar.rules.len(), gotos.into_iter())?;
        let states = records(plan.rows.entries().map(|(state, row)| {
            let symbol = plan.symbols[state].map_or(0, |symbol| self.symbol_number(symbol));
            let flags = usize::from(plan.frames.kept.contains(state))
                | usize::from(row.forced().is_some()) << 1;
            [self.code(row.default), symbol, flags, 0]
        }));
        let productions = records(grammar.productions.entries().map(|(id, production)| {
            let gotos = &plan.gotos[production.rule];
            let mut inside = plan.frames.inside[id];
            inside |= if reductions.has_work(id) {
                HAS_ACTION
            } else {
                0
            };
            inside |= if gotos.cases.is_empty() {
                HAS_ONE_GOTO
            } else {
                0
            };
            let default = gotos.default.map_or(0, Id::index);
            [
                production.rule.index(),
                production.symbols.len(),
                inside,
                default,
            ]
        }));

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
        let uses_error = grammar.error.is_some();
        let is_contextual = self.shell.syntax.options.is_contextual == Some(true);
        let (brackets, labels) = (self.brackets(), self.labels());
        Some(quote!(__runtime::ParseTables {
            names: &[#(#names),*],
            namesakes: #namesakes,
            interchangeable: #interchangeable,
            valued: #valued,
            sync: #sync,
            uses_error: #uses_error,
            is_contextual: #is_contextual,
            actions: #actions,
            first_reduce: #first_reduce,
            gotos: #gotos,
            states: #states,
            productions: #productions,
            brackets: &[#(#brackets),*],
            labels: &[#(#labels),*],
        }))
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
        let tokens = self
            .vocabulary
            .variants
            .iter()
            .map(|it| it.ident.unraw().to_string());
        let definitions = &self.resolved.model.definitions;
        let rules = self.lowered.definitions.iter();
        let rules = rules.map(|id| id.map_or("", |id| &definitions[id].name));
        let entries = definitions
            .iter()
            .filter(|it| it.is_entry)
            .map(|it| &it.name);
        quote!(__runtime::Kinds { tokens: &[#(#tokens),*], rules: &[#(#rules),*], entries: &[#(#entries),*] })
    }
}

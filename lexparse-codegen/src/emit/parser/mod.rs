//! The code of a parser.
//!
//! All of it but the declared type is inside one anonymous `const`, so it sees the user's imports
//! and adds no name to their scope.
//!
//! | File | Writes |
//! |---|---|
//! | `shell` | What users name: entry points, and the traits that lead to the machine |
//! | `machine` | The value stacks, and what the engine calls |
//! | `actions` | One function per action, around the user's code |
//! | `reductions`, `recipe` | Moving values between the stacks and the actions |
//! | `direct` | The engine's inner loop as code |
//! | `tables` | The tables |
//! | `tokens` | The way in for tokens and for the errors of a lexer |
//! | `types` | The types of values |
//! | `stand_in` | What a wrong grammar has in place of a machine |
//! | `references` | Items by which an editor follows names |
//! | `nodes` | The module of typed nodes, outside that `const` |
//! | `warnings` | Items that make rustc warn |

mod actions;
mod direct;
mod lifetimes;
mod machine;
mod nodes;
mod recipe;
mod reductions;
mod references;
mod shell;
mod stand_in;
mod tables;
mod tokens;
mod types;
mod warnings;

pub use shell::{Shell, declaration};

use lexparse_core::ebnf::{Lowered, ValueType, ValueTypeId};
use lexparse_core::grammar::{RuleKind, Symbol, TerminalId};
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lr::Automaton;
use lexparse_core::plan::{Plan, Spans, Top};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use crate::syntax::parser::Resolved;
use crate::syntax::vocabulary::{Variant, Vocabulary};

/// Everything that the parts of a parser are written from.
struct Emitter<'a> {
    shell: &'a Shell<'a>,
    vocabulary: &'a Vocabulary,
    resolved: &'a Resolved,
    lowered: &'a Lowered,
    automaton: &'a Automaton,
    plan: Plan,
    spans: Spans,
    types: IdVec<ValueTypeId, TokenStream>,
}

/// A place on the machine's stacks.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Storage {
    /// The type of the stack.
    stack: ValueTypeId,
    /// Whether this is a run of items on it, rather than one value.
    is_list: bool,
}

impl Storage {
    fn field(self) -> Ident {
        stack_name(self.stack)
    }

    /// The local in which direct code holds a value of this type.
    fn local(self) -> Ident {
        format_ident!("__held{}", self.stack.index())
    }

    /// The expression that takes the value from where it is.
    fn fetch(self, place: Top) -> TokenStream {
        let local = self.local();
        match place {
            Top::Stacked => self.pop(),
            Top::Held => quote!(__runtime::release(&mut #local)),
        }
    }

    /// The statement that puts `value` in `place`.
    fn store(self, place: Top, value: &TokenStream) -> TokenStream {
        let (field, local) = (self.field(), self.local());
        match place {
            Top::Stacked => quote!(self.#field.push(#value);),
            Top::Held => quote!(__runtime::hold(&mut #local, #value);),
        }
    }

    /// The expression that takes the value off its stack.
    fn pop(self) -> TokenStream {
        let field = self.field();
        match self.is_list {
            true => quote!(self.lists.close(&mut self.#field)),
            false => quote!(self.#field.pop()),
        }
    }
}

impl Emitter<'_> {
    /// The variant of `terminal`, unless it is the end of input or `error`.
    fn variant(&self, terminal: TerminalId) -> Option<&Variant> {
        variant(self.vocabulary, terminal)
    }

    /// Where the value of `symbol` is kept, if it has one.
    fn storage(&self, symbol: Symbol) -> Option<Storage> {
        let value_type = self.lowered.symbol_type(symbol)?;
        let rules = &self.lowered.grammar.rules;
        let is_list = matches!(symbol, Symbol::Rule(rule) if rules[rule].kind == RuleKind::List);
        let stack = match self.lowered.types[value_type] {
            ValueType::Vec(item) if is_list => item,
            _ => value_type,
        };
        Some(Storage { stack, is_list })
    }

    /// The number of `symbol` in the tables.
    fn symbol_number(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Rule(rule) => self.lowered.grammar.terminals.len() + rule.index(),
        }
    }
}

fn variant(vocabulary: &Vocabulary, terminal: TerminalId) -> Option<&Variant> {
    vocabulary.variants.get(terminal.index().checked_sub(1)?)
}

fn stack_name(value_type: ValueTypeId) -> Ident {
    format_ident!("stack{}", value_type.index())
}

fn number(id: impl Id) -> Literal {
    Literal::usize_unsuffixed(id.index())
}

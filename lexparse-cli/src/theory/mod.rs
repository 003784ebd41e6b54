//! The theory that only the command needs. Nothing here does I/O.
//!
//! It is not in `lexparse-core` because every user of the macros pays to compile that.

pub mod forks;
pub mod items;
pub mod left_recursion;
pub mod ll1;
pub mod recogniser;
pub mod sentences;
pub mod trace;
pub mod transform;
pub mod tree;

use lexparse_core::grammar::{Grammar, ProductionId, RuleId, Sets, Symbol, TerminalSet};

/// The rule that `symbol` is, if it is one.
pub fn as_rule(symbol: &Symbol) -> Option<RuleId> {
    match *symbol {
        Symbol::Rule(rule) => Some(rule),
        Symbol::Terminal(_) => None,
    }
}

/// The rule that the entry point `entry` parses.
pub fn start_rule(grammar: &Grammar, entry: ProductionId) -> RuleId {
    let production = &grammar.productions[entry];
    production
        .symbols
        .first()
        .and_then(as_rule)
        .unwrap_or(production.rule)
}

/// The terminals that can start `symbols`.
pub fn first(grammar: &Grammar, sets: &Sets, symbols: &[Symbol]) -> TerminalSet {
    let mut first = grammar.no_terminals();
    for &symbol in symbols {
        match symbol {
            Symbol::Terminal(terminal) => first.insert(terminal),
            Symbol::Rule(rule) => first.union_with(sets.first(rule)),
        };
        if !sets.all_nullable(&[symbol]) {
            break;
        }
    }
    first
}

//! Which symbols have their span tracked: only those that bound a span that an action asks for.

use std::ops::Range;

use super::Plan;
use crate::bitset::BitSet;
use crate::ebnf::{Lowered, Value};
use crate::grammar::{RuleId, Symbol, TerminalSet};

/// The symbols that have an entry on the stack of spans.
#[derive(Clone, Debug)]
pub struct Spans {
    terminals: TerminalSet,
    rules: BitSet<RuleId>,
    nullable: BitSet<RuleId>,
    /// Whether an empty production needs a position, which is the end of the token before it.
    pub needs_last_end: bool,
}

impl Spans {
    /// The spans that the actions of `lowered` need.
    pub fn new(lowered: &Lowered, plan: &Plan) -> Self {
        let grammar = &lowered.grammar;
        let mut spans = Self {
            terminals: BitSet::new(grammar.terminals.len()),
            rules: BitSet::new(grammar.rules.len()),
            nullable: plan.nullable.clone(),
            needs_last_end: false,
        };
        let mut pending = Vec::new();
        for (id, value) in lowered.values.entries() {
            value.visit(&mut |inner| {
                if let Value::Span(range) = inner {
                    pending.push((&grammar.productions[id].symbols, range.clone()));
                }
            });
        }
        while let Some((symbols, range)) = pending.pop() {
            spans.needs_last_end |= symbols.is_empty();
            for position in spans.bounds(symbols, range) {
                match symbols[position] {
                    Symbol::Terminal(terminal) => _ = spans.terminals.insert(terminal),
                    Symbol::Rule(rule) if spans.rules.insert(rule) => {
                        for &id in &grammar.rules[rule].productions {
                            let symbols = &grammar.productions[id].symbols;
                            pending.push((symbols, 0..symbols.len()));
                        }
                    }
                    Symbol::Rule(_) => {}
                }
            }
        }
        spans
    }

    /// Whether `symbol` has an entry on the stack of spans.
    pub fn tracks(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Terminal(terminal) => self.terminals.contains(terminal),
            Symbol::Rule(rule) => self.rules.contains(rule),
        }
    }

    /// The positions whose spans, joined, give that of `range`: each end, and inwards from it as
    /// far as symbols can be empty. An empty range sits after the symbol before it or, failing
    /// that, at the start of the whole.
    pub fn bounds(&self, symbols: &[Symbol], range: Range<usize>) -> Vec<usize> {
        let range = match (range.is_empty(), range.start) {
            (false, _) => range,
            (true, 0) => 0..symbols.len(),
            (true, after) => after - 1..after,
        };
        let is_solid =
            |&at: &usize| !matches!(symbols[at], Symbol::Rule(it) if self.nullable.contains(it));
        let first = range.clone().find(is_solid).unwrap_or(range.end);
        let last = range.clone().rfind(is_solid).unwrap_or(range.start);
        range.filter(|&at| at <= first || at >= last).collect()
    }
}

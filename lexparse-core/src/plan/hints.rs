//! What run-time messages and repairs need beyond the tables.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::ebnf::Label;
use crate::grammar::{Grammar, ProductionId, RuleId, Sets, Symbol, TerminalId, TerminalSet};
use crate::id::{Id, IdVec};
use crate::lr::{Automaton, Item, StateId};
use crate::sorted::Order;

const PAIRS: [(char, char); 4] = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')];

/// The role of the token that leads to a state. It depends on the production, so that a `<`
/// that compares is no bracket.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    /// It opens what this terminal closes.
    Open(TerminalId),
    /// It closes.
    Close,
}

/// A `#[name]` that can stand for some of the expected terminals.
#[derive(Clone, Debug)]
pub struct Expectation {
    /// The name.
    pub text: String,
    /// The terminals that begin the named rule.
    pub first: TerminalSet,
    /// The states in which it can begin, in increasing order.
    pub states: Vec<StateId>,
}

pub(super) fn brackets(
    grammar: &Grammar,
    automaton: &Automaton,
    texts: &[Option<&str>],
) -> Vec<(StateId, Bracket)> {
    let mut roles = HashMap::new();
    for (production, entry) in grammar.productions.entries() {
        let mut open: Vec<(u32, char)> = Vec::new();
        for (dot, symbol) in (1..).zip(&entry.symbols) {
            let Symbol::Terminal(terminal) = *symbol else {
                continue;
            };
            let text = texts[terminal.index()].unwrap_or_default();
            let item = |dot| Item { production, dot };
            if let Some(depth) = open.iter().rposition(|&(_, closer)| text.contains(closer)) {
                roles.insert(item(open[depth].0), Bracket::Open(terminal));
                roles.insert(item(dot), Bracket::Close);
                open.truncate(depth);
            } else if let Some(&(_, closer)) = PAIRS.iter().find(|pair| text.contains(pair.0)) {
                open.push((dot, closer));
            }
        }
    }
    let role = |(id, state): (StateId, &crate::lr::State)| {
        Some((id, *state.kernel.iter().find_map(|item| roles.get(item))?))
    };
    automaton.states.entries().filter_map(role).collect()
}

pub(super) fn expectations(
    grammar: &Grammar,
    labels: &[Label],
    automaton: &Automaton,
    sets: &Sets,
) -> Vec<Expectation> {
    if labels.is_empty() {
        return Vec::new();
    }
    let mut predicting = IdVec::<RuleId, _>::filled(Vec::new(), grammar.rules.len());
    let mut within = IdVec::<ProductionId, _>::filled(Vec::new(), grammar.productions.len());
    for (id, state) in automaton.states.entries() {
        (state.gotos.iter()).for_each(|&(rule, _)| predicting[rule].push(id));
        (state.kernel.iter()).for_each(|item| within[item.production].push((item.dot, id)));
    }
    let mut all = Vec::new();
    for label in labels {
        let mut first = TerminalSet::new(grammar.terminals.len());
        let mut states = Vec::new();
        for item in &label.items {
            let production = &grammar.productions[item.production];
            match production.symbols[item.dot as usize] {
                Symbol::Terminal(terminal) => first.insert(terminal),
                Symbol::Rule(rule) => first.union_with(sets.first(rule)),
            };
            let holders = within[item.production].iter();
            states.extend(
                holders
                    .filter(|(dot, _)| *dot == item.dot)
                    .map(|&(_, id)| id),
            );
            if item.dot == 0 {
                states.extend(&predicting[production.rule]);
            }
        }
        grammar.error.inspect(|&error| first.remove(error));
        states.order();
        states.dedup();
        let text = label.text.clone();
        all.push(Expectation {
            text,
            first,
            states,
        });
    }
    all.order_by(|expectation| Reverse(expectation.first.len()));
    all
}

/// For each terminal, the first that can stand in all the same places. A repair tries only one of
/// them, which matters for a long list of operators or keywords.
pub(super) fn interchangeable(grammar: &Grammar) -> IdVec<TerminalId, TerminalId> {
    let mut contexts = HashMap::new();
    let mut places = IdVec::<TerminalId, _>::filled(Vec::new(), grammar.terminals.len());
    for production in grammar.productions.iter() {
        for (at, symbol) in production.symbols.iter().enumerate() {
            if let Symbol::Terminal(terminal) = *symbol {
                let (before, after) = (&production.symbols[..at], &production.symbols[at + 1..]);
                let next = contexts.len();
                places[terminal].push(
                    *contexts
                        .entry((production.rule, before, after))
                        .or_insert(next),
                );
            }
        }
    }
    let mut first_with = HashMap::new();
    let first = |(terminal, mut places): (TerminalId, Vec<usize>)| {
        places.order();
        *first_with.entry(places).or_insert(terminal)
    };
    grammar.terminals.ids().zip(places).map(first).collect()
}

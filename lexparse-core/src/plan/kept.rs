//! Which states count towards `max_depth`: those that a parser could not do without remembering.
//!
//! They are the open brackets, and the states whose rules lead to different places according to
//! where they began. Recursion always leaves one behind, because the recursive rule is entered both
//! from inside and from outside, so their number bounds the parser's memory.

use std::collections::HashMap;

use super::hints::Bracket;
use super::rows::{Gotos, Row};
use crate::bitset::BitSet;
use crate::grammar::{Grammar, RuleId};
use crate::id::IdVec;
use crate::lr::{Automaton, Item, StateId};

pub(super) fn states(
    grammar: &Grammar,
    automaton: &Automaton,
    rows: &IdVec<StateId, Row>,
    gotos: &IdVec<RuleId, Gotos>,
    brackets: &[(StateId, Bracket)],
) -> BitSet<StateId> {
    let mut pending = automaton.starts.clone();
    let lasting = (brackets.iter())
        .filter(|(state, bracket)| *bracket != Bracket::Close || rows[*state].forced().is_none());
    pending.extend(lasting.map(|&(state, _)| state));
    let mut holders = HashMap::<Item, Vec<StateId>>::new();
    for (id, state) in automaton.states.entries() {
        if (state.gotos.iter()).any(|&(rule, _)| !gotos[rule].cases.is_empty()) {
            pending.push(id);
        }
        for &item in &state.kernel {
            let length = grammar.productions[item.production].symbols.len();
            if (1..length).contains(&(item.dot as usize)) {
                holders.entry(item).or_default().push(id);
            }
        }
    }

    // States that share an item must agree, or the count would depend on the path taken.
    let mut kept = BitSet::new(automaton.states.len());
    while let Some(state) = pending.pop() {
        if kept.insert(state) {
            for item in &automaton.states[state].kernel {
                if let Some(others) = holders.remove(item) {
                    pending.extend(others);
                }
            }
        }
    }
    kept
}

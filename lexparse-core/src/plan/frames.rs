//! Which states go on the direct parser's stack.
//!
//! The stack exists so that a goto can tell where its rule began. A state whose rules each lead
//! to one place, wherever they began, need not be on it. Recursion always leaves a kept state
//! behind, because the recursive rule is entered both from inside and from outside, so the number
//! of kept states still bounds the parser's memory.

use std::collections::HashMap;

use super::hints::Bracket;
use super::rows::{Gotos, Row};
use crate::bitset::BitSet;
use crate::grammar::{Grammar, ProductionId, RuleId};
use crate::id::IdVec;
use crate::lr::{Automaton, Item, StateId};

/// The kept states, chosen so that each production has a fixed number of them to pop.
#[derive(Clone, Debug)]
pub struct Frames {
    /// The states that are pushed when entered.
    pub kept: BitSet<StateId>,
    /// How many kept states lie strictly between a production's first and last.
    pub inside: IdVec<ProductionId, usize>,
}

impl Frames {
    pub(super) fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        rows: &IdVec<StateId, Row>,
        gotos: &IdVec<RuleId, Gotos>,
        brackets: &[(StateId, Bracket)],
    ) -> Self {
        let mut pending = automaton.starts.clone();
        // A message finds the bracket left open by matching those on the stack.
        let lasting = (brackets.iter()).filter(|(state, bracket)| {
            *bracket != Bracket::Close || rows[*state].forced().is_none()
        });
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
        let mut inside = IdVec::filled(0, grammar.productions.len());
        while let Some(state) = pending.pop() {
            if kept.insert(state) {
                for item in &automaton.states[state].kernel {
                    if let Some(others) = holders.remove(item) {
                        inside[item.production] += 1;
                        pending.extend(others);
                    }
                }
            }
        }
        Self { kept, inside }
    }
}

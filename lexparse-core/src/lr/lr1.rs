//! Knuth's canonical LR(1) states.
//!
//! A state is an LR(0) state with a lookahead set for each kernel item. No closure is taken again:
//! the [`Flow`] of the LR(0) automaton says how a successor's sets follow from these.

use super::flow::{Flow, Node};
use super::{Automaton, STATE_LIMIT, StateId, TooLarge};
use crate::grammar::{TerminalId, TerminalSet};
use crate::id::{Id, IdVec};
use crate::word_interner::WordInterner;

crate::id_type! {
    /// A distinct lookahead set. Few occur, so states are compared by these.
    struct SetId;
}

#[derive(Default)]
struct Pool {
    ids: WordInterner<SetId>,
    sets: IdVec<SetId, TerminalSet>,
}

impl Pool {
    fn add(&mut self, set: TerminalSet) -> u64 {
        let (id, is_new) = self.ids.intern(set.words());
        if is_new {
            self.sets.push(set);
        }
        id.index() as u64
    }
}

/// Splits the LR(0) states behind `flow` wherever their lookaheads differ.
pub(super) fn split(flow: &Flow) -> Result<Automaton, TooLarge> {
    let (cores, local) = (&flow.automaton.states, flow.local());
    let mut pool = Pool::default();
    // A state's key is its core, and then the set of each kernel item.
    let mut keys = WordInterner::<StateId>::default();
    let mut automaton = Automaton::default();
    let mut end = flow.grammar.no_terminals();
    end.insert(TerminalId::END);
    let end = pool.add(end);
    for start in &flow.automaton.starts {
        automaton
            .starts
            .push(keys.intern(&[start.index() as u64, end]).0);
    }
    let mut state_count = automaton.starts.len();
    // The set of each node, with the state for which it was last computed.
    let mut known = IdVec::<Node, Option<(StateId, u64)>>::filled(None, flow.node_count);
    let mut successor = Vec::new();
    while automaton.states.len() < state_count {
        let id = automaton.states.next_id();
        let key = keys.key(id).to_vec();
        let core = StateId::new(key[0] as usize);
        let mut state = cores[core].clone();
        for (index, target) in state.targets().into_iter().enumerate() {
            successor.clear();
            successor.push(target.index() as u64);
            for &item in &cores[target].kernel {
                let node = flow.source(core, item);
                let set = match known[node] {
                    Some((owner, set)) if owner == id => set,
                    _ => pool.add(local.lookahead(node, |index| {
                        &pool.sets[SetId::new(key[1 + index.index()] as usize)]
                    })),
                };
                known[node] = Some((id, set));
                successor.push(set);
            }
            let (target, is_new) = keys.intern(&successor);
            state_count += usize::from(is_new);
            *state.target_mut(index) = target;
        }
        if state_count > STATE_LIMIT {
            return Err(TooLarge);
        }
        automaton.states.push(state);
    }
    Ok(automaton)
}

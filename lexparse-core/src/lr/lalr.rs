//! LALR(1) lookaheads, by DeRemer and Pennello, "Efficient Computation of LALR(1) Look-Ahead Sets".
//!
//! Their `includes` and `lookback` relations each walk a whole production through the automaton.
//! Here such a walk is a chain of edges from kernel item to kernel item, so walks that meet share
//! their edges, and the kernel lookaheads that IELR needs come out as well.

use super::flow::{Flow, Node};
use super::{Automaton, Item, StateId};
use crate::grammar::{Grammar, Sets, TerminalId, TerminalSet};
use crate::id::IdVec;

/// Fills in the lookahead of each reduction, and returns that of each node of the [`Flow`].
///
/// States that share a kernel are kept apart, so this serves split automata too.
pub(super) fn add_lookaheads(
    grammar: &Grammar,
    sets: &Sets,
    automaton: &mut Automaton,
) -> IdVec<Node, TerminalSet> {
    let flow = Flow::new(grammar, sets, automaton);
    let mut follow = flow.read_sets();
    for &start in &automaton.starts {
        follow[flow.kernel_node(start, 0)].insert(TerminalId::END);
    }
    let mut includes = flow.closure_edges();
    flow.add_transition_edges(&mut includes);
    let mut lookback = IdVec::<StateId, Vec<Node>>::default();
    for (id, state) in automaton.states.entries() {
        let reduced = state
            .reductions
            .iter()
            .map(|reduction| reduction.production);
        let nodes = reduced.map(|production| flow.node(id, Item::completed(grammar, production)));
        lookback.push(nodes.collect());
    }
    includes.close(&mut follow);
    for (state, nodes) in automaton.states.iter_mut().zip(lookback) {
        for (reduction, node) in state.reductions.iter_mut().zip(nodes) {
            reduction.lookahead.clone_from(&follow[node]);
        }
    }
    follow
}

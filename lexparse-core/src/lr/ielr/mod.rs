//! IELR(1), by Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables
//! for non-LR(1) grammars with conflict resolution".
//!
//! LALR merges all the canonical states that share a kernel. That is harmless except where actions
//! compete for a terminal, and the winner in the merged state is not the winner in one of its parts.
//! [`annotate`] traces each such contest back through the states whose lookaheads feed it, and
//! [`split`] walks forward again, keeping two versions of a state apart only if they would elect
//! different winners.

mod annotate;
mod split;

use super::flow::{Flow, Node};
use super::{Automaton, TooManyStates};
use crate::grammar::TerminalSet;
use crate::id::IdVec;

/// The LALR automaton behind `flow` with the splits that it needs, or `None` if it needs none.
pub(super) fn split(
    flow: &Flow,
    lookaheads: &IdVec<Node, TerminalSet>,
) -> Result<Option<Automaton>, TooManyStates> {
    let contests = annotate::undecided_contests(flow);
    if contests.is_empty() {
        return Ok(None);
    }
    let local = flow.local();
    let annotations = annotate::annotate(flow, &local, lookaheads, contests)?;
    let automaton = split::split(flow, &local, &annotations)?;
    Ok((automaton.states.len() > flow.automaton.states.len()).then_some(automaton))
}

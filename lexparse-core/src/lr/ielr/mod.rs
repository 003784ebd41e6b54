//! IELR(1), by Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables
//! for non-LR(1) grammars with conflict resolution".
//!
//! LALR merges all the canonical states that share a kernel. That is harmless except where actions
//! compete for a terminal, and the winner in the merged state is not the winner in one of its parts.
//! [`annotate`] traces each such contest back through the states whose lookaheads feed it, and
//! [`split`] walks forward again, keeping two versions of a state apart only if they would elect
//! different winners. A GLR parser takes more than the winner, so has a [`Criterion`] of its own.

mod annotate;
mod criterion;
mod split;

pub(super) use criterion::Criterion;

use super::flow::{Flow, Node};
use super::{Automaton, StateId, TooLarge};
use crate::budget::Budget;
use crate::grammar::TerminalSet;
use crate::id::IdVec;

/// The LALR automaton behind `flow` with the splits that it needs, or `None` if it needs none.
pub(super) fn split(
    flow: &Flow,
    lookaheads: &IdVec<Node, TerminalSet>,
    criterion: Criterion,
    budget: &mut Budget,
) -> Result<Option<Automaton>, TooLarge> {
    let contests = annotate::undecided_contests(flow, criterion);
    if contests.is_empty() {
        return Ok(None);
    }
    // Each item of a kernel gets a set of them all.
    let kernels = flow.automaton.states.iter().map(|state| state.kernel.len());
    budget.spend(kernels.map(|size| size.saturating_mul(size / 64)).sum());
    if budget.is_spent() {
        return Err(TooLarge);
    }
    let mut local = flow.local();
    annotate::add_certain_lookaheads(flow, &mut local);
    let annotations = annotate::annotate(flow, &local, lookaheads, contests, criterion, budget)?;
    let automaton = split::split(flow, &local, &annotations, criterion, budget)?;

    Ok((automaton.states.len() > flow.automaton.states.len()).then_some(automaton))
}

/// Whether `merged` does all that `split` does, where both are resolved. It may also reduce where
/// `split` has no action, which only delays an error.
pub(super) fn acts_alike(split: &Automaton, merged: &Automaton) -> bool {
    let mut seen = IdVec::<StateId, _>::filled(false, split.states.len());
    let mut pending: Vec<_> = split
        .starts
        .iter()
        .copied()
        .zip(merged.starts.iter().copied())
        .collect();
    while let Some((ours, theirs)) = pending.pop() {
        if std::mem::replace(&mut seen[ours], true) {
            continue;
        }
        let (ours, theirs) = (&split.states[ours], &merged.states[theirs]);
        let shifts = [ours, theirs].map(|state| state.shifts.iter().map(|shift| shift.0));
        let mut reductions = ours.reductions.iter().zip(&theirs.reductions);
        let [our_shifts, their_shifts] = shifts;
        let is_alike = our_shifts.eq(their_shifts)
            && ours
                .forbidden
                .iter()
                .all(|&terminal| theirs.action(terminal).is_none())
            && reductions.all(|(ours, theirs)| {
                let mut lost = ours.lookahead.clone();
                lost.subtract(&theirs.lookahead);
                lost.is_empty()
            });
        if !is_alike {
            return false;
        }
        pending.extend(ours.targets().into_iter().zip(theirs.targets()));
    }
    true
}

//! The memo that keeps longest match linear.
//!
//! Reps ("Maximal-munch tokenization in linear time", 1998) marks each pair of state and position
//! from which a scan found nothing, so that no later scan goes that way again. This differs in
//! two ways. It marks only at *checkpoints*, so a scan may go a bounded way further and the memo
//! is that much smaller. And it stores all that the scan found from there, since trailing context
//! and contextual lexing also pass over matches.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::tables::StateId;

/// The distance between checkpoints, in bytes.
pub(super) const STRIDE: usize = 32;

/// The furthest match of one rule.
#[derive(Clone, Copy, Debug)]
pub(super) struct Match {
    pub rule: u16,
    pub end: usize,
}

/// How a scan ended.
#[derive(Clone, Debug, Default)]
pub(super) struct Outcome {
    /// From the worst to the best.
    pub matches: Vec<Match>,
    /// Where the automaton got stuck.
    pub stuck: usize,
    /// Whether it could have gone on, had the input not ended.
    pub cut_short: bool,
}

/// An offset just past a multiple of [`STRIDE`], and the state of a scan there.
pub(super) type Checkpoint = (usize, StateId);

#[derive(Clone, Debug, Default)]
pub(super) struct Memo {
    visited: BTreeMap<Checkpoint, usize>,
    outcomes: Vec<Outcome>,
    /// No checkpoint lies beyond this offset.
    pub horizon: usize,
}

impl Memo {
    /// How an earlier scan through `checkpoint` ended.
    pub fn recall(&self, checkpoint: Checkpoint) -> Option<&Outcome> {
        Some(&self.outcomes[*self.visited.get(&checkpoint)?])
    }

    /// Notes the `outcome` of a scan along `trail`, if scans that start at `resume` or later
    /// could otherwise repeat much of it.
    pub fn record(&mut self, trail: &[Checkpoint], outcome: &Outcome, resume: usize) {
        let ahead = &trail[trail.partition_point(|&(offset, _)| offset <= resume)..];
        if ahead.is_empty() || outcome.stuck < resume + STRIDE {
            return;
        }
        for &checkpoint in ahead {
            self.visited.insert(checkpoint, self.outcomes.len());
        }
        self.outcomes.push(outcome.clone());
        self.horizon = self.horizon.max(outcome.stuck);
    }

    #[inline]
    pub fn clear(&mut self) {
        if self.horizon != 0 {
            *self = Self::default();
        }
    }
}

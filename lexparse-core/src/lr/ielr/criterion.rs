//! What two versions of a state must agree on for one to serve for both.

use crate::grammar::Grammar;
use crate::lr::STATE_LIMIT;
use crate::lr::contest::{Contest, Winner};
use crate::sorted::Order;

/// What merging states must not change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::lr) enum Criterion {
    /// The action that wins, which is the paper's dominant contribution.
    Winner,
    /// All the actions that survive, so a GLR parser forks only where canonical LR(1) would.
    Survivors,
    /// What a GLR parser accepts. It may fork in vain, as a reduction that the other version of the
    /// state brought in cannot lead to a shift. But that reduction must not oust another action.
    Language,
}

impl Criterion {
    /// How many states it is worth splitting so many `cores` into.
    pub(super) fn most_states(self, cores: usize) -> usize {
        match self {
            Self::Survivors => STATE_LIMIT.min(4 * cores + 100),
            Self::Winner | Self::Language => STATE_LIMIT,
        }
    }

    /// The actions of `contest` that the parser takes.
    pub(super) fn outcome(self, grammar: &Grammar, mut contest: Contest) -> Contest {
        if self != Self::Winner {
            return contest.survivors(grammar);
        }
        let winner = contest.settle(grammar, |_, _, _| {});
        let kept = usize::from(matches!(winner, Some(Winner::Reduce(_))));
        contest.reductions.truncate(kept);
        contest
    }

    /// Whether the union of `contests` can stand for each.
    pub(super) fn allows_merging(self, grammar: &Grammar, contests: [Contest; 2]) -> bool {
        // With no action at all on one side, merging only delays finding an error.
        let is_empty = |contest: &Contest| !contest.shift && contest.reductions.is_empty();
        if contests.iter().any(is_empty) {
            return true;
        }
        if self != Self::Language {
            let [first, second] = contests.map(|contest| self.outcome(grammar, contest));
            return first == second;
        }
        let mut union = contests[0].clone();
        union.reductions.extend(&contests[1].reductions);
        union.reductions.order();
        union.reductions.dedup();
        let merged = union.survivors(grammar);
        contests.into_iter().all(|contest| {
            let mut kept = merged.clone();
            kept.reductions.retain(|id| contest.reductions.contains(id));
            kept == contest.survivors(grammar)
        })
    }
}

//! Starting the searches for a repair at the error, and the budget that pays for them.

use alloc::vec::Vec;

use super::insertions::Insertions;
use super::repair::{self, Operation, Repair};
use super::view::Ahead;
use super::{Recoverer, RecoveringSink, finish};
use crate::parser::engine::Engine;
use crate::parser::input::TokenSource;
use crate::parser::stack::{StackId, TrialStacks};
use crate::parser::tables::Grammar;

// A search branches on every kind of token, so budgets are in steps per kind.
/// What one search may take.
const STEPS_PER_SEARCH: usize = 15_000;
/// What an input starts with.
const STEPS_AT_START: usize = 3 * STEPS_PER_SEARCH;
/// What each token adds.
const STEPS_PER_TOKEN: usize = 10;

impl<G: Grammar, S: TokenSource, K: RecoveringSink<Token = S::Token>> Recoverer<'_, G, S, K> {
    /// How many tokens of the input have been taken or skipped.
    pub(super) fn passed(&self) -> usize {
        self.engine.progress.taken() + self.memory.counts.skipped
    }

    /// What is left of a budget from which `spent` steps were taken.
    pub(super) fn budget(&self, spent: usize) -> usize {
        let earned = self.passed().saturating_mul(STEPS_PER_TOKEN);
        let left = self
            .scaled(earned.saturating_add(STEPS_AT_START))
            .saturating_sub(spent);
        left.min(self.scaled(STEPS_PER_SEARCH))
    }

    pub(super) fn scaled(&self, steps: usize) -> usize {
        steps.saturating_mul(self.engine.grammar.tables().names.len())
    }

    /// What a search needs: stacks to try tokens on, those that the parser may have, and the input.
    pub(super) fn trial(&mut self) -> (TrialStacks<'_>, Vec<StackId>, Ahead<'_, G, S>) {
        let Engine {
            grammar,
            ref mut source,
            ref mut progress,
            ..
        } = self.engine;
        let starts = progress.trial_paths::<G>();
        let mut stacks = TrialStacks::new(grammar.tables(), &progress.stack);
        let starts = starts
            .iter()
            .map(|(popped, states)| stacks.replace_top(*popped, states))
            .collect();
        let lookahead = &mut progress.lookahead;
        (
            stacks,
            starts,
            Ahead {
                grammar,
                source,
                lookahead,
            },
        )
    }

    pub(super) fn find_repair(&mut self) -> Option<Repair> {
        let (limit, mut insertions) = (
            self.budget(self.memory.counts.repair_steps),
            self.insertions(),
        );
        let (mut stacks, starts, mut ahead) = self.trial();
        let start = stacks.union(starts);
        let found = repair::find(&mut stacks, start, &mut ahead, &mut insertions, limit);
        let steps = stacks.steps;
        self.memory.counts.repair_steps += steps;
        found
    }

    /// The end comes once, so this search has a budget of its own.
    pub(super) fn find_finish(&mut self) -> Option<Vec<Operation>> {
        let stack = &self.engine.progress.stack;
        let for_depth = stack.height().saturating_mul(STEPS_PER_TOKEN);
        let limit = self.scaled(STEPS_PER_SEARCH.saturating_add(for_depth));
        let mut stacks = TrialStacks::new(self.engine.grammar.tables(), stack);
        finish::find(&mut stacks, StackId::REAL, &mut self.insertions(), limit)
    }

    pub(super) fn insertions(&self) -> Insertions {
        let tables = self.engine.grammar.tables();
        Insertions::new(tables, |it| (self.hooks.placeholder)(it).is_some())
    }
}

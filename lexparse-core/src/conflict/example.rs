//! Finds the best example of a clash that the budget allows.

use super::cause::Clash;
use super::derivation::{Derivation, Reading};
use super::path::{NoPath, Paths};
use super::shortest::Leading;
use super::unify::Unifier;
use crate::budget::Budget;
use crate::grammar::Symbol;
use crate::lr::{Item, StateId};
use crate::sorted::Order;

/// What the two readings of an example have in common.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shared {
    /// They are of one sentence, so the grammar is ambiguous.
    Sentence,
    /// Their sentences agree up to and including the conflict's terminal.
    Prefix,
    /// Their sentences only lead to the same state.
    State,
}

/// A reading in which the reduction is right, and one in which its rival is.
pub(super) struct Example {
    pub shared: Shared,
    /// A reading is missing if there is none, or if the search for it ran out of steps.
    pub readings: [Option<Reading>; 2],
}

/// Looks for examples of one clash.
pub(super) struct Finder<'a> {
    paths: &'a Paths<'a>,
    clash: &'a Clash,
    leading: Leading<'a>,
    /// The completed item of each action that reduces.
    reductions: [Option<Item>; 2],
}

impl<'a> Finder<'a> {
    pub fn new(paths: &'a Paths<'a>, clash: &'a Clash) -> Self {
        let leading = Leading::new(paths.shortest, clash.terminal);
        Self {
            paths,
            clash,
            leading,
            reductions: reductions(paths, clash),
        }
    }

    /// One sentence with both readings, the first that `is_wanted`.
    pub fn ambiguity(
        &self,
        unifier: &Unifier,
        budget: &mut Budget,
        is_wanted: impl Fn(&Example, &mut Budget) -> bool,
    ) -> Option<Example> {
        let Self {
            paths,
            clash,
            leading,
            ..
        } = self;
        let mut rivals: Vec<_> = clash
            .states
            .iter()
            .flat_map(|&state| self.items(1, state))
            .collect();
        rivals.order();
        rivals.dedup();
        unifier.find(
            self.reductions[0]?,
            &rivals,
            clash.terminal,
            budget,
            |found, budget| {
                let rule = found.root.rule(paths.shortest.grammar);
                let origins = paths.origins(rule, &found.prefix, &clash.states);
                budget.spend(clash.states.len() + origins.len());
                let waiting = Some(found.root).filter(|_| !found.past_terminal);
                let path = paths
                    .find(&origins, [waiting, None], clash.terminal, budget)
                    .ok()?;
                let ladder = paths.climb(&path, &[found.root], waiting.is_some(), leading)?;
                let readings = found.derivations.map(|mut derivation| {
                    ladder.enclose(paths.shortest, &mut derivation, leading, None);
                    Some(derivation.into_reading(paths.shortest))
                });
                let example = Example {
                    shared: Shared::Sentence,
                    readings,
                };
                is_wanted(&example, budget).then_some(example)
            },
        )
    }

    /// Two sentences that both start with `path`, which comes from [`common_path`]. They may turn
    /// out to be the same one.
    pub fn fork(&self, path: &[StateId]) -> Example {
        let mut cover = usize::MAX;
        let readings = [0, 1].map(|side| self.reading(side, path, &mut cover));
        let [first, second] = readings
            .each_ref()
            .map(|reading| Some(reading.as_ref()?.input(self.paths.shortest)));
        let shared = match first.is_some() && first == second {
            true => Shared::Sentence,
            false => Shared::Prefix,
        };
        Example { shared, readings }
    }

    /// A sentence for each action, each by its own way into the same state.
    pub fn apart(&self, budget: &mut Budget) -> Example {
        let Self { paths, clash, .. } = self;
        let mut ends = clash.states.clone();
        let readings = [0, 1].map(|side| {
            let path = paths
                .find(&ends, [self.reductions[side], None], clash.terminal, budget)
                .ok()?;
            ends = vec![*path.last()?];
            self.reading(side, &path, &mut { usize::MAX })
        });
        Example {
            shared: Shared::State,
            readings,
        }
    }

    fn reading(&self, side: usize, path: &[StateId], cover: &mut usize) -> Option<Reading> {
        let (shortest, waiting) = (self.paths.shortest, self.reductions[side].is_some());
        let items = self.items(side, *path.last()?);
        let ladder = self.paths.climb(path, &items, waiting, &self.leading)?;
        let (mut derivation, _) = Derivation::new(shortest.grammar, ladder.foot());
        *cover = ladder.enclose(shortest, &mut derivation, &self.leading, Some(*cover));
        Some(derivation.into_reading(shortest))
    }

    /// The items of `state` that call for the action on `side`.
    fn items(&self, side: usize, state: StateId) -> Vec<Item> {
        if let Some(item) = self.reductions[side] {
            return vec![item];
        }
        let grammar = self.paths.shortest.grammar;
        let shifts: Vec<_> = self
            .paths
            .items_before(state, Symbol::Terminal(self.clash.terminal))
            .collect();
        if !shifts.is_empty() {
            return shifts;
        }
        let kernel = self.paths.automaton.states[state].kernel.iter().copied();
        kernel
            .filter(|item| grammar.accepts(item.production))
            .collect()
    }
}

/// A shortest way into a state of `clash` after which both its actions can be right.
pub(super) fn common_path(
    paths: &Paths,
    clash: &Clash,
    budget: &mut Budget,
) -> Result<Vec<StateId>, NoPath> {
    paths.find(
        &clash.states,
        reductions(paths, clash),
        clash.terminal,
        budget,
    )
}

fn reductions(paths: &Paths, clash: &Clash) -> [Option<Item>; 2] {
    let completed = |production| Item::completed(paths.shortest.grammar, production);
    [Some(completed(clash.reduce)), clash.rival.map(completed)]
}

//! Every way in which a table can parse one short sentence, with each conflict followed both ways.
//!
//! The searches for examples walk the grammar, and know nothing of precedence and ranks. This is how
//! their finds are checked. It backtracks, which is plain and does for a sentence that fits a line.

use super::cause::Clash;
use crate::budget::Budget;
use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::lr::{Action, StateId, Table};
use crate::sorted::Order;

/// A parse, finished or not.
#[derive(Clone, Default)]
struct Run {
    stack: Vec<StateId>,
    /// The states from here up have been pushed since the last shift.
    fresh: usize,
    position: usize,
    reduced: Vec<ProductionId>,
    /// The terminal at each fork, with the production reduced or else the shift.
    choices: Vec<(TerminalId, Option<ProductionId>)>,
}

/// Two readings that part at a clash, and that no other reading outranks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tie {
    /// One uses an alternative more often than the other does, so a rank would settle it.
    Rankable,
    /// They group the same alternatives differently.
    Grouping,
}

/// The tie that `input` has at `clash`, if it is sure to have one.
pub(super) fn tie(
    grammar: &Grammar,
    table: &Table,
    clash: &Clash,
    input: &[TerminalId],
    budget: &mut Budget,
) -> Option<Tie> {
    let has_ranks = grammar.productions.iter().any(|it| it.rank != 0);
    table.automaton.starts.iter().find_map(|&start| {
        let mut runs = accepting(grammar, table, start, input, budget);
        // A run that was not reached might outrank these.
        if has_ranks && budget.is_spent() {
            return None;
        }
        let rank = |run: &Run| -> i64 {
            let ranks = run.reduced.iter().map(|&id| grammar.productions[id].rank);
            ranks.map(i64::from).sum()
        };
        let best = runs.iter().map(rank).max()?;
        runs.retain(|run| rank(run) == best);
        runs.iter_mut().for_each(|run| run.reduced.order());
        let sides = [Some(clash.reduce), clash.rival].map(|action| (clash.terminal, action));
        let part_at_clash = |first: &Run, second: &Run| {
            let mut choices = first.choices.iter().zip(&second.choices);
            choices.find(|pair| pair.0 != pair.1) == Some((&sides[0], &sides[1]))
        };
        runs.iter().find_map(|first| {
            let second = runs.iter().find(|second| part_at_clash(first, second))?;
            Some(match first.reduced == second.reduced {
                true => Tie::Grouping,
                false => Tie::Rankable,
            })
        })
    })
}

/// The runs from `start` that accept `input`, or as many as `budget` allows.
fn accepting(
    grammar: &Grammar,
    table: &Table,
    start: StateId,
    input: &[TerminalId],
    budget: &mut Budget,
) -> Vec<Run> {
    let first = Run {
        stack: vec![start],
        ..Run::default()
    };
    let (mut pending, mut accepted) = (vec![first], Vec::new());
    while let Some(mut run) = pending.pop()
        && budget.spend(1)
    {
        let top = run.stack[run.stack.len() - 1];
        let terminal = input.get(run.position).copied().unwrap_or(TerminalId::END);
        // Hidden left recursion comes back to a state, and each such turn needs a token later on.
        let turns = run.stack[run.fresh..].iter().filter(|&&state| state == top);
        let action = table.automaton.states[top].action(terminal);
        let Some(action) = action.filter(|_| run.position + turns.count() <= input.len() + 1)
        else {
            continue;
        };
        if let Some(conflict) = table.conflict(top, terminal) {
            let (winner, losers) = conflict.reductions.split_at(usize::from(!conflict.shift));
            for &production in losers {
                let mut other = run.clone();
                budget.spend(other.reduced.len() / 16);
                other.choices.push((terminal, Some(production)));
                pending.extend(other.reduce(grammar, table, production));
            }
            run.choices.push((terminal, winner.first().copied()));
        }
        match action {
            Action::Reduce(id) if grammar.accepts(id) => accepted.push(run),
            Action::Reduce(id) => pending.extend(run.reduce(grammar, table, id)),
            Action::Shift(target) => {
                run.fresh = run.stack.len();
                run.stack.push(target);
                run.position = input.len().min(run.position + 1);
                pending.push(run);
            }
        }
    }
    accepted
}

impl Run {
    fn reduce(mut self, grammar: &Grammar, table: &Table, id: ProductionId) -> Option<Self> {
        let production = &grammar.productions[id];
        self.stack
            .truncate(self.stack.len() - production.symbols.len());
        self.fresh = self.fresh.min(self.stack.len());
        let below = &table.automaton.states[*self.stack.last()?];
        self.stack
            .push(below.successor(Symbol::Rule(production.rule))?);
        self.reduced.push(id);
        Some(self)
    }
}

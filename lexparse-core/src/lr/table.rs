//! A deterministic automaton, with a record of how it became so.

use super::contest::{Contest, Reason, Winner};
use super::{Algorithm, Automaton, State, StateId};
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::id::{Id, IdVec};

/// An automaton with one action at most for each state and terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    /// How it was built.
    pub algorithm: Algorithm,
    /// The states that can still be reached. A reduction that always loses has an empty lookahead.
    pub automaton: Automaton,
    /// What nothing settled, by state and terminal. The shift wins, or else the first reduction.
    /// Under [`Algorithm::Glr`] these are no fault: they are where the parser forks.
    pub conflicts: Vec<Conflict>,
    /// What precedence and `#[prefer]` settled, by state and terminal.
    pub decisions: Vec<Decision>,
}

/// Two or more actions for one state and terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    /// The state.
    pub state: StateId,
    /// The next terminal.
    pub terminal: TerminalId,
    /// Whether one action is to shift, or to accept at the end of input.
    pub shift: bool,
    /// The productions that could be reduced, in increasing order. There is at least one.
    pub reductions: Vec<ProductionId>,
}

/// A choice that precedence or `#[prefer]` made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decision {
    /// The state.
    pub state: StateId,
    /// The next terminal.
    pub terminal: TerminalId,
    /// The production whose precedence or preference decided.
    pub production: ProductionId,
    /// What was chosen.
    pub winner: Winner,
    /// Why.
    pub reason: Reason,
}

/// Numbers of conflicts, as Bison counts them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ConflictCounts {
    /// One for each state and terminal with a shift and a reduction.
    pub shift_reduce: usize,
    /// For each state and terminal, one for each reduction after the first.
    pub reduce_reduce: usize,
}

impl Table {
    /// Picks a winner wherever `automaton` has several actions.
    pub(super) fn resolve(grammar: &Grammar, algorithm: Algorithm, automaton: Automaton) -> Self {
        let mut table = Self {
            algorithm,
            automaton,
            conflicts: Vec::new(),
            decisions: Vec::new(),
        };
        for state in table.automaton.states.ids() {
            for mut contest in Contest::all_in(grammar, &table.automaton.states[state]) {
                let terminal = contest.terminal;
                let winner = contest.settle(grammar, |production, winner, reason| {
                    table.decisions.push(Decision {
                        state,
                        terminal,
                        production,
                        winner,
                        reason,
                    });
                });
                keep_only(
                    grammar,
                    &mut table.automaton.states[state],
                    terminal,
                    winner,
                );
                let Contest {
                    shift, reductions, ..
                } = contest;
                // What `nonassoc` forbids is no place to fork.
                let is_moot = algorithm == Algorithm::Glr && winner == Some(Winner::Error);
                if usize::from(shift) + reductions.len() > 1 && !is_moot {
                    table.conflicts.push(Conflict {
                        state,
                        terminal,
                        shift,
                        reductions,
                    });
                }
            }
        }
        table.drop_unreachable_states();
        table
    }

    /// The conflict of `state` on `terminal`, if it has one.
    pub fn conflict(&self, state: StateId, terminal: TerminalId) -> Option<&Conflict> {
        let key = |conflict: &Conflict| (conflict.state, conflict.terminal);
        let position = self.conflicts.binary_search_by_key(&(state, terminal), key);
        Some(&self.conflicts[position.ok()?])
    }

    /// How many conflicts are left.
    pub fn conflict_counts(&self) -> ConflictCounts {
        let conflicts = self.conflicts.iter();
        ConflictCounts {
            shift_reduce: conflicts.clone().filter(|conflict| conflict.shift).count(),
            reduce_reduce: conflicts
                .map(|conflict| conflict.reductions.len() - 1)
                .sum(),
        }
    }

    /// A shift that lost may have been the only way into some states.
    fn drop_unreachable_states(&mut self) {
        let Automaton { states, starts } = &mut self.automaton;
        let mut reached = IdVec::<StateId, _>::filled(false, states.len());
        let mut pending = starts.clone();
        starts.iter().for_each(|&start| reached[start] = true);
        while let Some(state) = pending.pop() {
            let targets = states[state].targets();
            let mut targets = targets.as_slice();
            while let [target, rest @ ..] = targets {
                if !reached[*target] {
                    reached[*target] = true;
                    pending.push(*target);
                }
                targets = rest;
            }
        }
        if !reached.contains(&false) {
            return;
        }
        let mut renumbered = IdVec::<StateId, StateId>::default();
        for (id, state) in std::mem::take(states).into_iter().enumerate() {
            renumbered.push(states.next_id());
            if reached[StateId::new(id)] {
                states.push(state);
            }
        }
        let renumber = |state: &mut StateId| {
            let old = std::mem::replace(state, renumbered[*state]);
            reached[old]
        };
        starts.retain_mut(renumber);
        for state in states.iter_mut() {
            state.shifts.retain_mut(|shift| renumber(&mut shift.1));
            state.gotos.retain_mut(|goto| renumber(&mut goto.1));
        }
        self.conflicts
            .retain_mut(|conflict| renumber(&mut conflict.state));
        self.decisions
            .retain_mut(|decision| renumber(&mut decision.state));
    }
}

fn keep_only(grammar: &Grammar, state: &mut State, terminal: TerminalId, winner: Option<Winner>) {
    if winner != Some(Winner::Shift)
        && let Ok(index) = state
            .shifts
            .binary_search_by_key(&terminal, |shift| shift.0)
    {
        state.shifts.remove(index);
    }
    for reduction in &mut state.reductions {
        let accepts = grammar.accepts(reduction.production);
        let side = if accepts {
            Winner::Shift
        } else {
            Winner::Reduce(reduction.production)
        };
        if winner != Some(side) {
            reduction.lookahead.remove(terminal);
        }
    }
    if winner == Some(Winner::Error) {
        state.forbidden.push(terminal);
    }
}

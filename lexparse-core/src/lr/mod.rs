//! LR automata, and the tables that precedence makes of them.
//!
//! Every algorithm starts from the LR(0) states. `lr1` and `ielr` split some of them, each
//! reduction gets its lookahead, and [`Table`] picks one action wherever several compete.

mod automaton;
mod contest;
mod flow;
mod ielr;
mod lalr;
mod lr0;
mod lr1;
mod table;

pub use automaton::{Action, Algorithm, Automaton, Item, Reduction, State, StateId};
pub use contest::{Reason, Winner};
pub use table::{Conflict, ConflictCounts, Decision, Table};

use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Sets, TerminalSet};
use flow::Flow;

/// The most states that an automaton may have.
pub const STATE_LIMIT: usize = 100_000;

/// A construction gave up at [`STATE_LIMIT`].
struct TooManyStates;

/// The table of `grammar`, which may have conflicts.
///
/// # Errors
///
/// If it would have more than [`STATE_LIMIT`] states.
pub fn build(grammar: &Grammar, algorithm: Algorithm) -> Result<Table, Diagnostic> {
    let automaton = unresolved(grammar, algorithm)?;
    let state_count = automaton.states.len();
    let table = Table::resolve(grammar, algorithm, automaton);
    // A split may have been for the sake of states that precedence has now cut off.
    if algorithm == Algorithm::Ielr && table.automaton.states.len() < state_count {
        let merged = Table::resolve(grammar, algorithm, unresolved(grammar, Algorithm::Lalr)?);
        if ielr::acts_alike(&table.automaton, &merged.automaton) {
            return Ok(merged);
        }
    }
    Ok(table)
}

/// The automaton of `grammar` with all its competing actions, as it is before precedence applies.
///
/// # Errors
///
/// If it would have more than [`STATE_LIMIT`] states.
pub fn unresolved(grammar: &Grammar, algorithm: Algorithm) -> Result<Automaton, Diagnostic> {
    let refusal = |help: &str| {
        let (name, entry) = (algorithm.name(), &grammar.productions[grammar.entries[0]]);
        let message = format!(
            "the `{name}` automaton of this grammar is past the limit of {STATE_LIMIT} states"
        );
        Diagnostic::error(entry.location, message).help(help)
    };
    let sets = Sets::new(grammar);
    let mut automaton = lr0::build(grammar, &sets)
        .map_err(|TooManyStates| refusal("divide the grammar among several parsers"))?;
    match algorithm {
        Algorithm::Lr0 => {
            add_simple_lookaheads(
                grammar,
                &sets,
                &mut automaton,
                Some(&grammar.all_terminals()),
            );
        }
        Algorithm::Slr => add_simple_lookaheads(grammar, &sets, &mut automaton, None),
        Algorithm::Lalr => _ = lalr::add_lookaheads(grammar, &sets, &mut automaton),
        Algorithm::Ielr => {
            let lookaheads = lalr::add_lookaheads(grammar, &sets, &mut automaton);
            let split = ielr::split(&Flow::new(grammar, &sets, &automaton), &lookaheads).map_err(
                |TooManyStates| {
                    refusal("use the `lalr` algorithm to see the conflicts that make it so large")
                },
            )?;
            if let Some(split) = split {
                automaton = split;
                lalr::add_lookaheads(grammar, &sets, &mut automaton);
            }
        }
        Algorithm::Lr1 => {
            automaton =
                lr1::split(&Flow::new(grammar, &sets, &automaton)).map_err(|TooManyStates| {
                    refusal("use the `ielr` algorithm, which parses the same with far fewer states")
                })?;
            lalr::add_lookaheads(grammar, &sets, &mut automaton);
        }
    }
    Ok(automaton)
}

/// Reduces on `fixed` (LR(0)) or else on the rule's FOLLOW set (SLR). Both accept only at the end.
fn add_simple_lookaheads(
    grammar: &Grammar,
    sets: &Sets,
    automaton: &mut Automaton,
    fixed: Option<&TerminalSet>,
) {
    for reduction in automaton
        .states
        .iter_mut()
        .flat_map(|state| &mut state.reductions)
    {
        let follow = sets.follow(grammar.productions[reduction.production].rule);
        let fixed = fixed.filter(|_| !grammar.accepts(reduction.production));
        reduction.lookahead.clone_from(fixed.unwrap_or(follow));
    }
}

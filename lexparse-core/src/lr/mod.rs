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

use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, Sets, TerminalSet};
use crate::id::IdVec;
use flow::{Flow, Node};
use ielr::Criterion;

/// The most states that an automaton may have.
pub const STATE_LIMIT: usize = 100_000;

/// The most kernel items that the LR(0) states may have together.
pub const ITEM_LIMIT: usize = 1_000_000;

/// The most steps that IELR may take to split states. Large SQL grammars take under a million.
pub const SPLIT_LIMIT: usize = 50_000_000;

/// Enough steps for most grammars. One that needs more is usually riddled with conflicts.
const QUICK_SPLIT_LIMIT: usize = 1_000_000;

/// The most steps to take over splits that only spare a GLR parser some forks.
const OPTIONAL_SPLIT_LIMIT: usize = 2_000_000;

/// A construction gave up at a limit.
struct TooLarge;

/// The table of `grammar`, which may have conflicts.
///
/// # Errors
///
/// If it is past [`STATE_LIMIT`] or [`SPLIT_LIMIT`].
pub fn build(grammar: &Grammar, algorithm: Algorithm) -> Result<Table, Diagnostic> {
    build_within(grammar, algorithm, &mut Budget(SPLIT_LIMIT))
}

/// As [`build`], but gives up far sooner on splitting states.
pub(crate) fn build_quickly(grammar: &Grammar, algorithm: Algorithm) -> Option<Table> {
    build_within(grammar, algorithm, &mut Budget(QUICK_SPLIT_LIMIT)).ok()
}

/// As [`build`], with the steps for splitting states taken from `budget`.
pub(crate) fn build_within(
    grammar: &Grammar,
    algorithm: Algorithm,
    budget: &mut Budget,
) -> Result<Table, Diagnostic> {
    let automaton = construct(grammar, algorithm, budget)?;
    let state_count = automaton.states.len();
    let table = Table::resolve(grammar, algorithm, automaton);
    // A split may have been for the sake of states that precedence has now cut off.
    let is_split = matches!(algorithm, Algorithm::Ielr | Algorithm::Glr);
    if is_split && table.automaton.states.len() < state_count {
        let merged = Table::resolve(grammar, algorithm, unresolved(grammar, Algorithm::Lalr)?);
        let forks = |table: &Table| algorithm == Algorithm::Glr && !table.conflicts.is_empty();
        if !forks(&table)
            && !forks(&merged)
            && ielr::acts_alike(&table.automaton, &merged.automaton)
        {
            return Ok(merged);
        }
    }
    Ok(table)
}

/// The automaton of `grammar` with all its competing actions, as it is before precedence applies.
///
/// # Errors
///
/// If it is past [`STATE_LIMIT`] or [`SPLIT_LIMIT`].
pub fn unresolved(grammar: &Grammar, algorithm: Algorithm) -> Result<Automaton, Diagnostic> {
    construct(grammar, algorithm, &mut Budget(SPLIT_LIMIT))
}

fn construct(
    grammar: &Grammar,
    algorithm: Algorithm,
    budget: &mut Budget,
) -> Result<Automaton, Diagnostic> {
    let sets = Sets::new(grammar);
    let mut automaton =
        lr0::build(grammar, &sets).map_err(|TooLarge| refusal(grammar, Algorithm::Lr0))?;
    let too_large = |TooLarge| refusal(grammar, algorithm);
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
        Algorithm::Ielr | Algorithm::Glr => {
            let lookaheads = lalr::add_lookaheads(grammar, &sets, &mut automaton);
            let flow = Flow::new(grammar, &sets, &automaton);
            let split = match algorithm {
                Algorithm::Glr => split_for_forking(&flow, &lookaheads, budget),
                _ => ielr::split(&flow, &lookaheads, Criterion::Winner, budget),
            };
            if let Some(split) = split.map_err(too_large)? {
                automaton = split;
                lalr::add_lookaheads(grammar, &sets, &mut automaton);
            }
        }
        Algorithm::Lr1 => {
            automaton = lr1::split(&Flow::new(grammar, &sets, &automaton)).map_err(too_large)?;
            lalr::add_lookaheads(grammar, &sets, &mut automaton);
        }
    }
    Ok(automaton)
}

/// Forks are slow, so states are split to avoid them where that is cheap. Where conflicts abound it
/// can take exponential time, and then only the splits that precedence needs are made.
fn split_for_forking(
    flow: &Flow,
    lookaheads: &IdVec<Node, TerminalSet>,
    budget: &mut Budget,
) -> Result<Option<Automaton>, TooLarge> {
    let allowance = &mut Budget(OPTIONAL_SPLIT_LIMIT);
    ielr::split(flow, lookaheads, Criterion::Survivors, allowance)
        .or_else(|TooLarge| ielr::split(flow, lookaheads, Criterion::Language, budget))
}

/// The error for a grammar that is too large for the construction of `algorithm`.
fn refusal(grammar: &Grammar, algorithm: Algorithm) -> Diagnostic {
    let (automaton, steps, help) = match algorithm {
        Algorithm::Lr1 => (
            "`lr1`",
            String::new(),
            "use the `ielr` algorithm, which parses the same with far fewer states",
        ),
        Algorithm::Ielr => (
            "`ielr`",
            format!(" or {SPLIT_LIMIT} steps"),
            "use the `lalr` algorithm, and settle the conflicts that it reports",
        ),
        Algorithm::Glr => (
            "`glr`",
            format!(" or {SPLIT_LIMIT} steps"),
            "settle fewer conflicts by precedence and preference, and more by rank",
        ),
        _ => (
            "LR",
            format!(" or {ITEM_LIMIT} items"),
            "divide the grammar among several parsers",
        ),
    };
    let message = format!(
        "the {automaton} automaton of this grammar is past the limit of {STATE_LIMIT} states{steps}"
    );
    Diagnostic::error(grammar.productions[grammar.entries[0]].location, message).help(help)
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

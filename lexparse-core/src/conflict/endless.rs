//! Makes sure that a resolved table cannot reduce for ever without reading a token.
//!
//! With cycles refused, that takes hidden left recursion, as in `S -> A S x` with an empty `A`. Such
//! a grammar always has a conflict, and settling it in favour of `A` stacks up `A`s without end.
//! Left unsettled under `glr`, it is harmless: the graph-structured stack gets a loop instead.

use super::message;
use crate::diagnostic::Diagnostic;
use crate::digraph::Relation;
use crate::grammar::{Grammar, ProductionId, Sets, Symbol, TerminalId};
use crate::id::IdVec;
use crate::lr::{Action, Algorithm, Automaton, StateId, Table};

/// So many reductions between two tokens are as good as endless.
const MOST_REDUCTIONS: usize = 100_000;

/// How a run of reductions on one lookahead ends.
enum Outcome {
    Shift(StateId),
    Accept,
    /// An error, a fork, or a reduction of more than the stack holds.
    Stop,
    /// It does not, and keeps reducing this production among others.
    Endless(ProductionId),
}

fn reduce_all(
    grammar: &Grammar,
    automaton: &Automaton,
    stack: &mut Vec<StateId>,
    terminal: TerminalId,
    forks: impl Fn(StateId) -> bool,
) -> Outcome {
    // The states from here up have been on top during this run, so meeting one again repeats it.
    let (mut fresh, mut steps) = (stack.len() - 1, 0);
    loop {
        let top = stack[stack.len() - 1];
        let id = match automaton.states[top].action(terminal) {
            _ if forks(top) => return Outcome::Stop,
            None => return Outcome::Stop,
            Some(Action::Shift(target)) => return Outcome::Shift(target),
            Some(Action::Reduce(id)) if grammar.accepts(id) => return Outcome::Accept,
            Some(Action::Reduce(id)) => id,
        };
        let production = &grammar.productions[id];
        steps += 1;
        if steps > MOST_REDUCTIONS || stack[fresh..stack.len() - 1].contains(&top) {
            return Outcome::Endless(id);
        }
        stack.truncate(stack.len().saturating_sub(production.symbols.len()));
        fresh = fresh.min(stack.len());
        let goto =
            |&state: &StateId| automaton.states[state].successor(Symbol::Rule(production.rule));
        match stack.last().and_then(goto) {
            Some(target) => stack.push(target),
            None => return Outcome::Stop,
        }
    }
}

/// Whether `automaton` parses `input` from `start`.
pub(super) fn accepts(
    grammar: &Grammar,
    automaton: &Automaton,
    start: StateId,
    input: &[TerminalId],
) -> bool {
    let mut stack = vec![start];
    for &terminal in input.iter().chain(&[TerminalId::END]) {
        match reduce_all(grammar, automaton, &mut stack, terminal, |_| false) {
            Outcome::Shift(target) => stack.push(target),
            outcome => return matches!(outcome, Outcome::Accept),
        }
    }
    false
}

/// The states that can be reached again by way of empty phrases alone.
fn circling_states(grammar: &Grammar, automaton: &Automaton) -> Vec<StateId> {
    let sets = Sets::new(grammar);
    let mut edges = Vec::new();
    for (id, state) in automaton.states.entries() {
        let empty = state.gotos.iter().filter(|goto| sets.nullable(goto.0));
        edges.extend(empty.map(|goto| (id, goto.1)));
    }
    let mut relation = Relation::new(automaton.states.len());
    edges.iter().for_each(|&(from, to)| relation.add(from, to));
    let component: IdVec<StateId, _> = relation.components();
    let circling = edges
        .iter()
        .filter(|edge| component[edge.0] == component[edge.1]);
    let mut states: Vec<_> = circling.map(|edge| edge.0).collect();
    states.dedup();
    states
}

/// An error, if `table` can reduce for ever.
pub(crate) fn find(grammar: &Grammar, table: &Table) -> Option<Diagnostic> {
    if table.decisions.is_empty() && table.conflicts.is_empty() {
        return None;
    }
    for state in circling_states(grammar, &table.automaton) {
        for terminal in grammar.terminals.ids() {
            let forks = |state| {
                table.algorithm == Algorithm::Glr && table.conflict(state, terminal).is_some()
            };
            if let Outcome::Endless(production) =
                reduce_all(grammar, &table.automaton, &mut vec![state], terminal, forks)
            {
                let terminal = message::terminal(grammar, terminal);
                let message = format!(
                    "the parser would reduce this empty alternative for ever before {terminal}"
                );
                let note = "A rule starts with something that can be empty and then with itself, and precedence or a\npreference always chooses the empty part. So the parser never gets to read a token.";
                let help = "write the recursive alternative out with and without the part that can be empty";
                return Some(
                    Diagnostic::error(grammar.productions[production].location, message)
                        .note(note)
                        .help(help),
                );
            }
        }
    }
    None
}

/// Keeps default reductions, which also fire on wrong tokens, out of states where they could circle.
pub(crate) fn forbid_defaults(grammar: &Grammar, table: &mut Table) {
    if table.decisions.is_empty() && table.conflicts.is_empty() {
        return;
    }
    for id in circling_states(grammar, &table.automaton) {
        let state = &mut table.automaton.states[id];
        state.forbidden = grammar
            .terminals
            .ids()
            .filter(|&terminal| state.action(terminal).is_none())
            .collect();
    }
}

//! The constructions agree with their definitions, and with each other, on random grammars.

use std::collections::{BTreeMap, BTreeSet};

use lexparse_core::analyse;
use lexparse_core::conflict::{Dialect, explain};
use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::grammar::{Grammar, ProductionId, Sets, Symbol, TerminalId, check};
use lexparse_core::lr::{self, Action, Algorithm, State, StateId, Table};
use proptest::prelude::*;

use crate::notation::grammar;
use crate::oracle::{Canonical, all_inputs, count_trees, parse};
use crate::random::{Annotations, grammars, seeded};

fn transitions(state: &State) -> Vec<(Symbol, StateId)> {
    let shifts = state
        .shifts
        .iter()
        .map(|&(terminal, to)| (Symbol::Terminal(terminal), to));
    shifts
        .chain(
            state
                .gotos
                .iter()
                .map(|&(rule, to)| (Symbol::Rule(rule), to)),
        )
        .collect()
}

/// Asserts that each state reduces on just the lookaheads of the canonical states that it stands
/// for. Returns how many states it has, and how many canonical ones there are.
fn assert_merges_canonical_states(grammar: &Grammar, algorithm: Algorithm) -> (usize, usize) {
    let (automaton, canonical) = (
        lr::unresolved(grammar, algorithm).unwrap(),
        Canonical::new(grammar),
    );
    let starts = grammar.entries.iter().map(|&entry| canonical.start(entry));
    let mut pending: Vec<_> = starts.zip(automaton.starts.iter().copied()).collect();
    let mut seen = BTreeMap::new();
    let mut merged = BTreeMap::<StateId, BTreeSet<(ProductionId, TerminalId)>>::new();
    while let Some((items, id)) = pending.pop() {
        if let Some(earlier) = seen.insert(items.clone(), id) {
            assert_eq!(earlier, id);
            continue;
        }
        let completed = items.iter().filter(|item| item.0.rest(grammar).is_empty());
        merged
            .entry(id)
            .or_default()
            .extend(completed.map(|item| (item.0.production, item.1)));
        let (expected, found) = (
            canonical.successors(&items),
            transitions(&automaton.states[id]),
        );
        assert!(
            expected
                .keys()
                .eq(found.iter().map(|transition| &transition.0))
        );
        pending.extend(
            expected
                .into_values()
                .zip(found.iter().map(|transition| transition.1)),
        );
    }
    for (id, state) in automaton.states.entries() {
        let reductions = state.reductions.iter();
        let found =
            reductions.flat_map(|r| r.lookahead.iter().map(|terminal| (r.production, terminal)));
        assert_eq!(found.collect::<BTreeSet<_>>(), merged[&id]);
    }
    (automaton.states.len(), seen.len())
}

/// The pairs of states that `exact` and `other` are in after the same input, unless they act
/// differently somewhere. `other` may reduce where `exact` finds an error, which only delays it.
fn lockstep(
    grammar: &Grammar,
    exact: &Table,
    other: &Table,
) -> Option<BTreeSet<(StateId, StateId)>> {
    let (mut pairs, mut pending) = (
        BTreeSet::new(),
        vec![(exact.automaton.starts[0], other.automaton.starts[0])],
    );
    while let Some(pair) = pending.pop() {
        if !pairs.insert(pair) {
            continue;
        }
        let (ours, theirs) = (
            &exact.automaton.states[pair.0],
            &other.automaton.states[pair.1],
        );
        for terminal in grammar.terminals.ids() {
            match (ours.action(terminal), theirs.action(terminal)) {
                (Some(Action::Shift(_)), Some(Action::Shift(_))) => {}
                (None, Some(Action::Reduce(_))) if !ours.forbidden.contains(&terminal) => {}
                (ours, theirs) if ours == theirs => {}
                _ => return None,
            }
        }
        pending.extend(ours.targets().into_iter().zip(theirs.targets()));
    }
    Some(pairs)
}

fn any_grammar() -> impl Strategy<Value = String> {
    prop_oneof![
        grammars(Annotations::None),
        grammars(Annotations::PrecedenceAndPreference)
    ]
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn lalr_lookaheads_are_those_of_merged_canonical_states(text in grammars(Annotations::None)) {
        let grammar = grammar(&text.replace("; A ->", "; pub A ->"));
        let sets = Sets::new(&grammar);
        prop_assume!(grammar.rules.ids().all(|rule| !sets.productive(rule).is_empty()));
        assert_merges_canonical_states(&grammar, Algorithm::Lalr);
        let (states, canonical_states) = assert_merges_canonical_states(&grammar, Algorithm::Lr1);
        assert_eq!(states, canonical_states);
    }

    #[test]
    fn a_table_without_conflicts_accepts_just_the_language(text in grammars(Annotations::None)) {
        let grammar = grammar(&text);
        let algorithms = [Algorithm::Lr0, Algorithm::Slr, Algorithm::Lalr, Algorithm::Ielr, Algorithm::Lr1];
        let mut tables = algorithms.map(|algorithm| lr::build(&grammar, algorithm).unwrap()).to_vec();
        tables.retain(|table| table.conflicts.is_empty());
        for input in all_inputs(&grammar, 3).iter().filter(|_| !tables.is_empty()) {
            let trees = count_trees(&grammar, input);
            for table in &tables {
                assert_eq!(u8::from(parse(&grammar, table, input).is_some()), trees);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn ielr_acts_as_lr1_does_with_the_lalr_table_wherever_that_does_too(text in any_grammar()) {
        let grammar = grammar(&text);
        let [lalr, ielr, lr1] = [Algorithm::Lalr, Algorithm::Ielr, Algorithm::Lr1].map(|a| lr::build(&grammar, a).unwrap());
        let pairs = lockstep(&grammar, &lr1, &ielr).expect("ielr acts differently");
        for (exact, merged) in pairs {
            for conflict in lr1.conflicts.iter().filter(|conflict| conflict.state == exact) {
                assert!(ielr.conflicts.iter().any(|other| (other.state, other.terminal) == (merged, conflict.terminal)));
            }
        }
        if lr1.conflicts.is_empty() {
            assert_eq!(explain(&grammar, &ielr, Dialect::Rust), []);
        }
        if lockstep(&grammar, &lr1, &lalr).is_some() {
            assert_eq!(ielr.automaton, lalr.automaton);
        }
    }

    #[test]
    fn a_table_that_passes_analysis_always_stops(text in grammars(Annotations::PrecedenceAndPreference)) {
        let grammar = grammar(&text.replace(" |  |", " | %reduce |"));
        if !check(&grammar).iter().any(Diagnostic::is_error) && lr::build(&grammar, Algorithm::Ielr).unwrap().conflicts.is_empty() {
            let analysis = analyse(&grammar, Algorithm::Ielr, Dialect::Rust);
            if !analysis.diagnostics.iter().any(Diagnostic::is_error) {
                for input in all_inputs(&grammar, 3) {
                    parse(&grammar, analysis.table.as_ref().unwrap(), &input);
                }
            }
        }
    }
}

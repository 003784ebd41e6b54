//! The tables of `glr`, and its warnings.

use std::collections::BTreeSet;

use lexparse_core::analyse;
use lexparse_core::conflict::Dialect;
use lexparse_core::diagnostic::{Diagnostic, Lint, Severity};
use lexparse_core::grammar::{Ambiguity, Grammar, ProductionId, Symbol, TerminalId};
use lexparse_core::lr::{self, Action, Algorithm, StateId, Table};
use proptest::prelude::*;

use crate::notation::{grammar, input};
use crate::oracle::count_trees;
use crate::random::{Annotations, grammars, seeded};

/// The productions that a GLR parser reduces, and `None` for shifting or accepting.
fn actions(
    grammar: &Grammar,
    table: &Table,
    state: StateId,
    terminal: TerminalId,
) -> BTreeSet<Option<ProductionId>> {
    let mut actions = BTreeSet::new();
    match table.automaton.states[state].action(terminal) {
        None => return actions,
        Some(Action::Reduce(id)) if !grammar.accepts(id) => actions.insert(Some(id)),
        Some(_) => actions.insert(None),
    };
    let conflict = table.conflict(state, terminal);
    actions.extend(
        conflict
            .into_iter()
            .flat_map(|it| &it.reductions)
            .map(|&id| Some(id)),
    );
    actions
}

/// Asserts that the `glr` table of `whole`, which starts with the rules of `part`, follows just what
/// canonical LR(1) leaves, and otherwise only reductions that the terminal cannot follow.
fn assert_forks_as_lr1_would(part: &Grammar, whole: &Grammar) {
    let raw = lr::unresolved(part, Algorithm::Lr1).unwrap();
    let exact = lr::build(part, Algorithm::Lr1).unwrap();
    let glr = lr::build(whole, Algorithm::Glr).unwrap();
    let automata = [&raw, &exact.automaton, &glr.automaton];
    let (mut seen, mut pending) = (BTreeSet::new(), vec![automata.map(|it| it.starts[0])]);
    while let Some(states) = pending.pop() {
        if !seen.insert(states) {
            continue;
        }
        for terminal in part.terminals.ids() {
            let mut found = actions(whole, &glr, states[2], terminal);
            let possible = &raw.states[states[0]].reductions;
            found.retain(|action| {
                action.is_none_or(|id| {
                    possible
                        .iter()
                        .any(|it| it.production == id && it.lookahead.contains(terminal))
                })
            });
            assert_eq!(found, actions(part, &exact, states[1], terminal));
        }
        let state = &exact.automaton.states[states[1]];
        let shifts = state.shifts.iter().map(|shift| Symbol::Terminal(shift.0));
        for symbol in shifts.chain(state.gotos.iter().map(|goto| Symbol::Rule(goto.0))) {
            pending
                .push([0, 1, 2].map(|n| automata[n].states[states[n]].successor(symbol).unwrap()));
        }
    }
}

/// Rules with another set of forks for each set of brackets that is open.
fn optional_closers(count: usize) -> String {
    let brackets: String = (0..count).map(|n| format!("| open{n} X X{n} ")).collect();
    let closers: String = (0..count)
        .map(|n| format!("X{n} -> close{n} | ; "))
        .collect();
    format!("pub X -> x {brackets} ; {closers}")
}

fn diagnostics(grammar: &Grammar) -> Vec<Diagnostic> {
    analyse(grammar, Algorithm::Glr, Dialect::Rust).diagnostics
}

/// The input of each warning about an ambiguity.
fn ambiguous_inputs(grammar: &Grammar) -> Vec<String> {
    let mut warnings = diagnostics(grammar);
    warnings.retain(|it| it.severity == Severity::Warning(Lint::Ambiguity));
    warnings
        .iter()
        .map(|it| it.notes[1].trim().replace("• ", "").replace('•', ""))
        .collect()
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn merging_states_changes_no_fork(text in grammars(Annotations::PrecedenceAndPreference)) {
        assert_forks_as_lr1_would(&grammar(&text), &grammar(&text));
    }

    #[test]
    fn a_grammar_without_conflicts_gets_the_ielr_table(text in grammars(Annotations::Precedence)) {
        let [ielr, glr] = [Algorithm::Ielr, Algorithm::Glr].map(|it| lr::build(&grammar(&text), it).unwrap());
        if ielr.conflicts.is_empty() {
            assert_eq!((glr.automaton, glr.conflicts), (ielr.automaton, vec![]));
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn splitting_sparingly_keeps_the_language(text in grammars(Annotations::PrecedenceAndPreference)) {
        assert_forks_as_lr1_would(&grammar(&text), &grammar(&(text.clone() + &optional_closers(7))));
    }

    #[test]
    fn the_input_of_a_warning_has_two_trees(text in grammars(Annotations::None)) {
        let grammar = grammar(&text);
        for example in ambiguous_inputs(&grammar).iter().filter(|it| !it.contains('…')) {
            assert_eq!(count_trees(&grammar, &input(&grammar, example)), 2);
        }
    }
}

#[test]
fn forks_that_would_multiply_the_states_are_left_merged() {
    let grammar = grammar(&optional_closers(24));
    let [lalr, glr] = [Algorithm::Lalr, Algorithm::Glr].map(|it| lr::build(&grammar, it).unwrap());
    assert_eq!(glr.automaton, lalr.automaton);
}

#[test]
fn only_an_ambiguity_that_nothing_settles_is_a_warning() {
    let cases: [(&str, &[&str]); 10] = [
        ("E -> E + E | n", &["n + n + n"]),
        ("left + ; E -> E + E | n", &[]),
        // Both readings use the alternative twice.
        ("E -> E + E %rank 1 | n", &["n + n + n"]),
        ("S -> n * n | E ; E -> E * n | n", &["n * n"]),
        ("S -> n * n %rank 1 | E ; E -> E * n | n", &[]),
        ("S -> A | B | C %rank 1 ; A -> x ; B -> x ; C -> x", &[]),
        (
            "S -> A y z | B y | C y ; A -> x ; B -> x ; C -> x",
            &["x y"],
        ),
        ("S -> A x y | B x z ; A -> a ; B -> a", &[]),
        ("S -> X S b | a ; X ->", &[]),
        // Precedence refuses one of the two readings further on.
        (
            "nonassoc < ; S -> A E | B n < n < n ; A -> a ; B -> a ; E -> E < E | n",
            &[],
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(ambiguous_inputs(&grammar(text)), expected, "{text}");
        assert_eq!(diagnostics(&grammar(text)).len(), expected.len(), "{text}");
    }
    let mut settled = grammar("E -> E + E | n");
    settled.ambiguity = Ambiguity::First;
    assert_eq!(diagnostics(&settled), []);
}

#[test]
fn a_warning_says_what_would_settle_it() {
    let help = |text| diagnostics(&grammar(text))[0].help.clone().unwrap();
    assert!(help("E -> E + E | n").contains("left +;"));
    assert!(help("S -> A | B ; A -> x ; B -> x").contains("#[rank(1)]"));
    assert!(help("S -> if S | if S else S | x").contains("#[prefer(shift)]"));
    assert!(help("S -> S S | a").contains("ambiguity first;"));
}

#[test]
fn a_cycle_and_an_endless_preference_are_still_errors() {
    for (text, message) in [
        ("S -> S | a", "cycle"),
        ("S -> X S b | a ; X -> %reduce", "for ever"),
    ] {
        let error = &diagnostics(&grammar(text))[0];
        assert!(
            error.is_error() && error.message.contains(message),
            "{text}"
        );
    }
}

#[test]
fn no_default_reduction_can_circle_on_hidden_left_recursion() {
    let grammar = grammar("S -> X S b | a ; X ->");
    let table = analyse(&grammar, Algorithm::Glr, Dialect::Rust)
        .table
        .unwrap();
    let circling = table
        .automaton
        .states
        .entries()
        .find(|(id, state)| state.targets().contains(id));
    assert!(
        circling
            .unwrap()
            .1
            .forbidden
            .contains(&input(&grammar, "b")[0])
    );
}

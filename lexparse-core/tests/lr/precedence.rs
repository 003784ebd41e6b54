//! What precedence and preferences decide, and when they are called useless.

use lexparse_core::analyse;
use lexparse_core::conflict::Dialect;
use lexparse_core::lr::{self, Algorithm};

use crate::notation::{grammar, input};
use crate::oracle::parse;

const CALCULATOR: &str = "left + - ; left * ; right NEG
    E -> E + E | E - E | E * E | - E %prec NEG | ( E ) | n";

fn tree(text: &str, sentence: &str) -> Option<String> {
    let grammar = grammar(text);
    let analysis = analyse(&grammar, Algorithm::default(), Dialect::Rust);
    assert_eq!(analysis.diagnostics, [], "{text}");
    Some(parse(&grammar, &analysis.table?, &input(&grammar, sentence))?.1)
}

#[test]
fn annotations_choose_the_tree_without_a_warning() {
    let cases = [
        (CALCULATOR, "n - n - n", Some("[[n - n] - n]")),
        (CALCULATOR, "n + n * n", Some("[n + [n * n]]")),
        (CALCULATOR, "- n * n", Some("[[- n] * n]")),
        (
            "right ^ ; E -> E ^ E | n",
            "n ^ n ^ n",
            Some("[n ^ [n ^ n]]"),
        ),
        ("nonassoc < ; E -> E < E | n", "n < n", Some("[n < n]")),
        ("nonassoc < ; E -> E < E | n", "n < n < n", None),
        (
            "left + - ; E -> E + E | ( - ) | n",
            "n + n + n",
            Some("[[n + n] + n]"),
        ),
        (
            "precedence if ; precedence else ; S -> if S | if S else S | x",
            "if if x else x",
            Some("[if [if x else x]]"),
        ),
        (
            "S -> if S %shift | if S else S | x",
            "if if x else x",
            Some("[if [if x else x]]"),
        ),
        (
            "S -> if S %reduce | if S else S | x",
            "if if x else x",
            Some("[if [if x] else x]"),
        ),
        (
            "S -> A c | a B c ; A -> a b ; B -> b %reduce",
            "a b c",
            Some("[a b c]"),
        ),
        (
            "S -> A c | a B c ; A -> a b %reduce ; B -> b",
            "a b c",
            Some("[[a b] c]"),
        ),
        (
            "S -> A c | B c | x c ; A -> x %shift ; B -> x %shift",
            "x c",
            Some("[x c]"),
        ),
    ];
    for (text, sentence, expected) in cases {
        assert_eq!(tree(text, sentence).as_deref(), expected, "{text}");
    }
}

#[test]
fn a_production_has_the_precedence_of_its_last_terminal_even_if_that_has_none() {
    let table = lr::build(&grammar("right ? ; E -> E ? E : E | n"), Algorithm::Lalr).unwrap();
    assert_eq!(table.conflict_counts().shift_reduce, 1);
}

#[test]
fn a_production_can_refuse_the_precedence_of_its_last_terminal() {
    let mut grammar = grammar("left + ; E -> E + E | n");
    grammar
        .productions
        .iter_mut()
        .for_each(|production| production.inherits_precedence = false);
    assert_eq!(
        lr::build(&grammar, Algorithm::Lalr)
            .unwrap()
            .conflicts
            .len(),
        1
    );
}

#[test]
fn a_default_reduction_cannot_circle_on_a_wrong_token() {
    let grammar = grammar("S -> A S x | y ; A -> %shift");
    let table = analyse(&grammar, Algorithm::default(), Dialect::Rust)
        .table
        .unwrap();
    let circles = |(id, state): &(_, &lr::State)| state.gotos.iter().any(|goto| goto.1 == *id);
    let (_, state) = table.automaton.states.entries().find(circles).unwrap();
    assert!(state.forbidden.contains(&input(&grammar, "x")[0]));
}

#[test]
fn a_conflict_that_precedence_cut_off_is_no_error() {
    // Only after `a b` could both `X` and `Y` be followed by `d`, and `left` never shifts that `b`.
    let text = "left a b ; S -> A b | a b T | c U ; A -> a ; T -> X d | Y d ; U -> X d | Y e ; X -> x ; Y -> x";
    assert_eq!(
        lr::build(&grammar(text), Algorithm::Lr1).unwrap().conflicts,
        []
    );
    assert_eq!(
        lr::build(&grammar(text), Algorithm::Ielr)
            .unwrap()
            .conflicts
            .len(),
        1
    );
    assert_eq!(tree(text, "c x d").as_deref(), Some("[c [x d]]"));
}

#[test]
fn precedence_that_is_only_half_there_leaves_a_conflict() {
    for text in [
        "left + ; E -> E + E | E * E | n",
        "precedence + ; E -> E + E | n",
    ] {
        assert_ne!(
            lr::build(&grammar(text), Algorithm::Ielr)
                .unwrap()
                .conflicts,
            []
        );
    }
}

//! Small grammars whose right answers are known.

use lexparse_core::grammar::{Grammar, ProductionId, Sets, Symbol, TerminalSet};
use lexparse_core::lr::{self, Algorithm, Algorithm::*};

use crate::notation::{find, grammar, input};
use crate::oracle::parse;

const EXPRESSIONS: &str = "E -> E + T | T ; T -> T * F | F ; F -> ( E ) | id";
const HANDLES: &str = "S -> a A B e ; A -> A b c | b ; B -> d";
const NESTED: &str = "S -> B S F | ; B -> b ; F -> f";
const PREDICTIVE: &str =
    "E -> T E' ; E' -> + T E' | ; T -> F T' ; T' -> * F T' | ; F -> ( E ) | id";

/// States, shift/reduce conflicts and reduce/reduce conflicts.
fn size(text: &str, algorithm: Algorithm) -> [usize; 3] {
    let table = lr::build(&grammar(text), algorithm).unwrap();
    let counts = table.conflict_counts();
    [
        table.automaton.states.len(),
        counts.shift_reduce,
        counts.reduce_reduce,
    ]
}

#[test]
fn states_and_conflicts_are_the_textbook_ones() {
    #[rustfmt::skip]
    let cases = [
        (EXPRESSIONS,                                            [[12, 2, 0], [12, 0, 0], [12, 0, 0], [12, 0, 0], [22, 0, 0]]),
        ("E -> E + T | T ; T -> id",                             [[6, 0, 0]; 5]),
        ("E -> T + E | T ; T -> id",                             [[6, 1, 0], [6, 0, 0], [6, 0, 0], [6, 0, 0], [6, 0, 0]]),
        ("S -> L = R | R ; L -> * R | id ; R -> L",              [[10, 1, 0], [10, 1, 0], [10, 0, 0], [10, 0, 0], [14, 0, 0]]),
        (HANDLES,                                                [[10, 0, 0]; 5]),
        ("E -> E + E | E * E | id",                              [[7, 4, 0]; 5]),
        ("S -> a A d | b B d | a B e | b A e ; A -> c ; B -> c", [[13, 0, 6], [13, 0, 2], [13, 0, 2], [14, 0, 0], [14, 0, 0]]),
        ("S -> if e then S | if e then S else S | other",        [[9, 1, 0], [9, 1, 0], [9, 1, 0], [9, 1, 0], [16, 1, 0]]),
        (NESTED,                                                 [[7, 2, 0], [7, 0, 0], [7, 0, 0], [7, 0, 0], [11, 0, 0]]),
        (PREDICTIVE,                                             [[16, 4, 0], [16, 0, 0], [16, 0, 0], [16, 0, 0], [30, 0, 0]]),
    ];
    for (text, expected) in cases {
        assert_eq!(
            [Lr0, Slr, Lalr, Ielr, Lr1].map(|a| size(text, a)),
            expected,
            "{text}"
        );
    }
}

#[test]
fn first_and_follow_are_the_textbook_ones() {
    let names = |grammar: &Grammar, set: &TerminalSet| {
        let mut names: Vec<_> = set
            .iter()
            .map(|t| grammar.terminals[t].name.clone())
            .collect();
        names.sort();
        names.join(" ").replace("end of input", "$")
    };
    let cases = [
        (NESTED, "S", true, "b", "$ f"),
        (NESTED, "F", false, "f", "$ f"),
        (NESTED, "B", false, "b", "b f"),
        (PREDICTIVE, "E", false, "( id", ") $"),
        (PREDICTIVE, "E'", true, "+", ") $"),
        (PREDICTIVE, "T'", true, "*", ") + $"),
        (PREDICTIVE, "F", false, "( id", ") * + $"),
    ];
    for (text, name, nullable, first, follow) in cases {
        let grammar = grammar(text);
        let sets = Sets::new(&grammar);
        let Some(Symbol::Rule(rule)) = find(&grammar, name) else {
            panic!("no rule {name}")
        };
        assert_eq!(sets.nullable(rule), nullable, "{name}");
        assert_eq!(names(&grammar, sets.first(rule)), first, "{name}");
        assert_eq!(names(&grammar, sets.follow(rule)), follow, "{name}");
    }
}

#[test]
fn reductions_come_in_the_textbook_order() {
    let cases = [
        (
            EXPRESSIONS,
            "id * id + id",
            "F id, T F, F id, T T*F, E T, F id, T F, E E+T",
        ),
        (HANDLES, "a b b c d e", "A b, A Abc, B d, S aABe"),
    ];
    for (text, sentence, expected) in cases {
        let grammar = grammar(text);
        let show = |&id: &ProductionId| {
            let production = &grammar.productions[id];
            let body: String = production
                .symbols
                .iter()
                .map(|&symbol| grammar.name(symbol))
                .collect();
            format!("{} {body}", grammar.rules[production.rule].name)
        };
        for algorithm in [Slr, Lalr, Ielr, Lr1] {
            let table = lr::build(&grammar, algorithm).unwrap();
            let (reduced, _) = parse(&grammar, &table, &input(&grammar, sentence)).unwrap();
            assert_eq!(
                reduced.iter().map(show).collect::<Vec<_>>().join(", "),
                expected
            );
        }
    }
}

#[test]
fn ielr_splits_a_state_where_precedence_would_make_lalr_lose_a_sentence() {
    let first = "left a ; S -> a A a | b A b ; A -> a | a a";
    assert_eq!(
        [Lalr, Ielr].map(|algorithm| size(first, algorithm)),
        [[9, 0, 0], [11, 0, 0]]
    );
    let grammar = grammar(first);
    let accepts = |algorithm| {
        let table = lr::build(&grammar, algorithm).unwrap();
        parse(&grammar, &table, &input(&grammar, "b a a b")).is_some()
    };
    assert_eq!([Lalr, Ielr, Lr1].map(accepts), [false, true, true]);
}

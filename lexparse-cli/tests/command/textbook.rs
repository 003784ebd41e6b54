//! The grammars of the compiler textbooks, with their known tables, sets and parses.

use serde_json::{Value, json};

use crate::random::{Grammar, all_strings};
use crate::support::{EXPRESSIONS, column, lexparse, strings};

const PREDICTIVE: &str =
    "E -> T E'; E' -> + T E' | ε; T -> F T'; T' -> * F T' | ε; F -> ( E ) | id";
const NESTED: &str = "S -> B S F | ε; B -> b; F -> f";
const UNFACTORED: &str = "E -> T + E | T; T -> int | int * T | ( E )";

#[test]
fn each_algorithm_has_the_known_states_and_conflicts() {
    #[rustfmt::skip]
    let cases = [
        (EXPRESSIONS, [[12, 2, 0], [12, 0, 0], [12, 0, 0], [22, 0, 0]], false),
        ("E -> E + T | T; T -> id", [[6, 0, 0]; 4], false),
        ("E -> T + E | T; T -> id", [[6, 1, 0], [6, 0, 0], [6, 0, 0], [6, 0, 0]], false),
        ("S -> L = R | R; L -> * R | id; R -> L", [[10, 1, 0], [10, 1, 0], [10, 0, 0], [14, 0, 0]], false),
        ("S -> a A B e; A -> A b c | b; B -> d", [[10, 0, 0]; 4], false),
        ("E -> E + E | E * E | id", [[7, 4, 0]; 4], false),
        ("S -> a A d | b B d | a B e | b A e; A -> c; B -> c", [[13, 0, 6], [13, 0, 2], [13, 0, 2], [14, 0, 0]], false),
        ("S -> if e then S | if e then S else S | other", [[9, 1, 0], [9, 1, 0], [9, 1, 0], [16, 1, 0]], false),
        (NESTED, [[7, 2, 0], [7, 0, 0], [7, 0, 0], [11, 0, 0]], true),
        (PREDICTIVE, [[16, 4, 0], [16, 0, 0], [16, 0, 0], [30, 0, 0]], true),
    ];
    for (grammar, expected, is_ll1) in cases {
        let classes = &lexparse(&["check", "-", "--json", "--classify"], grammar).json()["classes"];
        for (algorithm, expected) in ["lr0", "slr", "lalr", "lr1"].into_iter().zip(expected) {
            let run = lexparse(&["check", "-", "--json", "--algorithm", algorithm], grammar);
            let is_member = expected[1..] == [0, 0];
            assert_eq!(
                (run.counts(), run.status),
                (expected, i32::from(!is_member)),
                "{algorithm}: {grammar}"
            );
            assert_eq!(classes[algorithm], is_member, "{algorithm}: {grammar}");
        }
        assert_eq!(classes["ll1"], is_ll1, "{grammar}");
        assert_eq!(
            lexparse(&["check", "-", "-a", "ll1"], grammar).status,
            i32::from(!is_ll1),
            "{grammar}"
        );
    }
}

fn reductions(trace: &Value) -> Vec<&str> {
    column(&trace["steps"], "production")
        .into_iter()
        .filter(|&production| production != "-")
        .collect()
}

#[test]
fn an_lr_trace_reduces_the_handles_in_order() {
    let trace = lexparse(&["trace", "-", "id * id + id", "--json"], EXPRESSIONS).json();
    assert_eq!(trace["steps"].as_array().unwrap().len(), 14);
    assert_eq!(
        reductions(&trace),
        [
            "F -> id",
            "T -> F",
            "F -> id",
            "T -> T * F",
            "E -> T",
            "F -> id",
            "T -> F",
            "E -> E + T"
        ]
    );
    let trace = lexparse(
        &["trace", "-", "a b b c d e", "--json"],
        "S -> a A B e; A -> A b c | b; B -> d",
    )
    .json();
    assert_eq!(
        reductions(&trace),
        ["A -> b", "A -> A b c", "B -> d", "S -> a A B e"]
    );
}

#[test]
fn a_trace_shows_steps_then_the_derivation_and_the_tree() {
    let expected = "\
Step  Stack      Input  Action
1     0          a b $  shift 1
2     0 a 1      b $    reduce A -> a
3     0 A 3      b $    shift 4
4     0 A 3 b 4  $      reduce B -> b
5     0 A 3 B 5  $      reduce S -> A B
6     0 S 2      $      accept

Rightmost derivation
   S
=> A B
=> A b
=> a b

Tree
S
├─ A
│  └─ a
└─ B
   └─ b
";
    let grammar = "S -> A B; A -> a; B -> b";
    assert_eq!(lexparse(&["trace", "-", "ab"], grammar).ok(), expected);
    let top_down = lexparse(&["trace", "-", "a b $", "-a", "ll1"], grammar).ok();
    assert!(
        top_down.contains("Leftmost derivation\n   S\n=> A B\n=> a B\n=> a b\n"),
        "{top_down}"
    );
}

#[test]
fn the_sets_are_the_known_ones() {
    let rule = |grammar, name: &str| {
        let sets = lexparse(&["sets", "-", "--json"], grammar).json();
        sets["rules"]
            .as_array()
            .unwrap()
            .iter()
            .find(|rule| rule["name"] == name)
            .unwrap()
            .clone()
    };
    assert_eq!(
        rule(NESTED, "S"),
        json!({"name": "S", "nullable": true, "first": ["b"], "follow": ["f", "$"]})
    );
    assert_eq!(strings(&rule(NESTED, "F")["follow"]), ["f", "$"]);
    assert_eq!(strings(&rule(NESTED, "B")["follow"]), ["b", "f"]);
    assert_eq!(strings(&rule(PREDICTIVE, "E")["first"]), ["(", "id"]);
    assert_eq!(strings(&rule(PREDICTIVE, "E'")["follow"]), [")", "$"]);
    assert_eq!(strings(&rule(PREDICTIVE, "T'")["follow"]), ["+", ")", "$"]);
    assert_eq!(
        strings(&rule(PREDICTIVE, "F")["follow"]),
        ["+", "*", ")", "$"]
    );
}

#[test]
fn the_transforms_give_the_known_grammars() {
    let transform = |flag, grammar| {
        lexparse(&["transform", "-", flag], grammar)
            .ok()
            .trim_end()
            .replace('\n', "; ")
    };
    assert_eq!(transform("--left-recursion", EXPRESSIONS), PREDICTIVE);
    assert_eq!(
        transform("--left-recursion", "S -> A a | b; A -> A c | S d | ε"),
        "S -> A a | b; A -> b d A' | A'; A' -> c A' | a d A' | ε"
    );
    assert_eq!(
        transform("--left-factor", UNFACTORED),
        "E -> T E'; E' -> + E | ε; T -> int T' | ( E ); T' -> * T | ε"
    );
}

#[test]
fn descent_backtracks_into_a_rule_that_had_succeeded() {
    let trace = lexparse(
        &["trace", "-", "int * int", "-a", "descent", "--json"],
        UNFACTORED,
    )
    .json();
    assert_eq!(
        strings(&trace["derivation"]),
        ["E -> T", "T -> int * T", "T -> int"]
    );
    assert!(column(&trace["steps"], "action").contains(&"backtrack"));
}

#[test]
fn descent_stops_at_the_step_limit_and_names_left_recursion() {
    let run = lexparse(
        &["trace", "-", "id", "-a", "descent", "--max-steps", "500"],
        EXPRESSIONS,
    );
    run.says(1, &["limit of 500 steps", "`E` is left-recursive"]);
}

#[test]
fn every_parser_names_the_same_offender_and_what_was_expected() {
    for algorithm in ["slr", "lalr", "lr1", "ll1", "descent"] {
        let run = lexparse(&["trace", "-", "( id id", "-a", algorithm], PREDICTIVE);
        run.says(
            1,
            &["unexpected `id`", "<input>:1:6", "expected `+`, `*`, `)`\n"],
        );
    }
    lexparse(&["trace", "-", "id / id"], EXPRESSIONS).says(1, &["`/` is not a terminal"]);
    lexparse(&["trace", "-", "id", "-a", "ll1"], EXPRESSIONS)
        .says(1, &["LL(1) conflict", "left-recursive"]);
}

#[test]
fn parsers_without_conflicts_accept_just_the_language() {
    let mut rng = fastrand::Rng::with_seed(1);
    let is_ll1 =
        |grammar: &Grammar| lexparse(&["check", "-", "-a", "ll1"], grammar.bnf()).status == 0;
    let grammars = std::iter::repeat_with(|| Grammar::random(&mut rng));
    for grammar in grammars
        .filter(|grammar| grammar.sentences(3).len() > 2)
        .filter(is_ll1)
        .take(4)
    {
        let language = grammar.sentences(3);
        for (text, algorithm) in all_strings(3)
            .iter()
            .flat_map(|text| ["lr1", "ll1", "descent"].map(|algorithm| (text, algorithm)))
        {
            let run = lexparse(&["trace", "-", text, "-a", algorithm], grammar.bnf());
            assert_eq!(
                run.status,
                i32::from(!language.contains(text)),
                "{algorithm} on {text:?}: {grammar:?}"
            );
        }
    }
}

#[test]
fn item_sets_have_lookaheads_only_where_the_algorithm_does() {
    let first_state = |algorithm| {
        lexparse(
            &["table", "-", "-a", algorithm, "--state", "0"],
            "S -> C C; C -> c C | d",
        )
        .ok()
    };
    assert!(first_state("lr1").starts_with(
        "State 0\n  S' -> • S  [$]\n  S -> • C C  [$]\n  C -> • c C  [c d]\n  C -> • d  [c d]\n"
    ));
    assert!(first_state("slr").starts_with("State 0\n  S' -> • S\n  S -> • C C\n"));
}

#[test]
fn the_table_marks_conflicts_and_what_precedence_decided() {
    let table = lexparse(&["table", "-"], "%nonassoc <\nE -> E < E | E + E | id").ok();
    for mark in [
        "err*",
        "/r1!",
        "(conflict with reduce E -> E + E)",
        "error  (associativity ruled out shift and reduce E -> E < E)",
    ] {
        assert!(table.contains(mark), "no {mark} in:\n{table}");
    }
    let json = lexparse(&["table", "-", "--json"], "%left +\nE -> E + E | id").json();
    let last = json["states"].as_array().unwrap().last().unwrap();
    assert_eq!(
        last["actions"][0],
        json!({"terminal": "+", "action": "reduce", "production": 0, "decided_by": "associativity"})
    );
    assert_eq!(
        json["productions"][0],
        json!({"rule": "E", "symbols": ["E", "+", "E"]})
    );
}

#[test]
fn the_ll1_table_predicts_by_first_and_follow() {
    let expected = "\
Rule  b           f       $
S     S -> B S F  S -> ε  S -> ε
B     B -> b
F                 F -> f
";
    assert_eq!(
        lexparse(&["table", "-", "-a", "ll1"], NESTED).ok(),
        expected
    );
    let cells = &lexparse(&["table", "-", "-a", "ll1", "--json"], "S -> a | a b").json()["cells"];
    assert_eq!(
        cells,
        &json!([{"rule": "S", "terminal": "a", "productions": [0, 1]}])
    );
}

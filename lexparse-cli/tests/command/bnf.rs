//! The ways in which people write textbook notation.

use crate::support::lexparse;

/// The productions of `grammar` on one line, without the added start.
#[track_caller]
fn read(grammar: &str) -> String {
    let json = lexparse(&["table", "-", "--json", "--format", "bnf"], grammar).json();
    let (_, productions) = json["productions"]
        .as_array()
        .unwrap()
        .split_last()
        .unwrap();
    let show = |production: &serde_json::Value| {
        format!(
            "{}: {}",
            production["rule"].as_str().unwrap(),
            crate::support::strings(&production["symbols"]).join(" ")
        )
    };
    productions.iter().map(show).collect::<Vec<_>>().join(" / ")
}

#[test]
fn arrows_spacing_and_layout_make_no_difference() {
    for grammar in [
        "E -> E + T | T\nT -> id | ε\n",
        "E → E + T | T; T → id |",
        "E::=E+T|T\nT:=id|ϵ",
        "E->E+T|T;T->id|%empty",
        "# sums\nE -> E + T   # left-recursive\n   | T ;\n\n// terms\nT -> id | ;",
        "E ->\n  E +\n  T |\n  T\nT -> id\nT ->",
    ] {
        assert_eq!(read(grammar), "E: E + T / E: T / T: id / T: ", "{grammar}");
    }
}

#[test]
fn notation_is_a_terminal_where_it_cannot_be_notation() {
    assert_eq!(
        read("S -> S ; S | id := E ;\nE -> E -> E | E || E | #"),
        "S: S ; S / S: id := E ; / E: E -> E / E: E || E / E: #"
    );
    assert_eq!(read("S -> a ; id := b\n   | c"), "S: a ; id := b / S: c");
    assert_eq!(read("S -> '|' \"S\" ';' $"), "S: '|' \"S\" ';' '$'");
    assert_eq!(
        read("<if stmt> ::= if <x-y> a < b\n<x-y> ::= else-part"),
        "<if stmt>: if <x-y> a < b / <x-y>: else-part"
    );
}

#[test]
fn the_added_start_rule_does_not_take_a_name_that_is_in_use() {
    assert!(
        lexparse(&["table", "-", "--state", "0"], "E -> a E'; E' -> b")
            .ok()
            .contains("E'' -> • E ")
    );
}

#[test]
fn declarations_set_precedence_and_the_start() {
    let grammar = "%start E\n%left -\n%right NEG\nT -> x\nE -> E - E | - E %prec NEG | T";
    assert_eq!(
        lexparse(&["check", "-", "--json"], grammar).counts(),
        [8, 0, 0]
    );
    assert_eq!(
        lexparse(&["check", "-", "--json", "--start", "T"], grammar).counts(),
        [3, 0, 0]
    );
}

#[test]
fn what_looks_like_a_comment_or_ebnf_gets_a_warning() {
    lexparse(&["check", "-"], "S -> a # the only rule").says(0, &["`#` is read as a terminal"]);
    lexparse(&["check", "-"], "S -> a b* c").says(0, &["`*` is read as a terminal", "no EBNF"]);
    assert!(
        !lexparse(&["check", "-"], "S -> a # b | a*b | c '*' | d #")
            .err
            .contains("warning")
    );
}

#[test]
fn mistakes_are_placed() {
    lexparse(&["check", "-"], "S -> A\nA = b").says(1, &["expected a rule", "<stdin>:2:1"]);
    lexparse(&["check", "-"], "").says(1, &["no rules"]);
    lexparse(&["check", "-"], "E -> x | E").says(1, &["cycle"]);
    lexparse(&["check", "-"], "S -> a\nT -> b").says(0, &["`T` is never used", "<stdin>:2:1"]);
}

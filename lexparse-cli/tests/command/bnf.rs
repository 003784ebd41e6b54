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
    lexparse(&["check", "-"], "S -> a // letter").says(0, &["`//` is read as a terminal"]);
    assert_eq!(
        lexparse(&["check", "-"], "expr -> name | expr // name").err,
        ""
    );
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

#[test]
fn what_was_probably_meant_otherwise_gets_a_warning_that_says_how_to_write_it() {
    for (grammar, found, help) in [
        ("S -> aSb | ε", "`aSb`", "`a S b`"),
        ("E -> TE'\nE' -> + T E' | ε\nT -> id", "`TE'`", "`T E'`"),
        ("S -> 0 S 1 | 01", "`01`", "`0 1`"),
        ("S -> Ab\nA -> a", "`Ab`", "`A b`"),
        ("S -> a S b | epsilon", "`epsilon`", "`ε`"),
        ("S -> a S | λ", "`λ`", "`ε`"),
        ("S -> a S | \\epsilon", "`\\epsilon`", "`ε`"),
        ("<s> ::= a <s> | <empty>", "`<empty>`", "`ε`"),
        ("S -> a S b | e", "`e`", "`ε`"),
        ("e ::= t ( \"+\" | \"-\" ) t", "`(`", "EBNF"),
        ("e ::= t { \"+\" t }", "`{`", "EBNF"),
        ("e ::= t { , t }", "`{`", "EBNF"),
        ("s ::= if c s2 [ else s2 ]", "`[`", "EBNF"),
        ("n ::= [0-9]", "`[`", "EBNF"),
        ("s ::= ( a b )*", "`*`", "EBNF"),
        ("E -> E + T   (1)\nE -> T", "`(1)`", "number"),
        ("E -> T [12]", "`[12]`", "number"),
        ("S -> A B, A -> a, B -> b", "`A ->`", "line of its own"),
        ("S -> A b\n  A ::= a", "`A ::=`", "same arrow"),
        ("S -> A b\n  A = a", "`A =`", "same arrow"),
        ("S -> “a” S | b", "`“`", "straight"),
        ("S -> a ∣ b", "`∣`", "ASCII bar"),
        (
            "sum -> trem + term\nterm -> x",
            "`trem`",
            "did you mean `term`",
        ),
        (
            "<sum> ::= <Term> + <term>\n<term> ::= x",
            "`<Term>`",
            "did you mean `<term>`",
        ),
        ("E -> T E'\nT -> x", "`E'`", "write one"),
    ] {
        lexparse(&["sets", "-", "--format", "bnf"], grammar).says(0, &["warning", found, help]);
    }
}

#[test]
fn ordinary_terminals_get_no_warning() {
    for grammar in [
        crate::support::EXPRESSIONS,
        "S -> IF E THEN S ELSE S | id := E | { L }\nL -> L ; S | S\nE -> E [ E ] | True | False | NUM T\nT -> T -> T | int",
        "value -> true | false | null | number | [ values ]\nvalues -> value , values | value\nnumber -> NUMBER",
        "items -> item items | ε",
        "S -> 'aSb' | 'epsilon'",
        "S -> f ( 1 ) | ( | )",
    ] {
        assert_eq!(lexparse(&["sets", "-"], grammar).err, "", "{grammar}");
    }
}

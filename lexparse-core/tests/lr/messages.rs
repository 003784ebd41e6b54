//! One snapshot of each kind of message. `INSTA_UPDATE=always` rewrites them.

use lexparse_core::analyse;
use lexparse_core::conflict::Dialect::{self, *};
use lexparse_core::id::Id;
use lexparse_core::lr::Algorithm::{self, *};

use crate::notation::grammar;

macro_rules! snapshot {
    ($report:expr) => {
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!($report)
        })
    };
}

/// The diagnostics of each grammar, with the words that each points at.
fn report(cases: &[(&str, Algorithm, Dialect)]) -> String {
    let mut report = String::new();
    for &(text, algorithm, dialect) in cases {
        report += &format!("==== {text}\n\n");
        let words: Vec<_> = text.split_whitespace().collect();
        for diagnostic in analyse(&grammar(text), algorithm, dialect).diagnostics {
            let severity = if diagnostic.is_error() {
                "error"
            } else {
                "warning"
            };
            report += &format!("{severity}: {}\n", diagnostic.message);
            let related = diagnostic.related.iter().map(|related| related.0);
            for location in [diagnostic.location].into_iter().chain(related) {
                let (first, rest) = words[location.index()..].split_first().unwrap();
                let rest = rest.iter().take_while(|word| !["|", ";"].contains(word));
                report += &format!(
                    "  --> {first}{}\n",
                    rest.map(|word| format!(" {word}")).collect::<String>()
                );
            }
            for note in diagnostic.notes {
                report += &format!("\n{note}\n");
            }
            report += &format!("\nhelp: {}\n\n", diagnostic.help.unwrap());
        }
    }
    report
}

fn by_default(grammars: &[&str]) -> String {
    report(&Vec::from_iter(
        grammars.iter().map(|&text| (text, Ielr, Rust)),
    ))
}

const DANGLING_ELSE: &str =
    "stmt -> if cond then stmt | if cond then stmt else stmt | other ; cond -> Id";
const NEEDS_INLINING: &str = "S -> G name | name : ; G -> | < >";
const NOT_LALR: &str = "S -> T a | U a ; T -> t X | t Y b ; U -> u Y | u X b ; X -> x ; Y -> x";

#[test]
fn operators_get_one_error_with_their_precedence_lines() {
    snapshot!(by_default(&[
        "expr -> expr + expr | Int",
        "file -> let Id = expr . ; expr -> expr * expr | expr + expr | expr - expr | - expr | expr ( ) | Int",
        "left + ; expr -> expr + expr | expr * expr | Int",
        "precedence + ; expr -> expr + expr | Int",
        "Expr -> Add | Mul | Int ; Add -> Expr + Expr ; Mul -> Expr * Expr",
        "expr -> expr op expr | Int ; op -> + | *",
        "term -> term term | Id",
        "term -> term term | term + term | fun Id => term | Id",
    ]));
}

#[test]
fn an_ambiguity_is_one_sentence_with_two_readings() {
    snapshot!(by_default(&[
        DANGLING_ELSE,
        "stmt -> if Id stmt otherwise | other ; otherwise -> | else stmt",
        "item -> ( value ) ; value -> variable | constant ; variable -> Id ; constant -> Id | Int",
        "call -> Id | Id ( ) | Id",
    ]));
}

#[test]
fn too_little_lookahead_suggests_inlining_where_that_works() {
    snapshot!(by_default(&[
        NEEDS_INLINING,
        "item -> field : type | label : { } ; field -> Id ; label -> Id ; type -> Id",
        "stmt -> names = Id | values ! ; names -> Id | names , Id ; values -> Id | values , Id",
    ]));
}

#[test]
fn helper_rules_show_as_the_user_wrote_them() {
    snapshot!(by_default(&[
        "file -> line+ ; line+ -> line | line+ line ; line -> Word+ ; Word+ -> Word | Word+ Word",
        "stmt -> if Id @1 | other ; @1 -> then stmt @2 ; @2 -> | else stmt",
    ]));
}

#[test]
fn a_weaker_algorithm_is_named_as_the_cause() {
    snapshot!(report(&[
        (NOT_LALR, Ielr, Rust),
        (NOT_LALR, Lalr, Rust),
        ("S -> L = R | R ; L -> * R | id ; R -> L", Slr, Bnf),
        ("E -> T + E | T ; T -> id", Lr0, Bnf),
    ]));
}

#[test]
fn fixes_are_spelled_in_the_users_notation() {
    snapshot!(report(&[
        ("e -> e '+' e | e '*' e | NUM", Lalr, Yacc),
        (DANGLING_ELSE, Lalr, Yacc),
        ("E -> E + E | id", Ielr, Bnf),
        (NEEDS_INLINING, Ielr, Bnf),
    ]));
}

#[test]
fn faulty_rules_are_reported_at_their_source() {
    snapshot!(by_default(&[
        "E -> x | E",
        "A -> x | B N ; B -> A ; N -> | n",
        "S -> ( opt+ ) ; opt+ -> opt | opt+ opt ; opt -> | a",
        "S -> list ; list -> list , item ; item -> x",
        "S -> x | A ; A -> ( B ) ; B -> [ A ]",
        "S -> x ; spare -> y",
        "S -> A S x | y ; A -> %reduce",
    ]));
}

#[test]
fn annotations_that_settle_nothing_are_warnings() {
    snapshot!(by_default(&[
        "left + - ; E -> E + n | E - n | n",
        "left + ; right NEG ; E -> E + E | ( E ) %prec NEG | n %shift",
    ]));
}

//! Yacc files as projects write them.

use crate::support::{SCRIPT_L, SCRIPT_Y, lexparse, strings};

fn check(grammar: &str) -> crate::support::Run {
    lexparse(&["check", "-", "--json", "--format", "yacc"], grammar)
}

const MYSTERIOUS: &str = "%%\ns: 'a' x 'd' | 'b' y 'd' | 'a' y 'e' | 'b' x 'e'; x: 'c'; y: 'c';";

#[test]
fn code_tags_aliases_and_references_are_read_past() {
    let run = lexparse(&["check", SCRIPT_Y, "--json"], "");
    assert_eq!((run.counts(), run.status), ([43, 1, 0], 0));
    assert_eq!(
        lexparse(&["check", SCRIPT_Y, "--lexer", SCRIPT_L, "--json"], "").json()["diagnostics"],
        serde_json::json!([])
    );
}

#[test]
fn go_and_old_yacc_are_read() {
    let go = "%{\npackage p\nvar s = `%} {`\n%}\n%union {\n n int\n}\n%token <n> A, B\n%%\ns: A { x := `}\\`; y := '}' } | B = { $$ = 1'000; } ;; | A B\n";
    assert_eq!(check(go).counts(), [5, 0, 0]);
}

#[test]
fn the_algorithm_is_the_one_that_bison_would_use() {
    assert_eq!(check(MYSTERIOUS).counts(), [13, 0, 2]);
    assert_eq!(
        check(&format!("%define lr.type ielr\n{MYSTERIOUS}")).counts(),
        [14, 0, 0]
    );
    assert_eq!(
        check(&format!("%define lr.type canonical-lr\n{MYSTERIOUS}")).json()["algorithm"],
        "lr1"
    );
}

#[test]
fn expect_must_match_exactly() {
    let status = |declaration: &str| check(&format!("{declaration}\n%%\ne: e '+' e | 'x';")).status;
    assert_eq!(
        ["", "%expect 1", "%expect 2", "%expect 0"].map(status),
        [1, 0, 1, 1]
    );
    assert_eq!(check(&format!("%expect-rr 2\n{MYSTERIOUS}")).status, 0);
    lexparse(&["check", "-"], "%expect 1\n%%\ne: 'x';").says(
        1,
        &[
            "expected 1 shift/reduce",
            "there are no conflicts",
            "<stdin>:1:1",
        ],
    );
}

#[test]
fn a_mid_rule_action_is_an_empty_rule() {
    assert_eq!(check("%%\ns: 'a' 'b' {} | 'a' 'c';").counts()[1], 0);
    assert_eq!(check("%%\ns: {} 'a' 'b' | 'a' 'c';").counts()[1], 1);
}

#[test]
fn a_production_can_lack_the_level_of_its_last_token() {
    assert_eq!(check("%left '+'\n%%\ne: e '+' e | 'x';").counts()[1], 0);
    assert_eq!(
        check("%left '+'\n%%\ne: e '+' e %prec NONE | 'x';").counts()[1],
        1
    );
    assert_eq!(
        check("%left '+'\n%no-default-prec\n%%\ne: e '+' e | 'x';").counts()[1],
        1
    );
}

#[test]
fn useless_rules_are_warnings_as_in_bison() {
    lexparse(&["check", "-"], "%%\ns: 'a' | t;\nt: t 'b';")
        .says(0, &["warning", "`t` can never match"]);
    lexparse(&["check", "-"], "%%\ns: s 'b';").says(1, &["`s` can never match"]);
}

#[test]
fn a_rule_may_spell_out_the_end_of_input() {
    let grammar = "%token END 0\n%%\ns: 'a' END;";
    assert_eq!(
        strings(&lexparse(&["trace", "-", "a", "--json"], grammar).json()["derivation"]),
        ["s -> 'a' $end"]
    );
    assert_eq!(lexparse(&["generate", "-", "-n", "1"], grammar).ok(), "a\n");
}

#[test]
fn what_is_wrong_or_not_supported_is_named_with_its_line() {
    for (grammar, status, message, place) in [
        (
            "%token A\n%frobnicate\n%%\ns: A;",
            1,
            "`%frobnicate` is not supported",
            ":2:1",
        ),
        (
            "%token A\n%%\ns: 'a' %dprec 1;",
            0,
            "`%dprec` has no effect without `%glr-parser`",
            ":3:8",
        ),
        (
            "%%\ns: 'a'\n | missing;",
            1,
            "`missing` is not a token and has no rules",
            ":3:4",
        ),
        ("%%\ns: 'a' { if (x) {\n};", 1, "no `}` closes this", ":2:8"),
        (
            "%%\ns: list('a');",
            1,
            "rules with parameters are not supported",
            ":2:8",
        ),
        ("%token A\n%%\nA: 'a';", 1, "`A` is a token", ":3:1"),
        (
            "%left A\n%right A\n%%\ns: A;",
            1,
            "precedence twice",
            ":2:8",
        ),
        (
            "%token A\ns: A;",
            1,
            "rules go after a line with `%%`",
            ":2:1",
        ),
    ] {
        lexparse(&["check", "-", "--format", "yacc"], grammar).says(status, &[message, place]);
    }
}

#[test]
fn text_goes_through_the_flex_lexer() {
    let trace = |text| lexparse(&["trace", SCRIPT_Y, "--lexer", SCRIPT_L], text);
    assert!(
        trace("IF (x <= 1..2) echo \"a\"; /* ; */")
            .err
            .contains("unexpected `..`")
    );
    assert!(
        trace("IF (x <= 1) echo \"a\"; /* ; */")
            .ok()
            .contains("└─ NAME \"x\"")
    );
    trace("x = 1;\ny = @;").says(1, &["`@` is not allowed here", "<stdin>:2:5"]);
    trace("x = 1; /* x").says(1, &["the input ends inside", "<stdin>:1:8"]);
    lexparse(
        &[
            "trace",
            SCRIPT_Y,
            "--lexer",
            SCRIPT_L,
            "--tokens",
            "NAME = NUMBER ;",
        ],
        "",
    )
    .ok();
}

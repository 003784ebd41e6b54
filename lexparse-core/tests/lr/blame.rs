//! Without `glr`, a conflict is reported once, where it was caused, and as what it is.

use lexparse_core::analyse;
use lexparse_core::conflict::Dialect;
use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::id::Id;
use lexparse_core::lr::Algorithm;

use crate::notation::grammar;

fn errors(text: &str) -> Vec<Diagnostic> {
    analyse(&grammar(text), Algorithm::Ielr, Dialect::Rust).diagnostics
}

/// Java's expressions with a rule for each level, and `more` alternatives of `Cast`.
fn expressions(more: &str, lambda: &str) -> String {
    let levels = [
        "or", "and", "bar", "^", "&", "== !=", "< > <=", "<< >>", "+ -", "* /",
    ];
    let level = |(n, operators): (usize, &&str)| {
        let binary = operators
            .split(' ')
            .map(|it| format!("| L{n} {it} L{} ", n + 1));
        format!("L{n} -> L{} {} ; ", n + 1, binary.collect::<String>())
    };
    let levels: String = levels.iter().enumerate().map(level).collect();
    format!(
        "E -> Lambda | C | n = E ; {lambda} ; C -> L0 | L0 ? E : C ; {levels} \
         L10 -> - L10 | Cast | P ; P -> n | ( E ) | P . n ; Cast -> ( T ) L10 {more} ; T -> int | T [ ]"
    )
}

#[test]
fn the_conflicts_of_one_alternative_are_one_error_on_it() {
    for lambda in [
        "Lambda -> n => E",
        "Lambda -> n => E | n => { }",
        "Lambda -> n => Body | ( ) => Body ; Body -> E | { }",
    ] {
        assert_eq!(errors(&expressions("", lambda)), []);
        let text = expressions("| ( T ) Lambda", lambda);
        let [error] = &errors(&text)[..] else {
            panic!("{:#?}", errors(&text));
        };
        let words = text.split_whitespace().skip(error.location.index());
        assert!(words.take(4).eq(["(", "T", ")", "Lambda"]), "{error:#?}");
        assert!(error.help.as_ref().unwrap().contains("algorithm glr;"));
    }
}

#[test]
fn another_cause_keeps_its_own_error() {
    let expressions = expressions("| ( T ) Lambda", "Lambda -> n => E");
    let errors = errors(&format!("S -> E end | if S | if S else S ; {expressions}"));
    assert_eq!(errors.len(), 2);
    assert!(errors[0].message.contains("`else`"));
}

#[test]
fn one_input_for_both_readings_is_called_an_ambiguity() {
    // The chains are too long for the search that unifies two derivations.
    let chain = |name| {
        let link = move |n| {
            format!(
                "{name}{n} -> {name}{0} | {name}{0} k{n} | k{n} {name}{0} ; ",
                n + 1
            )
        };
        (0..60).map(link).collect::<String>() + &format!("{name}60 -> x ; ")
    };
    let errors = errors(&format!(
        "S -> A y A0 | B y B0 ; A -> a ; B -> a ; {}{}",
        chain("A"),
        chain("B")
    ));
    let error = errors.iter().find(|it| it.message.contains("`y`")).unwrap();
    assert!(error.message.ends_with("the grammar is ambiguous"));
    assert_eq!(error.notes[1].trim(), "a • y x");
}

#[test]
fn glr_is_suggested_just_where_no_fix_is_known() {
    let suggests = |text| {
        errors(text)[0]
            .help
            .as_ref()
            .unwrap()
            .contains("`algorithm glr;`")
    };
    assert!(suggests(
        "E -> n | ( E+ ) | ( n+ ) => E ; E+ -> E | E+ , E ; n+ -> n | n+ , n"
    ));
    assert!(!suggests("S -> A : x | B : y ; A -> n ; B -> n"));
    assert!(!suggests("E -> E + E | n"));
}

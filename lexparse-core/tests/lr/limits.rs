//! Large and hostile grammars get a bounded answer, on a small stack.

use lexparse_core::analyse;
use lexparse_core::conflict::{Dialect, REPORT_LIMIT};
use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::lr::Algorithm;

use crate::notation::grammar;

fn errors(text: &str, algorithm: Algorithm) -> Vec<Diagnostic> {
    let grammar = grammar(text);
    let analyse = move || analyse(&grammar, algorithm, Dialect::Rust).diagnostics;
    let thread = std::thread::Builder::new()
        .stack_size(128 << 10)
        .spawn(analyse);
    thread.unwrap().join().unwrap()
}

fn repeat(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

#[test]
fn a_conflict_under_a_long_chain_of_rules_is_explained() {
    let chain = repeat(1500, |n| format!("R{n} -> R{} ; ", n + 1));
    let errors = errors(
        &format!("S -> R0 x y | a x z ; {chain} R1500 -> a"),
        Algorithm::Ielr,
    );
    assert_eq!(errors.len(), 1);
    assert!(errors[0].notes.concat().contains("`a • x y`"));
}

#[test]
fn an_example_that_doubles_with_each_rule_is_not_spelled_out() {
    let doubling = repeat(80, |n| {
        format!("R{n} -> R{0} R{0} ; N{n} -> N{0} N{0} ; ", n + 1)
    });
    let errors = errors(
        &format!("S -> R0 E N0 z ; E -> E + E | n ; {doubling} R80 -> a ; N80 ->"),
        Algorithm::Ielr,
    );
    assert_eq!(errors[0].notes[1].trim(), "R0 n + n • + n z");
}

#[test]
fn hundreds_of_operators_without_precedence_are_one_error() {
    let operators = repeat(150, |n| format!("| E op{n} E "));
    assert_eq!(
        errors(&format!("E -> n {operators}"), Algorithm::Ielr).len(),
        1
    );
}

#[test]
fn hundreds_of_operators_with_precedence_build() {
    let (levels, operators) = (
        repeat(150, |n| format!("left op{n} ; ")),
        repeat(150, |n| format!("| E op{n} E ")),
    );
    assert_eq!(
        errors(&format!("{levels} E -> n {operators}"), Algorithm::Ielr),
        []
    );
}

#[test]
fn causes_past_the_limit_are_counted() {
    let start = repeat(100, |n| format!("| k{n} A{n} y | k{n} B{n} z "));
    let lists = repeat(100, |n| {
        format!("A{n} -> a | A{n} , a ; B{n} -> a , | a , B{n} ; ")
    });
    let errors = errors(&format!("S -> x {start} ; {lists}"), Algorithm::Ielr);
    assert_eq!(errors.len(), REPORT_LIMIT + 1);
    assert!(
        errors[REPORT_LIMIT]
            .message
            .contains(&format!("{} more causes", 100 - REPORT_LIMIT))
    );
}

#[test]
fn an_automaton_past_the_state_limit_is_refused() {
    // Canonical LR(1) has a state for each set of closers that may follow.
    let brackets = repeat(17, |n| format!("| open{n} E C{n} "));
    let closers = repeat(17, |n| format!("C{n} -> close{n} | ; "));
    let errors = errors(&format!("E -> x {brackets} ; {closers}"), Algorithm::Lr1);
    assert_eq!(errors.len(), 1);
    assert!(errors[0].message.contains("limit of 100000 states"));
}

#[test]
fn a_grammar_too_tangled_to_split_still_gets_its_conflicts() {
    let rule = |n: usize| {
        let [a, b, c] = [7, 11, 13].map(|factor| (n * n * factor + n / 3) % 40);
        let [x, y, z] = [n % 9, a % 9, c % 9].map(|terminal| format!("t{terminal}"));
        let next = (n + 1) % 40;
        format!(
            "R{n} -> {x} | {y} R{next} | R{a} R{b} {z} | {z} R{c} R{a} | R{c} {x} | {x} R{b} ; "
        )
    };
    let analysis = analyse(&grammar(&repeat(40, rule)), Algorithm::Ielr, Dialect::Rust);
    assert!(analysis.table.is_none());
    assert!(
        analysis.diagnostics[0]
            .message
            .contains("/reduce conflict on")
    );
}

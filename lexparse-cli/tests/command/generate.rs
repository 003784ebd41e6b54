//! Generated sentences are in the language, bounded, repeatable and covering.

use std::collections::BTreeSet;

use crate::random::Grammar;
use crate::support::{EXPRESSIONS, SCRIPT_L, SCRIPT_Y, lexparse, strings};

#[test]
fn sentences_of_random_grammars_are_in_the_language_and_within_the_bound() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..80 {
        let grammar = Grammar::random(&mut rng);
        let (language, run) = (
            grammar.sentences(5),
            lexparse(
                &["generate", "-", "--max-tokens", "5", "-n", "30"],
                grammar.bnf(),
            )
            .ok(),
        );
        assert_eq!(run.lines().count(), 30);
        for sentence in run.lines() {
            assert!(
                language.contains(&sentence.replace(' ', "")),
                "{sentence:?}: {grammar:?}"
            );
        }
    }
}

#[test]
fn the_seed_decides_the_sentences() {
    let sentences =
        |seed| lexparse(&["generate", "-", "--seed", seed, "-n", "20"], EXPRESSIONS).ok();
    assert_eq!(sentences("7"), sentences("7"));
    assert_ne!(sentences("7"), sentences("8"));
    assert!(sentences("7").lines().collect::<BTreeSet<_>>().len() > 12);
}

#[test]
fn with_a_lexer_the_text_parses_and_covers_all_but_the_error_production() {
    let json =
        |args: &[&str]| lexparse(&[args, &["--lexer", SCRIPT_L, "--json"]].concat(), "").json();
    let (cover, random) = (
        json(&["generate", SCRIPT_Y, "--cover"]),
        json(&["generate", SCRIPT_Y]),
    );
    assert_eq!(strings(&cover["uncovered"]), ["statement -> error ';'"]);
    let derivation = |sentence| {
        strings(&json(&["trace", SCRIPT_Y, sentence])["derivation"])
            .into_iter()
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    let used: BTreeSet<_> = strings(&cover["sentences"])
        .into_iter()
        .flat_map(derivation)
        .collect();
    assert_eq!(json(&["check", SCRIPT_Y])["productions"], used.len() + 1);
    assert!(
        strings(&random["sentences"])
            .into_iter()
            .flat_map(derivation)
            .count()
            > 40
    );
}

#[test]
fn what_precedence_forbids_is_not_generated() {
    let sentences = lexparse(
        &["generate", "-", "-n", "40"],
        "%nonassoc <\nE -> E < E | x",
    )
    .ok();
    assert_eq!(
        sentences.lines().collect::<BTreeSet<_>>(),
        BTreeSet::from(["x", "x < x"])
    );
}

#[test]
fn impossible_requests_are_refused() {
    lexparse(&["generate", "-", "--max-tokens", "2"], "S -> a b c")
        .says(2, &["the shortest sentence has 3 tokens"]);
    lexparse(&["generate", "-"], "S -> a S").says(1, &["no sentence"]);
    let doubling: String = (0..60)
        .map(|n| format!("A{n} -> A{0} A{0}\n", n + 1))
        .collect();
    lexparse(&["generate", "-"], format!("{doubling}A60 -> a"))
        .says(1, &["limit of 100000 tokens"]);
    assert_eq!(
        lexparse(&["generate", "-", "-n", "1"], format!("{doubling}A60 -> ε")).ok(),
        "\n"
    );
}

//! Seeded random grammars, as text in the tests' notation. `PROPTEST_CASES` asks for more.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

const RULES: [&str; 5] = ["S", "A", "B", "C", "D"];
const TERMINALS: [&str; 4] = ["a", "b", "c", "d"];

/// Which annotations a grammar may have.
#[derive(Clone, Copy, PartialEq)]
pub enum Annotations {
    None,
    Precedence,
    PrecedenceAndPreference,
}

/// The same `cases` grammars on every run.
pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1965),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// A small grammar. Half use the same rules in several contexts, which is where merging does harm.
pub fn grammars(annotations: Annotations) -> impl Strategy<Value = String> {
    let mut suffixes = vec![""; 8];
    if annotations != Annotations::None {
        suffixes.push("%prec P");
    }
    if annotations == Annotations::PrecedenceAndPreference {
        suffixes.extend(["%shift", "%reduce", "%reduce"]);
    }
    let alternatives = move |symbols: Vec<&'static str>, longest| {
        let alternative = (vec(select(symbols), 0..=longest), select(suffixes.clone()));
        let alternative =
            alternative.prop_map(|(symbols, suffix)| format!("{} {suffix}", symbols.join(" ")));
        vec(alternative, 1..=3).prop_map(|alternatives| alternatives.join(" | "))
    };
    let free = (2..=5usize).prop_flat_map({
        let alternatives = alternatives.clone();
        move |rules| {
            vec(
                alternatives([&TERMINALS, &TERMINALS[..2], &RULES[..rules]].concat(), 4),
                rules,
            )
        }
    });
    let context = (
        select(&TERMINALS[..]),
        select(&RULES[1..]),
        select(&["a", "b", "c", "d", ""][..]),
    );
    let contexts = vec(context.prop_map(|(a, b, c)| format!("{a} {b} {c}")), 2..=6);
    let inner = vec(alternatives(vec!["a", "a", "a", "b", "B", "C", "D"], 2), 4);
    let layered = (contexts, inner)
        .prop_map(|(contexts, inner)| [vec![contexts.join(" | ")], inner].concat());
    let keywords = vec(select(&["left", "right", "nonassoc", "precedence"][..]), 3);
    (prop_oneof![free, layered], keywords, vec(0..4usize, 4)).prop_map(
        move |(rules, keywords, levels)| {
            let mut text = String::new();
            for (level, keyword) in keywords
                .iter()
                .enumerate()
                .filter(|_| annotations != Annotations::None)
            {
                let members = TERMINALS
                    .iter()
                    .zip(&levels)
                    .filter(|member| *member.1 == level);
                let members: Vec<_> = members.map(|member| *member.0).collect();
                text += &format!(
                    "{keyword} {} {} ; ",
                    ["O", "P", "Q"][level],
                    members.join(" ")
                );
            }
            for (name, body) in RULES.iter().zip(rules) {
                text += &format!("{name} -> {body} ; ");
            }
            text
        },
    )
}

//! Transforms keep the language, and do what they are for.

use std::collections::BTreeSet;

use crate::random::Grammar;
use crate::support::{SCRIPT_Y, lexparse};

fn is_left_recursive(grammar: &Grammar) -> bool {
    let mut nullable = BTreeSet::new();
    for (name, bodies) in grammar.0.iter().cycle().take(grammar.0.len().pow(2)) {
        nullable.extend(
            bodies
                .iter()
                .any(|body| body.iter().all(|symbol| nullable.contains(symbol)))
                .then_some(name),
        );
    }
    grammar.0.iter().any(|(start, _)| {
        let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
        while let Some(rule) = pending.pop() {
            for body in grammar
                .0
                .iter()
                .filter(|(name, _)| name == rule)
                .flat_map(|(_, bodies)| bodies)
            {
                let empty = body
                    .iter()
                    .take_while(|symbol| nullable.contains(symbol))
                    .count();
                pending.extend(
                    body.iter()
                        .take(empty + 1)
                        .filter(|&symbol| seen.insert(symbol)),
                );
            }
        }
        seen.contains(start)
    })
}

fn is_factored(grammar: &Grammar) -> bool {
    grammar.0.iter().all(|(_, bodies)| {
        bodies
            .iter()
            .map(|body| body.first())
            .collect::<BTreeSet<_>>()
            .len()
            == bodies.len()
    })
}

#[test]
fn random_grammars_keep_their_short_sentences() {
    let (mut rng, mut recursive) = (fastrand::Rng::with_seed(2), 0);
    for _ in 0..150 {
        let grammar = Grammar::random(&mut rng);
        recursive += usize::from(is_left_recursive(&grammar));
        for flags in [&["--left-recursion"][..], &["--left-factor"], &[]] {
            let text = lexparse(&[&["transform", "-"], flags].concat(), grammar.bnf()).ok();
            let (result, context) = (
                Grammar::from_bnf(&text),
                format!("{flags:?}\n{}\n{text}", grammar.bnf()),
            );
            assert_eq!(result.sentences(4), grammar.sentences(4), "{context}");
            assert!(
                flags == ["--left-factor"] || !is_left_recursive(&result),
                "{context}"
            );
            assert!(
                flags == ["--left-recursion"] || is_factored(&result),
                "{context}"
            );
        }
    }
    assert!(
        recursive > 50,
        "only {recursive} grammars were left-recursive"
    );
}

#[test]
fn odd_names_read_back() {
    let result = lexparse(
        &["transform", "-", "--left-factor"],
        r#"%% s: '|' ';' "->" '\'' '\\' '#' "s" "two words" {} x.y; x.y: '"';"#,
    )
    .ok();
    let json = lexparse(&["check", "-", "--json", "--format", "bnf"], &result).json();
    assert_eq!(
        [&json["terminals"], &json["productions"]],
        [9, 3],
        "{result}"
    );
    lexparse(&["transform", SCRIPT_Y], "").says(0, &["no precedence"]);
}

#[test]
fn a_result_that_explodes_is_refused() {
    let rules: String = (0..40)
        .map(|n| format!("A{} -> A{n} a | A{n} b\n", n + 1))
        .collect();
    lexparse(&["transform", "-"], format!("A0 -> A40 c | c\n{rules}"))
        .says(1, &["past the limit of 1000000 symbols"]);
}

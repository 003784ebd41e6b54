//! The engine on many more random GLR grammars than could be compiled, against the same chart.

#[path = "../../../tests/glr/random/batch/mod.rs"]
mod batch;

use serde_json::Value;

use self::batch::grammars::RandomGrammar;
use self::batch::oracle::{best_reading, expected_after};
use crate::support::{Folder, lexparse, strings};

const LEXER: &str =
    r#"#[derive(Lexer)] enum Token { #[token("a")] A, #[token("b")] B, #[token("c")] C }"#;

/// The tree below `node`, as [`batch::without_alternatives`] has it.
fn written(nodes: &Value, node: &Value) -> String {
    let Some(children) = node["children"].as_array() else {
        return node["text"].as_str().unwrap().to_owned();
    };
    let child = |index: &Value| {
        format!(
            " {}",
            written(nodes, &nodes[index.as_u64().unwrap() as usize])
        )
    };
    format!(
        "<{}{}>",
        &node["name"].as_str().unwrap()[1..],
        children.iter().map(child).collect::<String>()
    )
}

#[test]
fn acceptance_expected_sets_and_trees_are_those_of_the_chart() {
    let count = std::env::var("GLR_GRAMMARS").map_or(100, |it| it.parse().unwrap());
    let (folder, mut seen) = (Folder::new(), [0; 3]);
    for (seed, grammar) in RandomGrammar::forking().skip(100).take(count) {
        let source = format!("{LEXER} grammar! {{ {} }}", grammar.source("P"));
        let (file, inputs) = (
            folder.file("p.rs", &source),
            batch::inputs(seed, &grammar, 15),
        );
        let paths: Vec<_> = inputs
            .iter()
            .map(|text| folder.file(&format!("_{text}"), text))
            .collect();
        let mut args = vec!["parse", &file, "--json", "--tree"];
        args.extend(paths.iter().map(String::as_str));
        let json = lexparse(&args, "").json();
        for (text, found) in inputs.iter().zip(json["files"].as_array().unwrap()) {
            let case = format!("{text:?} in {source}: {}", found["errors"]);
            let is_tie = |error: &&Value| error["message"].as_str().unwrap().contains("ambiguous");
            let (ties, errors): (Vec<_>, Vec<_>) =
                found["errors"].as_array().unwrap().iter().partition(is_tie);
            let span = |error: &Value| {
                error["start"].as_u64().unwrap() as usize..error["end"].as_u64().unwrap() as usize
            };
            let Some(best) = best_reading(&grammar, text) else {
                let at = batch::longest_viable_prefix(&grammar, text);
                assert_eq!(
                    strings(&errors[0]["expected"]),
                    expected_after(&grammar, &text[..at]),
                    "{case}"
                );
                seen[0] += 1;
                continue;
            };
            assert!(errors.is_empty(), "{case}");
            assert_eq!(
                ties.is_empty(),
                best.ties.is_empty() || grammar.first_wins,
                "{case}"
            );
            assert!(
                ties.iter().all(|tie| best.ties.contains(&span(tie))),
                "{case}"
            );
            assert_eq!(
                written(&found["tree"], &found["tree"][0]),
                batch::without_alternatives(&best.tree),
                "{case}"
            );
            seen[1 + usize::from(best.ties.is_empty())] += 1;
        }
    }
    assert!(seen.iter().all(|&it| it > count / 2), "{seen:?}");
}

//! Calls as users' scripts make them: every command, flag, exit status and JSON key.
//!
//! They stand for scripts that already exist elsewhere: add to them, but never edit one to make it
//! pass. They assert what the manual promises, and not the wording or layout of text for people.

use std::fs::{self, File};
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

const RUST: &str = r#"
#[derive(Lexer)]
#[lexer(skip = " ")]
enum Token { #[token("+")] Plus, #[regex("[0-9]+")] Int }
grammar! { parser Sum; tokens Token; pub sum { sum "+" Int, Int } }
grammar! { parser Sign; tokens Token; pub sign { "+" Int } }
"#;

const FILES: [(&str, &str); 10] = [
    ("sum.bnf", "E -> E + T | T; T -> id"),
    ("ambiguous.bnf", "E -> E + E | id"),
    ("list.bnf", "S -> a S | ε"),
    ("prefix.bnf", "S -> a b | a c"),
    (
        "sum.y",
        "%token NUM PLUS\n%left PLUS\n%%\ne: e PLUS e | NUM ;\n",
    ),
    ("broken.y", "%%\ne: missing ;\n"),
    (
        "sum.l",
        "%%\n[0-9]+ return NUM;\n\"+\" return PLUS;\n\" \" ;\n",
    ),
    ("two.rs", RUST),
    ("sum.txt", "id + id"),
    ("empty.txt", ""),
];

/// A folder that holds `FILES`, in which commands run.
struct Shell(TempDir);

impl Shell {
    fn new() -> Self {
        let folder = TempDir::new().unwrap();
        for (name, content) in FILES {
            fs::write(folder.path().join(name), content).unwrap();
        }
        Self(folder)
    }

    /// Runs `line`, which may end in `< FILE`, checks its status, and gives its standard output.
    #[track_caller]
    fn run(&self, status: i32, line: &str) -> String {
        let (arguments, input) = line.split_once(" < ").unwrap_or((line, "empty.txt"));
        let output = Command::new(env!("CARGO_BIN_EXE_lexparse"))
            .args(arguments.split_whitespace())
            .current_dir(&self.0)
            .env_remove("CLICOLOR_FORCE")
            .stdin(File::open(self.0.path().join(input)).unwrap())
            .output()
            .unwrap();
        let messages = String::from_utf8_lossy(&output.stderr);
        assert_eq!(output.status.code(), Some(status), "{line}: {messages}");
        assert!(
            status != 2 || (output.stdout.is_empty() && !messages.is_empty()),
            "{line}"
        );
        String::from_utf8(output.stdout).unwrap()
    }

    #[track_caller]
    fn json(&self, status: i32, line: &str) -> Value {
        serde_json::from_str(&self.run(status, &line.replacen(' ', " --json ", 1))).unwrap()
    }
}

/// Whether `actual` is `expected`, but for the keys that later versions may add.
fn covers(actual: &Value, expected: &Value) -> bool {
    match (actual, expected) {
        (Value::Object(actual), Value::Object(expected)) => expected
            .iter()
            .all(|(key, value)| actual.get(key).is_some_and(|it| covers(it, value))),
        (Value::Array(actual), Value::Array(expected)) => {
            actual.len() == expected.len() && actual.iter().zip(expected).all(|(a, b)| covers(a, b))
        }
        _ => actual == expected,
    }
}

#[track_caller]
fn assert_covers(actual: &Value, expected: Value) {
    assert!(
        covers(actual, &expected),
        "{actual:#}\ndoes not cover\n{expected:#}"
    );
}

fn items(array: &Value) -> impl Iterator<Item = &Value> {
    array.as_array().unwrap().iter()
}

#[track_caller]
fn assert_problem(problem: &Value) {
    assert_eq!(problem["severity"], "error");
    assert!(problem["message"].is_string() && problem["file"].is_string());
    assert!(problem["line"].is_u64() && problem["column"].is_u64());
    assert!(problem["related"].is_array() && items(&problem["notes"]).all(Value::is_string));
    assert!(
        problem
            .get("help")
            .is_some_and(|it| it.is_string() || it.is_null())
    );
}

#[test]
fn every_command_has_help_and_refuses_a_bad_call() {
    let shell = Shell::new();
    assert!(
        shell
            .run(0, "--version")
            .contains(env!("CARGO_PKG_VERSION"))
    );
    let help = shell.run(0, "--help");
    for command in "check sets table trace graph report transform generate import".split(' ') {
        assert!(help.contains(command));
        let help = shell.run(0, &format!("{command} --help"));
        for flag in ["--lexer", "--format", "--name", "--start"] {
            assert!(help.contains(flag), "{command} {flag}");
        }
        shell.run(2, &format!("{command} absent.y"));
        shell.run(2, &format!("{command} sum.y --no-such-flag"));
        shell.run(1, &format!("{command} broken.y"));
    }
    shell.run(2, "no-such-command");
    shell.run(2, "report sum.bnf --output absent/page.html");
}

#[test]
fn files_are_read_in_every_notation() {
    let shell = Shell::new();
    for (line, productions) in [
        ("check - < sum.bnf", 3),
        ("check - --format bnf < sum.bnf", 3),
        ("check - --format yacc < sum.y", 2),
        ("check - --format rust --name Sum < two.rs", 2),
        ("check two.rs --name Sign", 1),
    ] {
        assert_eq!(shell.json(0, line)["productions"], productions, "{line}");
    }
    let lexer = shell.json(0, "check - --format flex < sum.l");
    assert_covers(
        &lexer,
        json!({"ok": true, "states": null, "algorithm": null}),
    );
    assert!(lexer["lexer"]["patterns"].is_u64() && lexer["lexer"]["states"].is_u64());
    shell.run(0, "trace two.rs --name Sum 1+2");
    shell.run(0, "trace sum.bnf --start T id");
    shell.run(1, "trace sum.bnf --start T id+id");
}

#[test]
fn lalrpop_antlr_and_ebnf_are_read_by_extension_or_by_format() {
    let folder = tempfile::TempDir::new().unwrap();
    for (format, extension, text) in [
        ("lalrpop", "lalrpop", r#"grammar; pub S = "a" "b"?;"#),
        ("antlr", "g4", "grammar G; s: 'a' 'b'? EOF;"),
        ("ebnf", "ebnf", "s = 'a', ['b'];"),
    ] {
        for (extension, flags) in [(extension, &[][..]), ("txt", &["--format", format])] {
            let path = folder.path().join("grammar").with_extension(extension);
            std::fs::write(&path, text).unwrap();
            let mut command = Command::new(env!("CARGO_BIN_EXE_lexparse"));
            let output = command
                .args(["check", "--json"])
                .arg(path)
                .args(flags)
                .output()
                .unwrap();
            let json = serde_json::from_slice(&output.stdout).unwrap();
            assert_covers(&json, json!({"ok": true, "productions": 2}));
        }
    }
}

#[test]
fn check_counts_and_classifies() {
    let shell = Shell::new();
    assert!(!shell.run(0, "check sum.bnf").is_empty());
    assert_covers(
        &shell.json(0, "check sum.bnf"),
        json!({
            "ok": true, "algorithm": "ielr", "terminals": 2, "rules": 2, "productions": 3,
            "states": 6, "shift_reduce": 0, "reduce_reduce": 0, "conflicts": 0,
            "lexer": null, "classes": null, "diagnostics": [],
        }),
    );
    assert_covers(
        &shell.json(0, "check list.bnf --classify")["classes"],
        json!({"ll1": true, "lr0": false, "slr": true, "lalr": true, "lr1": true}),
    );
    assert_eq!(shell.json(0, "check sum.y")["algorithm"], "lalr");
    for algorithm in ["lr0", "slr", "lalr", "ielr", "lr1"] {
        let check = shell.json(0, &format!("check prefix.bnf --algorithm {algorithm}"));
        assert_eq!(check["algorithm"], algorithm);
    }
    assert_eq!(shell.json(1, "check prefix.bnf -a ll1")["conflicts"], 1);
}

#[test]
fn check_reports_faults_as_problems() {
    let shell = Shell::new();
    shell.run(1, "check ambiguous.bnf");
    let check = shell.json(1, "check ambiguous.bnf");
    assert_covers(
        &check,
        json!({"ok": false, "shift_reduce": 1, "reduce_reduce": 0, "conflicts": 1}),
    );
    assert_problem(&check["diagnostics"][0]);

    let check = shell.json(1, "check broken.y");
    assert_eq!(check["ok"], false);
    assert_covers(
        &check["diagnostics"][0],
        json!({"file": "broken.y", "line": 2, "column": 4}),
    );

    fs::write(
        shell.0.path().join("twins.bnf"),
        "S -> A | B\nA -> x\nB -> x",
    )
    .unwrap();
    let check = shell.json(1, "check twins.bnf");
    assert_eq!(check["reduce_reduce"], 1);
    let related = &check["diagnostics"][0]["related"][0];
    assert_covers(related, json!({"file": "twins.bnf", "column": 6}));
    assert!(related["message"].is_string() && related["line"].is_u64());
}

#[test]
fn sets_lists_each_rule() {
    let shell = Shell::new();
    assert!(shell.run(0, "sets ambiguous.bnf").contains("id"));
    assert_covers(
        &shell.json(0, "sets list.bnf"),
        json!({"rules": [{"name": "S", "nullable": true, "first": ["a"], "follow": ["$"]}]}),
    );
}

#[test]
fn table_gives_states_or_cells() {
    let shell = Shell::new();
    assert!(shell.run(0, "table ambiguous.bnf").contains("id"));
    let has = |table: &Value, key: &str, expected: Value| {
        items(&table["states"])
            .flat_map(|it| items(&it[key]))
            .any(|it| covers(it, &expected))
    };
    let table = shell.json(0, "table ambiguous.bnf --algorithm lalr");
    assert_eq!(table["algorithm"], "lalr");
    assert_covers(
        &table["productions"][0],
        json!({"rule": "E", "symbols": ["E", "+", "E"]}),
    );
    assert!(has(
        &table,
        "kernel",
        json!({"production": 1, "dot": 1, "lookahead": ["+", "$"]})
    ));
    assert!(has(
        &table,
        "actions",
        json!({"terminal": "$", "action": "reduce", "production": 1})
    ));
    assert!(has(
        &table,
        "actions",
        json!({"terminal": "+", "action": "shift", "conflicts": [0]})
    ));
    assert!(has(
        &table,
        "actions",
        json!({"terminal": "$", "action": "accept"})
    ));
    let start = &table["states"][0];
    assert_covers(
        start,
        json!({"state": 0, "actions": [{"terminal": "id"}], "gotos": [{"rule": "E"}]}),
    );
    assert!(start["actions"][0]["state"].is_u64() && start["gotos"][0]["state"].is_u64());
    assert!(has(
        &shell.json(0, "table sum.y"),
        "actions",
        json!({"decided_by": "associativity"})
    ));
    assert_covers(
        &shell.json(0, "table sum.bnf --state 1 --state 2")["states"],
        json!([{"state": 1}, {"state": 2}]),
    );

    let table = shell.json(0, "table prefix.bnf -a ll1");
    assert_covers(
        &table,
        json!({"algorithm": "ll1", "cells": [{"rule": "S", "terminal": "a", "productions": [0, 1]}]}),
    );
    assert_eq!(table["productions"][1]["symbols"], json!(["a", "c"]));
}

#[test]
fn trace_gives_tokens_steps_and_a_tree() {
    let shell = Shell::new();
    let tokens = json!([{"terminal": "NUM", "text": "12", "start": 0, "end": 2}]);
    let trace = shell.json(0, "trace sum.y --lexer sum.l 12");
    assert_covers(
        &trace,
        json!({
            "accepted": true, "error": null, "tokens": tokens, "derivation": ["e -> NUM"],
            "steps": [
                {"action": "shift", "position": 0, "production": null, "stack": "0"},
                {"action": "reduce", "position": 1, "production": "e -> NUM"},
                {"action": "accept"},
            ],
            "tree": [{"symbol": "e", "children": [1]}, {"symbol": "NUM", "token": 0}],
        }),
    );
    assert_covers(
        &shell.json(0, "trace sum.l 12"),
        json!({"accepted": true, "tokens": tokens, "error": null}),
    );

    let refused = shell.json(1, "trace sum.bnf id+");
    assert_covers(
        &refused,
        json!({"accepted": false, "tree": null, "derivation": null}),
    );
    assert_problem(&refused["error"]);
}

#[test]
fn trace_takes_its_text_in_every_way_and_parses_with_every_algorithm() {
    let shell = Shell::new();
    let trace = shell.run(0, "trace sum.bnf < sum.txt");
    assert_eq!(shell.run(0, "trace sum.bnf --input sum.txt"), trace);
    assert_eq!(shell.run(0, "trace sum.bnf -i sum.txt"), trace);
    shell.run(0, "trace sum.y --lexer sum.l --tokens NUM");
    shell.run(1, "trace sum.bnf id+id --max-steps 2");
    for algorithm in ["lr0", "slr", "lalr", "ielr", "lr1", "ll1", "descent"] {
        let trace = shell.json(0, &format!("trace list.bnf a --algorithm {algorithm}"));
        assert_eq!(trace["tree"][0]["symbol"], "S");
    }
}

#[test]
fn graph_draws_every_kind() {
    let shell = Shell::new();
    for arguments in [
        "sum.bnf",
        "sum.bnf --kind lr --algorithm lr0",
        "sum.bnf --kind tree --input sum.txt",
        "sum.y --lexer sum.l --tokens NUM",
        "sum.l --kind nfa",
        "sum.l --kind dfa",
        "sum.l -k min-dfa",
    ] {
        assert!(
            shell
                .run(0, &format!("graph {arguments}"))
                .contains("digraph"),
            "{arguments}"
        );
    }
    assert_eq!(
        shell.run(0, "graph sum.bnf id"),
        shell.run(0, "graph sum.bnf id --kind tree")
    );
    shell.run(1, "graph sum.bnf --max-nodes 2");
    shell.run(1, "graph sum.bnf id+id --max-steps 2");
}

#[test]
fn output_goes_to_a_file_on_request() {
    let shell = Shell::new();
    for (line, part) in [
        ("graph sum.bnf", "digraph"),
        ("report ambiguous.bnf --algorithm lalr", "<html"),
        ("transform sum.bnf", "->"),
        ("import sum.y", "grammar!"),
    ] {
        let printed = shell.run(0, line);
        assert!(printed.contains(part), "{line}");
        for flag in ["--output", "-o"] {
            let path = shell.0.path().join("out");
            shell.run(0, &format!("{line} {flag} out"));
            assert_eq!(fs::read_to_string(&path).unwrap(), printed);
            fs::remove_file(path).unwrap();
        }
    }
}

#[test]
fn transform_makes_grammars_ll1() {
    let shell = Shell::new();
    for (arguments, status) in [
        ("sum.bnf", 0),
        ("sum.bnf --left-recursion", 0),
        ("sum.bnf --left-factor", 1),
        ("prefix.bnf", 0),
        ("prefix.bnf --left-factor", 0),
        ("prefix.bnf --left-recursion", 1),
    ] {
        shell.run(0, &format!("transform {arguments} -o out.bnf"));
        shell.run(status, "check out.bnf -a ll1");
    }
}

#[test]
fn generate_repeats_itself_for_a_seed() {
    let shell = Shell::new();
    let sentences = |line| -> Vec<String> {
        serde_json::from_value(shell.json(0, line)["sentences"].take()).unwrap()
    };
    let short = sentences("generate sum.bnf --count 5 --seed 7 --max-tokens 3");
    assert_eq!(short.len(), 5);
    assert!(short.iter().all(|it| it == "id" || it == "id + id"));
    let printed = shell.run(0, "generate sum.bnf -n 5 --seed 7 --max-tokens 3");
    assert!(printed.lines().eq(&short));

    assert!(!sentences("generate sum.y --lexer sum.l")[0].contains("NUM"));
    assert!(sentences("generate sum.y --lexer sum.l --tokens")[0].contains("NUM"));
    assert!(sentences("generate sum.bnf --cover").concat().contains('+'));
    assert_eq!(
        shell.json(0, "generate sum.bnf --cover")["uncovered"],
        json!([])
    );
}

#[test]
fn import_writes_rust_with_the_same_language() {
    let shell = Shell::new();
    shell.run(0, "import sum.y --lexer sum.l -o sum.rs");
    shell.run(0, "trace sum.rs --name Grammar 1+2");
    shell.run(1, "trace sum.rs 1+");
    assert!(shell.run(0, "import sum.l").contains("enum Token"));
    assert!(
        shell
            .run(0, "import sum.l --bytes")
            .contains("utf8 = false")
    );
}

#[test]
fn parse_takes_many_files_and_says_whether_all_are_valid() {
    let shell = Shell::new();
    shell.run(0, "parse sum.bnf sum.txt sum.txt");
    shell.run(
        0,
        "parse sum.bnf - --start E --algorithm lalr --tokens < sum.txt",
    );
    shell.run(1, "parse sum.y --lexer sum.l sum.txt");
    shell.run(2, "parse sum.bnf missing.txt");
    assert!(shell.run(0, "parse sum.bnf sum.txt --tree").contains("id"));

    let json = shell.json(1, "parse sum.bnf sum.txt empty.txt --tree");
    let (good, bad) = (&json["files"][0], &json["files"][1]);
    assert_eq!([&json["ok"], &good["ok"], &bad["ok"]], [false, true, false]);
    assert_eq!(
        (&good["file"], &good["unreadable"]),
        (&json!("sum.txt"), &Value::Null)
    );
    let root =
        json!({"kind": "rule", "name": "E", "start": 0, "end": 7, "children": [1, 2, 3, 4, 5]});
    assert_eq!(
        (&good["tree"][0], &good["tree"][3]["text"]),
        (&root, &json!("+"))
    );
    let error = &bad["errors"][0];
    assert_eq!([&error["start"], &error["end"], &error["line"]], [0, 0, 1]);
    assert_eq!(error["expected"], json!(["`id`"]));
}

#[test]
fn glr_lists_its_forks_and_check_names_the_back_end() {
    let shell = Shell::new();
    let json = shell.json(0, "check ambiguous.bnf --algorithm glr");
    let fork = &json["forks"][0];
    assert_eq!(
        (&json["algorithm"], &fork["shift"]),
        (&json!("glr"), &json!(true))
    );
    assert_eq!(
        [&fork["terminals"], &fork["reductions"]],
        [&json!(["+"]), &json!(["E -> E + E"])]
    );
    assert!(fork["states"][0].is_u64());
    let steps = &shell.json(1, "trace ambiguous.bnf id+id+id -a glr")["steps"];
    assert_eq!(steps[5]["fork"][0]["fails_at"], Value::Null);
    assert!(steps[5]["fork"][0]["action"].is_string());
    assert_eq!(
        shell.json(0, "check two.rs --name Sum")["backend"],
        "direct"
    );
}

//! What holds for every command: exit status, encodings, pipes, limits and help.

use std::io::{Read, Write};

use lexparse_cli::Format;

use crate::support::{EXPRESSIONS, Folder, SCRIPT_L, SCRIPT_Y, command, lexparse};

const COMMANDS: [&str; 9] = [
    "check",
    "sets",
    "table",
    "trace",
    "graph",
    "report",
    "transform",
    "generate",
    "import",
];

#[test]
fn every_command_has_examples_and_the_same_exit_statuses() {
    for name in COMMANDS {
        assert!(
            lexparse(&[name, "--help"], "")
                .ok()
                .contains(&format!("Examples:\n  lexparse {name} "))
        );
        lexparse(&[name, "no-such-file.y"], "").says(2, &["cannot read no-such-file.y"]);
        lexparse(&[name, "-"], "not a grammar").says(1, &["expected a rule"]);
        lexparse(&[name, SCRIPT_Y, "--no-such-flag"], "").says(2, &["--no-such-flag"]);
    }
}

#[test]
fn calls_that_make_no_sense_say_what_to_do() {
    for (args, advice) in [
        (&["check", "-", "-a", "descent"][..], "lexparse trace"),
        (&["graph", "-", "-a", "ll1"], "LR algorithm"),
        (&["graph", "-", "--kind", "nfa"], "--lexer"),
        (&["table", "-", "--state", "12"], "the last is 11"),
        (&["sets", "-", "--start", "X"], "no rule is called `X`"),
        (&["sets", SCRIPT_L], "only a lexer"),
        (&["trace", "-"], "standard input holds the grammar"),
        (
            &["trace", "-", "--input", "id + id"],
            "text goes straight after",
        ),
    ] {
        lexparse(args, EXPRESSIONS).says(2, &[advice]);
    }
    lexparse(&["trace", "-", SCRIPT_L], EXPRESSIONS).says(1, &["--input tests/data/script.l"]);
}

#[test]
fn check_prints_json_even_for_a_broken_file() {
    let run = lexparse(&["check", "-", "--json"], "%%\ns: oops;");
    let (json, problem) = (run.json(), &run.json()["diagnostics"][0]);
    assert_eq!(
        (run.status, &json["ok"], &json["states"]),
        (1, &false.into(), &serde_json::Value::Null)
    );
    assert_eq!([&problem["line"], &problem["column"]], [2, 4]);
}

#[test]
fn encodings_and_line_ends_make_no_difference() {
    let [yacc, flex] = [SCRIPT_Y, SCRIPT_L]
        .map(|path| format!("/* André */\n{}", std::fs::read_to_string(path).unwrap()));
    let wide = |text: &str, unit: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(unit).collect::<Vec<_>>()
    };
    for (format, text) in [
        ("yacc", yacc.as_str()),
        ("flex", &flex),
        ("bnf", "# André\nS -> a S | b\n"),
    ] {
        let import = |bytes: &[u8]| lexparse(&["import", "-", "--format", format], bytes).ok();
        let marked = format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
        let variants = [
            marked.clone().into_bytes(),
            wide(&marked, u16::to_le_bytes),
            wide(&marked, u16::to_be_bytes),
            wide(text, u16::to_le_bytes),
            text.chars().map(|c| c as u8).collect(),
            text.replace('\n', "\r").into_bytes(),
            text.trim_end().into(),
        ];
        for (index, variant) in variants.iter().enumerate() {
            assert_eq!(
                import(variant),
                import(text.as_bytes()),
                "{format}, variant {index}"
            );
        }
    }
    lexparse(&["check", "-"], b"\x7fELF\x02\x01\x01\0\0").says(2, &["not a text file"]);
}

#[test]
fn a_closed_pipe_ends_the_command_quietly() {
    let mut child = command(&["generate", "-", "-n", "1000000000"])
        .spawn()
        .unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(EXPRESSIONS.as_bytes())
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 10])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn colour_is_only_for_a_terminal() {
    let ambiguous = "E -> E E | x";
    assert!(!lexparse(&["check", "-"], ambiguous).err.contains('\x1b'));
    assert!(!lexparse(&["table", "-"], ambiguous).ok().contains('\x1b'));
    let mut forced = command(&["check", "-"]);
    forced.env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR");
    assert!(
        crate::support::feed(forced, ambiguous.as_bytes())
            .err
            .contains('\x1b')
    );
}

#[test]
fn output_replaces_neither_the_input_nor_a_good_file_with_a_failure() {
    let folder = Folder::new();
    let (grammar, old) = (
        folder.file("g.bnf", EXPRESSIONS),
        folder.file("old.bnf", "kept"),
    );
    lexparse(&["transform", &grammar, "-o", &grammar], "").says(2, &["also the input"]);
    lexparse(&["transform", "-", "-o", &old], "S -> S").says(1, &[]);
    assert_eq!(std::fs::read_to_string(&old).unwrap(), "kept");
    assert_eq!(lexparse(&["transform", &grammar, "-o", &old], "").ok(), "");
    assert!(
        std::fs::read_to_string(&old)
            .unwrap()
            .starts_with("E -> T E'\n")
    );
}

#[test]
fn a_file_past_a_size_limit_is_refused() {
    let terminals: String = (0..10_001).map(|n| format!("| t{n} ")).collect();
    lexparse(&["sets", "-"], format!("S -> {terminals}")).says(1, &["limit of 10000"]);
    lexparse(&["sets", "-"], format!("S -> {}", "a ".repeat(1001))).says(1, &["limit of 1000\n"]);
    lexparse(&["check", "-"], vec![b' '; (16 << 20) + 1]).says(2, &["limit of 16 MiB"]);
}

#[test]
fn a_deep_input_gives_output_in_proportion() {
    let folder = Folder::new();
    let grammar = folder.file("g.bnf", "S -> ( S ) | x");
    let size = |depth| {
        lexparse(
            &["trace", &grammar],
            "(".repeat(depth) + "x" + &")".repeat(depth),
        )
        .ok()
        .len()
    };
    assert!(size(3000) < 12 * size(300));
}

#[test]
fn damaged_files_get_messages_and_no_panic() {
    let (mut rng, mut complaints) = (fastrand::Rng::with_seed(4), 0);
    let [yacc, flex] = [SCRIPT_Y, SCRIPT_L].map(|path| std::fs::read(path).unwrap());
    let bnf = "%left + '-'\n<a b> ::= E' -> 'x' | ε %prec +; E' → \"y\" # z".as_bytes();
    for (format, original) in [
        (Format::Yacc, &yacc[..]),
        (Format::Flex, &flex),
        (Format::Bnf, bnf),
        (Format::Rust, crate::rust::calculator().as_bytes()),
    ] {
        for _ in 0..300 {
            let mut bytes = original.to_vec();
            for _ in 0..rng.usize(1..4) {
                let (at, junk) = (
                    rng.usize(..bytes.len()),
                    [
                        "é", "\\", "\"", "'", "{", "[", "(", "<", "/*", "%", "\n", "",
                    ],
                );
                bytes.splice(
                    at..bytes.len().min(at + rng.usize(..4)),
                    junk[rng.usize(..junk.len())].bytes(),
                );
            }
            bytes.truncate(rng.usize(..3 * bytes.len()));
            complaints += lexparse_cli::diagnose(format, &bytes).len().min(1);
        }
    }
    assert!(
        complaints > 300,
        "only {complaints} of the damaged files were noticed"
    );
}

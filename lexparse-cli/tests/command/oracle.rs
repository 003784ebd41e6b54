//! Comparisons with Bison and flex. They need `bison`, `flex`, `cc` and `dot`, so `.ci/run` runs them.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use fastrand::Rng;

use crate::random::{Grammar, all_strings};
use crate::support::{Folder, Run, SCRIPT_L, SCRIPT_Y, feed, lexparse};

fn tool(folder: &Folder, program: impl AsRef<std::ffi::OsStr>, args: &[&str], input: &str) -> Run {
    let mut command = Command::new(program);
    command.args(args).current_dir(&folder.0).env("LC_ALL", "C");
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    feed(command, input.as_bytes())
}

/// States, counted without the one after the end of input, and the two kinds of conflict.
fn bison_counts(path: &str) -> [u64; 3] {
    let folder = Folder::new();
    // Some examples fail later on, for want of the flags in their makefiles.
    let run = tool(
        &folder,
        "bison",
        &[
            "--report=state",
            "--report-file=report",
            "-o",
            "parser",
            path,
        ],
        "",
    );
    let report = std::fs::read_to_string(folder.0.path().join("report")).expect(&run.err);
    let mut counts = [0; 3];
    for line in report.lines().filter(|line| line.starts_with("State ")) {
        let words: Vec<_> = line.split([' ', ',']).collect();
        counts[0] += u64::from(words.len() == 2);
        for (count, kind) in counts[1..]
            .iter_mut()
            .zip(["shift/reduce", "reduce/reduce"])
        {
            *count += words
                .windows(2)
                .find(|pair| pair[1] == kind)
                .map_or(0, |pair| pair[0].parse().unwrap());
        }
    }
    counts[0] -= 1;
    counts
}

#[test]
#[ignore = "needs bison"]
fn counts_equal_bisons_on_random_grammars_with_precedence() {
    let (mut rng, folder, mut with_conflicts) = (Rng::with_seed(5), Folder::new(), 0);
    for _ in 0..300 {
        let text = Grammar::random(&mut rng).yacc(&mut rng);
        let path = folder.file("g.y", &text);
        let expected = bison_counts(&path);
        assert_eq!(
            lexparse(&["check", &path, "--json"], "").counts(),
            expected,
            "{text}"
        );
        with_conflicts += usize::from(expected[1..] != [0, 0]);
    }
    assert!((50..250).contains(&with_conflicts), "{with_conflicts}");
}

#[test]
#[ignore = "needs Debian's bison package, with its examples"]
fn counts_equal_bisons_on_its_own_examples() {
    let mut pending = vec![
        PathBuf::from("/usr/share/doc/bison/examples"),
        Path::new(SCRIPT_Y).canonicalize().unwrap(),
    ];
    let mut compared = 0;
    while let Some(path) = pending.pop() {
        if path.is_dir() {
            pending.extend(path.read_dir().unwrap().map(|entry| entry.unwrap().path()));
        } else if path
            .extension()
            .is_some_and(|extension| extension == "y" || extension == "yy")
        {
            let path = path.to_str().unwrap();
            assert_eq!(
                lexparse(&["check", path, "--json"], "").counts(),
                bison_counts(path),
                "{path}"
            );
            compared += 1;
        }
    }
    assert!(
        compared > 10,
        "only {compared} grammars: are the examples installed?"
    );
}

/// Compiles each source as a module, and prints what `expression` gives in it for each of `inputs`.
fn run_imported(
    name: &str,
    sources: &[String],
    expression: &str,
    inputs: &[String],
) -> Vec<String> {
    let (folder, root) = (
        Folder::new(),
        Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap(),
    );
    let package = format!(
        "[package]\nname = {name:?}\nedition = \"2024\"\n[dependencies]\nlexparse.path = {root:?}\n[profile.dev]\ndebug = false\n[workspace]\n"
    );
    folder.file("Cargo.toml", package);
    folder.file(
        "Cargo.lock",
        std::fs::read(root.join("Cargo.lock")).unwrap(),
    );
    let (mut modules, mut calls) = (String::new(), String::new());
    for (index, source) in sources.iter().enumerate() {
        folder.file(
            &format!("src/m{index}.rs"),
            format!("{source}\npub fn run(input: &str) -> String {{ {expression} }}\n"),
        );
        writeln!(modules, "pub mod m{index};").unwrap();
        writeln!(
            calls,
            "for input in {inputs:?} {{ print!(\"{{}};\", m{index}::run(input)); }} println!();"
        )
        .unwrap();
    }
    folder.file(
        "src/main.rs",
        format!("#![deny(warnings)]\n{modules}fn main() {{\n{calls}}}\n"),
    );
    let target = format!("{}/imported", env!("CARGO_TARGET_TMPDIR"));
    let output = tool(
        &folder,
        env!("CARGO"),
        &["run", "--quiet", "--offline", "--target-dir", &target],
        "",
    )
    .ok();
    assert_eq!(output.lines().count(), sources.len());
    output.lines().map(str::to_owned).collect()
}

/// Builds `source` with `generator`, and runs it with each of `inputs` as an argument.
fn run_original(generator: &str, source: &str, inputs: &[String]) -> String {
    let folder = Folder::new();
    tool(
        &folder,
        generator,
        &["-o", "out.c", &folder.file("source", source)],
        "",
    )
    .ok();
    tool(&folder, "cc", &["-w", "out.c", "-o", "program"], "").ok();
    tool(
        &folder,
        folder.0.path().join("program"),
        &inputs.iter().map(String::as_str).collect::<Vec<_>>(),
        "",
    )
    .ok()
}

#[test]
#[ignore = "needs bison and cc"]
fn imported_grammars_accept_what_bisons_parsers_do() {
    let prologue = "%{\n#include <stdio.h>\nchar *p;\nint yylex(void) { return *p ? *p++ : 0; }\nvoid yyerror(const char *s) {}\n%}\n";
    let epilogue =
        "%%\nint main(int n, char **v) { while (p = *++v) printf(\"%d;\", !yyparse()); }\n";
    // The first alternative of `x` loses to a shift after `a`, and beats a reduction after `b`.
    let torn =
        "%%\nS: 'a' x 'b' | 'a' 'c' 'b' 'b' | 'b' x 'a' | 'b' y 'a' 'a';\nx: 'c';\ny: 'c';\n"
            .to_owned();
    let (mut rng, inputs) = (Rng::with_seed(6), all_strings(5));
    let random = std::iter::repeat_with(|| Grammar::random(&mut rng).yacc(&mut rng));
    let import = |text: String| {
        Some((lexparse(&["import", "-"], &text), text))
            .filter(|(run, _)| run.status == 0 && !run.err.contains("will not compile"))
    };
    let (runs, texts): (Vec<_>, Vec<_>) = std::iter::once(torn)
        .chain(random)
        .filter_map(import)
        .take(80)
        .unzip();
    let sources: Vec<_> = runs.into_iter().map(Run::ok).collect();
    assert!(
        sources[0].contains("#[prec(LOWEST)] #[prefer(reduce)]"),
        "{}",
        sources[0]
    );
    assert!(
        sources
            .iter()
            .filter(|source| source.contains("#[prefer("))
            .count()
            > 10
    );
    let results = run_imported(
        "grammars",
        &sources,
        "u8::from(Grammar::s().parse(input).is_ok()).to_string()",
        &inputs,
    );
    for ((text, source), result) in texts.iter().zip(&sources).zip(results) {
        assert_eq!(
            result,
            run_original("bison", &format!("{prologue}{text}{epilogue}"), &inputs),
            "{text}\n{source}"
        );
    }
}

fn random_pattern(rng: &mut Rng, depth: u8) -> String {
    let atoms = [
        "a",
        "b",
        "c",
        "\"ab\"",
        "\\n",
        "[ab]",
        "[^a]",
        ".",
        "{pair}",
        "(?i:B)",
        "[[:alpha:]]{-}[b]",
    ];
    let choice = rng.u8(..if depth == 0 { 1 } else { 6 });
    let mut inner = || random_pattern(rng, depth.saturating_sub(1));
    match choice {
        1 | 2 => inner() + &inner(),
        3 => format!("({}|{})", inner(), inner()),
        4 => format!(
            "({}){}",
            inner(),
            ["*", "+", "?", "{2}", "{0,2}"][rng.usize(..5)]
        ),
        _ => atoms[rng.usize(..atoms.len())].to_owned(),
    }
}

fn random_lexer(rng: &mut Rng) -> String {
    let mut text = "%s IN\n%x OUT\nletter [a-c]\npair {letter}c|b\n%%\n".to_owned();
    for _ in 0..rng.usize(2..9) {
        let mut pick = |choices: &[&'static str]| choices[rng.usize(..choices.len())];
        let condition = pick(&["", "", "", "<IN>", "<OUT>", "<*>", "<INITIAL,OUT>"]);
        let (anchor, context) = (
            pick(&["", "", "", "", "^"]),
            pick(&["", "", "", "", "$", "/[bc]", "/ab"]),
        );
        let (switch, result) = (
            pick(&["", "", "", "BEGIN(IN);", "BEGIN(OUT);", "BEGIN(INITIAL);"]),
            pick(&["", "return X;", "return Y;", "return Z;"]),
        );
        // Flex goes round for ever on an empty token before trailing context.
        let head = random_pattern(rng, 2) + if context.is_empty() { "" } else { "a" };
        writeln!(
            text,
            "{condition}{anchor}{head}{context} {{ {switch} {result} }}"
        )
        .unwrap();
    }
    text
}

#[test]
#[ignore = "needs flex and cc"]
fn imported_lexers_give_the_tokens_that_flex_does() {
    let prologue = "%option noyywrap\n%{\nenum { X = 'X', Y, Z };\nint at;\n#define ECHO\n#define YY_USER_ACTION at += yyleng;\n%}\n";
    let epilogue = "%%\nint main(int n, char **v) { while (*++v) { int t; at = 0; BEGIN(0); yy_scan_string(*v);\n\
        while (t = yylex()) printf(\"%c %d..%d,\", t, at - yyleng, at); printf(\";\"); } }\n";
    let mut rng = Rng::with_seed(7);
    let inputs: Vec<String> = (0..40)
        .map(|_| {
            (0..rng.usize(..20))
                .map(|_| rng.choice(['a', 'a', 'b', 'c', 'B', '\n']).unwrap())
                .collect()
        })
        .collect();
    let texts: Vec<_> = (0..60).map(|_| random_lexer(&mut rng)).collect();
    let import = |(index, text)| {
        lexparse(
            &[
                &["import", "-", "--format", "flex"][..],
                &["--bytes"][..index % 2],
            ]
            .concat(),
            text,
        )
        .ok()
    };
    let sources: Vec<_> = texts.iter().enumerate().map(import).collect();
    let tokens = r#"Token::lexer(input.as_ref()).spanned().map(|(token, span)| format!("{:?} {span:?},", token.unwrap())).collect()"#;
    for ((text, source), result) in texts
        .iter()
        .zip(&sources)
        .zip(run_imported("lexers", &sources, tokens, &inputs))
    {
        assert_eq!(
            result,
            run_original("flex", &format!("{prologue}{text}{epilogue}"), &inputs),
            "{text}\n{source}"
        );
    }
}

#[test]
#[ignore = "needs graphviz"]
fn graphviz_draws_every_graph_with_the_names_as_text() {
    let draw = |args: &[&str], input| {
        tool(
            &Folder::new(),
            "dot",
            &["-Tsvg"],
            &lexparse(args, input).ok(),
        )
        .ok()
    };
    let svg = draw(&["graph", "-"], crate::pictures::HOSTILE);
    assert!(
        svg.contains(r"&quot;] \\N &amp;lt;") && !svg.contains("<img"),
        "{svg}"
    );
    for kind in ["nfa", "dfa", "min-dfa"] {
        assert!(draw(&["graph", SCRIPT_L, "--kind", kind], "").contains(">T_NUMBER<"));
    }
    assert!(
        draw(&["graph", SCRIPT_Y, "--lexer", SCRIPT_L, "x = 12;"], "").contains(">&quot;12&quot;<")
    );
}

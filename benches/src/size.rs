//! What the JSON example's parser adds to a stripped binary, and what it leaves out.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::options::Options;
use crate::process::output;
use crate::scratch::{Scratch, Uses, main_with, modules};
use bench_measure::{Table, verdict};

/// Parts of the paths of the runtime's modules that `parse` has no use for.
const UNUSED_BY_PARSE: [&str; 2] = ["recover", "tree"];

/// The same for the modules that only `algorithm glr;` has a use for.
const GLR: &str = "glr";

/// Two readings of a string that only the second token after it tells apart.
const FORKING: &str = r#"
use lexer::Token;
lexparse::grammar! {
    parser Forking<'s>;
    tokens Token<'s>;
    algorithm glr;
    pub start { key ":" "true", label ":" "false" }
    key { String }
    label { String }
}"#;

pub fn section(_: &Options) -> Result<String> {
    let json = modules("examples/json", &["ast", "escape", "grammar", "lexer"]);
    let program = |name, items: &str, calls: &[&str]| {
        let main = json.clone() + items + &main_with(&calls.concat());
        Scratch::new(name, Uses::Lexparse, &main)?.release_binary()
    };
    let parse = r#"match grammar::Json::value().parse(&text) {
        Ok(value) => drop(std::hint::black_box(value)),
        Err(error) => println!("{error}"),
    }"#;
    let recover = "std::hint::black_box(grammar::Json::value().parse_recover(&text));";
    let tree = "std::hint::black_box(grammar::Json::value().parse_tree(&text));";
    let empty = Scratch::new(
        "size-empty",
        Uses::Nothing,
        &main_with(r#"println!("{text}");"#),
    )?;
    let baseline = stripped_kib(&empty.release_binary()?)?;
    let fork = "std::hint::black_box(Forking::start().parse(&text).is_ok());";
    let lean = program("size-parse", "", &[parse])?;
    let full = program("size-full", "", &[parse, recover, tree])?;
    let forking = program("size-glr", FORKING, &[parse, fork])?;
    for (binary, part) in UNUSED_BY_PARSE
        .map(|part| (&full, part))
        .into_iter()
        .chain([(&forking, GLR)])
    {
        ensure!(
            symbols(binary, part)? > 0,
            "no symbol has `{part}` in it, so its absence shows nothing"
        );
    }

    let mut table = Table::new([
        "The program calls",
        "Added",
        "Symbols of recovery and trees",
        "Symbols of GLR",
        "Target",
    ]);
    for (calls, binary) in [
        ("`parse`", &lean),
        ("`parse`, `parse_recover` and `parse_tree`", &full),
        ("`parse`, and that of a tiny GLR grammar", &forking),
    ] {
        let added = stripped_kib(binary)? - baseline;
        let linked = UNUSED_BY_PARSE
            .iter()
            .map(|part| symbols(binary, part))
            .sum::<Result<usize>>()?;
        let glr = symbols(binary, GLR)?;
        let target = if binary == &lean {
            verdict(
                "< 100 KiB, no such symbol",
                added < 100.0 && linked + glr == 0,
            )
        } else if binary == &full {
            verdict("no GLR", glr == 0)
        } else {
            String::new()
        };
        table.row([
            calls,
            &format!("{added:.0} KiB"),
            &linked.to_string(),
            &glr.to_string(),
            &target,
        ]);
    }
    Ok(table.to_string())
}

fn stripped_kib(binary: &Path) -> Result<f64> {
    let stripped = binary.with_extension("stripped");
    output(Command::new("strip").arg("-o").args([&stripped, binary]))?;
    Ok(fs::metadata(stripped)?.len() as f64 / 1024.0)
}

/// How many of the runtime's symbols in `binary` have `part` in their path.
fn symbols(binary: &Path, part: &str) -> Result<usize> {
    let names = output(Command::new("nm").arg("--demangle").arg(binary))?;
    let paths = names
        .lines()
        .filter_map(|line| line.split_once("lexparse_runtime"));
    Ok(paths
        .filter(|(_, path)| path.contains(&format!("::{part}")))
        .count())
}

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

pub fn section(_: &Options) -> Result<String> {
    let json = modules("examples/json", &["ast", "escape", "grammar", "lexer"]);
    let program = |name, calls: &[&str]| {
        let main = json.clone() + &main_with(&calls.concat());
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
    let (lean, full) = (
        program("size-parse", &[parse])?,
        program("size-full", &[parse, recover, tree])?,
    );
    for part in UNUSED_BY_PARSE {
        ensure!(
            symbols(&full, part)? > 0,
            "no symbol has `{part}` in it, so its absence shows nothing"
        );
    }

    let mut table = Table::new([
        "The program calls",
        "Added",
        "Symbols of recovery and trees",
        "Target",
    ]);
    for (calls, binary) in [
        ("`parse`", &lean),
        ("`parse`, `parse_recover` and `parse_tree`", &full),
    ] {
        let added = stripped_kib(binary)? - baseline;
        let linked = UNUSED_BY_PARSE
            .iter()
            .map(|part| symbols(binary, part))
            .sum::<Result<usize>>()?;
        let target = (binary == &lean)
            .then(|| verdict("< 100 KiB, no such symbol", added < 100.0 && linked == 0));
        table.row([
            calls,
            &format!("{added:.0} KiB"),
            &linked.to_string(),
            &target.unwrap_or_default(),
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

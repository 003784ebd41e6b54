//! One ANTLR grammar: imported and compiled, against ANTLR's own Java parser.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use bench_measure::{Table, Target};

use crate::options::Options;
use crate::process::{lexparse_command, output};
use crate::project;
use crate::scratch::{Scratch, Uses};

/// Enough for the virtual machine to compile the parser, and for ANTLR to fill its caches.
const ROUNDS: &str = "30";
const RUNTIME: &str = "/usr/share/java/antlr4-runtime.jar";

pub fn section(_: &Options) -> Result<String> {
    let (grammar, main) = (
        project("benches/antlr/Lua.g4"),
        include_str!("../antlr/timer.rs"),
    );
    let ours = Scratch::new("antlr", Uses::Lexparse, main)?;
    let imported = output(
        Command::new(lexparse_command()?)
            .arg("import")
            .arg(&grammar),
    )?;
    ours.write("src/lua.rs", &imported)?;

    let folder = project("benches/target/scratch/antlr/java");
    output(
        Command::new("antlr4")
            .args(["-no-listener", "-o"])
            .args([&folder, &grammar]),
    )?;
    let mut compile = Command::new("javac");
    compile.args(["-cp", &format!("{RUNTIME}:."), "-d", "."]);
    output(
        compile
            .arg(project("benches/antlr/Timer.java"))
            .current_dir(&folder),
    )?;
    let mut theirs = Command::new("java");
    theirs
        .args(["-cp", &format!("{RUNTIME}:."), "Timer"])
        .current_dir(&folder);

    let (mut files, mut bytes) = (Vec::new(), 0);
    for entry in fs::read_dir(project("benches/target/corpus/lua"))? {
        let path = entry?.path();
        if let Ok(text) = fs::read_to_string(&path) {
            files.push(path);
            bytes += text.len();
        }
    }
    let run = |command: &mut Command| -> Result<(f64, usize)> {
        let printed = output(command.arg(ROUNDS).args(&files))?;
        let (seconds, statements) = printed.trim().split_once(' ').context("no figures")?;
        Ok((seconds.parse()?, statements.parse()?))
    };
    let (ours, theirs) = (
        run(&mut Command::new(ours.release_binary()?))?,
        run(&mut theirs)?,
    );
    ensure!(
        ours.1 == theirs.1,
        "lexparse finds {} statements and ANTLR {}",
        ours.1,
        theirs.1
    );

    let mut table = Table::new([
        "Files",
        "Statements",
        "lexparse, MB/s",
        "ANTLR, MB/s",
        "Ratio",
    ]);
    let [our_speed, their_speed] =
        [ours.0, theirs.0].map(|it| format!("{:.1}", bytes as f64 / it / 1e6));
    let [files, statements] = [files.len(), ours.1].map(|it| it.to_string());
    let [ratio, _] = Target::None.judge(theirs.0 / ours.0);
    table.row([&files, &statements, &our_speed, &their_speed, &ratio]);
    Ok(table.to_string())
}

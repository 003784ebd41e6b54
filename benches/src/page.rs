//! `docs/performance.md`, and what it says of the machine.

use std::fs;
use std::process::Command;

use anyhow::{Context, Result};

use crate::options::Options;
use crate::{process, project};

/// Replaces what stands between a section's two marks in the page.
pub fn publish(section: &str, markdown: &str) -> Result<()> {
    let path = project("docs/performance.md");
    let page = fs::read_to_string(&path)?;
    let (open, close) = (
        format!("<!-- {section} -->\n"),
        format!("<!-- /{section} -->"),
    );
    let parts = page
        .split_once(&open)
        .and_then(|(before, rest)| Some((before, rest.split_once(&close)?.1)));
    let (before, after) =
        parts.with_context(|| format!("the page has no marks for `{section}`"))?;
    let markdown = without_targets(markdown);
    Ok(fs::write(
        path,
        format!("{before}{open}{markdown}{close}{after}"),
    )?)
}

/// Drops the last column of each table in which it is the target. The page has only what was measured.
fn without_targets(markdown: &str) -> String {
    let (mut text, mut has_targets) = (String::new(), false);
    for line in markdown.lines() {
        let row = line.strip_suffix('|').and_then(|row| row.rsplit_once('|'));
        has_targets = row.is_some_and(|(_, last)| has_targets || last.trim() == "Target");
        text += &match row {
            Some((rest, _)) if has_targets => format!("{rest}|\n"),
            _ => format!("{line}\n"),
        };
    }
    text
}

/// The hardware, and the versions of the tools and peers.
pub fn machine(_: &Options) -> Result<String> {
    let cpus = fs::read_to_string("/proc/cpuinfo")?;
    let model = cpus
        .lines()
        .find_map(|line| line.strip_prefix("model name\t: "));
    let cores = std::thread::available_parallelism()?;
    let mut tools = Vec::new();
    for tool in ["rustc", "cc", "bison", "flex", "re2c"] {
        let version = process::output(Command::new(tool).arg("--version"))?;
        tools.extend(version.lines().next().map(str::to_owned));
    }
    let lock = fs::read_to_string(project("benches/Cargo.lock"))?;
    let crates = [
        "logos",
        "lalrpop",
        "winnow",
        "pest",
        "serde_json",
        "lrpar",
        "rusty_lr",
        "solar-parse",
        "tree-sitter",
    ]
    .map(|name| {
        let entry = format!("name = \"{name}\"\nversion = \"");
        let version = lock
            .rsplit_once(&entry)
            .and_then(|(_, rest)| rest.split('"').next());
        format!("{name} {}", version.unwrap_or("(not locked)"))
    });
    let (model, tools, crates) = (
        model.unwrap_or(std::env::consts::ARCH),
        tools.join("; "),
        crates.join(", "),
    );
    Ok(format!(
        "- Hardware: {model}, {cores} cores.\n- Tools: {tools}.\n- Crates: {crates}.\n"
    ))
}

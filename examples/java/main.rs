//! Prints the outline of a Java file, or every syntax error in it:
//! `cargo run --release --example java -- FILE`.
//!
//! The grammar has the shape of the language specification's, which takes `algorithm glr;`.

mod escapes;
mod grammar;
mod lexer;
mod outline;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use escapes::Translated;
use grammar::Java;
use outline::Outline;
use support::Fault;

/// Deeper declarations are indented no further, which keeps the output linear in the input.
const MOST_INDENTS: usize = 32;

fn main() -> ExitCode {
    support::run("java", summarise)
}

fn summarise(source: &[u8]) -> Result<String, Vec<Fault>> {
    let source = str::from_utf8(source)
        .map_err(|error| vec![(error.valid_up_to(), "the file is not UTF-8".to_owned())])?;
    let source = Translated::new(source);
    let mut outline = Outline::default();
    let errors = Java::compilation_unit(&mut outline)
        .parse_recover(&source.text)
        .errors;
    if errors.is_empty() {
        return Ok(describe(&outline, &source.text));
    }
    let faults = errors.iter().map(support::fault);
    Err(faults
        .map(|(at, cause)| (source.original(at), cause))
        .collect())
}

/// The counts, and then a line for each declaration.
fn describe(outline: &Outline, source: &str) -> String {
    let (classes, methods, lambdas) = (outline.classes(), outline.methods(), outline.lambdas);
    let mut text = format!("classes {classes}, methods {methods}, lambdas {lambdas}");
    for (depth, declaration) in outline.nested() {
        let indent = "  ".repeat(depth.min(MOST_INDENTS));
        let (word, name) = (declaration.kind.word(), &source[declaration.name.clone()]);
        text += format!("\n{indent}{word} {name}").trim_end();
    }
    text
}

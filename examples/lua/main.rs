//! Parses a Lua 5.4 file into a typed tree, and reports every error in it:
//! `cargo run --release --example lua -- FILE`.
//!
//! It accepts what `luac -p` accepts. It also accepts code that is past the limits of Lua's own
//! compiler on nesting, registers and upvalues.

mod ast;
mod check;
mod grammar;
mod lexer;
mod literal;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use grammar::Lua;
use support::Fault;

/// Enough for the 200 levels of nesting that Lua allows, and few enough to walk by recursion.
const MAX_DEPTH: usize = 2500;

fn main() -> ExitCode {
    support::run("lua", summarise)
}

fn summarise(source: &[u8]) -> Result<String, Vec<Fault>> {
    let parsed = Lua::chunk().max_depth(MAX_DEPTH).parse_recover(source);
    // A repaired tree holds guesses, about which the later checks would only add noise.
    let (Some(chunk), []) = (&parsed.value, &parsed.errors[..]) else {
        return Err(parsed.errors.iter().map(support::fault).collect());
    };
    let findings = check::check(chunk);
    if !findings.errors.is_empty() {
        return Err(findings.errors);
    }
    Ok(format!(
        "statements {}, functions {}",
        findings.statements, findings.functions
    ))
}

//! Parses a Solidity 0.8 file, inline assembly included, into a typed tree in an arena, and reports
//! every syntax error in it: `cargo run --release --example solidity -- FILE`.
//!
//! It checks the syntax only: not names or types, nor whether an attribute is repeated.

mod ast;
mod builder;
mod grammar;
mod lexer;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use ast::{Item, ItemKind};
use builder::{Builder, MAX_SOURCE_LEN};
use bumpalo::Bump;
use grammar::Solidity;
use support::Fault;

fn main() -> ExitCode {
    support::run("solidity", summarise)
}

fn summarise(source: &[u8]) -> Result<String, Vec<Fault>> {
    if source.len() > MAX_SOURCE_LEN {
        return Err(vec![(0, "the file has 4 GiB or more".to_owned())]);
    }
    let source = str::from_utf8(source)
        .map_err(|error| vec![(error.valid_up_to(), "this is not UTF-8".to_owned())])?;
    let arena = Bump::new();
    let parsed = Solidity::file(&mut Builder::new(&arena, source)).parse_recover(source);
    let (Some(items), []) = (parsed.value, &parsed.errors[..]) else {
        return Err(parsed.errors.iter().map(support::fault).collect());
    };
    let contracts = items.iter().filter_map(|item| match item.kind {
        ItemKind::Contract(contract) => Some(contract),
        _ => None,
    });
    let members = contracts.clone().flat_map(|contract| contract.members);
    let is_function = |item: &&Item| matches!(item.kind, ItemKind::Function(_));
    Ok(format!(
        "contracts {}, functions {}",
        contracts.count(),
        items.iter().chain(members).filter(is_function).count()
    ))
}

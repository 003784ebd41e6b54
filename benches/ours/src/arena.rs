//! The Solidity example, run as its `main` runs it.

use bench_common::{Input, Outcome, Output, failure};
use bumpalo::Bump;
use example::ast::{Item, ItemKind};

#[path = "../../../examples/solidity"]
mod example {
    pub mod ast;
    #[expect(dead_code, reason = "the limit on a file's size")]
    pub mod builder;
    pub mod grammar;
    pub mod lexer;
}

pub fn parse(input: &Input) -> Outcome<'static> {
    let arena = Bump::new();
    let mut builder = example::builder::Builder::new(&arena, input.text());
    let parsed = example::grammar::Solidity::file(&mut builder).parse_recover(input.text());
    match (parsed.value, &parsed.errors[..]) {
        (Some(items), []) => Ok(Output::Number(outline(items))),
        (_, errors) => Err(failure(errors)),
    }
}

/// Counts the items, the members of contracts, and the outermost statements of functions.
fn outline(items: &[Item]) -> u64 {
    let inside = |item: Item| match item.kind {
        ItemKind::Contract(contract) => outline(contract.members),
        ItemKind::Function(function) => function.body.map_or(0, |body| body.len() as u64),
        _ => 0,
    };
    items.iter().map(|item| 1 + inside(item)).sum()
}

//! Parses a JSON file (RFC 8259) into a tree: `cargo run --release --example json -- FILE`.

mod ast;
mod escape;
mod grammar;
mod lexer;
#[path = "../support/mod.rs"]
mod support;
#[cfg(test)]
mod tests;

use std::process::ExitCode;

use ast::Value;
use grammar::Json;
use support::Fault;

fn main() -> ExitCode {
    support::run("json", |source| {
        parse(source)
            .map(|value| summary(&value))
            .map_err(|fault| vec![fault])
    })
}

fn parse(source: &[u8]) -> Result<Value<'_>, Fault> {
    let text = str::from_utf8(source).map_err(|error| {
        (
            error.valid_up_to(),
            "this is not UTF-8, which JSON must be".to_owned(),
        )
    })?;
    Json::value()
        .parse(text)
        .map_err(|error| (error.span().start, error.message().to_owned()))
}

/// Counts the values of each kind, with a stack of its own in place of recursion.
fn summary(root: &Value<'_>) -> String {
    let [
        mut objects,
        mut arrays,
        mut strings,
        mut numbers,
        mut others,
        mut deepest,
    ] = [0_usize; 6];
    let mut pending = vec![(root, 1)];
    while let Some((value, depth)) = pending.pop() {
        deepest = deepest.max(depth);
        match value {
            Value::Object(members) => {
                objects += 1;
                pending.extend(members.iter().map(|(_, value)| (value, depth + 1)));
            }
            Value::Array(items) => {
                arrays += 1;
                pending.extend(items.iter().map(|item| (item, depth + 1)));
            }
            Value::String(_) => strings += 1,
            Value::Number(_) => numbers += 1,
            Value::Bool(_) | Value::Null => others += 1,
        }
    }
    format!(
        "objects {objects}, arrays {arrays}, strings {strings}, numbers {numbers}, booleans and nulls {others}, depth {deepest}"
    )
}

//! The JSON peers that need no separate lexer: winnow, pest and serde_json.

mod pest;
mod serde;
mod winnow;

use std::borrow::Cow;

use bench_common::json::escape::unescape;
use bench_common::{Language, Output, Side, Task, Tool, counted, failure};

pub fn sides() -> Vec<Side> {
    let json = Language::Json;
    vec![
        Tool::Winnow.side(json, Task::Count, |input| {
            counted(winnow::count(input.text()))
        }),
        Tool::Winnow.side(json, Task::Tree, |input| {
            winnow::tree(input.text()).map(Output::Json)
        }),
        Tool::Pest.side(json, Task::Count, |input| {
            counted(pest::count(input.text()))
        }),
        Tool::Pest.side(json, Task::Tree, |input| {
            pest::tree(input.text()).map(Output::Json)
        }),
        Tool::SerdeJson.side(json, Task::Tree, |input| {
            serde::tree(input.text()).map(Output::Json).map_err(failure)
        }),
    ]
}

/// The text of a string without its quotes, borrowed if it has no escape.
fn decode(body: &str) -> Result<Cow<'_, str>, &'static str> {
    if body.contains('\\') {
        unescape(body).map(Cow::Owned)
    } else {
        Ok(Cow::Borrowed(body))
    }
}

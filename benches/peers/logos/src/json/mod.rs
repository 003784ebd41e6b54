//! The JSON example's tree, built on logos.

mod descent;
mod lexer;

#[allow(warnings, clippy::all)]
mod grammar {
    crate::generated!("json_tree");
}

use bench_common::{Language, Output, Side, Task, Tool, failure};
use logos::Logos;

pub fn sides() -> [Side; 2] {
    [
        Tool::Lalrpop.side(Language::Json, Task::Tree, |input| {
            let tokens = crate::located(lexer::Token::lexer(input.text()));
            grammar::ValueParser::new()
                .parse(tokens)
                .map(Output::Json)
                .map_err(failure)
        }),
        Tool::Descent.side(Language::Json, Task::Tree, |input| {
            descent::parse(input.text())
                .map(Output::Json)
                .map_err(failure)
        }),
    ]
}

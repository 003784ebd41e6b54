//! The Lua example's tree, built on logos.

mod descent;
mod descent_expr;
mod lexer;

#[allow(warnings, clippy::all)]
mod grammar {
    crate::generated!("lua_tree");
}

use bench_common::{Language, Output, Side, Task, Tool, failure};
use logos::Logos;

pub fn sides() -> [Side; 2] {
    [
        Tool::Lalrpop.side(Language::Lua, Task::Tree, |input| {
            let tokens = crate::located(lexer::Token::lexer(input.bytes()));
            grammar::ChunkParser::new()
                .parse(tokens)
                .map(Output::Lua)
                .map_err(failure)
        }),
        Tool::Descent.side(Language::Lua, Task::Tree, |input| {
            descent::parse(input.bytes())
                .map(Output::Lua)
                .map_err(failure)
        }),
    ]
}

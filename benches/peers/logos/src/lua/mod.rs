//! The Lua example's tree, built on logos.

mod descent;
mod descent_expr;
mod lexer;

parser!(grammar, "lua_tree");
#[cfg(feature = "wide")]
parser!(ascent, "lua_tree_ascent");

use bench_common::{Language, Output, Side, Task, Tool, failure};
use logos::Logos;

use crate::counter::located;

pub fn sides() -> Vec<Side> {
    vec![
        Tool::Lalrpop.side(Language::Lua, Task::Tree, |input| {
            let tokens = located(lexer::Token::lexer(input.bytes()));
            grammar::ChunkParser::new()
                .parse(tokens)
                .map(Output::Lua)
                .map_err(failure)
        }),
        #[cfg(feature = "wide")]
        Tool::Ascent.side(Language::Lua, Task::Tree, |input| {
            let tokens = located(lexer::Token::lexer(input.bytes()));
            ascent::ChunkParser::new()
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

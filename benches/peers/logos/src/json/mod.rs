//! The JSON example's tree, built on logos.

mod descent;
mod lexer;

parser!(grammar, "json_tree");
parser!(ascent, "json_tree_ascent");

use bench_common::{Language, Output, Side, Task, Tool, failure};
use logos::Logos;

use crate::counter::located;

pub fn sides() -> Vec<Side> {
    vec![
        Tool::Lalrpop.side(Language::Json, Task::Tree, |input| {
            let tokens = located(lexer::Token::lexer(input.text()));
            grammar::ValueParser::new()
                .parse(tokens)
                .map(Output::Json)
                .map_err(failure)
        }),
        Tool::Ascent.side(Language::Json, Task::Tree, |input| {
            let tokens = located(lexer::Token::lexer(input.text()));
            ascent::ValueParser::new()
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

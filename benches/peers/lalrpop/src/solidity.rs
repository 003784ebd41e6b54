#[path = "../../../common/solidity_lexer.rs"]
mod hand_lexer;

use bench_common::boxed::Node;
use bench_common::{Input, Language, Output, Side, Task, Tool, counted, failure};
use logos::Logos;

use crate::counter::located;

counter!("solidity", Solidity, text, ascent = feature = "ascent");
generated!("solidity_fixed");
parser!(boxed, "solidity_boxed");

fn by_hand(input: &Input) -> impl Iterator<Item = Result<(usize, Token<'_>, usize), ()>> {
    let lexer = hand_lexer::HandLexer::new(input.text());
    lexer.map(|(token, span)| Ok((span.start, token.ok_or(())?, span.end)))
}

pub fn sides() -> Vec<Side> {
    vec![
        Tool::Lalrpop.side(Language::Solidity, Task::Boxed, |input| {
            let root = boxed::StartParser::new().parse(located(Token::lexer(input.text())));
            root.map(Output::boxed).map_err(failure)
        }),
        Tool::Lalrpop.side(Language::Solidity, Task::Tokens, |input| {
            counted(tables::StartParser::new().parse(by_hand(input)))
        }),
    ]
}

#[cfg(feature = "tokens")]
#[path = "../../common/solidity_lexer.rs"]
mod hand_lexer;

use bench_common::boxed::Node;
use bench_common::{Output, Side, Task, Tool, counted, failure};

counter!("solidity", Solidity, text);
pairs!("solidity", text, Recover, Contextual, Tokens, Reader, Glr);
#[cfg(feature = "boxed")]
generated!("solidity_boxed");
#[cfg(feature = "tokens")]
generated!("solidity_fixed");

pub fn sides() -> Vec<Side> {
    vec![
        #[cfg(feature = "boxed")]
        Tool::Lexparse.side(LANGUAGE, Task::Boxed, |input| {
            let root = Boxer::start().parse(input.text());
            root.map(Output::boxed).map_err(failure)
        }),
        #[cfg(feature = "arena")]
        Tool::Lexparse.side(LANGUAGE, Task::Arena, crate::arena::parse),
        #[cfg(feature = "tokens")]
        Tool::Lexparse.side(LANGUAGE, Task::Tokens, |input| {
            let lexer = hand_lexer::HandLexer::new(input.text());
            let tokens = lexer.map(|(token, span)| (token.ok_or_else(|| "no token".into()), span));
            counted(Counter::start().parse_tokens(tokens))
        }),
    ]
}

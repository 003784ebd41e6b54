//! RustyLR's GLR parser, on logos.

use bench_common::{Input, Language, Outcome, Output, Side, Task, Tool, failure};
use logos::Logos;

#[allow(warnings, clippy::all)]
mod java {
    include!(concat!(env!("OUT_DIR"), "/java.rs"));
}

pub fn sides() -> Vec<Side> {
    vec![Tool::RustyLr.side(Language::Java, Task::Glr, count)]
}

fn count(input: &Input) -> Outcome<'static> {
    let mut parser = java::StartContext::with_default_userdata();
    for token in java::Token::lexer(input.text()) {
        parser
            .feed(token.map_err(failure)?)
            .map_err(|_| "syntax error")?;
    }
    let (nodes, ()) = parser.accept().map_err(|_| "syntax error")?;
    Ok(Output::Number(nodes))
}

use bench_common::{Output, Side, Task, Tool, failure};

#[cfg(any(feature = "tree", feature = "lossless"))]
#[path = "../../../examples/json"]
mod example {
    pub use bench_common::json::{ast, escape};
    pub mod grammar;
    pub mod lexer;
}

counter!("json", Json, text);
pairs!("json", text, Recover, Tokens, Reader, Glr);

pub fn sides() -> Vec<Side> {
    vec![
        #[cfg(feature = "tree")]
        Tool::Lexparse.side(LANGUAGE, Task::Tree, |input| {
            let value = example::grammar::Json::value().parse(input.text());
            value.map(Output::Json).map_err(failure)
        }),
        #[cfg(feature = "lossless")]
        lossless!(LANGUAGE, example::grammar::Json::value(), text),
    ]
}

use bench_common::{Output, Recovery, Side, Task, Tool, failure};

#[cfg(any(feature = "tree", feature = "lossless"))]
#[path = "../../../examples/lua"]
mod example {
    pub use bench_common::lua::{ast, literal};
    pub mod grammar;
    pub mod lexer;
}

counter!("lua", Lua, bytes);
// No stream can have the callback that reads long brackets.
pairs!("lua", bytes, Recover, Contextual, Tokens, Glr);

pub fn sides() -> Vec<Side> {
    vec![
        #[cfg(feature = "tree")]
        Tool::Lexparse.side(LANGUAGE, Task::Tree, |input| {
            let chunk = example::grammar::Lua::chunk().parse(input.bytes());
            chunk.map(Output::Lua).map_err(failure)
        }),
        #[cfg(feature = "lossless")]
        lossless!(LANGUAGE, example::grammar::Lua::chunk(), bytes),
    ]
}

/// Parses damaged Lua with the grammar that grmtools is given.
#[cfg(feature = "all")]
pub fn recover(text: &str) -> Recovery {
    let errors = Counter::start().parse_recover(text.as_bytes()).errors;
    let repaired = errors
        .iter()
        .all(|error| error.recovery() == Some(lexparse::Recovery::Repair));
    Recovery {
        errors: errors.len(),
        repaired,
    }
}

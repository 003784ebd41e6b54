//! lexparse's side of every comparison. The trees are built by the examples' own lexers and grammars.

#[cfg(feature = "wide")]
pub mod stream;

use bench_common::{Language, Output, Side, Task, Tool, failure};

#[path = "../../../examples/json"]
mod json {
    pub use bench_common::json::{ast, escape};
    pub mod grammar;
    pub mod lexer;
}

#[path = "../../../examples/lua"]
mod lua {
    pub use bench_common::lua::{ast, literal};
    pub mod grammar;
    pub mod lexer;
}

/// The lexing and counting sides of one shared grammar.
macro_rules! counter {
    ($module:ident, $name:literal, $source:ident) => {
        mod $module {
            use bench_common::{Language, Side, Task, Tool, checksum, counted};
            use lexparse::Lexer;

            include!(concat!(env!("OUT_DIR"), "/", $name, ".rs"));

            pub fn sides(language: Language) -> Vec<Side> {
                vec![
                    Tool::Lexparse.side(language, Task::Lex, |input| {
                        checksum(Token::lexer(input.$source()).spanned())
                    }),
                    Tool::Lexparse.side(language, Task::Count, |input| {
                        counted(Counter::start().parse(input.$source()))
                    }),
                ]
            }
        }
    };
}

counter!(json_counter, "json", text);
counter!(lua_counter, "lua", bytes);
#[cfg(feature = "wide")]
counter!(go_counter, "go", text);
#[cfg(feature = "wide")]
counter!(sql_counter, "sql", text);
#[cfg(feature = "wide")]
counter!(large_counter, "large", text);

pub fn sides() -> Vec<Side> {
    let trees = vec![
        Tool::Lexparse.side(Language::Json, Task::Tree, |input| {
            json::grammar::Json::value()
                .parse(input.text())
                .map(Output::Json)
                .map_err(failure)
        }),
        Tool::Lexparse.side(Language::Lua, Task::Tree, |input| {
            lua::grammar::Lua::chunk()
                .parse(input.bytes())
                .map(Output::Lua)
                .map_err(failure)
        }),
    ];
    let all = [
        json_counter::sides(Language::Json),
        lua_counter::sides(Language::Lua),
        #[cfg(feature = "wide")]
        go_counter::sides(Language::Go),
        #[cfg(feature = "wide")]
        sql_counter::sides(Language::Sql),
        #[cfg(feature = "wide")]
        large_counter::sides(Language::Large),
        trees,
    ];
    all.concat()
}

/// Parses damaged Lua with the grammar that grmtools is given.
pub fn recover(text: &str) -> bench_common::Recovery {
    let errors = lua_counter::Counter::start()
        .parse_recover(text.as_bytes())
        .errors;
    let repaired = errors
        .iter()
        .all(|error| error.recovery() == Some(lexparse::Recovery::Repair));
    bench_common::Recovery {
        errors: errors.len(),
        repaired,
    }
}

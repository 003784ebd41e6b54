//! The peers that lex with logos: logos alone, LALRPOP, and hand-written recursive descent.

mod descent;
mod json;
mod lua;

use bench_common::{Language, Side};
use logos::{Lexer, Logos};

/// Includes what the build script wrote.
macro_rules! generated {
    ($($part:expr),+) => {
        include!(concat!(env!("OUT_DIR"), "/", $($part),+, ".rs"));
    };
}
pub(crate) use generated;

/// The lexing and counting sides of one shared grammar.
macro_rules! counter {
    ($module:ident, $name:literal, $source:ident) => {
        pub mod $module {
            use bench_common::{Language, Side, Task, Tool, checksum, counted};
            use logos::Logos;

            crate::generated!($name, "_tokens");

            #[allow(warnings, clippy::all)]
            mod parser {
                crate::generated!($name, "_count");
            }

            pub(crate) fn sides(language: Language) -> [Side; 2] {
                [
                    Tool::Logos.side(language, Task::Lex, |input| {
                        checksum(Token::lexer(input.$source()).spanned())
                    }),
                    Tool::Lalrpop.side(language, Task::Count, |input| {
                        let tokens = crate::located(Token::lexer(input.$source()));
                        counted(parser::StartParser::new().parse(tokens))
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

/// Tokens in the shape that LALRPOP takes.
fn located<'s, T: Logos<'s>>(
    lexer: Lexer<'s, T>,
) -> impl Iterator<Item = Result<(usize, T, usize), T::Error>> {
    lexer
        .spanned()
        .map(|(token, span)| Ok((span.start, token?, span.end)))
}

pub fn sides() -> Vec<Side> {
    let all = [
        json_counter::sides(Language::Json),
        lua_counter::sides(Language::Lua),
        #[cfg(feature = "wide")]
        go_counter::sides(Language::Go),
        #[cfg(feature = "wide")]
        sql_counter::sides(Language::Sql),
        #[cfg(feature = "wide")]
        large_counter::sides(Language::Large),
        json::sides(),
        lua::sides(),
    ];
    all.concat()
}

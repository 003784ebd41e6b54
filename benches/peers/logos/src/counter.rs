//! What the crates of LALRPOP's parsers share.

use logos::{Lexer, Logos};

/// Includes what the build script wrote.
macro_rules! generated {
    ($($part:expr),+) => {
        include!(concat!(env!("OUT_DIR"), "/", $($part),+, ".rs"));
    };
}

/// A module for a parser that LALRPOP wrote.
macro_rules! parser {
    ($module:ident, $($part:expr),+) => {
        #[allow(warnings, clippy::all)]
        mod $module {
            generated!($($part),+);
        }
    };
}

/// The lexing and counting sides of one shared grammar, with recursive ascent where `$ascent` holds.
macro_rules! counter {
    ($name:literal, $language:ident, $source:ident, ascent = $ascent:meta) => {
        generated!($name, "_tokens");
        parser!(tables, $name, "_count");
        #[cfg($ascent)]
        parser!(ascent, $name, "_count_ascent");

        pub(crate) fn counters() -> Vec<bench_common::Side> {
            use crate::counter::located;
            use bench_common::{Language, Task, Tool, checksum, counted};
            use logos::Logos;
            vec![
                Tool::Logos.side(Language::$language, Task::Lex, |input| {
                    checksum(Token::lexer(input.$source()).spanned())
                }),
                Tool::Lalrpop.side(Language::$language, Task::Count, |input| {
                    counted(
                        tables::StartParser::new().parse(located(Token::lexer(input.$source()))),
                    )
                }),
                #[cfg($ascent)]
                Tool::Ascent.side(Language::$language, Task::Count, |input| {
                    counted(
                        ascent::StartParser::new().parse(located(Token::lexer(input.$source()))),
                    )
                }),
            ]
        }
    };
}

/// Tokens in the shape that LALRPOP takes.
pub fn located<'s, T: Logos<'s>>(
    lexer: Lexer<'s, T>,
) -> impl Iterator<Item = Result<(usize, T, usize), T::Error>> {
    lexer
        .spanned()
        .map(|(token, span)| Ok((span.start, token?, span.end)))
}

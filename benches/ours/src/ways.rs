//! The other ways to parse valid input, each beside plain `parse`.

use bench_common::{Input, Language, Outcome, Side, Task, Tool};

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Way {
    Recover,
    Contextual,
    Tokens,
    Reader,
    Glr,
}

#[derive(Debug, Clone, Copy)]
pub struct Pair {
    pub way: Way,
    /// Plain `parse`, and then the other way.
    pub sides: [Side; 2],
}

impl Pair {
    pub(crate) fn new(way: Way, language: Language, runs: [fn(&Input) -> Outcome<'_>; 2]) -> Self {
        let sides = runs.map(|run| Tool::Lexparse.side(language, Task::Count, run));
        Self { way, sides }
    }
}

/// One [`Pair`] for the grammar that is in scope.
macro_rules! pair {
    (Recover, $name:literal, $source:ident) => {
        pair!(@ Recover, $source, |input| {
            let parsed = Counter::start().parse_recover(input.$source());
            parsed.value.filter(|_| parsed.errors.is_empty()).ok_or(parsed.errors)
        })
    };
    (Tokens, $name:literal, $source:ident) => {
        pair!(@ Tokens, $source, |input| {
            Counter::start().parse_tokens(<Token as lexparse::Lexer>::lexer(input.$source()).spanned())
        })
    };
    (Contextual, $name:literal, $source:ident) => {
        pair!(@ Contextual, $source, $name, "_contextual")
    };
    (Glr, $name:literal, $source:ident) => {
        pair!(@ Glr, $source, $name, "_glr")
    };
    // A stream's tokens cannot borrow, so both sides get such tokens.
    (Reader, $name:literal, $source:ident) => {{
        mod valueless {
            generated!($name, "_valueless");
        }
        use valueless::Counter;
        pair!(@ Reader, $source, |input| Counter::start().parse_reader(input.bytes()))
    }};
    (@ $way:ident, $source:ident, $name:literal, $variant:literal) => {{
        mod variant {
            use super::Token;
            generated!($name, $variant);
        }
        pair!(@ $way, $source, |input| variant::Counter::start().parse(input.$source()))
    }};
    (@ $way:ident, $source:ident, |$input:ident| $result:expr) => {
        crate::Pair::new(crate::Way::$way, LANGUAGE, [
            |input| bench_common::counted(Counter::start().parse(input.$source())),
            |$input| bench_common::counted($result),
        ])
    };
}

/// `ways::pairs()`, for the ways that are named. They have their own copy of the lexer and the parser,
/// since a second caller would change what the compiler inlines into the other sides.
macro_rules! pairs {
    ($name:literal, $source:ident, $($way:ident),+) => {
        #[cfg(feature = "ways")]
        pub mod ways {
            use super::LANGUAGE;

            generated!($name, "_lexer");
            generated!($name, "_counter");

            pub fn pairs() -> Vec<crate::Pair> {
                vec![$(pair!($way, $name, $source)),+]
            }
        }
    };
}

//! The sides that any of the shared grammars has. Their parser is `Counter`, and `$source` is the
//! method of `Input` that gives what their lexer takes.

/// Includes what the build script wrote.
macro_rules! generated {
    ($($part:expr),+) => {
        include!(concat!(env!("OUT_DIR"), "/", $($part),+, ".rs"));
    };
}

/// The lexer, the parser, and `counters()`, which are their sides.
macro_rules! counter {
    ($name:literal, $language:ident, $source:ident) => {
        generated!($name, "_lexer");
        generated!($name, "_counter");

        const LANGUAGE: bench_common::Language = bench_common::Language::$language;

        pub fn counters() -> Vec<bench_common::Side> {
            use bench_common::{Task, Tool, checksum, counted};
            vec![
                #[cfg(feature = "lex")]
                Tool::Lexparse.side(LANGUAGE, Task::Lex, |input| {
                    checksum(<Token as lexparse::Lexer>::lexer(input.$source()).spanned())
                }),
                #[cfg(feature = "count")]
                Tool::Lexparse.side(LANGUAGE, Task::Count, |input| {
                    counted(Counter::start().parse(input.$source()))
                }),
            ]
        }
    };
}

/// `parse_tree` by `$parser`. Its summary is the number of the tokens `(`, `[` and `{`.
macro_rules! lossless {
    ($language:expr, $parser:expr, $source:ident) => {
        bench_common::Tool::Lexparse.side($language, bench_common::Task::Lossless, |input| {
            let tree = $parser.parse_tree(input.$source());
            if let Some(error) = tree.errors().first() {
                return Err(error.to_string());
            }
            Ok(bench_common::Output::summary(move || {
                let nodes = tree.root().descendants();
                let tokens = nodes.filter(|node| node.kind() == lexparse::NodeKind::Token);
                let texts = tokens.map(|token| &input.bytes()[token.span()]);
                texts
                    .filter(|text| matches!(text, [b'(' | b'[' | b'{']))
                    .count()
            }))
        })
    };
}

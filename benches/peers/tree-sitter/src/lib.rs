//! tree-sitter, with its own grammars of JSON, Lua and Java.

use std::cell::RefCell;

use bench_common::{Input, Language, Outcome, Output, Side, Task, Tool};
pub use tree_sitter;
use tree_sitter::{Parser, Tree};

/// A parser for `language`, if tree-sitter has a grammar of it here.
pub fn parser(language: Language) -> Option<Parser> {
    let grammar = match language {
        Language::Json => tree_sitter_json::LANGUAGE,
        Language::Lua => tree_sitter_lua::LANGUAGE,
        Language::Java | Language::FullJava => tree_sitter_java::LANGUAGE,
        _ => return None,
    };
    let mut parser = Parser::new();
    parser.set_language(&grammar.into()).ok()?;
    Some(parser)
}

/// A side that keeps its parser, and with it the parser's buffers, from one input to the next.
macro_rules! side {
    ($language:expr) => {{
        thread_local!(static PARSER: RefCell<Option<Parser>> = RefCell::new(parser($language)));
        Tool::TreeSitter.side($language, Task::Lossless, |input| {
            PARSER.with_borrow_mut(|parser| parse(parser.as_mut().ok_or("no grammar")?, input))
        })
    }};
}

pub fn sides() -> Vec<Side> {
    vec![
        side!(Language::Json),
        side!(Language::Lua),
        side!(Language::Java),
        side!(Language::FullJava),
    ]
}

fn parse(parser: &mut Parser, input: &Input) -> Outcome<'static> {
    match parser.parse(input.text(), None) {
        Some(tree) if !tree.root_node().has_error() => Ok(Output::summary(move || openers(&tree))),
        _ => Err("syntax error".to_owned()),
    }
}

/// Counts the tokens `(`, `[` and `{`, which any grammar of a language has alike.
fn openers(tree: &Tree) -> usize {
    let (mut cursor, mut count) = (tree.walk(), 0);
    loop {
        count += usize::from(matches!(cursor.node().kind(), "(" | "[" | "{"));
        if !cursor.goto_first_child() {
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return count;
                }
            }
        }
    }
}

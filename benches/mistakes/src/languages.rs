//! The examples' parsers and tree-sitter's, giving what the benchmark compares.

use bench_tree_sitter::tree_sitter;
use lexparse::{NodeKind, ParseError, Source, Span, TextEdit, Tree};

#[allow(dead_code)]
#[path = "../../../examples/java"]
mod java {
    pub mod grammar;
    pub mod lexer;
    pub mod outline;
}

#[allow(dead_code)]
#[path = "../../../examples/json"]
mod json {
    pub mod ast;
    pub mod escape;
    pub mod grammar;
    pub mod lexer;
}

#[allow(dead_code)]
#[path = "../../../examples/lua"]
mod lua {
    pub mod ast;
    pub mod grammar;
    pub mod lexer;
    pub mod literal;
}

#[allow(dead_code, unused_imports)]
#[path = "../../../examples/solidity"]
mod solidity {
    pub mod ast;
    pub mod builder;
    pub mod grammar;
    pub mod lexer;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Java,
    Solidity,
    Lua,
    Json,
}

/// A node with children: where it is, and what it is called.
pub type Node = (Span, &'static str);

pub struct Parsed {
    /// Each token, and whether it is a keyword.
    pub tokens: Vec<(Span, bool)>,
    pub nodes: Vec<Node>,
    pub errors: Vec<Report>,
}

/// An error, whatever its type of cause.
pub struct Report {
    pub start: usize,
    pub fix: Option<Vec<TextEdit>>,
    pub text: String,
}

fn flatten<S: Source + ?Sized, E>(tree: Tree<'_, S, E>, text: &str) -> Parsed {
    let (mut tokens, mut nodes) = (Vec::new(), Vec::new());
    for node in tree.root().descendants().skip(1) {
        match node.kind() {
            NodeKind::Token => {
                let word = &text[node.span()];
                let is_keyword = word.len() > 1 && word.bytes().all(|it| it.is_ascii_lowercase());
                let is_keyword = is_keyword && node.name().eq_ignore_ascii_case(word);
                tokens.push((node.span(), is_keyword && node.name() != "Name"));
            }
            NodeKind::Rule => nodes.push((node.span(), node.name())),
            _ => {}
        }
    }
    let report = |error: &ParseError<E>| Report {
        start: error.span().start,
        fix: error.fix().map(<[_]>::to_vec),
        text: error.to_string(),
    };
    Parsed {
        tokens,
        nodes,
        errors: tree.errors().iter().map(report).collect(),
    }
}

impl Language {
    pub const ALL: [Self; 4] = [Self::Java, Self::Solidity, Self::Lua, Self::Json];

    pub fn parse(self, text: &str) -> Parsed {
        match self {
            Self::Java => {
                let mut outline = java::outline::Outline::default();
                let parser = java::grammar::Java::compilation_unit(&mut outline);
                flatten(parser.parse_tree(text), text)
            }
            Self::Solidity => {
                let arena = bumpalo::Bump::new();
                let mut builder = solidity::builder::Builder::new(&arena, text);
                let parser = solidity::grammar::Solidity::file(&mut builder);
                flatten(parser.parse_tree(text), text)
            }
            Self::Lua => flatten(lua::grammar::Lua::chunk().parse_tree(text), text),
            Self::Json => flatten(json::grammar::Json::value().parse_tree(text), text),
        }
    }

    /// The opener of a comment that has a closer.
    pub fn comment_opener(self) -> Option<&'static str> {
        match self {
            Self::Java | Self::Solidity => Some("/*"),
            Self::Lua => Some("--[["),
            Self::Json => None,
        }
    }

    pub fn tree_sitter(self) -> Option<tree_sitter::Parser> {
        bench_tree_sitter::parser(match self {
            Self::Java => bench_common::Language::Java,
            Self::Lua => bench_common::Language::Lua,
            Self::Json => bench_common::Language::Json,
            Self::Solidity => return None,
        })
    }
}

/// tree-sitter's nodes, with their kinds as numbers.
pub fn peer_nodes(parser: &mut tree_sitter::Parser, text: &str) -> Vec<(Span, u16)> {
    let tree = parser.parse(text, None).expect("nothing cancels the parse");
    let (mut cursor, mut nodes) = (tree.walk(), Vec::new());
    loop {
        if !cursor.goto_first_child() {
            while !cursor.goto_next_sibling() {
                if !cursor.goto_parent() {
                    return nodes;
                }
            }
        }
        let node = cursor.node();
        if node.child_count() > 0 && !node.is_extra() {
            nodes.push((node.byte_range(), node.kind_id()));
        }
    }
}

//! Lays out JSON that has comments, and keeps every one: `cargo run --example formatter < FILE`.
//!
//! The grammar has no actions and no types. All the work is on the lossless tree, through
//! typed nodes.

use std::io::{self, Read, Write};
use std::process::ExitCode;

use lexparse::{Lexer, Node, NodeKind, Tree, grammar};

#[derive(Lexer)]
#[lexer(skip(r"[ \t\r\n]+", name = "space"))]
#[lexer(
    skip(r"//[^\r\n]*", name = "line comment"),
    skip(r"/\*(?s:.*?)\*/", name = "block comment")
)]
enum Token {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[regex(r#""([^"\\\r\n]|\\.)*""#, name = "a string")]
    String,
    #[regex(
        r"true|false|null|-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?",
        name = "a literal"
    )]
    Literal,
}

grammar! {
    parser Json;
    tokens Token;
    nodes cst;

    #[name = "a value"]
    pub value {
        String,
        Literal,
        #[kind(List)] "[" items:sep_end<value, ","> "]",
        #[kind(List)] "{" items:sep_end<member, ","> "}",
    }
    member { String ":" value }
}

/// What goes between two pieces of output. The greater wins.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Gap {
    None,
    Space,
    Line,
}

fn is_comment(node: Node) -> bool {
    node.kind() == NodeKind::Trivia && node.text().starts_with('/')
}

/// Whether `bracket` is of a list with no item and no comment.
fn is_bare(bracket: Node) -> bool {
    let list = bracket.parent().and_then(|it| it.view::<cst::List>());
    list.is_some_and(|list| {
        // The root also holds the comments before and after its brackets.
        let inside = list
            .children()
            .skip_while(|it| it.kind() == NodeKind::Trivia)
            .skip(1);
        let mut gap = inside.take_while(|it| it.kind() == NodeKind::Trivia);
        list.items().len() == 0 && !gap.any(is_comment)
    })
}

fn format(tree: &Tree) -> String {
    use cst::TokenKind::{CloseBrace, CloseBracket, Colon, Comma, OpenBrace, OpenBracket};
    let (mut output, mut depth) = (String::new(), 0);
    let (mut wanted, mut was_on_new_line, mut must_break) = (Gap::None, true, false);
    let nodes = tree.root().descendants();
    for leaf in nodes.filter(|&node| cst::Kind::of(node).is_none()) {
        let token = cst::TokenKind::of(leaf);
        let (before, after) = match token {
            None if !is_comment(leaf) => {
                was_on_new_line |= leaf.text().contains('\n');
                continue;
            }
            None if was_on_new_line => (Gap::Line, Gap::Line),
            None if wanted == Gap::Line => (Gap::Space, Gap::Line),
            None => (Gap::Space, Gap::Space),
            Some(OpenBrace | OpenBracket) if is_bare(leaf) => (wanted, Gap::None),
            Some(CloseBrace | CloseBracket) if is_bare(leaf) => (Gap::None, Gap::None),
            Some(OpenBrace | OpenBracket) => (wanted, Gap::Line),
            Some(CloseBrace | CloseBracket) => (Gap::Line, Gap::None),
            Some(Comma) => (Gap::None, Gap::Line),
            Some(Colon) => (Gap::None, Gap::Space),
            Some(_) => (wanted, Gap::None),
        };
        depth -= usize::from(matches!(token, Some(CloseBrace | CloseBracket)));
        match if must_break { Gap::Line } else { before } {
            _ if output.is_empty() => {}
            Gap::None => {}
            Gap::Space => output.push(' '),
            Gap::Line => output += &format!("\n{}", "  ".repeat(depth)),
        }
        output += leaf.text();
        depth += usize::from(matches!(token, Some(OpenBrace | OpenBracket)));
        (wanted, was_on_new_line, must_break) = (after, false, leaf.text().starts_with("//"));
    }
    output + "\n"
}

fn main() -> ExitCode {
    let mut source = String::new();
    if let Err(error) = io::stdin().read_to_string(&mut source) {
        eprintln!("cannot read the input: {error}");
        return ExitCode::from(2);
    }
    // Indentation makes the output grow with the square of the depth.
    let tree = Json::value().max_depth(1_000).parse_tree(&source);
    for error in tree.errors().iter().take(20) {
        eprintln!("{}\n", error.render("input", &source));
    }
    if !tree.errors().is_empty() {
        return ExitCode::FAILURE;
    }
    match io::stdout().write_all(format(&tree).as_bytes()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("cannot write the output: {error}");
            ExitCode::from(2)
        }
        _ => ExitCode::SUCCESS,
    }
}

#[cfg(test)]
mod tests {
    fn format(source: &str) -> String {
        let tree = super::Json::value().parse_tree(source);
        assert_eq!(tree.errors(), []);
        super::format(&tree)
    }

    #[test]
    fn keeps_each_comment_where_it_was_and_is_idempotent() {
        let source = "// top\n{\"a\":[1, // one\n/* two */ 2 // end\n],\"b\":/* none */{ }}";
        let expected = "// top\n{\n  \"a\": [\n    1, // one\n    /* two */\n    2 // end\n  ],\n  \"b\": /* none */ {}\n}\n";
        assert_eq!(format(source), expected);
        assert_eq!(format(expected), expected);
        assert_eq!(format("/* a */ [ ] // b"), "/* a */\n[] // b\n");
        assert_eq!(format("[/* a */]"), "[ /* a */\n]\n");
    }
}

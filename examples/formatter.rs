//! Lays out JSON that has comments, and keeps every one: `cargo run --example formatter < FILE`.
//!
//! The grammar has no actions and no types. All the work is on the lossless tree.

use std::io::{self, Read, Write};
use std::process::ExitCode;

use lexparse::{Lexer, NodeKind, Tree, grammar};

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

    #[name = "a value"]
    pub value { String, Literal, array, object }
    array { "[" sep_end<value, ","> "]" }
    object { "{" sep_end<(String ":" value), ","> "}" }
}

/// What goes between two pieces of output. The greater wins.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Gap {
    None,
    Space,
    Line,
}

fn format(tree: &Tree) -> String {
    let (mut output, mut depth) = (String::new(), 0);
    let (mut wanted, mut was_on_new_line, mut must_break) = (Gap::None, true, false);
    let is_leaf = |kind| matches!(kind, NodeKind::Token | NodeKind::Trivia);
    for leaf in tree
        .root()
        .descendants()
        .filter(|node| is_leaf(node.kind()))
    {
        let is_empty_list = || {
            leaf.parent().is_some_and(|list| {
                let inside = list.children().filter(|child| child.name() != "space");
                inside.take(3).count() == 2
            })
        };
        let (before, after) = match leaf.name() {
            "space" | "trivia" => {
                was_on_new_line |= leaf.text().contains('\n');
                continue;
            }
            "line comment" | "block comment" if was_on_new_line => (Gap::Line, Gap::Line),
            "line comment" | "block comment" if wanted == Gap::Line => (Gap::Space, Gap::Line),
            "line comment" | "block comment" => (Gap::Space, Gap::Space),
            "OpenBrace" | "OpenBracket" if is_empty_list() => (wanted, Gap::None),
            "CloseBrace" | "CloseBracket" if is_empty_list() => (Gap::None, Gap::None),
            "OpenBrace" | "OpenBracket" => (wanted, Gap::Line),
            "CloseBrace" | "CloseBracket" => (Gap::Line, Gap::None),
            "Comma" => (Gap::None, Gap::Line),
            "Colon" => (Gap::None, Gap::Space),
            _ => (wanted, Gap::None),
        };
        depth -= usize::from(leaf.name().starts_with("Close"));
        match if must_break { Gap::Line } else { before } {
            _ if output.is_empty() => {}
            Gap::None => {}
            Gap::Space => output.push(' '),
            Gap::Line => output += &format!("\n{}", "  ".repeat(depth)),
        }
        output += leaf.text();
        depth += usize::from(leaf.name().starts_with("Open"));
        (wanted, was_on_new_line, must_break) = (after, false, leaf.name() == "line comment");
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
    }
}

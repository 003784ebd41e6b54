//! The tokens of a yacc file, up to its second `%%`.

use std::ops::Range;

use crate::read::{Fault, code};

/// A kind of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An identifier.
    Name,
    /// `'+'`.
    Character,
    /// `"+"`, or `_("+")`.
    String,
    /// A decimal or hexadecimal number.
    Number,
    /// `<type>`.
    Tag,
    /// `[name]`.
    Reference,
    /// `{ ... }`.
    Code,
    /// `%{ ... %}`.
    Prologue,
    /// `%name`, or the `%?` of a predicate.
    Directive,
    /// `%%`.
    Section,
    /// The `-> Type` after a rule's name, in grmtools.
    RuleType,
    /// `:`.
    Colon,
    /// `;`.
    Semicolon,
    /// `|`.
    Bar,
    /// What follows the last token.
    End,
}

/// A token and its place.
#[derive(Clone, Debug)]
pub struct Token {
    /// What it is.
    pub kind: Kind,
    /// Where it is.
    pub range: Range<usize>,
}

/// The tokens of `text`, the last of which is [`Kind::End`].
pub fn scan(text: &str) -> Result<Vec<Token>, Fault> {
    let mut tokens: Vec<Token> = Vec::new();
    let (mut at, mut sections) = (0, 0);
    while let Some(first) = text[at..].chars().next() {
        if let Some(length) = blank_length(text, at, first)? {
            at += length;
            continue;
        }
        // The alias `_("text")` is translated at run time, which changes nothing here.
        let wrapped = text[at..].starts_with("_(\"");
        at += if wrapped { 2 } else { 0 };
        let (kind, end) = token(text, at)?;
        sections += usize::from(kind == Kind::Section);
        if sections == 2 {
            break;
        }
        tokens.push(Token {
            kind,
            range: at..end,
        });
        if has_rust_type(&text[at..end], &text[end..]) {
            at = text[end..]
                .find('\n')
                .map_or(text.len(), |length| end + length);
            continue;
        }
        at = end + usize::from(wrapped && text[end..].starts_with(')'));
    }
    let range = tokens.last().map_or(0..0, |last| last.range.clone());
    tokens.push(Token {
        kind: Kind::End,
        range,
    });
    Ok(tokens)
}

/// Old yaccs put commas between names and `=` before actions and values.
fn blank_length(text: &str, at: usize, first: char) -> Result<Option<usize>, Fault> {
    let rest = &text[at..];
    if first.is_whitespace() || matches!(first, ',' | '=') {
        Ok(Some(first.len_utf8()))
    } else if rest.starts_with("#line ") {
        Ok(rest.find('\n'))
    } else if rest.starts_with("/*") && !rest[2..].contains("*/") {
        Err(Fault::new(at..at + 2, "this comment is never closed").help("end it with `*/`"))
    } else {
        Ok(code::comment_length(rest))
    }
}

fn token(text: &str, at: usize) -> Result<(Kind, usize), Fault> {
    let rest = &text[at..];
    let run = |from: usize| {
        let ends = |c: char| !(c.is_alphanumeric() || matches!(c, '_' | '.' | '-'));
        at + from + rest[from..].find(ends).unwrap_or(rest.len() - from)
    };
    let quoted = || code::quoted_length(rest).map(|length| at + length);
    let (kind, end, closer) = match rest.as_bytes() {
        [b'%', b'%', ..] => return Ok((Kind::Section, at + 2)),
        [b'%', b'?', ..] => return Ok((Kind::Directive, at + 2)),
        [b'%', b'{', ..] => (Kind::Prologue, code::prologue_end(text, at), "%}"),
        [b'%', ..] => return Ok((Kind::Directive, run(1))),
        [b'-', b'>', ..] => (
            Kind::RuleType,
            type_length(rest).map(|length| at + length),
            ":",
        ),
        [b'{', ..] => (Kind::Code, code::block_end(text, at), "}"),
        [b'\'', ..] => (Kind::Character, quoted(), "'"),
        [b'"', ..] => (Kind::String, quoted(), "\""),
        [b'<', ..] => (Kind::Tag, tag_length(rest).map(|length| at + length), ">"),
        [b'[', ..] => (
            Kind::Reference,
            rest.find(']').map(|close| at + close + 1),
            "]",
        ),
        [b':', ..] => return Ok((Kind::Colon, at + 1)),
        [b';', ..] => return Ok((Kind::Semicolon, at + 1)),
        [b'|', ..] => return Ok((Kind::Bar, at + 1)),
        [b'0'..=b'9', ..] => return Ok((Kind::Number, run(0))),
        _ if run(0) > at && !rest.starts_with('-') => return Ok((Kind::Name, run(0))),
        _ => return Err(stray(rest, at)),
    };
    let unclosed = || Fault::new(at..at + 1, format!("no `{closer}` closes this"));
    Ok((kind, end.ok_or_else(unclosed)?))
}

fn stray(rest: &str, at: usize) -> Fault {
    let first = rest.chars().next().unwrap_or_default();
    let message = format!(
        "`{}` has no meaning here in a yacc grammar",
        first.escape_debug()
    );
    Fault::new(at..at + 1, message).help(match first {
        '(' | '?' | '*' | '+' => "groups, repetition and rules with parameters are not supported; write a rule for each, or run the project's preprocessor first",
        '@' | '#' => "if a preprocessor makes the grammar from this file, pass its output",
        _ => "write a character token in single quotes, and code in braces",
    })
}

fn tag_length(rest: &str) -> Option<usize> {
    let mut depth = 0;
    let mut previous = 0;
    for (at, byte) in rest.bytes().enumerate() {
        match byte {
            b'<' => depth += 1,
            b'>' if previous != b'-' && depth == 1 => return Some(at + 1),
            b'>' if previous != b'-' => depth -= 1,
            _ => {}
        }
        previous = byte;
    }
    None
}

/// Whether `rest` starts with a Rust type that the `directive` of grmtools has up to its line's end.
fn has_rust_type(directive: &str, rest: &str) -> bool {
    matches!(directive, "%actiontype" | "%parse-generics")
        || directive == "%parse-param" && !rest.trim_start().starts_with('{')
}

/// A type ends at the first `:` that is no part of a path.
fn type_length(rest: &str) -> Option<usize> {
    let mut colons = rest.match_indices(':').map(|(at, _)| at);
    colons.find(|&at| !rest[..at].ends_with(':') && !rest[at + 1..].starts_with(':'))
}

//! The tokens of JSON.

use std::borrow::Cow;

use lexparse::Lexer;

use super::escape::unescape;

#[rustfmt::skip]
#[derive(Lexer, Debug, Clone, PartialEq)]
#[lexer(skip = r"[ \t\r\n]+")]
#[lexer(subpattern plain = r#"[^"\\\x00-\x1F]"#)]
pub enum Token<'s> {
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token("null")] Null,
    #[token("true")] True,
    #[token("false")] False,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", name = "a number")]
    Number(f64),
    // Two patterns, so that a string without escapes is read once and never copied.
    #[regex(r#""(?&plain)*""#, |s| Cow::Borrowed(unquote(s.slice())), name = "a string")]
    #[regex(r#""(?&plain)*(\\.(?&plain)*)+""#, |s| unescape(unquote(s.slice())).map(Cow::Owned))]
    String(Cow<'s, str>),
}

fn unquote(string: &str) -> &str {
    &string[1..string.len() - 1]
}

//! The JSON example's lexer, in logos.

use std::borrow::Cow;

use bench_common::json::escape::unescape;

#[rustfmt::skip]
#[derive(logos::Logos, Debug, Clone, PartialEq)]
#[logos(skip(r"[ \t\r\n]+"))]
#[logos(subpattern plain = r#"[^"\\\x00-\x1F]"#)]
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
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?", |s| s.slice().parse().ok())]
    Number(f64),
    #[regex(r#""(?&plain)*""#, |s| Cow::Borrowed(unquote(s.slice())))]
    #[regex(r#""(?&plain)*(\\.(?&plain)*)+""#, |s| unescape(unquote(s.slice())).ok().map(Cow::Owned))]
    String(Cow<'s, str>),
}

fn unquote(string: &str) -> &str {
    &string[1..string.len() - 1]
}

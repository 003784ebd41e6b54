//! The tokens of Lua 5.4. The input is bytes, since strings and comments may be in any encoding.

use std::borrow::Cow;

use lexparse::{Filter, Lexer, Scanner, Skip};

use super::ast::Number;
use super::literal;

#[rustfmt::skip]
#[derive(Lexer, Debug, Clone, PartialEq)]
#[lexer(utf8 = false)]
#[lexer(skip = r"[ \t-\r]+")]
// A comment runs to the end of the line, unless it starts with a long bracket.
#[lexer(skip = r"(?-u)--([^\[\r\n][^\r\n]*|\[=*([^\[=\r\n][^\r\n]*)?)?")]
#[lexer(skip(r"--\[=*\[", |s| long_body(s).map(|_| Skip)))]
#[lexer(skip(r"(?-u)[\x80-\xFF]+", not_ascii))]
#[lexer(subpattern escape = r"(?s-u:\\(z[ \t-\r]*|\r\n|\n\r|[^z]))")]
#[lexer(subpattern in_double = r#"(?-u:[^"\\\r\n])"#)]
#[lexer(subpattern in_single = r"(?-u:[^'\\\r\n])")]
pub enum Token<'s> {
    #[token("and")] And,
    #[token("break")] Break,
    #[token("do")] Do,
    #[token("else")] Else,
    #[token("elseif")] Elseif,
    #[token("end")] End,
    #[token("false")] False,
    #[token("for")] For,
    #[token("function")] Function,
    #[token("goto")] Goto,
    #[token("if")] If,
    #[token("in")] In,
    #[token("local")] Local,
    #[token("nil")] Nil,
    #[token("not")] Not,
    #[token("or")] Or,
    #[token("repeat")] Repeat,
    #[token("return")] Return,
    #[token("then")] Then,
    #[token("true")] True,
    #[token("until")] Until,
    #[token("while")] While,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token("/")] Slash,
    #[token("//")] DoubleSlash,
    #[token("%")] Percent,
    #[token("^")] Caret,
    #[token("#", hash_or_first_line)] Hash,
    #[token("&")] Ampersand,
    #[token("~")] Tilde,
    #[token("|")] Bar,
    #[token("<<")] ShiftLeft,
    #[token(">>")] ShiftRight,
    #[token("==")] Equal,
    #[token("~=")] NotEqual,
    #[token("<=")] LessOrEqual,
    #[token(">=")] GreaterOrEqual,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token("=")] Assign,
    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("::")] DoubleColon,
    #[token(";")] Semicolon,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token(".")] Dot,
    #[token("..")] Concat,
    #[token("...")] Ellipsis,

    #[regex("[A-Za-z_][A-Za-z0-9_]*", name = "a name")]
    Name(&'s [u8]),

    // Like Lua, take all that touches a numeral, so that `3x` is one error and not two tokens.
    #[regex(r"\.?[0-9]([0-9A-WYZa-wyz_.]|[eE][+-])*[xX]?", |s| literal::number(s.slice()), name = "a number")]
    #[regex(r"0[xX]([0-9A-Za-z_.]|[pP][+-])+", |s| literal::number(s.slice()))]
    Number(Number),

    #[regex(r#""(?&in_double)*"|'(?&in_single)*'"#, |s| Cow::Borrowed(literal::unquote(s.slice())), name = "a string")]
    #[regex(r#""(?&in_double)*((?&escape)(?&in_double)*)+""#, |s| literal::short_string(s.slice()))]
    #[regex(r"'(?&in_single)*((?&escape)(?&in_single)*)+'", |s| literal::short_string(s.slice()))]
    #[regex(r"\[=*\[", |s| long_body(s).map(literal::long_string))]
    String(Cow<'s, [u8]>),
}

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

/// Gives a whole run of such bytes one error, which names the cause.
fn not_ascii<'s>(scanner: &mut Scanner<'s, Token<'s>>) -> Result<Skip, &'static str> {
    match &scanner.source()[..scanner.span().end] {
        BYTE_ORDER_MARK => Ok(Skip),
        _ => Err("only strings and comments may hold characters that are not ASCII"),
    }
}

/// Reads on to the bracket that matches the one just read, which no regular expression can find.
fn long_body<'s>(scanner: &mut Scanner<'s, Token<'s>>) -> Result<&'s [u8], &'static str> {
    let rest = scanner.remainder();
    let found = literal::long_bracket(scanner.slice(), rest);
    scanner.bump(found.map_or(rest.len(), |(_, length)| length));
    found
        .map(|(body, _)| body)
        .ok_or("this long bracket is never closed")
}

/// Lua ignores a first line that starts with `#`, as in `#!/usr/bin/lua`.
fn hash_or_first_line<'s>(scanner: &mut Scanner<'s, Token<'s>>) -> Filter<()> {
    let before = &scanner.source()[..scanner.span().start];
    if !matches!(before, b"" | BYTE_ORDER_MARK) {
        return Filter::Emit(());
    }
    let line = scanner
        .remainder()
        .iter()
        .take_while(|&&byte| byte != b'\n');
    scanner.bump(line.count());
    Filter::Skip
}

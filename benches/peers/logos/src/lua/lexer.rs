//! The Lua example's lexer, in logos.

use std::borrow::Cow;

use bench_common::lua::ast::Number;
use bench_common::lua::literal;
use logos::{Filter, Lexer, Logos, Skip};

#[rustfmt::skip]
#[derive(Logos, Debug, Clone, PartialEq)]
#[logos(utf8 = false, error = &'static str)]
#[logos(skip(r"[ \t-\r]+"))]
#[logos(skip(r"(?-u)--([^\[\r\n][^\r\n]*|\[=*([^\[=\r\n][^\r\n]*)?)?", allow_greedy = true))]
#[logos(skip(r"--\[=*\[", |s| long_body(s).map(|_| Skip)))]
#[logos(subpattern escape = r"(?s-u:\\(z[ \t-\r]*|\r\n|\n\r|[^z]))")]
#[logos(subpattern in_double = r#"(?-u:[^"\\\r\n])"#)]
#[logos(subpattern in_single = r"(?-u:[^'\\\r\n])")]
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

    #[regex("[A-Za-z_][A-Za-z0-9_]*")]
    Name(&'s [u8]),

    #[regex(r"\.?[0-9]([0-9A-WYZa-wyz_.]|[eE][+-])*[xX]?", |s| literal::number(s.slice()))]
    #[regex(r"0[xX]([0-9A-Za-z_.]|[pP][+-])+", |s| literal::number(s.slice()))]
    Number(Number),

    #[regex(r#""(?&in_double)*"|'(?&in_single)*'"#, |s| Cow::Borrowed(literal::unquote(s.slice())))]
    #[regex(r#""(?&in_double)*((?&escape)(?&in_double)*)+""#, |s| literal::short_string(s.slice()))]
    #[regex(r"'(?&in_single)*((?&escape)(?&in_single)*)+'", |s| literal::short_string(s.slice()))]
    #[regex(r"\[=*\[", |s| long_body(s).map(literal::long_string))]
    String(Cow<'s, [u8]>),
}

fn long_body<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Result<&'s [u8], &'static str> {
    let rest = lexer.remainder();
    let found = literal::long_bracket(lexer.slice(), rest);
    lexer.bump(found.map_or(rest.len(), |(_, length)| length));
    found
        .map(|(body, _)| body)
        .ok_or("this long bracket is never closed")
}

fn hash_or_first_line<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Filter<()> {
    let before = &lexer.source()[..lexer.span().start];
    if !matches!(before, b"" | b"\xEF\xBB\xBF") {
        return Filter::Emit(());
    }
    let line = lexer.remainder().iter().take_while(|&&byte| byte != b'\n');
    lexer.bump(line.count());
    Filter::Skip
}

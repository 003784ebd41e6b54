//! JSON by recursive descent. The next token always decides, so none is ever stored.

use bench_common::json::ast::Value;
use logos::{Lexer, Logos};

use super::lexer::Token;
use crate::descent::{MAX_DEPTH, Parsed, fail};

type Tokens<'s> = Lexer<'s, Token<'s>>;
type Next<'s> = Option<Result<Token<'s>, ()>>;

pub fn parse(text: &str) -> Parsed<Value<'_>> {
    let mut tokens = Token::lexer(text);
    let value = value(tokens.next(), &mut tokens, 0)?;
    match tokens.next() {
        None => Ok(value),
        Some(_) => fail("expected the end of input", tokens.span()),
    }
}

#[inline(always)]
fn value<'s>(first: Next<'s>, tokens: &mut Tokens<'s>, depth: u32) -> Parsed<Value<'s>> {
    match first {
        Some(Ok(Token::Null)) => Ok(Value::Null),
        Some(Ok(Token::True)) => Ok(Value::Bool(true)),
        Some(Ok(Token::False)) => Ok(Value::Bool(false)),
        Some(Ok(Token::Number(number))) => Ok(Value::Number(number)),
        Some(Ok(Token::String(string))) => Ok(Value::String(string)),
        Some(Ok(Token::OpenBracket)) if depth < MAX_DEPTH => array(tokens, depth + 1),
        Some(Ok(Token::OpenBrace)) if depth < MAX_DEPTH => object(tokens, depth + 1),
        _ => fail("expected a value", tokens.span()),
    }
}

fn array<'s>(tokens: &mut Tokens<'s>, depth: u32) -> Parsed<Value<'s>> {
    let mut items = Vec::new();
    loop {
        match tokens.next() {
            Some(Ok(Token::CloseBracket)) if items.is_empty() => break,
            first => items.push(value(first, tokens, depth)?),
        }
        match tokens.next() {
            Some(Ok(Token::Comma)) => {}
            Some(Ok(Token::CloseBracket)) => break,
            _ => return fail("expected `,` or `]`", tokens.span()),
        }
    }
    Ok(Value::Array(items))
}

fn object<'s>(tokens: &mut Tokens<'s>, depth: u32) -> Parsed<Value<'s>> {
    let mut members = Vec::new();
    loop {
        let name = match tokens.next() {
            Some(Ok(Token::String(name))) => name,
            Some(Ok(Token::CloseBrace)) if members.is_empty() => break,
            _ => return fail("expected a string", tokens.span()),
        };
        let Some(Ok(Token::Colon)) = tokens.next() else {
            return fail("expected `:`", tokens.span());
        };
        members.push((name, value(tokens.next(), tokens, depth)?));
        match tokens.next() {
            Some(Ok(Token::Comma)) => {}
            Some(Ok(Token::CloseBrace)) => break,
            _ => return fail("expected `,` or `}`", tokens.span()),
        }
    }
    Ok(Value::Object(members))
}

//! JSON, a language with braces, and one with keywords for brackets.

use lexparse::{Lexer, ParseError, grammar};

use crate::Report;

#[rustfmt::skip]
#[derive(Lexer)]
#[lexer(skip = r"[ \t\r\n]+")]
pub enum JsonToken {
    #[token("{")] OpenBrace, #[token("}")] CloseBrace, #[token("[")] Open, #[token("]")] Close,
    #[token(":")] Colon, #[token(",")] Comma,
    #[token("true")] True, #[token("false")] False, #[token("null")] Null,
    #[regex("-?[0-9]+", name = "a number")] Number(i32),
    #[regex(r#""([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9a-f]{4})*""#, name = "a string")] String,
}

grammar! {
    pub parser Json;
    tokens JsonToken;
    /// How many values there are.
    #[name = "a value"]
    pub value -> usize {
        "true" => 1, "false" => 1, "null" => 1, Number => 1, String => 1,
        "[" all:sep<value, ","> "]" => all.iter().sum::<usize>() + 1,
        "{" all:sep<member, ","> "}" => all.iter().sum::<usize>() + 1,
    }
    member -> usize { String ":" it:value => it }
}

#[rustfmt::skip]
#[derive(Lexer)]
#[lexer(skip = r"[ \t\r\n]+|//[^\n]*|/\*([^*]|\*+[^*/])*\*+/")]
pub enum Token<'s> {
    #[token("fn")] Fn, #[token("let")] Let, #[token("if")] If, #[token("else")] Else,
    #[token("return")] Return, #[token("public")] Public, #[token("int")] Int,
    #[token("do")] Do, #[token("then")] Then, #[token("end")] End,
    #[token("{")] OpenBrace, #[token("}")] CloseBrace, #[token("(")] Open, #[token(")")] Close,
    #[token(",")] Comma, #[token(";")] Semicolon, #[token("=")] Assign, #[token("==")] Equal,
    #[token("+")] Plus, #[token("-")] Minus, #[token("*")] Star, #[token("/")] Slash,
    #[token("<")] Less, #[token(">")] Greater, #[token("&&")] And, #[token("||")] Or,
    #[regex("[A-Za-z_][A-Za-z0-9_]*", name = "a name")] Name(&'s str),
    #[regex("[0-9]+", name = "a number")] Number(u32),
    // It may hold line breaks.
    #[regex(r#""[^"]*""#, name = "a string")] String,
}

grammar! {
    pub parser Braces<'s>;
    tokens Token<'s>;
    context log: Vec<lexparse::Span>;
    left "||"; left "&&"; left "==" "<" ">"; left "+" "-"; left "*" "/";
    pub file { function* }
    function { "public"? ("fn" | "int") Name "(" sep<Name, ","> ")" block => log.push(span!()) }
    block { "{" statement* "}" }
    statement {
        "let" Name "=" expr ";" => log.push(span!()),
        "return" expr ";" => log.push(span!()),
        "if" expr block ("else" block)? => log.push(span!()),
        "if" expr "do" statement => log.push(span!()),
        call ";",
    }
    call { Name "(" sep<expr, ","> ")" => log.push(span!()) }
    expr { Name, Number, String, call, "(" expr ")", expr operator expr }
    #[inline]
    operator { "||", "&&", "==", "<", ">", "+", "-", "*", "/" }
}

grammar! {
    pub parser Words<'s>;
    tokens Token<'s>;
    pub block { statement* }
    statement { "fn" Name block "end", "if" Name "then" block "end", Name "(" ")" }
}

/// Equality leaves out the advice and the open bracket.
fn assert_same_words(a: &[ParseError], b: &[ParseError]) {
    assert!(
        a.iter()
            .map(ToString::to_string)
            .eq(b.iter().map(ToString::to_string))
    );
}

pub fn json_errors(source: &str) -> Vec<ParseError> {
    let errors = Json::value().parse_recover(source).errors;
    let tree = Json::value().parse_tree(source);
    assert_eq!((tree.errors(), &*tree.to_string()), (&errors[..], source));
    assert_same_words(tree.errors(), &errors);
    errors
}

pub fn braces_errors(source: &str) -> Vec<ParseError> {
    let mut log = Vec::new();
    let errors = Braces::file(&mut log).parse_recover(source).errors;
    let is_repeated = |at: usize| !log[at].is_empty() && log[..at].contains(&log[at]);
    assert!(
        !(0..log.len()).any(is_repeated),
        "an action ran twice: {source}"
    );
    let tree = Braces::file(&mut log).parse_tree(source);
    assert_eq!((tree.errors(), &*tree.to_string()), (&errors[..], source));
    assert_same_words(tree.errors(), &errors);
    errors
}

#[track_caller]
pub fn json(source: &str) -> Report {
    Report::new(source, json_errors(source))
}

#[track_caller]
pub fn braces(source: &str) -> Report {
    Report::new(source, braces_errors(source))
}

/// The report for `body` inside a function. Its `fixed` is the body alone.
#[track_caller]
pub fn statements(body: &str) -> Report {
    let mut report = braces(&format!("fn f() {{ {body} }}"));
    let inside = report
        .fixed
        .strip_prefix("fn f() { ")
        .and_then(|it| it.strip_suffix(" }"));
    report.fixed = inside.unwrap_or_default().to_owned();
    report
}

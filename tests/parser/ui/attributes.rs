//! Rules on types get the same checks.

use lexparse::{Lexer, Parser};

#[derive(Lexer)]
enum Token {
    #[token("+")]
    Plus,
    #[regex("[0-9]+")]
    Int(i64),
}

#[derive(Parser)]
#[parser(tokens = Token)]
enum Counts {
    #[rule(Int "+" Int)]
    TooFew(i64),
    #[rule("+")]
    TooMany(i64),
}

#[derive(Parser)]
#[parser(tokens = Token)]
#[rule(left:Int "+" rigth:Int)]
struct Named {
    left: i64,
    right: i64,
}

#[derive(Parser)]
#[parser(tokens = Token)]
#[rule(Int)]
struct Mismatch(String);

#[derive(Parser)]
#[rule(Int)]
struct NoTokens(i64);

#[derive(Parser)]
#[parser(tokens = Token)]
enum NoRules {
    Int(i64),
}

#[lexparse::syntax(tokens = super::Token)]
mod ast {
    #[rule(Numbr+)]
    pub struct List(Vec<Number>);
    #[rule(Int)]
    pub struct Number(i64);
}

#[lexparse::syntax(tokens = Token)]
struct NotAModule;

fn main() {
    let _ = Counts::parser().parse("1");
    let _ = ast::List::parser().parse("1");
}

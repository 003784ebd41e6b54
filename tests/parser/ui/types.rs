//! A type error appears once, on the user's code.

use lexparse::{Lexer, grammar};

#[derive(Lexer)]
enum Token {
    #[token("+")]
    Plus,
    #[token("!")]
    Bang,
    #[regex("[0-9]+")]
    Int(i64),
}

grammar! {
    parser Calc;
    tokens Token;
    pub sum -> i64 { "+"? n:Int "!"? => n.to_string() }
    pub group -> i64 { (Int | "!" text) }
    pub text -> String { "+" Int }
}

grammar! {
    parser NoErrorType;
    tokens Token;
    pub byte -> u8 { n:Int => u8::try_from(n)? }
}

fn main() {}

//! Warnings, and each place where `#[allow]` silences them.

#![deny(warnings)]

use lexparse::{Lexer, grammar};

#[derive(Lexer)]
enum Token {
    #[token("+")]
    Plus,
    #[regex("[0-9]+")]
    Int(i64),
}

grammar! {
    parser Loud;
    tokens Token;
    left "+";
    precedence Itn;
    pub int -> i64 { #[prefer(shift)] "+" Int, unread:Int => 0 }
}

grammar! {
    parser Quiet;
    tokens Token;
    #[allow(unused)]
    left "+";
    pub int -> i64 { #[allow(unused)] #[prefer(shift)] "+" Int }
}

grammar! {
    #[allow(unused)]
    parser AllQuiet;
    tokens Token;
    left "+";
    pub int -> i64 { unread:Int => 0 }
}

fn main() {}

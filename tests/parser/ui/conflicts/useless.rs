#![deny(warnings)]

use lexparse::{Lexer, grammar};

#[derive(Lexer)]
enum Token {
    #[token("+")]
    Plus,
    #[token("*")]
    Star,
    #[token("-")]
    Minus,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[0-9]+")]
    Int,
}

grammar! {
    parser Settled;
    tokens Token;
    left "+" "-";
    left "*";
    right GROUP;
    pub expr {
        expr "+" expr,
        #[prec(GROUP)] "(" expr ")",
        #[prefer(shift)] "*" Int,
        "-" Int,
    }
}

fn main() {
    let _ = Settled::expr().parse("1");
}

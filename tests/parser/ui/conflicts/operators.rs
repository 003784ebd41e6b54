use lexparse::{Lexer, grammar};

#[derive(Lexer)]
enum Token {
    #[token("+")]
    Plus,
    #[token("*")]
    Star,
    #[token("-")]
    Minus,
    #[regex("[0-9]+")]
    Int,
}

grammar! {
    parser Missing;
    tokens Token;
    pub expr {
        expr "*" expr,
        expr "+" expr,
        expr "-" expr,
        Int,
    }
}

grammar! {
    parser Hidden;
    tokens Token;
    pub expr { expr operator expr, Int }
    operator { "+", "*" }
}

#[derive(lexparse::Parser)]
#[parser(tokens = Token)]
enum Expr {
    #[rule(Int)]
    Number,
    #[rule(Self "+" Self)]
    Sum(Box<Expr>, Box<Expr>),
}

fn main() {}

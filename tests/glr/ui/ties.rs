#![deny(deprecated)]

#[derive(lexparse::Lexer)]
enum Token {
    #[token("+")]
    Plus,
    #[regex("[0-9]+")]
    Int,
}

lexparse::grammar! {
    parser Sums;
    tokens Token;
    algorithm glr;

    pub e { e "+" e, Int }
}

fn main() {}

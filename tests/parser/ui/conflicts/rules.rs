use lexparse::{Lexer, grammar};

#[derive(Lexer)]
enum Token {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token("a")]
    A,
    #[token("b")]
    B,
    #[token("x")]
    X,
    #[regex("[a-z]+")]
    Name,
}

grammar! {
    parser Cycle;
    tokens Token;
    pub e { "x", e }
}

grammar! {
    parser EmptyRepetition;
    tokens Token;
    pub list { "(" ("a"?)+ ")" }
}

grammar! {
    parser NoBaseCase;
    tokens Token;
    pub list { list "," Name }
}

grammar! {
    parser Endless;
    tokens Token;
    pub s { a s "x", "b" }
    a { #[prefer(reduce)] () }
}

fn main() {}

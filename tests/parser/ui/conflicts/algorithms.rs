use lexparse::{Lexer, grammar};

#[derive(Lexer)]
enum Token {
    #[token("*")]
    Star,
    #[token("=")]
    Equals,
    #[token("a")]
    A,
    #[token("b")]
    B,
    #[token("t")]
    T,
    #[token("u")]
    U,
    #[token("x")]
    X,
    #[regex("[a-z]+")]
    Name,
}

grammar! {
    parser Default;
    tokens Token;
    pub s { t "a", u "a" }
    t { "t" x, "t" y "b" }
    u { "u" y, "u" x "b" }
    x { "x" }
    y { "x" }
}

grammar! {
    parser Merged;
    tokens Token;
    algorithm lalr;
    pub s { t "a", u "a" }
    t { "t" x, "t" y "b" }
    u { "u" y, "u" x "b" }
    x { "x" }
    y { "x" }
}

grammar! {
    parser Simple;
    tokens Token;
    algorithm slr;
    pub stmt { place "=" value, value }
    place { "*" value, Name }
    value { place }
}

fn main() {}

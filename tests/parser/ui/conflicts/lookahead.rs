use lexparse::{Lexer, grammar};

#[derive(Lexer)]
enum Token {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token("=")]
    Equals,
    #[token(";")]
    Semicolon,
    #[regex("[a-z]+")]
    Name,
    #[regex("[0-9]+")]
    Int,
}

grammar! {
    parser EmptyRule;
    tokens Token;
    pub item { generics Name, Name ":" }
    generics { (), "<" ">" }
}

grammar! {
    parser Parameterised;
    tokens Token;
    pub item { wrapped<Name> ":" Int, "(" Name ")" ":" Name }
    wrapped<X> { "(" X ")" }
}

grammar! {
    parser Lists;
    tokens Token;
    pub stmt {
        sep1<Name, ","> "=" Int,
        sep1<value, ","> ";",
    }
    value { Name, Int }
}

fn main() {}

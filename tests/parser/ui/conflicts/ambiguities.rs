use lexparse::{Lexer, grammar};

#[derive(Lexer)]
enum Token {
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("a")]
    A,
    #[token("b")]
    B,
    #[token("c")]
    C,
    #[token("d")]
    D,
    #[token("e")]
    E,
    #[token("f")]
    F,
    #[token("g")]
    G,
    #[token("h")]
    H,
    #[regex("[a-z]+")]
    Name,
    #[regex("[0-9]+")]
    Int,
}

grammar! {
    parser DanglingElse;
    tokens Token;
    pub stmt {
        "if" Name stmt ("else" stmt)?,
        Name ";",
    }
}

grammar! {
    parser Overlap;
    tokens Token;
    pub value { variable, constant }
    variable { Name }
    constant { Name, Int }
}

grammar! {
    parser Tuple;
    tokens Token;
    pub expr {
        "(" expr ")",
        "(" sep<expr, ","> ")",
        Int,
    }
}

grammar! {
    parser TwoRepetitions;
    tokens Token;
    pub line { Name+ Name+ }
}

grammar! {
    parser TwoOptions;
    tokens Token;
    pub line { Name? Name? ";" }
}

grammar! {
    parser ManyOptions;
    tokens Token;
    pub block { "(" "a"? "b"? "c"? "d"? "e"? "f"? "g"? block? "h"? }
}

fn main() {}

//! Misuse of `contextual`, `ambiguity`, `#[rank]` and `#[mistake]`.

#[derive(lexparse::Lexer)]
enum Token {
    #[token("a")]
    A,
}

lexparse::grammar! {
    parser Malformed;
    tokens Token;
    ambiguity last;
    contextual;
    pub a { #[rank(high)] A }
    b { #[mistake] A }
    #[rank(1)] c { A }
}

lexparse::grammar! {
    parser Meaningless;
    tokens Token;
    ambiguity first;
    contextual "b" error;
    pub a { #[rank(1)] A }
}

#[derive(lexparse::Parser)]
#[parser(tokens = Token, lexing = contextual, contextual("a"))]
#[rule(A)]
#[rank(1)]
struct Both;

fn main() {}

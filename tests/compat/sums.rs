//! The language that several programs share.

#[derive(lexparse::Lexer, Clone, Debug, PartialEq)]
#[lexer(skip(r"\s+", name = "space"), skip = "#.*")]
pub enum Token {
    #[token("+")]
    Plus,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[0-9]+", name = "a number")]
    Int(i64),
}

lexparse::grammar! {
    /// Adds numbers.
    pub parser Sums;
    tokens Token;
    left "+";

    /// A whole sum.
    pub sum -> i64 { a:sum "+" b:sum => a + b, "(" sum ")", Int }
}

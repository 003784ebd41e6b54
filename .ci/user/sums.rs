//! A small parser, as a user of the packages writes it.

extern crate alloc;

use alloc::vec::Vec;

#[derive(lexparse::Lexer, Debug, Clone, PartialEq)]
#[lexer(skip = " +")]
pub enum Token {
    #[token("+")]
    Plus,
    #[token(",")]
    Comma,
    #[regex("[0-9]+")]
    Int(i64),
}

lexparse::grammar! {
    parser Sums;
    tokens Token;

    pub sums -> Vec<i64> { sep<sum, ","> }
    sum -> i64 { Int, a:sum "+" b:Int => a + b }
}

/// The value of each sum, and the number of errors that had to be repaired.
pub fn evaluate(text: &str) -> (Option<Vec<i64>>, usize) {
    match Sums::sums().parse(text) {
        Ok(sums) => (Some(sums), 0),
        Err(_) => {
            let recovered = Sums::sums().parse_recover(text);
            (recovered.value, recovered.errors.len())
        }
    }
}

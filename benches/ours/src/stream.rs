//! A grammar that folds its input as it goes, for `parse_reader`.

use std::io::Read;

use bench_common::failure;

#[derive(lexparse::Lexer, Debug, Clone, PartialEq)]
#[lexer(skip = "[ \n]+")]
enum Token {
    #[token("=")]
    Equals,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[a-z_]+")]
    Name,
    #[regex("[0-9]+")]
    Number(u64),
}

lexparse::grammar! {
    parser Records;
    tokens Token;

    pub total -> u64 {
        () => 0,
        sum:total Name "=" item:item ";" => sum + item,
    }
    item -> u64 { Number, "(" items ")" }
    items -> u64 { item, sum:items "," item:item => sum + item }
}

/// The sum of the numbers in records such as `name = (1, (2, 3));`.
pub fn total(records: impl Read) -> Result<u64, String> {
    Records::total().parse_reader(records).map_err(failure)
}

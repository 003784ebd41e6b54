//! Groups that do not fit their fields, and options that cannot hold.

use lexparse::Lexer;

#[derive(Lexer)]
#[lexer(skip(" ", shadowed))]
enum Token {
    #[regex("([0-9]+):([0-9]+):([0-9]+)")]
    TooMany(u8, u8),
    #[regex("(?<major>[0-9]+)v(?<minro>[0-9]+)")]
    Misspelt { major: u8, minor: u8 },
    #[regex("(?<major>[0-9]+)w")]
    Unfilled { major: u8, minor: u8 },
    #[regex("([0-9]+)x([0-9]+)?")]
    MayNotMatch(u8, u8),
    #[regex(r"\w+(?u:\b)")]
    Word,
    #[regex(r"(?u)a|b\B")]
    Flagged,
}

fn main() {}

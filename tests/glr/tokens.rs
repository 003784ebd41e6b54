//! The tokens that these tests share.

#[rustfmt::skip]
#[derive(lexparse::Lexer, Clone, Debug, PartialEq)]
#[lexer(skip = " +")]
pub enum Token {
    #[token("(")] Open,
    #[token(")")] Close,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token("=>")] Arrow,
    #[token("::")] Colons,
    #[token("+")] Plus,
    #[token("*")] Star,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token(">>")] Shift,
    #[token("new")] New,
    #[regex("[A-Za-z]+")] Name(String),
    #[regex("[0-9]+")] Int(u32),
}

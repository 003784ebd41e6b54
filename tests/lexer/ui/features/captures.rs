//! Groups that fill fields, without the feature.

#[derive(lexparse::Lexer)]
enum Token {
    #[regex("([0-9]+):([0-9]+)")]
    Time(u8, u8),
}

fn main() {}

use lexparse::Lexer;

#[derive(Lexer)]
struct NotAnEnum;

#[derive(Lexer)]
#[lexer(skips = " ")]
#[lexer(extras = u8, extras = u16)]
#[lexer(type T = u8)]
#[lexer(lifetime = 'a)]
#[regex(" +")]
enum Token {
    #[token("a", prio = 1)]
    UnknownOption,
    #[token('b')]
    NotAString,
    #[token("c", push = A, pop)]
    TwoChanges,
    #[token("d", ignore(ascii_case))]
    Folding,
    #[token("e")]
    TwoFields(u8, u8),
    #[lexer(skip = "f")]
    Misplaced,
}

fn main() {}

use lexparse::Lexer;

struct Opaque;

#[derive(Lexer)]
enum Token {
    #[regex("[0-9]+", |_| "text")]
    WrongResult(u8),
    #[regex("[a-z]+")]
    NoConversion(Opaque),
}

#[derive(Lexer)]
#[lexer(error = Opaque)]
enum NoFrom {
    #[token("a")]
    A,
}

fn main() {}

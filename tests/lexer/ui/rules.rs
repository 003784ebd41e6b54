use lexparse::Lexer;

#[derive(Lexer)]
enum Empty {
    #[regex("a*")]
    Star,
    #[token("")]
    Nothing,
}

#[derive(Lexer)]
#[lexer(skip = r"\s+")]
enum Beaten {
    #[regex("[a-zA-Z]+")]
    Name,
    #[regex("if|else")]
    Keyword,
    #[token("+")]
    Plus,
    #[token("+")]
    Add,
    #[regex(r"\n")]
    Newline,
    #[regex("0^1")]
    Impossible,
}

#[derive(Lexer)]
enum Exponential {
    #[token("c")]
    Fine,
    #[regex("[ab]*a[ab]{30}")]
    Blown,
}

#[derive(Lexer)]
enum Huge {
    #[regex("((a{999}){999}){999}")]
    Counted,
}

fn main() {}

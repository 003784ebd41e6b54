use lexparse::Lexer;

#[derive(Lexer)]
enum Misspelt {
    #[token("\"", push = Txet)]
    Open,
    #[token("\"", mode = Text, pop)]
    Close,
}

#[derive(Lexer)]
enum Unreachable {
    #[token("a")]
    A,
    #[token("b", mode = Island)]
    B,
}

#[derive(Lexer)]
enum NeverPushed {
    #[token("}", pop)]
    Close,
}

fn main() {}

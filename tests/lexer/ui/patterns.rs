use lexparse::Lexer;

#[derive(Lexer)]
#[lexer(subpattern digit = "[0-9]", subpattern digit = "x", subpattern broken = "[z-a]")]
enum Token {
    #[regex("(?&digit)+(?=px)")]
    LookAhead,
    #[regex("a(?!b)")]
    NegativeLookAhead,
    #[regex("(?<=a)b")]
    LookBehind,
    #[regex(r"(=*)x\1")]
    Backreference,
    #[regex("(?&digits)|(?&broken)")]
    UnknownSubpattern,
    #[regex("(")]
    Unclosed,
    #[regex(r"\p{Klingon}")]
    UnknownProperty,
    #[regex(b"\xFF+")]
    NotText,
    #[token("x", followed_by = "+")]
    BadContext,
}

// The lexer still exists, so its uses add no errors.
fn main() {
    Token::lexer("").count();
}

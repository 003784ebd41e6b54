//! Names that mean nothing. Each use of the parser adds no error of its own.

use lexparse::{Lexer, grammar};

#[derive(Lexer)]
enum Token {
    #[token("+")]
    Plus,
    #[token("while")]
    While,
    #[token("\"", push = Text)]
    OpenQuote,
    #[token("\"", mode = Text, pop)]
    CloseQuote,
    #[regex("[0-9]+")]
    Number(i64),
}

grammar! {
    parser Calc;
    tokens Token;
    left "+";
    right "+";
    precedence NEGATE;

    pub expression -> i64 {
        a:expresion "+" b:Numbr => a + b,
        "-" Number,
        "whlie" while Number,
        "\"" Number,
        #[prec(NEGAT)] Number Number,
        sep<Number> pair<Number>,
        a:Number => span!(b).start as i64,
    }
    pair<A, B> { A B }
    pair { Number }
    error { Number }
    empty {}
}

fn main() {
    let _: i64 = Calc::expression().parse("1").unwrap();
    let _ = Calc::expression().parse_tree("1").root().text().len();
    let _ = Calc::expression().push().feed(Token::Plus, 0..1);
}

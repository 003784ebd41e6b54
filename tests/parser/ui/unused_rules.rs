//! An unused rule is dead code, under the usual lint levels.

#![deny(dead_code)]

use lexparse::{Lexer, grammar};

#[derive(Lexer)]
enum Token {
    #[token("+")]
    Plus,
}

grammar! {
    parser Loud;
    tokens Token;
    pub plus { "+" }
    orphan { "+"+ }
    twice<X> { X X }
    #[allow(dead_code)]
    kept { "+" }
}

#[allow(unused)]
mod quiet {
    lexparse::grammar! { parser Quiet; tokens super::Token; pub plus { "+" } orphan { "+" } }
}

fn main() {
    let _ = Loud::plus().parse("+");
}

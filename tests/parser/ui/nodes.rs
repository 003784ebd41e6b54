//! Misuse of typed nodes.

use lexparse::{Lexer, grammar};

#[derive(Lexer)]
enum Token {
    #[token("+")]
    Plus,
}

grammar! { parser Undeclared; tokens Token; #[transparent] pub a { #[kind(Sum)] "+" } }
grammar! { parser Inlined; tokens Token; nodes inlined; pub a { b } #[inline] b { #[kind(Sum)] "+" } }
grammar! { parser Clash; tokens Token; nodes clash; pub a_b { "+" aB } aB { "+" } }
grammar! { parser Typo; tokens Token; nodes cst; pub sum { sign:"+" } }

fn main() {
    let _ = cst::Kind::Summ;
}

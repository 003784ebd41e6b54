//! Grammars that cannot be written out.

use lexparse::{Lexer, grammar};

#[derive(Lexer)]
enum Token {
    #[token("+")]
    Plus,
    #[regex("[0-9]+")]
    Int(i64),
}

grammar! {
    parser Closures;
    tokens Token;
    pub sum -> i64 {
        Int "+" Int => |a, plus, b| a + b,
        "+"? Int "+"? => |a, b| b,
        "+" => |a| a,
    }
}

grammar! {
    parser Endless;
    tokens Token;
    pub start { nest<Int> }
    nest<X> { X, nest<pair<X, X>> }
    pair<A, B> { A B }
}

grammar! {
    parser Recursive;
    tokens Token;
    pub start { sum }
    #[inline]
    sum { Int, Int "+" sum }
}

grammar! {
    parser Huge;
    tokens Token;
    pub start { d<d<d<d<d<d<d<d<d<d<d<d<d<d<d<d<d<d<d<d<d<d<d<d<d<Int>>>>>>>>>>>>>>>>>>>>>>>>> }
    #[inline]
    d<X> { X "+", "+" X }
}

fn main() {}

//! Grammars that cannot be read. One mistake does not hide the next.

use lexparse::{Lexer, grammar};

#[derive(Lexer)]
enum Token {
    #[token("+")]
    Plus,
    #[regex("[0-9]+")]
    Int(i64),
}

grammar! {
    parser Calc;
    tokens Token;
    tokens Token;
    lefft "+";
    algorithm gll;
    context Env;

    pub bars -> i64 { Int | "+" Int }
    yacc: Int;
    stray { Int, , "+" }
    bound { ("+" n:Int)? }
    acting { (Int => 1)* }
    uncut { Int => 1 "+" }
    habit { Int => Some(<>) }
    unquoted { Int - Int }
    #[prec(NEG)]
    misplaced { Int }
    undecided { #[prefer(both)] Int }
    pub generic<X> { X }
    deep { ((((((((((((((((((((((((((((((((((Int)))))))))))))))))))))))))))))))))) }
}

grammar! { tokens Token; pub a { Int } }
grammar! { parser NoTokens; pub a { Int } }
grammar! { parser NoEntry; tokens Token; a { Int } }
grammar! { parser Both; tokens Token; lexing contextual; backend direct; pub a { Int } }

fn main() {
    let _: i64 = Calc::bars().parse("1").unwrap();
    let _ = NoTokens::a().parse("1");
}

//! Actions are checked whatever else is wrong, and what is wrong adds no errors to them.

use lexparse::{Lexer, grammar};

#[derive(Lexer)]
enum Token {
    #[token("+")]
    Plus,
    #[regex("[0-9]+")]
    Int(i64),
}

grammar! {
    parser HalfTyped;
    tokens Token;
    pub a -> i64 { n:Int => n., "+" n:Int => n.half_typed(), "+" "+" => , Int Int => |a, _| a + }
}

grammar! {
    parser Unknown;
    tokens Token;
    pub a -> i64 { x:nothing n:Int => x.anything() + n.unknown(), Int => |a, b| a + b }
}

grammar! {
    parser Conflict;
    tokens Token;
    pub a -> i64 { x:a "+" _:a => x.conflict(), Int }
}

fn main() {
    let _: i64 = HalfTyped::a().parse("1").unwrap();
}

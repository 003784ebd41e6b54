//! A token type without the derive.

enum Token {
    Int(i64),
}

lexparse::grammar! {
    parser Calc;
    tokens Token;
    pub int -> i64 { Int }
}

fn main() {
    let _: i64 = Calc::int().parse("1").unwrap();
    let _ = Token::Int(1);
}

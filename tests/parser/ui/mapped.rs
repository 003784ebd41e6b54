//! Misuse of a `tokens` declaration with a body, and of `error!`.

use lexparse::grammar;

enum Tok {
    Plus,
    Int(i64),
}

grammar! { parser NoArrow; tokens Tok { "+" Tok::Plus } pub a { "+" } }
grammar! { parser NoType; tokens Tok { Int(n) => Tok::Int(n) } pub a { Int } }
grammar! { parser Twice; tokens Tok { "+" => Tok::Plus, "+" => Tok::Int(0) } pub a { "+" } }
grammar! { parser Reserved; tokens Tok { error => Tok::Plus } pub a { () } }
grammar! { parser OtherType; tokens Tok { type Location = usize; } pub a { () } }
grammar! { parser Unmapped; tokens Tok { "+" => Tok::Plus } pub a { "-" } }
grammar! { parser Soft; tokens Tok { "+" => Tok::Plus } contextual "+"; pub a { "+" } }
grammar! { parser Unbound; tokens Tok { Int(value: i64) => Tok::Int(_) } pub a { Int } }
grammar! { parser Mistyped; tokens Tok { Int(value: u8) => Tok::Int(value) } pub a { Int } }
grammar! { parser NoError; tokens Tok { "+" => Tok::Plus } pub a { plus:"+" => error!(plus) } }
grammar! { parser Text; tokens Tok { "+" => Tok::Plus } pub a { "+" } }

fn main() {
    let _ = Text::a().parse("+");
}

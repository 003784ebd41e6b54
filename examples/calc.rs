//! A calculator: `cargo run --example calc -- "2 + 3 * 4"`.

use std::process::ExitCode;

use lexparse::{Lexer, grammar};

#[derive(Lexer, Debug, Clone, PartialEq)]
#[lexer(skip = r"[ \t\r\n]+")]
enum Token {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[0-9]+", name = "a number")]
    Int(i64),
}

const OVERFLOW: &str = "the result does not fit in 64 bits";

grammar! {
    parser Calc;
    tokens Token;
    error &'static str;

    left "+" "-";
    left "*" "/";
    right NEG;

    pub expr -> i64 {
        a:expr "+" b:expr => a.checked_add(b).ok_or(OVERFLOW)?,
        a:expr "-" b:expr => a.checked_sub(b).ok_or(OVERFLOW)?,
        a:expr "*" b:expr => a.checked_mul(b).ok_or(OVERFLOW)?,
        a:expr "/" b:expr => divide(a, b)?,
        #[prec(NEG)] "-" e:expr => e.checked_neg().ok_or(OVERFLOW)?,
        "(" expr ")",
        Int,
    }
}

fn divide(a: i64, b: i64) -> Result<i64, &'static str> {
    if b == 0 {
        return Err("division by zero");
    }
    a.checked_div(b).ok_or(OVERFLOW)
}

fn main() -> ExitCode {
    let words: Vec<_> = std::env::args_os().skip(1).collect();
    if words.is_empty() {
        eprintln!("usage: calc EXPRESSION");
        return ExitCode::from(2);
    }
    let text = words.join(" ".as_ref());
    let text = text.to_string_lossy().into_owned();
    match Calc::expr().parse(&text) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render("expression", &text));
            ExitCode::FAILURE
        }
    }
}

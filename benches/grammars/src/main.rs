//! Prints the grammar of PostgreSQL's size, as a `.y` file or as Rust.

use std::process::ExitCode;

use bench_grammars::{Size, large};

fn main() -> ExitCode {
    let grammar = large(Size::POSTGRESQL);
    match std::env::args().nth(1).as_deref() {
        Some("yacc") => print!("{}", grammar.yacc()),
        Some("rust") => print!("{}", grammar.lexparse()),
        _ => {
            eprintln!("usage: bench-grammars yacc|rust");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}

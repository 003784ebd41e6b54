//! Prints one of the grammars in one of the notations.

use std::process::ExitCode;

use bench_grammars::{Actions, Operators, named};

fn main() -> ExitCode {
    let mut words = std::env::args().skip(1);
    let (notation, name) = (words.next(), words.next());
    let grammar = |operators| named(name.as_deref().unwrap_or("large"), operators);
    let text = match notation.as_deref() {
        Some("yacc") => grammar(Operators::Precedence).map(|grammar| grammar.yacc()),
        Some("rust") => grammar(Operators::Precedence).map(|grammar| grammar.lexparse()),
        Some("lalrpop") if name.as_ref().is_some_and(|name| name != "large") => {
            grammar(Operators::Tiers).map(|grammar| grammar.lalrpop(Actions::Count))
        }
        _ => None,
    };
    let Some(text) = text else {
        eprintln!(
            "usage: bench-grammars yacc|rust|lalrpop [json|lua|go|sql|generated|solidity|java|java_glr]"
        );
        return ExitCode::from(2);
    };
    print!("{text}");
    ExitCode::SUCCESS
}

//! A small interpreter whose parser is attributes on its syntax tree:
//! `cargo run --example interpreter -- examples/interpreter/primes.txt`.

mod run;
#[path = "../support/mod.rs"]
mod support;
mod syntax;

use std::process::ExitCode;

use run::Machine;
use support::Fault;
use syntax::ast::Block;

/// Running recurses on nesting, so nesting is kept well within a thread's stack.
const MAX_DEPTH: usize = 500;

fn interpret(source: &[u8]) -> Result<String, Vec<Fault>> {
    let source = str::from_utf8(source)
        .map_err(|error| vec![(error.valid_up_to(), "this is not UTF-8".into())])?;
    let program = (Block::parser().max_depth(MAX_DEPTH).parse(source))
        .map_err(|error| vec![(error.span().start, error.message().into())])?;
    let mut machine = Machine::default();
    machine.block(&program).map_err(|fault| vec![fault])?;
    Ok(format!("printed{}", machine.output))
}

fn main() -> ExitCode {
    support::run("interpreter", interpret)
}

#[cfg(test)]
mod tests {
    use super::interpret;

    #[test]
    fn prints_the_primes() {
        let output = interpret(include_bytes!("primes.txt"));
        assert_eq!(output.unwrap(), "printed 2 3 5 7 11 13 17 19 23 29");
    }

    #[test]
    fn a_comment_ends_at_any_line_break() {
        assert_eq!(
            interpret(b"// a\rprint 1; // b\r\nprint 2;").unwrap(),
            "printed 1 2"
        );
    }

    #[test]
    fn points_at_what_went_wrong() {
        assert_eq!(interpret(b"print 1 / 0;").unwrap_err()[0].0, 8);
        assert_eq!(
            interpret(b"print ;").unwrap_err(),
            [(6, "expected an expression, found `;`".into())]
        );
    }

    #[test]
    fn neither_length_nor_depth_overflows_the_stack() {
        let long = format!("print 0{};", "+1".repeat(1_000_000));
        assert_eq!(interpret(long.as_bytes()).unwrap(), "printed 1000000");
        let nested = |depth| format!("print {}1;", "-".repeat(depth));
        assert_eq!(interpret(nested(490).as_bytes()).unwrap(), "printed 1");
        assert!(interpret(nested(1_000_000).as_bytes()).is_err());
    }
}

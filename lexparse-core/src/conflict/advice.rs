//! Advice about `glr`, in the user's notation.

use super::Dialect;
use super::example::Shared;

/// What separates `help` from a further sentence: a block of code ends with no full stop.
pub(super) fn pause(help: &str) -> &'static str {
    if help.contains("\n\n") { "\n\n" } else { ".\n" }
}

/// The advice to use `glr` for a conflict with such an example.
pub(super) fn forking(dialect: Dialect, shared: Shared) -> String {
    let switch = match dialect {
        Dialect::Rust => "algorithm glr;",
        Dialect::Attributes => "algorithm = glr",
        Dialect::Yacc => "%glr-parser",
        Dialect::Bnf => "--algorithm glr",
    };
    let advice = format!(
        "Or keep the grammar as it is, and have the parser follow both readings with `{switch}`"
    );
    match (shared, first_wins(dialect)) {
        (Shared::Sentence, Some(first)) => {
            format!("{advice},\nwhere `#[rank]` or `{first}` picks one")
        }
        _ => advice,
    }
}

/// The advice to rank an alternative, where the notation can.
pub(super) fn ranking(dialect: Dialect) -> Option<&'static str> {
    match dialect {
        Dialect::Rust | Dialect::Attributes => {
            Some("put `#[rank(1)]` on an alternative that only the right reading uses")
        }
        Dialect::Yacc => Some("give the alternative that should win the higher `%dprec`"),
        Dialect::Bnf => None,
    }
}

/// How to declare that the first reading wins, where the notation can.
pub(super) fn first_wins(dialect: Dialect) -> Option<&'static str> {
    match dialect {
        Dialect::Rust => Some("ambiguity first;"),
        Dialect::Attributes => Some("ambiguity = first"),
        Dialect::Yacc | Dialect::Bnf => None,
    }
}

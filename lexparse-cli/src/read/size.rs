//! The limits on a grammar's size, whatever its notation.

use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::grammar::Grammar;

use crate::limits;

/// Refuses a grammar that is past a limit.
pub fn check(grammar: &Grammar) -> Result<(), Diagnostic> {
    let longest = grammar
        .productions
        .iter()
        .max_by_key(|production| production.symbols.len());
    let (terminals, start) = (
        grammar.terminals.len() - 1,
        &grammar.productions[grammar.entries[0]],
    );
    let longest = longest.unwrap_or(start);
    let sizes = [
        (
            "the number of terminals",
            terminals,
            limits::TERMINALS,
            start,
        ),
        (
            "terminals times rules",
            terminals.saturating_mul(grammar.rules.len()),
            limits::TERMINALS_TIMES_RULES,
            start,
        ),
        (
            "the length of this alternative",
            longest.symbols.len(),
            limits::PRODUCTION_SYMBOLS,
            longest,
        ),
    ];
    for (what, size, limit, production) in sizes {
        if size > limit {
            let message = format!("{what} is {size}, which is past the limit of {limit}");
            return Err(
                Diagnostic::error(production.location, message).help("divide it into parts")
            );
        }
    }
    Ok(())
}

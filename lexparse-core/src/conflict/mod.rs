//! Conflicts, explained in the user's terms.

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::lr::Table;

/// The notation in which to spell a suggested fix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// The macros.
    Rust,
    /// A yacc file.
    Yacc,
    /// Textbook notation, which has no annotations.
    Bnf,
}

/// An error for each conflict in `table`.
pub fn explain(grammar: &Grammar, table: &Table, _dialect: Dialect) -> Vec<Diagnostic> {
    let describe = |conflict: &crate::lr::Conflict| {
        let kind = if conflict.shift { "shift" } else { "reduce" };
        let terminal = &grammar.terminals[conflict.terminal].name;
        let location = grammar.productions[conflict.reductions[0]].location;
        Diagnostic::error(location, format!("{kind}/reduce conflict on {terminal}"))
    };
    table.conflicts.iter().map(describe).collect()
}

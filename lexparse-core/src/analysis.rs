//! The whole way from a grammar to a table that is fit to run.

use crate::conflict::{self, Dialect, endless, useless};
use crate::diagnostic::Diagnostic;
use crate::grammar::{self, Grammar};
use crate::lr::{self, Algorithm, Table};

/// What [`analyse`] found.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// The table, if one was built. It is fit to run only if no diagnostic is an error.
    pub table: Option<Table>,
    /// Errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
}

/// Checks `grammar`, builds its table, and explains its conflicts or else its useless annotations.
pub fn analyse(grammar: &Grammar, algorithm: Algorithm, dialect: Dialect) -> Analysis {
    let mut diagnostics = grammar::check(grammar);
    let mut table = None;
    if !diagnostics.iter().any(Diagnostic::is_error) {
        match lr::build(grammar, algorithm) {
            Ok(built) => diagnostics.extend(review(grammar, table.insert(built), dialect)),
            Err(refusal) => diagnostics.push(refusal),
        }
    }
    Analysis { table, diagnostics }
}

/// The part of [`analyse`] that follows building `table`, for a grammar that need not pass the checks.
pub fn review(grammar: &Grammar, table: &mut Table, dialect: Dialect) -> Vec<Diagnostic> {
    let errors = conflict::explain(grammar, table, dialect);
    if !errors.is_empty() {
        return errors;
    }
    // No input runs into a conflict that needed no explaining.
    table.conflicts.clear();
    if let Some(error) = endless::find(grammar, table) {
        return vec![error];
    }
    endless::forbid_defaults(grammar, table);
    useless::find(grammar, table, dialect)
}

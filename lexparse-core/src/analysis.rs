//! The whole way from a grammar to a table that is fit to run.

use crate::conflict::{self, Dialect};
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

/// Checks `grammar`, builds its table and explains any conflicts.
pub fn analyse(grammar: &Grammar, algorithm: Algorithm, dialect: Dialect) -> Analysis {
    let mut diagnostics = grammar::check(grammar);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Analysis {
            table: None,
            diagnostics,
        };
    }
    let table = lr::build(grammar, algorithm)
        .map_err(|refusal| diagnostics.push(refusal))
        .ok();
    if let Some(table) = &table {
        diagnostics.extend(conflict::explain(grammar, table, dialect));
    }
    Analysis { table, diagnostics }
}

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
        match build(grammar, algorithm, dialect) {
            Ok(built) => diagnostics.extend(review(grammar, table.insert(built), dialect)),
            Err(errors) => diagnostics.extend(errors),
        }
    }
    Analysis { table, diagnostics }
}

/// Splitting states can take exponential time when conflicts abound, and is wasted if any conflict
/// is sure to outlast it. So when it proves slow, the LALR table is searched for such a one first.
fn build(
    grammar: &Grammar,
    algorithm: Algorithm,
    dialect: Dialect,
) -> Result<Table, Vec<Diagnostic>> {
    if algorithm == Algorithm::Ielr {
        if let Some(table) = lr::build_quickly(grammar, algorithm) {
            return Ok(table);
        }
        let merged = lr::build(grammar, Algorithm::Lalr).map_err(|refusal| vec![refusal])?;
        let errors = conflict::explain_proven(grammar, &merged, dialect);
        if !errors.is_empty() {
            return Err(errors);
        }
    }
    lr::build(grammar, algorithm).map_err(|refusal| vec![refusal])
}

/// The part of [`analyse`] that follows building `table`, for a grammar that need not pass the checks.
pub fn review(grammar: &Grammar, table: &mut Table, dialect: Dialect) -> Vec<Diagnostic> {
    let mut diagnostics = conflict::explain(grammar, table, dialect);
    if table.algorithm != Algorithm::Glr {
        if !diagnostics.is_empty() {
            return diagnostics;
        }
        // No input runs into a conflict that needed no explaining.
        table.conflicts.clear();
    }
    if let Err(error) = make_runnable(grammar, table) {
        return vec![error];
    }
    diagnostics.extend(useless::find(grammar, table, dialect));
    diagnostics
}

/// Makes sure that a parser on `table` cannot reduce for ever, if `grammar` has no cycle.
///
/// # Errors
///
/// If it would do so on a token that it expects.
pub fn make_runnable(grammar: &Grammar, table: &mut Table) -> Result<(), Diagnostic> {
    if let Some(error) = endless::find(grammar, table) {
        return Err(error);
    }
    endless::forbid_defaults(grammar, table);
    Ok(())
}

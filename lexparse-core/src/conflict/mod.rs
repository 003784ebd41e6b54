//! Conflicts, explained in the user's terms.
//!
//! The conflicts of a table are sorted by cause (`cause`). One clash of each cause gets an example
//! (`example`): one sentence with two derivations if `unify` finds an ambiguity, or else two that
//! start alike (`path`). `fix` tries edits on a copy of the grammar, and any later cause that the
//! same edit removes is not reported again. Nor is one that goes with the same alternative
//! (`culprit`). `message` and `diagram` write it all down. Under `glr` only `ambiguity` reports.
//!
//! Every search is bounded by steps and never by time, so a grammar always gets the same messages.

mod advice;
mod ambiguity;
mod cause;
mod culprit;
mod derivation;
mod diagram;
pub(crate) mod endless;
mod example;
mod fix;
mod message;
mod path;
mod report;
mod runs;
mod search;
mod shortest;
mod unify;
pub(crate) mod useless;

pub use shortest::Shortest;

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::id::IdVec;
use crate::lr::{self, Algorithm, Table};
use cause::Signatures;
use report::Selection;

/// The most causes that get a report. The rest are only counted.
pub const REPORT_LIMIT: usize = 30;

/// The notation in which to spell a suggested fix.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// `grammar!`.
    Rust,
    /// `#[derive(Parser)]` and `#[syntax]`.
    Attributes,
    /// A yacc file.
    Yacc,
    /// Textbook notation, which has no annotations.
    Bnf,
}

impl Dialect {
    /// Whether the grammar is in a macro, where `#[prec]`, `#[prefer]` and `#[inline]` exist.
    pub fn is_macro(self) -> bool {
        matches!(self, Self::Rust | Self::Attributes)
    }
}

/// An error for each cause of the conflicts in `table` or, under `glr`, a warning for each ambiguity.
///
/// There is none for an IELR conflict that no input runs into. That can happen when a state was
/// merged with one that precedence then made unreachable, and canonical LR(1) has no such conflict.
pub fn explain(grammar: &Grammar, table: &Table, dialect: Dialect) -> Vec<Diagnostic> {
    if table.conflicts.is_empty() {
        return Vec::new();
    }
    if table.algorithm == Algorithm::Glr {
        return ambiguity::find(grammar, table, dialect);
    }
    let shortest = Shortest::new(grammar);
    let mut clashes = cause::clashes(table);
    if matches!(table.algorithm, Algorithm::Ielr | Algorithm::Lr1) {
        return report::inherent(&shortest, table, clashes, dialect, Selection::Possible);
    }
    let Some(exact) = lr::build_quickly(grammar, Algorithm::Ielr) else {
        return report::inherent(&shortest, table, clashes, dialect, Selection::All);
    };
    // Examples come from the exact table, where both actions of a clash share a prefix.
    let mut contested = IdVec::filled(grammar.no_terminals(), grammar.productions.len());
    for conflict in &table.conflicts {
        conflict
            .reductions
            .iter()
            .for_each(|&id| _ = contested[id].insert(conflict.terminal));
    }
    let mut inherent = cause::clashes(&exact);
    inherent.retain(|clash| contested[clash.reduce].contains(clash.terminal));
    let mut errors = report::inherent(&shortest, &exact, inherent, dialect, Selection::Possible);
    if !errors.is_empty() {
        let exact_signatures = Signatures::of(grammar, &exact);
        clashes.retain(|clash| !exact_signatures.contains(grammar, clash));
    }
    errors.extend(report::merged(&shortest, table, &clashes, dialect));
    errors
}

/// As [`explain`], for just the conflicts of an LALR table that splitting states cannot remove.
pub(crate) fn explain_proven(
    grammar: &Grammar,
    table: &Table,
    dialect: Dialect,
) -> Vec<Diagnostic> {
    report::inherent(
        &Shortest::new(grammar),
        table,
        cause::clashes(table),
        dialect,
        Selection::Proven,
    )
}

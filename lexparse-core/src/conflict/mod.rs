//! Conflicts, explained in the user's terms.
//!
//! The conflicts of a table are sorted by cause (`cause`). One clash of each cause gets an example
//! (`example`): one sentence with two derivations if `unify` finds an ambiguity, or else two that
//! start alike (`path`). `fix` tries edits on a copy of the grammar, and any later cause that the
//! same edit removes is not reported again. `message` and `diagram` write it all down.
//!
//! Every search is bounded by steps and never by time, so a grammar always gets the same messages.

mod cause;
mod derivation;
mod diagram;
pub(crate) mod endless;
mod example;
mod fix;
mod message;
mod path;
mod search;
mod shortest;
mod unify;
pub(crate) mod useless;

pub use shortest::Shortest;

use std::collections::VecDeque;

use crate::diagnostic::Diagnostic;
use crate::grammar::Grammar;
use crate::lr::{self, Algorithm, Table};
use cause::{Cause, Clash, Signatures};
use example::Finder;
use fix::{Case, Fixer};
use message::Message;
use path::{NoPath, Paths};
use search::Budget;

use unify::Unifier;

/// The most causes that get a report. The rest are only counted.
pub const REPORT_LIMIT: usize = 30;

/// Steps to look for ambiguities, in all.
const UNIFY_STEPS: usize = 180_000;
/// Steps to look for ways into conflicts, in all.
const PATH_STEPS: usize = 400_000;
/// The total size of the tables to build for trying fixes.
const REBUILD_STEPS: usize = 2_500_000;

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

/// An error for each cause of the conflicts in `table`.
///
/// There is none for an IELR conflict that no input runs into. That can happen when a state was
/// merged with one that precedence then made unreachable, and canonical LR(1) has no such conflict.
pub fn explain(grammar: &Grammar, table: &Table, dialect: Dialect) -> Vec<Diagnostic> {
    if table.conflicts.is_empty() {
        return Vec::new();
    }
    let shortest = Shortest::new(grammar);
    let mut clashes = cause::clashes(table);
    let is_weak = matches!(
        table.algorithm,
        Algorithm::Lr0 | Algorithm::Slr | Algorithm::Lalr
    );
    let Some(exact) = is_weak
        .then(|| lr::build(grammar, Algorithm::Ielr).ok())
        .flatten()
    else {
        return explain_inherent(&shortest, table, clashes, dialect, is_weak);
    };
    // Examples come from the exact table, where both actions of a clash share a prefix.
    let [weak_signatures, exact_signatures] =
        [table, &exact].map(|table| Signatures::of(grammar, table));
    let mut inherent = cause::clashes(&exact);
    inherent.retain(|clash| weak_signatures.contains(grammar, clash));
    let mut errors = explain_inherent(&shortest, &exact, inherent, dialect, false);
    if !errors.is_empty() {
        clashes.retain(|clash| !exact_signatures.contains(grammar, clash));
    }
    errors.extend(explain_merged(&shortest, table, &clashes, dialect));
    errors
}

/// Reports clashes that no algorithm avoids. With `keep_all`, even those that no input runs into.
fn explain_inherent(
    shortest: &Shortest,
    table: &Table,
    clashes: Vec<Clash>,
    dialect: Dialect,
    keep_all: bool,
) -> Vec<Diagnostic> {
    let grammar = shortest.grammar;
    let (paths, unifier) = (
        Paths::new(shortest, &table.automaton),
        Unifier::new(shortest),
    );
    let (mut path_budget, mut unify_budget) = (Budget(PATH_STEPS), Budget(UNIFY_STEPS));
    let mut fixer = Fixer::new(shortest, table, dialect, Budget(REBUILD_STEPS));
    let mut causes = VecDeque::from(cause::causes(grammar, &shortest.sets, table, clashes));
    let mut errors = Vec::new();
    while let Some(mut cause) = causes.pop_front() {
        if errors.len() == REPORT_LIMIT {
            let at = grammar.productions[cause.clashes[0].reduce].location;
            let message = format!(
                "more conflicts, with up to {} more causes, of which this is the first",
                causes.len() + 1
            );
            errors.push(
                Diagnostic::error(at, message)
                    .help("fix the conflicts above to see these explained"),
            );
            break;
        }
        cause
            .clashes
            .sort_by_cached_key(|clash| nearness(&paths, clash));
        let reachable = cause.clashes.iter().find_map(|clash| {
            let path = path_budget.lend(|budget| example::common_path(&paths, clash, budget));
            (keep_all || path != Err(NoPath::Impossible)).then_some((clash, path))
        });
        let Some((clash, path)) = reachable else {
            continue;
        };
        let finder = Finder::new(&paths, clash);

        let ambiguity = unify_budget.lend(|budget| finder.ambiguity(&unifier, budget));
        let example = &ambiguity.unwrap_or_else(|| match &path {
            Ok(path) => finder.fork(path),
            Err(_) => path_budget.lend(|budget| finder.apart(budget)),
        });
        let fix = fixer.fix(Case {
            cause: &cause,
            clash,
            example,
        });
        let (mut error, terminal) = (
            Message {
                shortest,
                dialect,
                clash,
                example,
            }
            .inherent(),
            clash.terminal,
        );
        if let Some(remaining) = &fix.remaining {
            causes.retain_mut(|Cause { clashes, .. }| {
                cause
                    .clashes
                    .extend(clashes.extract_if(.., |clash| !remaining.contains(grammar, clash)));
                !clashes.is_empty()
            });
        }
        error
            .notes
            .extend(message::extent(grammar, &cause.clashes, terminal));
        errors.push(error.help(fix.advice));
    }
    errors
}

/// Reports, as one error, the clashes that the default algorithm does not have.
fn explain_merged(
    shortest: &Shortest,
    table: &Table,
    clashes: &[Clash],
    dialect: Dialect,
) -> Option<Diagnostic> {
    clashes.first()?;
    let paths = Paths::new(shortest, &table.automaton);
    let clash = clashes.iter().min_by_key(|clash| nearness(&paths, clash))?;
    let example = &Finder::new(&paths, clash).apart(&mut Budget(PATH_STEPS));
    let mut error = Message {
        shortest,
        dialect,
        clash,
        example,
    }
    .merged(table.algorithm);
    error
        .notes
        .extend(message::extent(shortest.grammar, clashes, clash.terminal));
    let name = table.algorithm.name();
    Some(error.help(match dialect {
        Dialect::Rust => format!(
            "remove `algorithm {name}`: the default algorithm, `ielr`, has no such conflict"
        ),
        Dialect::Yacc => {
            "use `%define lr.type ielr`: that algorithm has no such conflict".to_owned()
        }
        Dialect::Bnf => "use the default algorithm, `ielr`, which has no such conflict".to_owned(),
    }))
}

/// Orders clashes by how short an example they promise.
fn nearness(paths: &Paths, clash: &Clash) -> Option<u64> {
    clash
        .states
        .iter()
        .map(|&state| paths.distance(state))
        .min()
}

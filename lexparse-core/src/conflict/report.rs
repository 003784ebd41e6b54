//! Takes each cause through its example and its fix to an error, within shared budgets.

use std::collections::VecDeque;

use super::cause::{self, Cause, Clash, Signatures};
use super::culprit;
use super::example::{self, Example, Finder};
use super::fix::{Case, Fixer};
use super::message::{self, Message};
use super::path::{NoPath, Paths};
use super::unify::Unifier;
use super::{Dialect, REPORT_LIMIT, Shortest, advice};
use crate::budget::Budget;
use crate::diagnostic::Diagnostic;
use crate::lr::Table;
use crate::sorted::Order;

/// Steps to look for ambiguities, in all.
pub(super) const UNIFY_STEPS: usize = 180_000;
/// Steps to look for ways into conflicts, in all.
pub(super) const PATH_STEPS: usize = 400_000;
/// Steps to build tables for trying fixes, in all.
pub(super) const REBUILD_STEPS: usize = 2_500_000;

/// Which clashes to report, by whether some input brings both their actions about.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Selection {
    All,
    /// All but those shown to have no such input.
    Possible,
    /// Only those for which one is found.
    Proven,
}

/// Finds examples in one table.
struct Examples<'a> {
    paths: Paths<'a>,
    unifier: Unifier<'a>,
    selection: Selection,
    path_budget: Budget,
    unify_budget: Budget,
}

impl Examples<'_> {
    /// The best example of `clash`, unless it is not to be reported.
    fn of(&mut self, clash: &Clash) -> Option<Example> {
        if self.selection == Selection::Proven && self.path_budget.is_spent() {
            return None;
        }
        let path = self
            .path_budget
            .lend(|budget| example::common_path(&self.paths, clash, budget));
        if let (Selection::Proven, Err(_)) | (Selection::Possible, Err(NoPath::Impossible)) =
            (self.selection, &path)
        {
            return None;
        }
        let finder = Finder::new(&self.paths, clash);
        let ambiguity = self
            .unify_budget
            .lend(|budget| finder.ambiguity(&self.unifier, budget, |_, _| true));
        Some(ambiguity.unwrap_or_else(|| match path {
            Ok(path) => finder.fork(&path),
            Err(_) => self.path_budget.lend(|budget| finder.apart(budget)),
        }))
    }
}

/// Reports clashes that no algorithm avoids, one error for each cause.
pub(super) fn inherent(
    shortest: &Shortest,
    table: &Table,
    clashes: Vec<Clash>,
    dialect: Dialect,
    selection: Selection,
) -> Vec<Diagnostic> {
    let grammar = shortest.grammar;
    let mut examples = Examples {
        paths: Paths::new(shortest, &table.automaton),
        unifier: Unifier::new(shortest),
        selection,
        path_budget: Budget(PATH_STEPS),
        unify_budget: Budget(UNIFY_STEPS),
    };
    let mut fixer = Fixer::new(shortest, table, dialect, Budget(REBUILD_STEPS));
    let causes = cause::causes(grammar, &shortest.sets, table, clashes);
    let culprits = culprit::find(&examples.paths, table.algorithm, &causes);
    let mut causes = VecDeque::from(causes);
    let mut errors = Vec::new();
    while let Some(mut cause) = causes.pop_front() {
        if errors.len() == REPORT_LIMIT {
            let at = grammar.productions[cause.clashes[0].reduce].location;
            let message = format!(
                "this alternative has a conflict too: up to {} more causes are not shown",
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
            .order_by(|clash| nearness(&examples.paths, clash));
        let found = cause
            .clashes
            .iter()
            .find_map(|clash| Some((clash, examples.of(clash)?)));
        let Some((clash, ref example)) = found else {
            continue;
        };
        let fix = fixer.fix(Case {
            cause: &cause,
            clash,
            example,
        });
        let message = Message {
            shortest,
            dialect,
            clash,
            example,
        };
        let (mut error, terminal) = (message.inherent(), clash.terminal);
        let (mut help, mut remaining) = (fix.advice, fix.remaining.as_ref());
        let clears = |left: &Signatures, cause: &Cause| {
            !cause.clashes.iter().any(|it| left.contains(grammar, it))
        };
        let others = |left| causes.iter().filter(|it| clears(left, it)).count();
        // A checked fix is worth a second error, but not a third.
        let culprit = culprits.iter().find(|it| {
            clears(&it.remaining, &cause)
                && others(&it.remaining) > remaining.map_or(0, |left| others(left) + 1)
        });
        if let Some(culprit) = culprit {
            let name = &grammar.rules[culprit.rule].name;
            let count = others(&culprit.remaining);
            error.notes.push(format!("This alternative of `{name}` brings the conflict about, and {count} more in other places."));
            error.location = culprit.location;
            error.related.retain(|other| other.0 != culprit.location);
            help = "change this alternative, or move it to another rule: without it, all these conflicts are gone".to_owned();
            remaining = Some(&culprit.remaining);
        }
        if culprit.is_some() || remaining.is_none() {
            help = format!(
                "{help}{}{}",
                advice::pause(&help),
                advice::forking(dialect, example.shared)
            );
        }
        if let Some(remaining) = remaining {
            // What the same edit removes has the same cause.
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
        errors.push(error.help(help));
    }
    errors
}

/// Reports, as one error, the clashes that the default algorithm does not have.
pub(super) fn merged(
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
    let step = match dialect {
        Dialect::Rust => format!("remove `algorithm {name};`"),
        Dialect::Attributes => format!("remove `algorithm = {name}`"),
        Dialect::Yacc => {
            return Some(error.help("use `%define lr.type ielr`, which has no such conflict"));
        }
        Dialect::Bnf => "pass `--algorithm ielr`".to_owned(),
    };
    Some(error.help(format!(
        "{step}: the default algorithm, `ielr`, has no such conflict"
    )))
}

/// Orders clashes by how short an example they promise.
pub(super) fn nearness(paths: &Paths, clash: &Clash) -> Option<u64> {
    clash
        .states
        .iter()
        .map(|&state| paths.distance(state))
        .min()
}

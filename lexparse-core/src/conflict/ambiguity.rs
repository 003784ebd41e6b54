//! Warnings under `glr`, where a conflict is a fault only if it is an ambiguity that nothing settles.

use std::cell::Cell;

use super::cause::{self, Clash};
use super::example::{self, Example, Finder, Shared};
use super::fix::{Case, Fixer};
use super::message::Message;
use super::path::Paths;
use super::report::{PATH_STEPS, REBUILD_STEPS, UNIFY_STEPS, nearness};
use super::runs::{self, Tie};
use super::unify::Unifier;
use super::{Dialect, REPORT_LIMIT, Shortest, advice};
use crate::budget::Budget;
use crate::diagnostic::{Diagnostic, Lint, Severity};
use crate::grammar::{Ambiguity, Grammar};
use crate::lr::Table;
use crate::sorted::Order;

/// The most clashes to search for an ambiguity, in all and of one cause.
const MOST_CLASHES: usize = 150;
const MOST_OF_A_CAUSE: usize = 3;
/// Steps to parse one example in every way.
const RUN_STEPS: usize = 5_000;

/// Looks for proof that a clash can make a parse fail.
struct Prover<'a> {
    table: &'a Table,
    paths: Paths<'a>,
    unifier: Unifier<'a>,
    path_budget: Budget,
    unify_budget: Budget,
}

impl Prover<'_> {
    fn prove(&mut self, clash: &Clash) -> Option<(Example, Tie)> {
        let (shortest, table) = (self.paths.shortest, self.table);
        let found = Cell::new(None);
        let is_tied = |example: &Example, budget: &mut Budget| {
            let steps = &mut Budget(RUN_STEPS);
            let input = example.readings[0]
                .as_ref()
                .and_then(|it| it.terminals(shortest));
            found.set(input.and_then(|it| runs::tie(shortest.grammar, table, clash, &it, steps)));
            budget.spend((RUN_STEPS - steps.0) / 4);
            found.get().is_some()
        };
        let finder = Finder::new(&self.paths, clash);
        let unified =
            (self.unify_budget).lend(|budget| finder.ambiguity(&self.unifier, budget, is_tied));
        let example = unified.or_else(|| {
            self.path_budget.lend(|budget| {
                let fork = finder.fork(&example::common_path(&self.paths, clash, budget).ok()?);
                (fork.shared == Shared::Sentence && is_tied(&fork, budget)).then_some(fork)
            })
        });
        example.zip(found.get())
    }
}

/// A warning for each cause of conflict for which some input is shown to have two best readings.
pub(super) fn find(grammar: &Grammar, table: &Table, dialect: Dialect) -> Vec<Diagnostic> {
    if grammar.ambiguity == Ambiguity::First {
        return Vec::new();
    }
    let shortest = &Shortest::new(grammar);
    let mut prover = Prover {
        table,
        paths: Paths::new(shortest, &table.automaton),
        unifier: Unifier::new(shortest),
        path_budget: Budget(PATH_STEPS),
        unify_budget: Budget(UNIFY_STEPS),
    };
    let mut fixer = Fixer::new(shortest, table, dialect, Budget(REBUILD_STEPS));
    let causes = cause::causes(grammar, &shortest.sets, table, cause::clashes(table));
    let (mut warnings, mut tries) = (Vec::new(), Budget(MOST_CLASHES));
    for mut cause in causes {
        if warnings.len() == REPORT_LIMIT || tries.is_spent() {
            break;
        }
        (cause.clashes).order_by(|clash| nearness(&prover.paths, clash));
        let mut nearest = cause.clashes.iter().take(MOST_OF_A_CAUSE);
        let Some((clash, (ref example, tie))) = nearest.find_map(|clash| {
            tries.spend(1);
            Some((clash, prover.prove(clash)?))
        }) else {
            continue;
        };
        let case = Case {
            cause: &cause,
            clash,
            example,
        };
        let advice = match tie {
            Tie::Rankable => advice::ranking(dialect).map(str::to_owned),
            Tie::Grouping => None,
        };
        let mut help = advice.unwrap_or_else(|| fixer.fix(case).advice);
        if let Some(declaration) = advice::first_wins(dialect) {
            help = format!(
                "{help}{}Or let the earlier alternative win every tie, with `{declaration}`",
                advice::pause(&help)
            );
        }
        let mut warning = Message {
            shortest,
            dialect,
            clash,
            example,
        }
        .inherent();
        warning.severity = Severity::Warning(Lint::Ambiguity);
        warnings.push(
            warning
                .note("Nothing chooses between the two, so such an input is an error.")
                .help(help),
        );
    }
    warnings
}

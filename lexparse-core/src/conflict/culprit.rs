//! Finds the one alternative behind many conflicts.
//!
//! Put a lambda after a cast, and every level of precedence below casts gets a conflict, though none
//! of those rules is at fault. The suspects are the alternatives that the examples of several causes
//! go through. Each is tried by building the table without it.

use super::cause::{Cause, Signatures};
use super::example::{self, Finder};
use super::fix::build_cost;
use super::path::Paths;
use super::report::nearness;
use crate::budget::Budget;
use crate::diagnostic::Location;
use crate::grammar::{Grammar, ProductionId, RuleId, RuleKind, Sets, Symbol};
use crate::id::Id;
use crate::lr::{self, Algorithm};
use crate::sorted::{Order, SortedMap};

/// Steps to find ways into conflicts, and to build tables, in all.
const PATH_STEPS: usize = 200_000;
const REBUILD_STEPS: usize = 1_500_000;
/// The most causes whose examples are searched for suspects.
const MOST_WITNESSES: usize = 100;
/// The most suspects to try.
const MOST_SUSPECTS: usize = 8;

/// An alternative without which several causes of conflict are gone.
pub(super) struct Culprit {
    pub location: Location,
    pub rule: RuleId,
    /// The clashes left without it.
    pub remaining: Signatures,
    /// The causes that go with it although their own alternatives stay in use.
    cleared: Vec<usize>,
}

/// An alternative, and the examples that go through it.
#[derive(Clone, Copy)]
struct Suspect {
    location: Location,
    rule: RuleId,
    examples: usize,
    /// How many phrases come before it in the first of them. An enclosing phrase comes first.
    depth: usize,
}

/// The culprits of `causes`, no two for the same cause.
pub(super) fn find(paths: &Paths, algorithm: Algorithm, causes: &[Cause]) -> Vec<Culprit> {
    if causes.len() < 2 {
        return Vec::new();
    }
    let (mut found, mut budget) = (Vec::new(), Budget(REBUILD_STEPS));
    for suspect in suspects(paths, causes) {
        let culprit = try_without(
            paths.shortest.grammar,
            suspect,
            algorithm,
            causes,
            &mut budget,
        );
        found.extend(culprit.map(|culprit| (suspect.depth, culprit)));
        if budget.is_spent() {
            break;
        }
    }
    // Of two that clear as much, the outer one is what brings the inner one where it does harm.
    found.order_by(|(depth, culprit)| (usize::MAX - culprit.cleared.len(), *depth));
    let mut culprits = Vec::<Culprit>::new();
    for (_, mut culprit) in found {
        (culprit.cleared).retain(|cause| !culprits.iter().any(|it| it.cleared.contains(cause)));
        if culprit.cleared.len() > 1 {
            culprits.push(culprit);
        }
    }
    culprits
}

/// The likeliest first. An alternative of one symbol only passes on what others do, so is none.
fn suspects(paths: &Paths, causes: &[Cause]) -> Vec<Suspect> {
    let grammar = paths.shortest.grammar;
    let (mut suspects, mut budget) = (SortedMap::default(), Budget(PATH_STEPS));
    for cause in causes.iter().take(MOST_WITNESSES) {
        let Some(clash) = cause.clashes.iter().min_by_key(|it| nearness(paths, it)) else {
            continue;
        };
        let Ok(path) = budget.lend(|budget| example::common_path(paths, clash, budget)) else {
            continue;
        };
        let mut seen = Vec::new();
        for reading in Finder::new(paths, clash)
            .fork(&path)
            .readings
            .iter()
            .flatten()
        {
            let scope = reading.scope.map_or(0, Id::index);
            for (depth, phrase) in reading.phrases.iter().skip(scope).enumerate() {
                let (location, rule) = (phrase.location, phrase.rule);
                let is_named = grammar.rules[rule].kind == RuleKind::Named;
                // What starts at the dot only supplies the next token, as many others could.
                let is_under_way = phrase.words.start < reading.dot();
                if is_named
                    && is_under_way
                    && phrase.symbols().count() > 1
                    && !seen.contains(&location)
                {
                    seen.push(location);
                    let new = Suspect {
                        location,
                        rule,
                        examples: 0,
                        depth,
                    };
                    suspects.get_or(location, new).examples += 1;
                }
            }
        }
    }
    let mut suspects: Vec<_> = suspects
        .into_iter()
        .map(|it| it.1)
        .filter(|it| it.examples > 1)
        .collect();
    suspects.order_by(|suspect| (usize::MAX - suspect.examples, suspect.depth));
    suspects.truncate(MOST_SUSPECTS);
    suspects
}

fn try_without(
    grammar: &Grammar,
    Suspect { location, rule, .. }: Suspect,
    algorithm: Algorithm,
    causes: &[Cause],
    budget: &mut Budget,
) -> Option<Culprit> {
    let is_suspect = |id: ProductionId| grammar.productions[id].location == location;
    let mut edited = grammar.clone();
    // No table has a production that derives nothing, and this way the ids stay as they are.
    let nothing = Symbol::Rule(edited.add_rule("", RuleKind::Tail, location));
    for id in grammar.rules[rule]
        .productions
        .iter()
        .filter(|&&id| is_suspect(id))
    {
        edited.productions[*id].symbols = vec![nothing];
    }
    let table = lr::build_within(&edited, algorithm, budget).ok()?;
    budget.spend(build_cost(&table));
    let (remaining, sets) = (Signatures::of(&edited, &table), Sets::new(&edited));
    let is_in_use = |id: ProductionId| {
        let rule = grammar.productions[id].rule;
        is_suspect(id) || sets.reachable(rule) && sets.productive(rule).contains(&id)
    };
    let is_cleared = |cause: &Cause| {
        cause.clashes.iter().all(|clash| {
            let sides_stay = is_in_use(clash.reduce) && clash.rival.is_none_or(is_in_use);
            sides_stay && !remaining.contains(grammar, clash)
        })
    };
    let cleared = (0..causes.len())
        .filter(|&index| is_cleared(&causes[index]))
        .collect();
    Some(Culprit {
        location,
        rule,
        remaining,
        cleared,
    })
}

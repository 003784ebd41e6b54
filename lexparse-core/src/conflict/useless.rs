//! Warnings for precedence and preferences that settle nothing.
//!
//! A level counts as a whole, and its associativity not at all: `left "+" "-"` is a natural thing to
//! write even if only one of the two is ever in a conflict, and so is `right NEG`.

use super::{Dialect, message};
use crate::diagnostic::{Diagnostic, Lint, Location};
use crate::grammar::{Grammar, LevelId, Preference, ProductionId, Sets};
use crate::id::IdVec;
use crate::lr::{Reason, Table};
use crate::sorted::SortedMap;

/// A warning for each level, `#[prec]` and `#[prefer]` that no decision of `table` rests on.
pub(crate) fn find(grammar: &Grammar, table: &Table, dialect: Dialect) -> Vec<Diagnostic> {
    let mut ranked = IdVec::<ProductionId, _>::filled(false, grammar.productions.len());
    let mut preferred = ranked.clone();
    let mut levels_used = IdVec::<LevelId, _>::filled(false, grammar.levels.len());
    for decision in &table.decisions {
        if decision.reason == Reason::Preference {
            preferred[decision.production] = true;
        } else if let Some(precedence) = grammar.terminals[decision.terminal].precedence {
            ranked[decision.production] = true;
            levels_used[precedence.level] = true;
        }
    }

    // One annotation may be on several productions, and is of use if it is on any.
    let mut annotations = SortedMap::<(Location, &str), bool>::default();
    let sets = Sets::new(grammar);
    for (id, production) in grammar.productions.entries() {
        // A rule that is never used has a warning already.
        let is_excused = !sets.reachable(production.rule);
        if let Some(precedence) = grammar.precedence(id) {
            levels_used[precedence.level] |= ranked[id] || is_excused;
        }
        if let Some(precedence) = production.precedence {
            let name = if dialect == Dialect::Yacc {
                "%prec"
            } else {
                "#[prec]"
            };
            *annotations.get_or((precedence.location, name), false) |= ranked[id] || is_excused;
        }
        if let Some((preference, location)) = production.preference {
            let name = match preference {
                Preference::Shift => "#[prefer(shift)]",
                Preference::Reduce => "#[prefer(reduce)]",
            };
            *annotations.get_or((location, name), false) |= preferred[id] || is_excused;
        }
    }

    let mut members = IdVec::<LevelId, Vec<_>>::filled(Vec::new(), grammar.levels.len());
    for (id, terminal) in grammar.terminals.entries() {
        if let Some(precedence) = terminal.precedence {
            members[precedence.level].push((precedence.location, id));
            // Lowering may pin a terminal's own level on a production. That is no annotation.
            *annotations.get_or((precedence.location, "#[prec]"), true) = true;
        }
    }
    let warn = |location, subject: String| {
        let message = format!("{subject} settles no conflict");
        Diagnostic::warning(Lint::UselessPrecedence, location, message)
            .help("remove it: the grammar parses the same without")
    };
    let mut warnings = Vec::new();
    for (_, members) in members.entries().filter(|entry| !levels_used[entry.0]) {
        let names = members
            .iter()
            .map(|member| message::terminal(grammar, member.1));
        if let Some(&(location, _)) = members.iter().min() {
            warnings.push(warn(
                location,
                format!("the precedence of {}", message::list(names.collect())),
            ));
        }
    }
    let unused = annotations.into_iter().filter(|(_, is_used)| !is_used);
    warnings.extend(unused.map(|((location, name), _)| warn(location, format!("this `{name}`"))));
    warnings
}

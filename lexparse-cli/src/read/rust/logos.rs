//! Ties that logos would break the other way.
//!
//! logos gives a pattern a priority from its text, and we go by the order of declaration. So an enum
//! that is ported from it can compile, and yield other tokens than it did.

use std::collections::BTreeSet;

use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::id::Id;
use lexparse_core::lexer::hir::{Hir, HirKind};
use lexparse_core::lexer::{ModeId, Rule};

use crate::lexicon::Lexicon;
use crate::source::Problem;

/// A warning for each rule that loses some text to one that it would beat in logos.
pub fn other_winners(lexicon: &Lexicon) -> Vec<Problem> {
    let (spec, automaton) = (&lexicon.spec, &lexicon.automaton);
    let priorities: Vec<_> = spec.rules.iter().map(priority).collect();
    let (mut warnings, mut seen) = (Vec::new(), BTreeSet::new());
    // States are numbered breadth first, so each pair is met at its shortest example.
    for (state, at) in automaton.dfa.states.entries() {
        let Some((first, others)) = at.matches.split_first() else {
            continue;
        };
        let others = others
            .iter()
            .rev()
            .filter(|it| it.next.0 & first.next.0 != 0);
        let Some(best) = others.max_by_key(|it| priorities[it.rule.index()]) else {
            continue;
        };
        let (winner, loser) = (&spec.rules[first.rule], &spec.rules[best.rule]);
        let (Some(ours), Some(theirs)) = (
            priorities[first.rule.index()],
            priorities[best.rule.index()],
        ) else {
            continue;
        };
        if theirs <= ours || winner.kind == loser.kind || !seen.insert((first.rule, best.rule)) {
            continue;
        }
        let example = automaton.example(spec, state);
        let message = format!(
            "\"{example}\" goes to {}, but logos would give it to {}",
            winner.name, loser.name
        );
        let help = format!(
            "for logos's result, give this rule `priority = {}`; to keep this one, give the other `priority = {theirs}`",
            theirs.max(winner.priority.saturating_add(1)),
        );
        let warning = Diagnostic::error(loser.location, message)
            .related(winner.location, "this rule wins here")
            .help(help);
        warnings.push(Problem::warning(warning));
    }
    warnings
}

/// The priority of `rule` in logos, unless it has an option that shows it was not written for that.
fn priority(rule: &Rule) -> Option<i64> {
    let is_ours = rule.has_context() || rule.is_shadowed || rule.modes != [ModeId::new(0)];
    match rule.priority {
        _ if is_ours => None,
        ..0 => None,
        0 => Some(match rule.pattern.text().filter(|_| rule.is_literal) {
            Some(text) => 2 * text.len() as i64,
            None => 2 * shortest(rule.pattern.hir()),
        }),
        written => Some(written),
    }
}

/// How many characters a match has at the least.
fn shortest(hir: &Hir) -> i64 {
    let parts = hir.kind().subs().iter().map(shortest);
    match hir.kind() {
        HirKind::Literal(it) => {
            str::from_utf8(&it.0).map_or(it.0.len(), |it| it.chars().count()) as i64
        }
        HirKind::Class(_) => 1,
        HirKind::Repetition(repeat) => i64::from(repeat.min) * parts.sum::<i64>(),
        HirKind::Alternation(_) => parts.min().unwrap_or(0),
        _ => parts.sum(),
    }
}

//! Faults that show in the grammar itself, before any automaton is built.

use super::{Grammar, Rule, RuleId, RuleKind, Sets, Symbol, sets};
use crate::diagnostic::{Diagnostic, Lint};
use crate::digraph::Relation;
use crate::id::IdVec;

/// Errors for rules that derive nothing and for cycles, and warnings for unused rules.
pub fn check(grammar: &Grammar) -> Vec<Diagnostic> {
    let sets = Sets::new(grammar);
    let used = sets::reachable(grammar, |rule| &grammar.rules[rule].productions);
    let mut diagnostics = endless_rules(grammar, &sets, &used);
    diagnostics.extend(cycles_by(grammar, &sets));
    for (id, rule) in grammar.rules.entries() {
        if !used[id] && rule.kind == RuleKind::Named {
            let message = format!("rule `{}` is never used", rule.name);
            let warning = Diagnostic::warning(Lint::UnusedRule, rule.location, message);
            diagnostics
                .push(warning.help("use it in another rule, make it an entry point, or remove it"));
        }
    }
    diagnostics
}

/// Rules that match no input. Those that only use such a rule are not at fault, so are left out.
fn endless_rules(grammar: &Grammar, sets: &Sets, used: &IdVec<RuleId, bool>) -> Vec<Diagnostic> {
    let is_endless = |rule| used[rule] && sets.productive(rule).is_empty();
    let mut needs = Vec::new();
    for production in grammar.productions.iter().filter(|p| is_endless(p.rule)) {
        for symbol in &production.symbols {
            if let Symbol::Rule(needed) = *symbol
                && is_endless(needed)
            {
                needs.push((production.rule, needed));
            }
        }
    }
    let mut relation = Relation::new(grammar.rules.len());
    needs
        .iter()
        .for_each(|&(rule, needed)| relation.add(rule, needed));
    let component = relation.components();
    let mut groups = IdVec::<RuleId, Vec<&Rule>>::filled(Vec::new(), grammar.rules.len());
    for (id, rule) in grammar.rules.entries() {
        if is_endless(id) && rule.kind == RuleKind::Named {
            groups[component[id]].push(rule);
        }
    }
    for (rule, needed) in needs {
        if component[rule] != component[needed] {
            groups[component[rule]].clear();
        }
    }
    let report = |group: &Vec<&Rule>| {
        let Rule {
            name,
            location,
            productions,
            ..
        } = group.first()?;
        let error = Diagnostic::error(
            *location,
            format!("rule `{name}` can never match any input"),
        );
        if productions.is_empty() {
            return Some(
                error
                    .note("It has no alternatives.")
                    .help("add an alternative"),
            );
        }
        let names = group.iter().map(|rule| format!("`{}`", rule.name));
        let names = names.collect::<Vec<_>>().join(" or ");
        let note = format!("Every alternative needs another {names}, so the recursion never ends.");
        Some(
            error
                .note(note)
                .help(format!("add an alternative that does not use {names}")),
        )
    };
    groups.iter().filter_map(report).collect()
}

/// Rules that derive themselves and nothing more, which gives some input endlessly many trees.
pub fn cycles(grammar: &Grammar) -> Vec<Diagnostic> {
    cycles_by(grammar, &Sets::new(grammar))
}

fn cycles_by(grammar: &Grammar, sets: &Sets) -> Vec<Diagnostic> {
    let mut steps = IdVec::<RuleId, Vec<_>>::filled(Vec::new(), grammar.rules.len());
    let mut relation = Relation::new(grammar.rules.len());
    for rule in grammar.rules.ids().filter(|&rule| sets.reachable(rule)) {
        for &production in sets.productive(rule) {
            let symbols = &grammar.productions[production].symbols;
            let is_solid = |symbol: &Symbol| !sets.all_nullable(&[*symbol]);
            let solid = symbols.iter().filter(|symbol| is_solid(symbol)).count();
            for symbol in symbols {
                if let Symbol::Rule(inner) = *symbol
                    && solid == usize::from(is_solid(symbol))
                {
                    steps[rule].push((production, inner));
                    relation.add(rule, inner);
                }
            }
        }
    }
    let component = relation.components();
    let mut reported = IdVec::<RuleId, _>::filled(false, grammar.rules.len());
    let mut arrival = IdVec::<RuleId, _>::filled(None, grammar.rules.len());
    let mut diagnostics = Vec::new();
    for (start, rule) in grammar.rules.entries() {
        if rule.kind == RuleKind::Tail || std::mem::replace(&mut reported[component[start]], true) {
            continue;
        }
        // Breadth first, to show a shortest cycle.
        let mut queue = std::collections::VecDeque::from([start]);
        while let Some(from) = queue.pop_front() {
            for &(production, to) in &steps[from] {
                if component[to] == component[start] && arrival[to].is_none() {
                    arrival[to] = Some(production);
                    queue.push_back(to);
                }
            }
        }
        let (mut cycle, mut at) = (Vec::new(), start);
        while let Some(production) = arrival[at].take() {
            cycle.push(&grammar.productions[production]);
            at = grammar.productions[production].rule;
        }
        cycle.reverse();
        diagnostics.extend(describe_cycle(grammar, &cycle));
    }
    diagnostics
}

fn describe_cycle(grammar: &Grammar, cycle: &[&super::Production]) -> Option<Diagnostic> {
    let first = cycle.first()?;
    let rule = &grammar.rules[first.rule];
    let name = &rule.name;
    if rule.kind == RuleKind::List && cycle.len() == 1 {
        let message = format!("cycle: `{name}` repeats something that can be empty");
        return Some(
            Diagnostic::error(rule.location, message)
                .note("The parser cannot tell how many empty repetitions there are.")
                .help(
                    "make each repetition match at least one token: `x*` says what `(x?)+` means",
                ),
        );
    }
    let shown = cycle
        .iter()
        .map(|production| &grammar.rules[production.rule]);
    let shown = shown
        .filter(|rule| rule.kind != RuleKind::Tail)
        .chain([rule]);
    let chain: Vec<_> = shown.map(|rule| rule.name.as_str()).collect();
    let mut note = format!("    {}\n\n", chain.join(" -> "));
    if cycle.iter().any(|production| production.symbols.len() > 1) {
        note += "The other symbols on the way can all be empty. ";
    }
    note += "A parser could go round this for ever without reading a token.";
    let message = format!("cycle: `{name}` can consist of nothing but `{name}`");
    let help = "remove this alternative, or make it match at least one token of its own";
    Some(
        Diagnostic::error(first.location, message)
            .note(note)
            .help(help),
    )
}

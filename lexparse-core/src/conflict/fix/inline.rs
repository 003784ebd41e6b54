//! Inlining, which puts off a reduction until the parser has seen enough to choose.

use super::{Case, Edit};
use crate::conflict::derivation::Word;
use crate::conflict::{Dialect, message};
use crate::grammar::{Grammar, Production, RuleId, RuleKind, Symbol};
use crate::sorted::Order;

/// Inlining multiplies productions. An edit that adds more than this is no good advice.
const MOST_ADDED: usize = 1000;

/// The sets of rules worth trying, the smallest first: those that the readings reduce between the
/// point of decision and the next token.
pub(super) fn candidates(grammar: &Grammar, case: Case) -> Vec<Vec<RuleId>> {
    let is_named = |rule: &RuleId| grammar.rules[*rule].kind == RuleKind::Named;
    let (mut own, mut all) = (Vec::new(), Vec::new());
    for reading in case.example.readings.iter().flatten() {
        let dot = reading.dot();
        let later = reading.words[dot..]
            .iter()
            .position(|word| matches!(word, Word::Symbol(_)));
        let next = later.map_or(reading.words.len(), |later| dot + later);
        for (id, phrase) in reading.phrases.entries() {
            if (dot..=next).contains(&phrase.words.end)
                && phrase.parent.is_some()
                && is_named(&phrase.rule)
            {
                if Some(id) == reading.focus {
                    own.push(phrase.rule);
                }
                if phrase.words.end > dot
                    || phrase.parts.contains(&Word::Dot)
                    || reading.focus > Some(id)
                {
                    all.push(phrase.rule);
                }
            }
        }
    }
    let mut candidates = Vec::new();
    let singles: Vec<_> = own.iter().map(|&rule| vec![rule]).collect();
    for mut rules in singles.into_iter().chain([own, all]) {
        rules.order();
        rules.dedup();
        if !rules.is_empty() && !candidates.contains(&rules) {
            candidates.push(rules);
        }
    }
    candidates
}

/// Inlines `rules`.
pub(super) fn edit(grammar: &Grammar, rules: &[RuleId], dialect: Dialect) -> Option<Edit> {
    let advice = format!(
        "{},\nso that the parser need not choose so early",
        advice(grammar, rules, dialect)
    );
    Some(Edit {
        grammar: inline(grammar, rules)?,
        advice,
    })
}

/// How to tell the user to inline `rules`.
pub(super) fn advice(grammar: &Grammar, rules: &[RuleId], dialect: Dialect) -> String {
    let mut names: Vec<_> = rules
        .iter()
        .map(|&rule| format!("`{}`", definition(grammar, rule)))
        .collect();
    names.dedup();
    match dialect {
        Dialect::Rust | Dialect::Attributes => {
            format!("put `#[inline]` on {}", message::list(names))
        }
        Dialect::Yacc | Dialect::Bnf => {
            format!(
                "inline {} by writing the alternatives out at each use",
                message::list(names)
            )
        }
    }
}

/// The name under which `rule` is defined: `pair` for `pair<A, B>`, but `<pair>` for itself.
fn definition(grammar: &Grammar, rule: RuleId) -> &str {
    let name = grammar.rules[rule].name.as_str();
    name.split('<')
        .next()
        .filter(|stem| !stem.is_empty())
        .unwrap_or(name)
}

/// `grammar` with `rules` written out at each use, unless one is recursive or an entry point.
pub(super) fn inline(grammar: &Grammar, rules: &[RuleId]) -> Option<Grammar> {
    let limit = grammar.productions.len() + MOST_ADDED;
    let is_chosen = |&rule: &RuleId| {
        grammar.rules[rule].kind == RuleKind::Named
            && rules
                .iter()
                .any(|&chosen| definition(grammar, chosen) == definition(grammar, rule))
    };
    let mut productions = grammar.productions.to_vec();
    for rule in grammar.rules.ids().filter(is_chosen) {
        let bodies: Vec<_> = productions
            .extract_if(.., |production| production.rule == rule)
            .collect();
        let use_in = |host: &Production| host.symbols.iter().position(|&s| s == Symbol::Rule(rule));
        if bodies.iter().any(|body| use_in(body).is_some()) {
            return None;
        }
        let mut pending: Vec<_> = productions.drain(..).rev().collect();
        while let Some(host) = pending.pop() {
            let Some(position) = use_in(&host) else {
                productions.push(host);
                continue;
            };
            if grammar.rules[host.rule].kind == RuleKind::Start
                || productions.len() + pending.len() > limit
            {
                return None;
            }
            for body in bodies.iter().rev() {
                let mut merged = host.clone();
                merged
                    .symbols
                    .splice(position..=position, body.symbols.iter().copied());
                merged.precedence = host.precedence.or(body.precedence);
                pending.push(merged);
            }
        }
    }
    let mut edited = Grammar {
        productions: productions.into(),
        ..grammar.clone()
    };
    edited
        .rules
        .iter_mut()
        .for_each(|rule| rule.productions.clear());
    for (id, production) in edited.productions.entries() {
        edited.rules[production.rule].productions.push(id);
    }
    for entry in &mut edited.entries {
        *entry = edited.rules[grammar.productions[*entry].rule].productions[0];
    }
    Some(edited)
}

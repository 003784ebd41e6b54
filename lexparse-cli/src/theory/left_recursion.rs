//! Finds and removes left recursion, by Paull's algorithm.
//!
//! The algorithm is sure to work only without empty productions and cycles. It often works with
//! them, and then changes far less, so they are removed only if a first attempt leaves recursion.

use lexparse_core::diagnostic::Location;
use lexparse_core::digraph::Relation;
use lexparse_core::grammar::{Grammar, RuleId, RuleKind, Sets, Symbol};
use lexparse_core::id::{Id, IdVec};

use super::as_rule;
use super::transform::{Body, Rules, TooLarge};

/// Which rules can derive a form that starts with themselves.
pub fn left_recursive(grammar: &Grammar) -> IdVec<RuleId, bool> {
    left_cycles(&Rules::new(grammar))
        .iter()
        .map(Option::is_some)
        .collect()
}

/// Rewrites `rules` so that none is left-recursive.
pub fn remove(rules: &mut Rules) -> Result<(), TooLarge> {
    let original = rules.clone();
    paull(rules)?;
    if left_cycles(rules).iter().any(Option::is_some) {
        *rules = original;
        remove_empty(rules)?;
        merge_cycles(rules)?;
        paull(rules)?;
    }
    Ok(())
}

/// The core's sets of `rules`, with all terminals as one: only what rules derive is of interest.
fn sets(rules: &Rules) -> Sets {
    let (mut grammar, nowhere) = (Grammar::new(""), Location::new(0));
    let any = Symbol::Terminal(grammar.add_terminal(""));
    for bodies in rules.bodies.iter() {
        let rule = grammar.add_rule("", RuleKind::Named, nowhere);
        for body in bodies {
            let symbols = body
                .iter()
                .map(|symbol| as_rule(symbol).map_or(any, Symbol::Rule));
            grammar.add_production(rule, symbols.collect(), nowhere);
        }
    }
    Sets::new(&grammar)
}

/// For each rule on a cycle of `edges`, one rule that stands for all those on cycles with it.
fn cycles(rules: &Rules, edges: impl Fn(&Body) -> &[Symbol]) -> IdVec<RuleId, Option<RuleId>> {
    let targets = |rule| {
        rules.bodies[rule]
            .iter()
            .flat_map(&edges)
            .filter_map(as_rule)
    };
    let mut relation = Relation::new(rules.bodies.len());
    for rule in rules.bodies.ids() {
        targets(rule).for_each(|target| relation.add(rule, target));
    }
    let components = relation.components();
    let on_cycle = |rule| targets(rule).any(|target| components[target] == components[rule]);
    components
        .entries()
        .map(|(rule, &component)| on_cycle(rule).then_some(component))
        .collect()
}

fn left_cycles(rules: &Rules) -> IdVec<RuleId, Option<RuleId>> {
    let sets = sets(rules);
    cycles(rules, |body| {
        let solid = body
            .iter()
            .position(|&symbol| !sets.all_nullable(&[symbol]));
        &body[..solid.map_or(body.len(), |solid| solid + 1)]
    })
}

fn paull(rules: &mut Rules) -> Result<(), TooLarge> {
    let mut earlier = IdVec::<RuleId, Vec<RuleId>>::filled(Vec::new(), rules.bodies.len());
    for (rule, cycle) in left_cycles(rules).entries() {
        let Some(cycle) = *cycle else { continue };
        for &other in &earlier[cycle] {
            let starts_with_other = |body: &Body| body.first() == Some(&Symbol::Rule(other));
            if !rules.bodies[rule].iter().any(starts_with_other) {
                continue;
            }
            let (expansions, unchanged) = (rules.bodies[other].clone(), [Vec::new()]);
            let substituted = rules.bodies[rule].clone().into_iter().flat_map(|body| {
                let skipped = usize::from(starts_with_other(&body));
                let starts = if skipped == 1 {
                    &expansions[..]
                } else {
                    &unchanged[..]
                };
                starts
                    .iter()
                    .map(move |start| [start, &body[skipped..]].concat())
            });
            rules.set(rule, substituted)?;
        }
        remove_immediate(rules, rule)?;
        earlier[cycle].push(rule);
    }
    Ok(())
}

/// `A -> A x | y` becomes `A -> y A'` and `A' -> x A' | ε`.
fn remove_immediate(rules: &mut Rules, rule: RuleId) -> Result<(), TooLarge> {
    let itself = Symbol::Rule(rule);
    let bodies = rules.bodies[rule]
        .iter()
        .filter(|body| body[..] != [itself])
        .cloned();
    let (recursive, others): (Vec<_>, Vec<_>) =
        bodies.partition(|body| body.first() == Some(&itself));
    if recursive.is_empty() {
        return rules.set(rule, others);
    }
    let tail = rules.split(rule);
    let with_tail = |body: &[Symbol]| [body, &[Symbol::Rule(tail)]].concat();
    rules.set(rule, others.iter().map(|body| with_tail(body)))?;
    rules.set(
        tail,
        recursive
            .iter()
            .map(|body| with_tail(&body[1..]))
            .chain([Vec::new()]),
    )
}

/// Writes each alternative with and without each of its nullable rules.
fn remove_empty(rules: &mut Rules) -> Result<(), TooLarge> {
    let before = sets(rules);
    for rule in rules.bodies.ids() {
        let bodies = rules.bodies[rule].clone();
        let optional = |body: &Body| {
            body.iter()
                .filter(|&&symbol| before.all_nullable(&[symbol]))
                .count()
        };
        let variants = bodies.iter().flat_map(|body| {
            // The size limit comes long before the 63rd optional symbol matters.
            (0..1u64 << optional(body).min(63)).map(|mut dropped| {
                let mut variant = body.clone();
                variant.retain(|&symbol| {
                    let bit = u64::from(before.all_nullable(&[symbol]));
                    let keep = dropped & bit == 0;
                    dropped >>= bit;
                    keep
                });
                variant
            })
        });
        rules.set(rule, variants.filter(|variant| !variant.is_empty()))?;
    }
    // A rule that derived only the empty string now derives nothing.
    let after = sets(rules);
    let derives = |rule| !after.productive(rule).is_empty();
    for rule in rules.bodies.ids() {
        let bodies = rules.bodies[rule].clone().into_iter();
        rules.set(
            rule,
            bodies.filter(|body| body.iter().filter_map(as_rule).all(derives)),
        )?;
    }
    for (index, start) in rules.starts.clone().into_iter().enumerate() {
        if before.nullable(start) {
            let optional = rules.split(start);
            let whole = derives(start).then(|| vec![Symbol::Rule(start)]);
            rules.set(optional, whole.into_iter().chain([Vec::new()]))?;
            rules.starts[index] = optional;
        }
    }
    Ok(())
}

/// Rules that derive each other have one language, so one of them takes all their alternatives.
fn merge_cycles(rules: &mut Rules) -> Result<(), TooLarge> {
    let cycles = cycles(rules, |body| if body.len() == 1 { body } else { &[] });
    let merged = |symbol: &Symbol| {
        as_rule(symbol)
            .and_then(|rule| cycles[rule])
            .map_or(*symbol, Symbol::Rule)
    };
    let mut bodies = IdVec::<RuleId, Vec<Body>>::filled(Vec::new(), rules.bodies.len());
    for (rule, old) in rules.bodies.entries() {
        let owner = cycles[rule].unwrap_or(rule);
        let new = old
            .iter()
            .map(|body| body.iter().map(merged).collect::<Body>());
        bodies[owner].extend(new.filter(|body| body[..] != [Symbol::Rule(owner)]));
        if owner != rule {
            bodies[rule].push(vec![Symbol::Rule(owner)]);
        }
    }
    bodies
        .ids()
        .zip(bodies)
        .try_for_each(|(rule, bodies)| rules.set(rule, bodies))
}

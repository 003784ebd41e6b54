//! A grammar in a form that is easy to rewrite, and left factoring.

use std::collections::{HashMap, HashSet};

use lexparse_core::grammar::{Grammar, RuleId, Sets, Symbol};
use lexparse_core::id::IdVec;

use super::{as_rule, start_rule};
use crate::limits;
use crate::names::Names;

/// A right-hand side.
pub type Body = Vec<Symbol>;

/// A rewrite went past [`limits::TRANSFORMED_SYMBOLS`].
#[derive(Debug)]
pub struct TooLarge;

/// Rules and their alternatives, over the terminals of some grammar.
#[derive(Clone, Debug)]
pub struct Rules {
    /// The name of each rule.
    pub names: IdVec<RuleId, String>,
    /// The alternatives of each rule. Use [`Rules::set`] to change them.
    pub bodies: IdVec<RuleId, Vec<Body>>,
    /// The entry points.
    pub starts: Vec<RuleId>,
    /// The user's rule that each one was split from.
    origins: IdVec<RuleId, RuleId>,
    taken: Names,
    symbols: usize,
}

impl Rules {
    /// The productions of `grammar` that take part in some sentence.
    pub fn new(grammar: &Grammar) -> Self {
        let sets = Sets::new(grammar);
        let mut rules = Self {
            names: grammar.rules.iter().map(|rule| rule.name.clone()).collect(),
            bodies: IdVec::default(),
            starts: grammar
                .entries
                .iter()
                .map(|&entry| start_rule(grammar, entry))
                .collect(),
            origins: grammar.rules.ids().collect(),
            taken: Names::default(),
            symbols: 0,
        };
        for rule in grammar.rules.ids() {
            let productions = sets
                .productive(rule)
                .iter()
                .filter(|&&id| sets.reachable(rule) && !grammar.accepts(id));
            rules.bodies.push(distinct(
                productions
                    .map(|&id| grammar.productions[id].symbols.clone())
                    .collect(),
            ));
            rules.symbols += size(&rules.bodies[rule]);
            if !rules.bodies[rule].is_empty() {
                rules.taken.numbered(rules.names[rule].clone());
            }
        }
        for terminal in grammar.terminals.iter() {
            rules.taken.numbered(terminal.name.clone());
        }
        rules
    }

    /// The rules that the entry points reach, each followed by those that were split from it.
    pub fn in_order(&self) -> Vec<RuleId> {
        let (mut reached, mut pending) = (HashSet::new(), self.starts.clone());
        while let Some(rule) = pending.pop() {
            if reached.insert(rule) {
                pending.extend(self.bodies[rule].iter().flatten().filter_map(as_rule));
            }
        }
        let mut order: Vec<_> = reached.into_iter().collect();
        order.sort_by_key(|&rule| (self.origins[rule], !self.starts.contains(&rule), rule));
        order
    }

    /// Adds a rule with no alternatives, named after `origin`.
    pub fn split(&mut self, origin: RuleId) -> RuleId {
        let origin = self.origins[origin];
        self.names.push(self.taken.primed(&self.names[origin]));
        self.origins.push(origin);
        self.bodies.push(Vec::new())
    }

    /// Replaces the alternatives of `rule`, dropping any that repeat.
    pub fn set(
        &mut self,
        rule: RuleId,
        bodies: impl IntoIterator<Item = Body>,
    ) -> Result<(), TooLarge> {
        let others = self.symbols - size(&self.bodies[rule]);
        let (mut total, mut kept) = (others, Vec::new());
        for body in bodies {
            total += body.len() + 1;
            if total > limits::TRANSFORMED_SYMBOLS {
                return Err(TooLarge);
            }
            kept.push(body);
        }
        self.bodies[rule] = distinct(kept);
        self.symbols = others + size(&self.bodies[rule]);
        Ok(())
    }

    /// Rewrites `A -> x y | x z` as `A -> x A'` and `A' -> y | z`, until no alternatives start alike.
    pub fn left_factor(&mut self) -> Result<(), TooLarge> {
        let mut pending = self.in_order();
        while let Some(rule) = pending.pop() {
            let (mut groups, mut positions) = (Vec::<Vec<Body>>::new(), HashMap::new());
            for body in self.bodies[rule].clone() {
                let position = *positions
                    .entry(body.first().copied())
                    .or_insert(groups.len());
                groups.resize(groups.len().max(position + 1), Vec::new());
                groups[position].push(body);
            }
            self.set(rule, [])?;
            let mut factored = Vec::new();
            for mut group in groups {
                let mut prefix = group[0].clone();
                if group.len() > 1 {
                    let shared =
                        |at: &usize| group.iter().all(|body| body.get(*at) == prefix.get(*at));
                    prefix.truncate((0..prefix.len()).take_while(shared).count());
                    group.sort_by_key(|body| body.len() == prefix.len());
                    let tail = self.split(rule);
                    self.set(tail, group.iter().map(|body| body[prefix.len()..].to_vec()))?;
                    pending.push(tail);
                    prefix.push(Symbol::Rule(tail));
                }
                factored.push(prefix);
            }
            self.set(rule, factored)?;
        }
        Ok(())
    }
}

fn size(bodies: &[Body]) -> usize {
    bodies.iter().map(|body| body.len() + 1).sum()
}

fn distinct(mut bodies: Vec<Body>) -> Vec<Body> {
    let mut seen = HashSet::new();
    bodies.retain(|body| seen.insert(body.clone()));
    bodies
}

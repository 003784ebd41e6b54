//! Decides between LR and GLR, and turns the order of alternatives into precedence.
//!
//! In ANTLR an earlier operator of a left-recursive rule binds tighter. A level belongs to a token
//! everywhere, though, so it could also settle conflicts that have nothing to do with that rule, and
//! lose sentences. A token keeps its level only if every choice that it makes is ANTLR's. The rest is
//! left to `glr`, with the alternatives in the order in which `ambiguity first` picks the same tree.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use lexparse_core::diagnostic::Location;
use lexparse_core::grammar::{
    Ambiguity, Associativity, Grammar, LevelId, Precedence, Production, RuleId, Sets, Symbol,
    TerminalId,
};
use lexparse_core::lr::{self, Algorithm, State};

use super::{Expression, Extended, Repeat};
use crate::read::Refusal;

/// What the order of a left-recursive rule's alternatives means.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Operators {
    /// Nothing.
    Unordered,
    /// The earlier binds tighter.
    Ordered,
}

/// What a grammar's levels do, with what is needed to judge it.
struct Judge<'a> {
    grammar: &'a Grammar,
    sets: Sets,
    /// The sets in which no rule is followed by its own operators.
    outer: Sets,
}

impl Extended {
    /// Sets the algorithm to `glr` if there are conflicts that precedence cannot settle.
    pub fn fork_where_needed(&mut self, operators: Operators) -> Result<(), Refusal> {
        if operators == Operators::Ordered {
            self.give_levels();
        }
        let mut grammar = self.lower()?;
        let automaton = lr::unresolved(&grammar, Algorithm::Lalr)?;
        let levels = Judge::new(&grammar).levels(&automaton.states);
        for (terminal, precedence) in levels {
            grammar.terminals[terminal].precedence = Some(precedence);
        }
        self.base.terminals = grammar.terminals.clone();

        // The alternatives that could be reduced where a token could be shifted.
        let (mut torn, mut reduces_twice) = (HashSet::new(), false);
        for state in automaton.states.iter() {
            let mut seen = grammar.no_terminals();
            for reduction in &state.reductions {
                let has_level = grammar.precedence(reduction.production).is_some();
                let is_open = |&(terminal, _): &(TerminalId, _)| {
                    reduction.lookahead.contains(terminal)
                        && !(has_level && grammar.terminals[terminal].precedence.is_some())
                };
                if state.shifts.iter().any(is_open) {
                    torn.insert(grammar.productions[reduction.production].location);
                }
                reduces_twice = reduces_twice
                    || state.reductions.len() > 1
                        && reduction
                            .lookahead
                            .iter()
                            .any(|terminal| !seen.insert(terminal));
            }
        }
        let has_conflicts = || {
            lr::build(&grammar, Algorithm::Ielr).map_or(true, |table| !table.conflicts.is_empty())
        };
        if !torn.is_empty() || reduces_twice && has_conflicts() {
            (self.algorithm, self.base.ambiguity) = (Algorithm::Glr, Ambiguity::First);
            self.order_for_first(&torn);
        }
        Ok(())
    }

    fn give_levels(&mut self) {
        for id in self.rules.ids() {
            let (own, alternatives) = (Expression::Rule(id), &mut self.rules[id].alternatives);
            if !alternatives
                .iter()
                .any(|it| it.elements.first() == Some(&own))
            {
                continue;
            }
            for alternative in alternatives.iter_mut().rev() {
                if let [first, .., last] = &alternative.elements[..]
                    && (*first == own || *last == own)
                {
                    let side = if alternative.groups_right {
                        Associativity::Right
                    } else {
                        Associativity::Left
                    };
                    alternative.level = Some(self.base.levels.push(side));
                }
            }
        }
    }

    /// The topmost difference decides, so the loosest operator goes first. And an inner rule gets
    /// a dangling `else` if the outer one would rather do without.
    fn order_for_first(&mut self, torn: &HashSet<Location>) {
        for rule in self.rules.iter_mut() {
            if rule
                .alternatives
                .iter()
                .any(|it| it.level.is_some() && torn.contains(&it.location))
            {
                rule.alternatives
                    .sort_by_key(|alternative| alternative.level);
            }
            for alternative in rule
                .alternatives
                .iter_mut()
                .filter(|it| torn.contains(&it.location))
            {
                if let [.., Expression::Rule(_), last] = &mut alternative.elements[..]
                    && let Expression::Repeat(inner, repeat @ (Repeat::Optional | Repeat::Any)) =
                        last.clone()
                {
                    let present = match (*inner, repeat) {
                        (inner, Repeat::Any) => vec![vec![inner.repeated(Repeat::Some)]],
                        (Expression::Group(choices), _) => choices,
                        (inner, _) => vec![vec![inner]],
                    };
                    *last = Expression::Group([vec![Vec::new()], present].concat());
                }
            }
        }
    }
}

/// The level of `production` if it continues an operand of its own rule.
fn operator(production: &Production) -> Option<Precedence> {
    production
        .precedence
        .filter(|_| production.symbols.first() == Some(&Symbol::Rule(production.rule)))
}

impl<'a> Judge<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let mut outer = grammar.clone();
        for production in outer
            .productions
            .iter_mut()
            .filter(|it| operator(it).is_some())
        {
            production.symbols[0] = Symbol::Terminal(TerminalId::END);
        }
        Self {
            grammar,
            sets: Sets::new(grammar),
            outer: Sets::new(&outer),
        }
    }

    /// The level of each operator token that makes only right choices in `states`.
    fn levels(&self, states: &[State]) -> HashMap<TerminalId, Precedence> {
        let grammar = self.grammar;
        let mut operators: Vec<_> = grammar
            .productions
            .iter()
            .filter_map(|it| Some((it, operator(it)?)))
            .collect();
        operators.sort_by_key(|(production, _)| Reverse(production.symbols.len()));
        let mut levels = HashMap::new();
        for terminal in grammar.terminals.ids() {
            let starts = |(production, _): &&(&Production, _)| {
                self.sets.can_start(&production.symbols[1..], terminal)
            };
            levels.extend(
                operators
                    .iter()
                    .rfind(starts)
                    .map(|&(_, level)| (terminal, level)),
            );
        }
        for state in states {
            for reduction in &state.reductions {
                let production = &grammar.productions[reduction.production];
                let inherits = grammar
                    .last_terminal(reduction.production)
                    .is_some_and(|last| levels.contains_key(&last));
                if production.precedence.is_none() && !inherits {
                    continue;
                }
                for (terminal, _) in state
                    .shifts
                    .iter()
                    .filter(|shift| reduction.lookahead.contains(shift.0))
                {
                    if levels
                        .get(terminal)
                        .is_some_and(|own| !self.is_right(state, production, *terminal, own.level))
                    {
                        levels.remove(terminal);
                    }
                }
            }
        }
        levels
    }

    /// Whether `level` makes ANTLR's choice between reducing `production` and shifting `terminal`.
    fn is_right(
        &self,
        state: &State,
        production: &Production,
        terminal: TerminalId,
        level: LevelId,
    ) -> bool {
        let grammar = self.grammar;
        let (Some(own), Some(&Symbol::Rule(operand))) =
            (production.precedence, production.symbols.last())
        else {
            return false;
        };
        let shifts = |level: LevelId| {
            level > own.level || level == own.level && grammar.levels[level] == Associativity::Right
        };
        let mut items = state
            .kernel
            .iter()
            .filter(|item| self.sets.can_start(item.rest(grammar), terminal));
        let agrees = items.all(|item| {
            let next = &grammar.productions[item.production];
            item.dot == 1
                && next.rule == operand
                && operator(next).is_some_and(|next| shifts(next.level) == shifts(level))
        });
        // ANTLR leaves the operator to an outer rule if only that leads on.
        agrees && !(shifts(level) && self.follows(operand, terminal))
    }

    fn follows(&self, rule: RuleId, terminal: TerminalId) -> bool {
        self.outer.follow(rule).contains(terminal)
    }
}

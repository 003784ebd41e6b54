//! Which of the actions that compete for one terminal in one state wins.
//!
//! Precedence goes first, exactly as in Bison. `#[prefer]` settles what it leaves. What both leave
//! is a conflict, which goes to the shift or else to the earliest production.

use std::cmp::Ordering;

use super::State;
use crate::grammar::{Associativity, Grammar, Preference, ProductionId, Symbol, TerminalId};

/// The side that wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Winner {
    /// The shift, or accepting at the end of input.
    Shift,
    /// Reducing this production.
    Reduce(ProductionId),
    /// Neither, because of `nonassoc`.
    Error,
}

/// What settles a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// The production and the terminal are on different levels.
    Precedence,
    /// They are on the same level.
    Associativity,
    /// The production has `#[prefer]`.
    Preference,
}

/// The actions that want one terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Contest {
    pub terminal: TerminalId,
    /// Accepting counts as a shift of the end of input, which is what it is in Bison.
    pub shift: bool,
    /// In increasing order.
    pub reductions: Vec<ProductionId>,
}

impl Contest {
    /// The terminals on which `state` has several actions.
    pub fn all_in(grammar: &Grammar, state: &State) -> Vec<Self> {
        if state.reductions.len() + usize::from(!state.shifts.is_empty()) < 2 {
            return Vec::new();
        }
        let (mut taken, mut contested) = (grammar.no_terminals(), grammar.no_terminals());
        for shift in &state.shifts {
            taken.insert(shift.0);
        }
        for reduction in &state.reductions {
            let mut again = reduction.lookahead.clone();
            again.intersect_with(&taken);
            contested.union_with(&again);
            taken.union_with(&reduction.lookahead);
        }
        let contest = |terminal| {
            let mut shift = state.successor(Symbol::Terminal(terminal)).is_some();
            let mut reductions = Vec::new();
            for reduction in &state.reductions {
                match reduction.lookahead.contains(terminal) {
                    true if grammar.accepts(reduction.production) => shift = true,
                    true => reductions.push(reduction.production),
                    false => {}
                }
            }
            Self {
                terminal,
                shift,
                reductions,
            }
        };
        contested.iter().map(contest).collect()
    }

    /// Drops the actions that lose to precedence or `#[prefer]`, telling `decided` of each choice,
    /// and returns the winner. Any two actions that are left are in conflict.
    pub fn settle(
        &mut self,
        grammar: &Grammar,
        mut decided: impl FnMut(ProductionId, Winner, Reason),
    ) -> Option<Winner> {
        let Self {
            terminal,
            shift,
            reductions,
        } = self;
        let (terminal, could_shift) = (*terminal, *shift);
        let verdict =
            |production| by_precedence(grammar, production, terminal).filter(|_| could_shift);
        let mut forbidden = false;
        // As in Bison, once a reduction has beaten the shift, later ones have nothing to lose to.
        reductions.retain(|&production| match verdict(production) {
            Some((winner, reason)) if *shift => {
                decided(production, winner, reason);
                *shift = winner == Winner::Shift;
                forbidden = winner == Winner::Error;
                winner == Winner::Reduce(production)
            }
            _ => true,
        });

        let prefers = |production: ProductionId, wanted| matches!(grammar.productions[production].preference, Some((found, _)) if found == wanted);
        // A parser that preferred anything to accepting would never accept.
        let accepts = *shift && terminal == TerminalId::END;
        let favourite = reductions.iter().copied().find(|&production| {
            prefers(production, Preference::Reduce)
                && !accepts
                && !matches!(verdict(production), Some((Winner::Shift, _)))
        });
        if let Some(favourite) = favourite {
            if *shift || reductions.len() > 1 {
                decided(favourite, Winner::Reduce(favourite), Reason::Preference);
            }
            (*shift, *reductions) = (false, vec![favourite]);
        } else if *shift {
            for production in reductions.extract_if(.., |id| prefers(*id, Preference::Shift)) {
                decided(production, Winner::Shift, Reason::Preference);
            }
        }
        match (forbidden, *shift) {
            (true, _) => Some(Winner::Error),
            (_, true) => Some(Winner::Shift),
            _ => reductions.first().copied().map(Winner::Reduce),
        }
    }

    /// The actions that a GLR parser follows: all that [`settle`](Self::settle) leaves.
    pub fn survivors(mut self, grammar: &Grammar) -> Self {
        if self.settle(grammar, |_, _, _| {}) == Some(Winner::Error) {
            self.reductions.clear();
        }
        self
    }

    /// Whether `production`, by entering, could put another action out of the contest.
    pub fn is_threatened_by(&self, grammar: &Grammar, production: ProductionId) -> bool {
        let verdict = by_precedence(grammar, production, self.terminal).filter(|_| self.shift);
        match verdict {
            Some((winner, _)) => winner != Winner::Shift,
            None => matches!(
                grammar.productions[production].preference,
                Some((Preference::Reduce, _))
            ),
        }
    }
}

/// What precedence says of reducing `production` against shifting `terminal`.
fn by_precedence(
    grammar: &Grammar,
    production: ProductionId,
    terminal: TerminalId,
) -> Option<(Winner, Reason)> {
    let level = grammar.terminals[terminal].precedence?.level;
    let reduce = Winner::Reduce(production);
    Some(
        match (
            grammar.precedence(production)?.level.cmp(&level),
            grammar.levels[level],
        ) {
            (Ordering::Greater, _) => (reduce, Reason::Precedence),
            (Ordering::Less, _) => (Winner::Shift, Reason::Precedence),
            (_, Associativity::Left) => (reduce, Reason::Associativity),
            (_, Associativity::Right) => (Winner::Shift, Reason::Associativity),
            (_, Associativity::Nonassoc) => (Winner::Error, Reason::Associativity),
            (_, Associativity::Unspecified) => return None,
        },
    )
}

//! Actions and gotos, each with a default for the common case.
//!
//! A default reduction may run on a token that is an error, but that token is still never shifted.
//! The runtime recovers the exact expected set by replaying from the last shift.

use std::cmp::Reverse;

use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId};
use crate::id::IdVec;
use crate::interner::Interner;
use crate::lr::{Automaton, Conflict, State, StateId};
use crate::sorted::Order;

crate::id_type! {
    /// A list of moves that a GLR parser follows side by side.
    pub struct ForkId;
}

/// What a state does on a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Move {
    /// Take the token and go to this state.
    Shift(StateId),
    /// Reduce this production.
    Reduce(ProductionId),
    /// The parse is complete.
    Accept,
    /// A syntax error.
    Error,
    /// Follow each of several moves.
    Fork(ForkId),
}

/// The actions of one state.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    /// The exceptions, by increasing terminal.
    pub cases: Vec<(TerminalId, Move)>,
    /// What happens on every other terminal.
    pub default: Move,
}

impl Row {
    /// The row of `state`, which forks on each of its `conflicts`.
    pub(super) fn new(
        grammar: &Grammar,
        state: &State,
        conflicts: &[Conflict],
        forks: &mut Interner<ForkId, Vec<Move>>,
    ) -> Self {
        let reductions = (state.reductions.iter()).filter(|it| !it.lookahead.is_empty());
        let is_forced =
            state.shifts.is_empty() && conflicts.is_empty() && reductions.clone().count() == 1;
        // Among other actions, an empty default could repeat for ever on a bad token.
        let default = (reductions.clone())
            .filter(|it| !grammar.accepts(it.production))
            .filter(|it| is_forced || !grammar.productions[it.production].symbols.is_empty())
            .min_by_key(|it| Reverse(it.lookahead.len()))
            .map(|it| it.production);

        let shifts = state.shifts.iter();
        let mut cases: Vec<_> = shifts.map(|&(on, to)| (on, Move::Shift(to))).collect();
        let shift_count = cases.len();
        for reduction in reductions.filter(|it| Some(it.production) != default) {
            let action = match grammar.accepts(reduction.production) {
                true => Move::Accept,
                false => Move::Reduce(reduction.production),
            };
            cases.extend(reduction.lookahead.iter().map(|on| (on, action)));
        }
        if default.is_some() {
            cases.extend(state.forbidden.iter().map(|&on| (on, Move::Error)));
        }
        if cases.len() > shift_count {
            cases.order_by(|&(on, _)| on);
        }
        for conflict in conflicts
            .iter()
            .filter(|it| !state.forbidden.contains(&it.terminal))
        {
            let on = conflict.terminal;
            let shift = state
                .successor(Symbol::Terminal(on))
                .map_or(Move::Accept, Move::Shift);
            let reductions = conflict.reductions.iter().copied().map(Move::Reduce);
            let moves = conflict
                .shift
                .then_some(shift)
                .into_iter()
                .chain(reductions);
            let fork = Move::Fork(forks.intern(moves.collect()));
            match cases.binary_search_by_key(&on, |case| case.0) {
                Ok(at) => cases[at].1 = fork,
                Err(at) => cases.insert(at, (on, fork)),
            }
        }
        let default = default.map_or(Move::Error, Move::Reduce);
        Self { cases, default }
    }

    /// The production that the state reduces whatever comes next, and so before reading it.
    pub fn forced(&self) -> Option<ProductionId> {
        match self.default {
            Move::Reduce(production) if self.cases.is_empty() => Some(production),
            _ => None,
        }
    }
}

/// Where one rule leads.
#[derive(Clone, Debug)]
pub struct Gotos {
    /// The exceptions, as the state it began in and the state it leads to.
    pub cases: Vec<(StateId, StateId)>,
    /// Where it leads from every other state. An unreachable rule leads nowhere.
    pub default: Option<StateId>,
}

impl Gotos {
    pub(super) fn of_each_rule(grammar: &Grammar, automaton: &Automaton) -> IdVec<RuleId, Self> {
        let mut edges = IdVec::<RuleId, _>::filled(Vec::new(), grammar.rules.len());
        for (from, state) in automaton.states.entries() {
            for &(rule, to) in &state.gotos {
                edges[rule].push((from, to));
            }
        }
        let mut counts = IdVec::<StateId, _>::filled(0usize, automaton.states.len());
        let with_default = |mut cases: Vec<(StateId, StateId)>| {
            // Only one rule leads to a state, so the counts need no reset.
            cases.iter().for_each(|&(_, to)| counts[to] += 1);
            let default = cases.iter().map(|&(_, to)| to).max_by_key(|&to| counts[to]);
            cases.retain(|&(_, to)| Some(to) != default);
            Self { cases, default }
        };
        edges.into_iter().map(with_default).collect()
    }
}

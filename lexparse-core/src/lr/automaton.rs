//! The shape that every LR construction produces.

use crate::grammar::{ProductionId, RuleId, TerminalId, TerminalSet};
use crate::id::IdVec;

crate::id_type! {
    /// A state of an LR automaton.
    pub struct StateId;
}

/// A way to build an LR automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    /// Reduces whatever comes next.
    Lr0,
    /// Reduces on the rule's FOLLOW set.
    Slr,
    /// The LR(0) states with the merged lookaheads of canonical LR(1).
    Lalr,
    /// LALR, with a state split only where merging would change the parser's behaviour.
    #[default]
    Ielr,
    /// Canonical LR(1).
    Lr1,
}

/// A production with a position in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// The production.
    pub production: ProductionId,
    /// How many of its symbols have been read.
    pub dot: u32,
}

/// A production that a state can reduce.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// The production. That of an entry point accepts.
    pub production: ProductionId,
    /// The terminals on which to reduce it.
    pub lookahead: TerminalSet,
}

/// A state, with each list in increasing order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State {
    /// The items that the rest of the state is the closure of.
    pub kernel: Vec<Item>,
    /// Transitions on terminals.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Transitions on rules.
    pub gotos: Vec<(RuleId, StateId)>,
    /// The completed productions.
    pub reductions: Vec<Reduction>,
    /// Terminals that `nonassoc` made errors, which a default reduction must not cover.
    pub forbidden: Vec<TerminalId>,
}

/// States and transitions. Once conflicts are resolved, a state has one action per terminal at most.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Automaton {
    /// The states.
    pub states: IdVec<StateId, State>,
    /// The first state of each of the grammar's entry points.
    pub starts: Vec<StateId>,
}

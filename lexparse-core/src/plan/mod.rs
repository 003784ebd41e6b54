//! What a parser will do, decided on plain data so that emitting code is a last, simple step.
//!
//! | File | Decides |
//! |---|---|
//! | `rows` | Each state's actions, with a default. |
//! | `kept` | Which states count towards the limit on depth. |
//! | `spans` | Which symbols have their span tracked. |
//! | `hints` | Brackets and `#[name]`s, for messages, and tokens that a repair can treat as one. |
//! | `mistakes` | The shifts that lead only to a `#[mistake]`. |
//! | `chains` | The runs of reductions that only pass a value on, which the tables skip. |
//! | `matrix`, `overlay` | The compressed forms of the actions and of the gotos. |
//! | `tables` | The bytes that the runtime reads. |
//! | `blocks` | The control flow of the direct-coded parser. |
//! | `layout` | How that flow nests in safe Rust. |

mod blocks;
mod chains;
mod hints;
mod kept;
mod layout;
mod matrix;
mod mistakes;
mod overlay;
mod rows;
mod spans;
mod tables;

pub use blocks::{Block, BlockId, Effect, Exit, Flow, Lookahead, Step, Top, Traits};
pub use hints::{Bracket, Expectation};
pub use layout::{Jump, Layout};
pub use rows::{ForkId, Gotos, Move, Row};
pub use spans::Spans;
pub use tables::{Tables, words};

use crate::bitset::BitSet;
use crate::ebnf::Label;
use crate::grammar::{Grammar, Production, RuleId, Sets, Symbol, TerminalId};
use crate::id::IdVec;
use crate::interner::Interner;
use crate::lr::{Algorithm, StateId, Table};

/// What both back ends need.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The first state of each entry point.
    pub starts: Vec<StateId>,
    /// The symbol that leads to each state, except to a first one.
    pub symbols: IdVec<StateId, Option<Symbol>>,
    /// The actions of each state.
    pub rows: IdVec<StateId, Row>,
    /// The moves of each fork. Only a GLR parser has any.
    pub forks: IdVec<ForkId, Vec<Move>>,
    /// Where each rule leads.
    pub gotos: IdVec<RuleId, Gotos>,
    /// The states that count towards the limit on depth.
    pub kept: BitSet<StateId>,
    /// The rules that can match nothing.
    pub nullable: BitSet<RuleId>,
    /// The states that a bracket leads to, in increasing order.
    pub brackets: Vec<(StateId, Bracket)>,
    /// The named sets of terminals, largest first.
    pub expectations: Vec<Expectation>,
    /// For each terminal, the first that can stand in all the same places.
    pub interchangeable: IdVec<TerminalId, TerminalId>,
    /// The shifts that lead only to a `#[mistake]`, in increasing order.
    pub mistaken_shifts: Vec<(StateId, TerminalId)>,
}

impl Plan {
    /// Plans a parser for `table`. Under GLR it forks on the conflicts, and otherwise it takes the
    /// winner of each. `texts` holds the text of each terminal that has a fixed one.
    pub fn new(grammar: &Grammar, labels: &[Label], table: &Table, texts: &[Option<&str>]) -> Self {
        let (sets, automaton) = (Sets::new(grammar), &table.automaton);
        let mut conflicts = match table.algorithm {
            Algorithm::Glr => &table.conflicts[..],
            _ => &[],
        };
        let mut forks = Interner::default();
        let rows = automaton.states.entries().map(|(id, state)| {
            let own;
            (own, conflicts) = conflicts.split_at(conflicts.partition_point(|it| it.state <= id));
            Row::new(grammar, state, own, &mut forks)
        });
        let rows: IdVec<_, _> = rows.collect();
        let gotos = Gotos::of_each_rule(grammar, automaton);
        let brackets = hints::brackets(grammar, automaton, texts);
        let symbols = automaton.states.iter().map(|state| {
            let item = state.kernel.first()?;
            let position = (item.dot as usize).checked_sub(1)?;
            Some(grammar.productions[item.production].symbols[position])
        });
        let mut nullable = BitSet::new(grammar.rules.len());
        for rule in grammar.rules.ids().filter(|&rule| sets.nullable(rule)) {
            nullable.insert(rule);
        }
        Self {
            starts: automaton.starts.clone(),
            symbols: symbols.collect(),
            kept: kept::states(grammar, automaton, &rows, &gotos, &brackets),
            expectations: hints::expectations(grammar, labels, automaton, &sets),
            interchangeable: hints::interchangeable(grammar),
            mistaken_shifts: mistakes::entries(grammar, automaton),
            forks: forks.into_values(),
            nullable,
            rows,
            gotos,
            brackets,
        }
    }

    /// Whether the first token of `production` may belong to a later symbol than its first.
    pub fn may_start_later(&self, production: &Production) -> bool {
        matches!(production.symbols[..], [Symbol::Rule(first), _, ..] if self.nullable.contains(first))
    }
}

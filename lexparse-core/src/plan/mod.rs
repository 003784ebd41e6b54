//! What a parser will do, decided on plain data so that emitting code is a last, simple step.
//!
//! | File | Decides |
//! |---|---|
//! | `rows` | Each state's actions, with a default. |
//! | `frames` | Which states go on the stack. |
//! | `spans` | Which symbols have their span tracked. |
//! | `hints` | Brackets and `#[name]`s, for messages, and tokens that a repair can treat as one. |
//! | `blocks` | The control flow of the direct-coded parser. |
//! | `layout` | How that flow nests in safe Rust. |
//! | `matrix` | The compressed form of the tables. |

mod blocks;
mod frames;
mod hints;
mod layout;
mod matrix;
mod rows;
mod spans;

pub use blocks::{Block, BlockId, Effect, Exit, Flow, Step, Top, Traits};
pub use frames::Frames;
pub use hints::{Bracket, Expectation};
pub use layout::{Jump, Layout};
pub use matrix::{Matrix, PAGE_SIZE};
pub use rows::{Gotos, Move, Row};
pub use spans::Spans;

use crate::ebnf::Lowered;
use crate::grammar::{RuleId, Sets, Symbol, TerminalId};
use crate::id::IdVec;
use crate::lr::{Automaton, StateId};

/// What both back ends need.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The first state of each entry point.
    pub starts: Vec<StateId>,
    /// The symbol that leads to each state, except to a first one.
    pub symbols: IdVec<StateId, Option<Symbol>>,
    /// The actions of each state.
    pub rows: IdVec<StateId, Row>,
    /// Where each rule leads.
    pub gotos: IdVec<RuleId, Gotos>,
    /// Which states go on the stack.
    pub frames: Frames,
    /// Which symbols have their span tracked.
    pub spans: Spans,
    /// The states that a bracket leads to, in increasing order.
    pub brackets: Vec<(StateId, Bracket)>,
    /// The named sets of terminals, largest first.
    pub expectations: Vec<Expectation>,
    /// For each terminal, the first that can stand in all the same places.
    pub interchangeable: IdVec<TerminalId, TerminalId>,
}

impl Plan {
    /// Plans a parser for `automaton`, which has no conflicts left. `texts` holds the text of each
    /// terminal that has a fixed one.
    pub fn new(lowered: &Lowered, automaton: &Automaton, texts: &[Option<&str>]) -> Self {
        let grammar = &lowered.grammar;
        let sets = Sets::new(grammar);
        let states = automaton.states.iter();
        let rows: IdVec<_, _> = states.map(|state| Row::new(grammar, state)).collect();
        let gotos = Gotos::of_each_rule(grammar, automaton);
        let brackets = hints::brackets(grammar, automaton, texts);
        let symbols = automaton.states.iter().map(|state| {
            let item = state.kernel.first()?;
            let position = (item.dot as usize).checked_sub(1)?;
            Some(grammar.productions[item.production].symbols[position])
        });
        Self {
            starts: automaton.starts.clone(),
            symbols: symbols.collect(),
            frames: Frames::new(grammar, automaton, &rows, &gotos, &brackets),
            spans: Spans::new(lowered, &sets),
            expectations: hints::expectations(lowered, automaton, &sets),
            interchangeable: hints::interchangeable(grammar),
            rows,
            gotos,
            brackets,
        }
    }
}

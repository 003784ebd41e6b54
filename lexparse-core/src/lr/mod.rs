//! LR automata, and the tables that precedence makes of them.

mod automaton;

pub use automaton::{Algorithm, Automaton, Item, Reduction, State, StateId};

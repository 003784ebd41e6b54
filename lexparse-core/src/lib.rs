//! The theory behind lexparse: patterns to a minimal DFA, and grammars to LR tables.
//!
//! This crate is internal and has no stable API. It knows nothing of Rust syntax and does no I/O.
//! Source positions are opaque [`diagnostic::Location`]s, and problems come back as data.

mod analysis;
pub mod bitset;
mod budget;
pub mod conflict;
pub mod diagnostic;
pub mod digraph;
pub mod ebnf;
pub mod grammar;
pub mod id;
pub mod interner;
pub mod lexer;
pub mod lr;
pub mod plan;
pub mod sorted;
pub mod word_interner;

pub use analysis::{Analysis, analyse, make_runnable, review};

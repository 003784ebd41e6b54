//! Running a parser. Each layer uses only those above it in this table.
//!
//! | Layer | Holds |
//! |---|---|
//! | [`tables`] | The automaton as data, and what messages need |
//! | [`stack`] | The stack of states, and ways to try a token without changing it |
//! | [`error`] | What a parse reports |
//! | [`input`] | Where tokens come from, and those that were read ahead |
//! | [`glr`] | Following several readings, until one is left |
//! | [`engine`] | The parse itself, which tells a sink of each shift and reduction |
//! | [`recover`] | Going on after an error |
//! | [`tree`] | The sink that writes a lossless tree, and the tree |
//! | [`moves`] | The sink that lists the moves, for the command |
//! | [`document`] | Text and its tree, kept in step through edits |
//! | [`generated`] | What generated code implements and calls, and the sink that runs its actions |
//! | [`api`] | The methods that users call |

mod api;
mod document;
mod engine;
mod error;
mod generated;
mod glr;
mod input;
mod moves;
mod recover;
mod stack;
mod tables;
mod tree;

pub use api::{Parser, PushParser, Recovered, Tokens};
pub use document::{Completions, Document, EditError};
pub use error::{Edit, Expected, ParseError, ParseErrorKind, Recovery, TextEdit};
pub use tree::{Cursor, Node, NodeKind, Tree, View, Visit};

/// What generated parsers and the command call.
pub mod private {
    pub use alloc::vec::Vec;

    pub use crate::__view as view;

    pub use super::api::calls::{CallWithTokens, Dispatch, MethodCall};
    pub use super::api::parser;
    pub use super::engine::{Halt, Registers};
    pub use super::error::SourceText;
    pub use super::generated::*;
    pub use super::input::{Accepts, Fault, Steering, TokenSource, Trivia, Unread};
    pub use super::moves::{Move, list_moves};
    pub use super::stack::{Frame, Position};
    pub use super::tables::{
        Automaton, Bracket, Choices, Grammar, Label, Mistake, Mistakes, ParseTables, Production,
        State, Terminal, Words,
    };
    pub use super::tree::{Kinds, Shapes, TreeRequest, build_tree};
}

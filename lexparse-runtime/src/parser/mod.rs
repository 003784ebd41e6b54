//! Running a parser.
//!
//! There are two drivers over the same actions and value stacks. Generated *direct code* serves
//! `parse` alone, with [`direct`] as its support. The table [`driver`] serves everything else, and
//! `parse` too for large or contextual grammars. It reports shifts and reductions to a [`sink`],
//! which builds values, builds a [`tree`], or does nothing.

mod api;
mod direct;
mod driver;
mod error;
mod forest;
mod jobs;
mod machine;
mod push;
mod recover;
mod sink;
mod stacks;
mod tables;
mod tokens;
mod tree;

pub use api::Parser;
pub use error::{Edit, Expected, ParseError, ParseErrorKind, Recovery};
pub use push::PushParser;
pub use recover::Recovered;
pub use tree::{Node, NodeKind, Tree};

/// What generated parsers call.
pub mod private {
    pub use super::api::parser;
    pub use super::direct::{Hand, Trail};
    pub use super::error::action_failed;
    pub use super::jobs::{Job, Runs, Task};
    pub use super::machine::{
        Broken, Convert, Flag, Machine, Placeholder, Reads, Scans, ViaDefault, ViaFrom,
        WithoutDefault, WithoutFrom, Yields, broken, map_items, map_option,
    };
    pub use super::stacks::{Extent, Spans, Stack, appended, out_of_step, payload};
    pub use super::tables::{Bracket, Label, Matrix, ParseTables, Words};
    pub use super::tree::Kinds;
    pub use alloc::vec::Vec;
}

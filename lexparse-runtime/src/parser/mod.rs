//! Running a parser.
//!
//! Three drivers share the same actions and value stacks.
//!
//! - Generated *direct code*, with [`direct`] as its support, is `parse` for most grammars.
//! - [`sprint`] does the same on the tables, for large grammars, given tokens and readers.
//! - The [`driver`] tries each token before it takes it, which push parsing, contextual lexing and
//!   recovery need. It reports to a [`sink`], which builds values, builds a [`tree`], or does nothing.

mod api;
mod direct;
mod driver;
mod error;
mod fill;
mod forest;
mod jobs;
mod machine;
mod push;
mod recover;
mod shallow;
mod sink;
mod sprint;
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
    pub use super::fill::{Flag, SameChoice, map_items, map_option};
    pub use super::jobs::{Job, Runs, Task};
    pub use super::machine::{
        Broken, Convert, Machine, Placeholder, Reads, Scans, ViaDefault, ViaFrom, WithoutDefault,
        WithoutFrom, Yields, broken,
    };
    pub use super::stacks::{Extent, Lists, Spans, Stack, hold, out_of_step, payload, release};
    pub use super::tables::{Bracket, Label, Matrix, ParseTables, Records, Words};
    pub use super::tree::Kinds;
    pub use alloc::vec::Vec;
}

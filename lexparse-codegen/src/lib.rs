//! The macros of lexparse as an ordinary library: Rust syntax to a model, and a model to code.
//!
//! This crate is internal and has no stable API.

pub mod emit;
pub mod parser;
pub mod syntax;

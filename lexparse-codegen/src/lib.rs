//! The macros of lexparse as an ordinary library: Rust syntax to a model, and a model to code.
//!
//! This crate is internal and has no stable API.

extern crate proc_macro;

pub mod emit;
pub mod parser;
mod stages;
pub mod syntax;

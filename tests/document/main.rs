//! Documents and typed nodes, as an editor uses them.

#![deny(warnings)]
#![forbid(unsafe_code)]

mod completions;
mod editing;
mod edits;
mod languages;
mod lexers;
#[path = "../common/rng.rs"]
mod rng;
#[path = "../common/stack.rs"]
mod stack;
mod typed;

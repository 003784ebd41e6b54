//! Programs as users write them, which between them use the whole public API.
//!
//! They stand for code that already exists elsewhere: add to them, but never edit one to make it
//! pass. They assert what the manual promises, and not the wording of messages.

mod attributes;
mod callbacks;
mod documents;
mod errors;
#[cfg(any(feature = "miette", feature = "rowan"))]
mod features;
mod fitting;
mod fixes;
mod forking;
mod grammars;
mod lexers;
mod running;
mod scanners;
mod streams;
mod sums;
mod traits;
mod trees;

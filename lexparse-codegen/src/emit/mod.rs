//! From the model to Rust code.

pub mod lexer;
pub(crate) mod lookup;
pub mod parser;

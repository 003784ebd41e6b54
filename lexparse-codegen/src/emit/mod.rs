//! From the model to Rust code.

pub mod lexer;
pub mod parser;

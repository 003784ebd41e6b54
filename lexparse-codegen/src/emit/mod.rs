//! From the model to Rust code.

pub mod lexer;

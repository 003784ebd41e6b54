//! From macro input to the model.

pub mod lexer;
pub mod locations;
pub mod nesting;
pub mod parser;
pub mod vocabulary;

//! From macro input to the model.

pub mod cfg;
mod concrete;
pub(crate) mod fragments;
pub mod lexer;
pub mod locations;
pub mod nesting;
pub mod parser;
pub(crate) mod source_file;
pub(crate) mod tokens;
pub mod vocabulary;

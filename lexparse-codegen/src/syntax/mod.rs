//! From macro input to the model.

pub mod locations;
pub mod vocabulary;

//! From the model to Rust code.

//! What the fuzz targets share: a mutator that knows words, and the properties that they check.

pub mod chunks;
pub mod expansion;
pub mod parsing;
pub mod words;

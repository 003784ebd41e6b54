//! The LR constructions and their messages, against textbook answers and independent oracles.

mod notation;
mod textbook;

//! The LR constructions and their messages, against textbook answers and independent oracles.

mod bison;
mod blame;
mod constructions;
mod examples;
mod forks;
mod limits;
mod messages;
mod notation;
mod oracle;
mod precedence;
mod random;
mod textbook;

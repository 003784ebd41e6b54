//! Parsers as users write and run them.

#![deny(warnings)]
#![forbid(unsafe_code)]

mod annotations;
mod attributes;
mod calc;
mod conditions;
mod conflicts;
mod contextual;
mod drops;
mod engine;
mod errors;
mod feeding;
mod frames;
mod hygiene;
mod language;
mod mapped;
mod messages;
mod nesting;
mod random;
mod recovery;
mod scopes;
mod spans;
#[path = "../common/stack.rs"]
mod stack;
mod trees;
mod values;

use hygiene::namesake::Mark;
use stack::on_small_stack;

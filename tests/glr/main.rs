//! Parsers with `algorithm glr;`, as users write and run them.

#![deny(warnings)]
#![forbid(unsafe_code)]

mod ambiguity;
mod lookahead;
mod random;
mod running;
#[path = "../common/stack.rs"]
mod stack;
mod tokens;

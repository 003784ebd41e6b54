//! The derive and the running lexer, through the public API.

#![forbid(unsafe_code)]
#![deny(warnings)]

mod allocations;
#[deny(clippy::pedantic)]
mod callbacks;
#[cfg(feature = "captures")]
mod captures;
#[deny(clippy::pedantic)]
mod declarations;
mod line_index;
mod linear;
#[deny(clippy::pedantic)]
mod longest_match;
#[deny(clippy::pedantic)]
mod modes;
#[deny(clippy::pedantic)]
mod patterns;
mod random;
mod streams;
mod support;

//! The derive and the running lexer, through the public API.

#![forbid(unsafe_code)]
#![deny(warnings, clippy::pedantic)]

mod longest_match;
mod support;

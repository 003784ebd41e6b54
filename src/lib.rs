//! A lexer and LR parser generator, as macros.

#![no_std]
#![deny(missing_docs)]

//! The `lexparse` command, run as a user runs it.

mod antlr;
mod bnf;
mod conventions;
mod ebnf;
mod flex;
mod forking;
mod generate;
mod import;
mod lalrpop;
mod oracle;
mod parse;
mod pictures;
mod random;
mod rust;
mod support;
mod textbook;
mod transform;
mod yacc;

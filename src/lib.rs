//! A lexer and LR parser generator, as macros.
//!
//! Derive [`Lexer`](derive@Lexer) on an enum of tokens. Then write rules in [`grammar!`], or put them
//! on your syntax tree with [`Parser`](derive@Parser) or [`syntax`]. Each entry point returns a
//! [`Parser`](struct@Parser), whose methods are the ways to run it.
//!
//! Start with the [tutorial](guide::tutorial). The rest of the manual is in [`guide`].

#![no_std]
#![deny(missing_docs)]

pub mod guide;

pub use lexparse_macros::{Lexer, Parser, syntax};
#[cfg(feature = "std")]
pub use lexparse_runtime::ReadScanner;
pub use lexparse_runtime::{
    ChunkScanner, Filter, FilterResult, LexError, LexErrorKind, Lexer, LineIndex, Position,
    Scanner, Skip, Source, Span, SpannedIter, StreamLexer, skip,
};
pub use lexparse_runtime::{
    Edit, Expected, Node, NodeKind, ParseError, ParseErrorKind, Parser, PushParser, Recovered,
    Recovery, Tree,
};

/// Declares a parser: its tokens, its precedence levels, and its rules with their actions.
///
/// [`guide::grammar`] is the reference.
///
/// ```
/// #[derive(lexparse::Lexer)]
/// enum Token {
///     #[token(",")] Comma,
///     #[regex("[0-9]+")] Int(i64),
/// }
///
/// lexparse::grammar! {
///     parser List;
///     tokens Token;
///     pub sum -> i64 { all:sep<Int, ","> => all.iter().sum() }
/// }
///
/// assert_eq!(List::sum().parse("1,2,3"), Ok(6));
/// ```
#[macro_export]
macro_rules! grammar {
    ($($grammar:tt)*) => {
        $crate::__private::grammar! { ($crate) $($grammar)* }
    };
}

/// What only generated code needs. It has no stable API.
#[doc(hidden)]
pub mod __private {
    pub use lexparse_macros::{generate, grammar};
    pub use lexparse_runtime::__private::*;
}

//! A lexer and LR parser generator, as macros.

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

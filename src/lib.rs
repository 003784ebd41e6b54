//! A lexer and LR parser generator, as macros.

#![no_std]
#![deny(missing_docs)]

pub use lexparse_macros::Lexer;
#[doc(hidden)]
pub use lexparse_runtime::__private;
#[cfg(feature = "std")]
pub use lexparse_runtime::ReadScanner;
pub use lexparse_runtime::{
    ChunkScanner, Filter, FilterResult, LexError, LexErrorKind, Lexer, LineIndex, Position,
    Scanner, Skip, Source, Span, SpannedIter, StreamLexer, skip,
};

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

/// ```
/// #[derive(lexparse::Lexer, Debug, PartialEq)]
/// #[lexer(skip = " +")]
/// enum Token {
///     #[token("+")] Plus,
///     #[regex("[0-9]+")] Int(i64),
/// }
///
/// use lexparse::Lexer;
/// assert!(Token::lexer("+ 1").eq([Ok(Token::Plus), Ok(Token::Int(1))]));
/// ```
pub use lexparse_macros::Lexer;

/// ```
/// # #[derive(lexparse::Lexer)]
/// # enum Token { #[token(",")] Comma, #[regex("[0-9]+")] Int(i64) }
/// #[derive(lexparse::Parser, Debug, PartialEq)]
/// #[parser(tokens = Token)]
/// #[rule(Int "," Int)]
/// struct Point(i64, i64);
///
/// assert_eq!(Point::parser().parse("1,2"), Ok(Point(1, 2)));
/// ```
pub use lexparse_macros::Parser;

/// ```
/// # #[derive(lexparse::Lexer)]
/// # enum Token { #[token(",")] Comma, #[token(";")] Semi, #[regex("[0-9]+")] Int(i64) }
/// #[lexparse::syntax(tokens = super::Token)]
/// mod ast {
///     #[rule(sep<Point, ";">)]
///     pub struct Path(pub Vec<Point>);
///
///     #[rule(Int "," Int)]
///     pub struct Point(pub i64, pub i64);
/// }
///
/// fn main() {
///     assert_eq!(ast::Path::parser().parse("1,2;3,4").unwrap().0[1].0, 3);
/// }
/// ```
pub use lexparse_macros::syntax;

#[cfg(feature = "std")]
pub use lexparse_runtime::ReadScanner;
pub use lexparse_runtime::{
    ChunkScanner, Filter, FilterResult, LexError, LexErrorKind, Lexer, LineIndex, Position,
    Scanner, Skip, Source, Span, SpannedIter, StreamLexer, skip,
};
pub use lexparse_runtime::{
    Completions, Cursor, Document, Edit, EditError, Expected, Node, NodeKind, ParseError,
    ParseErrorKind, Parser, PushParser, Recovered, Recovery, TextEdit, Tokens, Tree, View, Visit,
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
    pub use lexparse_macros::{Conditions, configure, generate, grammar, import};
    pub use lexparse_runtime::__private::*;
}

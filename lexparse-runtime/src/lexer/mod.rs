//! Running a lexer.
//!
//! A derived lexer has two engines. Its *direct code* handles the common paths, and hands
//! whatever is rare or hard (errors, long backtracking, trailing context) to the [`matcher`], which
//! walks [`tables`] of the whole automaton. The matcher also decides tokens near the end of a
//! stream's buffer, and those that a contextual parser refuses. Both engines end in the same
//! [`action`]s, so every callback is compiled once.

mod action;
#[cfg(feature = "captures")]
mod captures;
mod conversion;
mod describe;
mod direct;
mod error;
mod io_cause;
mod keywords;
mod lexicon;
mod line_index;
mod matcher;
mod memo;
mod modes;
mod outlet;
mod raw;
mod scanner;
mod source;
mod stream;
mod tables;

pub use action::{Filter, FilterResult, Skip, skip};
pub(crate) use error::Quoted;
pub use error::{LexError, LexErrorKind};
pub(crate) use io_cause::IoCause;
pub(crate) use lexicon::Lexeme;
pub use line_index::{LineIndex, Position};
pub use scanner::{Scanner, SpannedIter};
pub use source::Source;
#[cfg(feature = "std")]
pub use stream::ReadScanner;
pub use stream::{ChunkScanner, StreamLexer};

use private::{Action, Description, Outlet, Stop, Tables, TokenKind};

/// A range of byte offsets into the input.
pub type Span = core::ops::Range<usize>;

/// A token type that can be lexed from text or bytes. Derive it; do not implement it by hand.
///
/// ```
/// use lexparse::Lexer;
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip = " +")]
/// enum Token {
///     #[token("+")] Plus,
///     #[regex("[0-9]+")] Int(u8),
/// }
///
/// let tokens: Result<Vec<_>, _> = Token::lexer("1 + 2").collect();
/// assert_eq!(tokens, Ok(vec![Token::Int(1), Token::Plus, Token::Int(2)]));
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no lexer",
    note = "derive `Lexer` for it; a parser of mapped tokens takes `Tokens::new(text, tokens)` in place of text"
)]
pub trait Lexer<'s>: Sized {
    /// What a failed match or callback yields: [`LexError`], or the type in `#[lexer(error = T)]`.
    type Error: From<LexError>;
    /// The state that callbacks share: `()`, or the type in `#[lexer(extras = T)]`.
    type Extras;
    /// The input: `str`, or `[u8]` under `#[lexer(utf8 = false)]`.
    type Source: Source + ?Sized + 'static;

    /// Starts lexing `source`.
    #[inline]
    fn lexer(source: &'s Self::Source) -> Scanner<'s, Self>
    where
        Self::Extras: Default,
    {
        Scanner::new(source)
    }

    /// Starts lexing `source`, with the given state for callbacks.
    #[inline]
    fn lexer_with_extras(source: &'s Self::Source, extras: Self::Extras) -> Scanner<'s, Self> {
        Scanner::with_extras(source, extras)
    }

    /// Whether any rule pushes a mode. Lexers without pay nothing for the stack.
    #[doc(hidden)]
    const __PUSHES: bool;

    #[doc(hidden)]
    fn __tables() -> &'static Tables;

    /// The direct code: matches at `offset` in `mode`, unless that is before the memo's `horizon`.
    /// It passes over plain trivia, unless it is to match just one `PIECE`.
    #[doc(hidden)]
    fn __match<const PIECE: bool>(bytes: &[u8], offset: usize, mode: u16, horizon: usize) -> Stop;

    /// Skips trivia, runs actions, sets the span, and hands one result to `outlet`.
    #[doc(hidden)]
    fn __scan<O: Outlet<'s, Self>>(scanner: &mut Scanner<'s, Self>, outlet: O) -> O::Output;

    /// Runs the action of `rule` on the scanner's current match. Without a scanner nothing runs,
    /// and the result is [`Action::Skip`] if the rule might yield anything but its own variant.
    #[doc(hidden)]
    fn __act(rule: u16, scanner: Option<&mut Scanner<'s, Self>>) -> Action<Self, Self::Error>;

    #[doc(hidden)]
    fn __kind(&self) -> TokenKind;

    #[doc(hidden)]
    fn __describe(error: &Self::Error) -> Description;

    /// The error for text that no rule or callback takes. `error(T, callback)` overrides it.
    #[doc(hidden)]
    #[inline]
    fn __invalid(_scanner: &mut Scanner<'s, Self>, error: LexError) -> Self::Error {
        error.into()
    }

    /// Gives a callback's error the token's span, if it is a [`LexError`] without one.
    #[doc(hidden)]
    fn __locate(error: &mut Self::Error, span: Span);
}

/// What generated code and the parser need from a lexer.
pub mod private {
    pub use super::action::{Action, act, act_on_trivia, call};
    #[cfg(feature = "captures")]
    pub use super::captures::{Groups, Searchers};
    pub use super::conversion::{parse_value, text_value};
    pub use super::describe::{
        Described, Description, Located, Unlocated, ViaDebug, ViaDisplay, ViaLexError, ViaNothing,
    };
    pub use super::direct::{
        ByteSet, Hit, MAX_BACKTRACK, Stop, byte_at, char_width, has_prefix, skip_listed,
    };
    pub use super::keywords::{Keyword, Keywords};
    pub use super::lexicon::Lexicon;
    pub use super::outlet::Outlet;
    pub use super::scanner::Checkpoint;
    pub use super::tables::{Neighbour, Tables};

    /// The index of a token's variant.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
    pub struct TokenKind(pub u16);

    /// What a parser needs of an enum with the derive. One that has no patterns is only ever given to
    /// a parser, so it has this trait even if its error type keeps it from being a `Lexer`.
    pub trait Derived<'s> {
        /// The error type that the enum declares.
        type Error;
        /// The index of its variant.
        fn kind(token: &Self) -> TokenKind;
        /// The error in words.
        fn describe(error: &Self::Error) -> Description;
    }

    /// Names and extracts the value of one variant, whose type may not be in scope elsewhere.
    pub trait Payload<const VARIANT: usize> {
        /// The type of its field, or the tuple of several.
        type Value;
        /// The value, if this is that variant.
        fn take(self) -> Option<Self::Value>;
        /// That variant, with `value`.
        fn wrap(value: Self::Value) -> Self;
    }

    /// Leads from a token type to the same one for text that lives for `'s`, which may be shorter.
    #[diagnostic::on_unimplemented(
        message = "a document cannot be made of `{Self}`",
        note = "the tokens need `#[derive(Lexer)]`, with no bound that names the input's lifetime"
    )]
    pub trait AnyText<'s> {
        /// That type.
        type Token;
    }

    /// One stretch of the input. The pieces of an input cover all of it.
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub enum Piece<T, E> {
        /// A token.
        Token(T),
        /// Skipped text, with the `name` of its rule.
        Trivia(Option<&'static str>),
        /// A lexical error. That for an unclosed mode covers nothing: its span is the opener's.
        Error(E),
    }
}

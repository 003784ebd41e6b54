//! Lexing input that arrives in pieces.
//!
//! A match counts only once no further input could change it, and a callback sees only its own
//! token. So the tokens are the same wherever the input is cut.

mod buffer;
mod chunks;
#[cfg(feature = "std")]
mod read;

pub use chunks::ChunkScanner;
#[cfg(feature = "std")]
pub use read::ReadScanner;

use super::{LexError, Lexer, Source};

/// A [`Lexer`] whose tokens, errors and extras do not borrow from the input, so that it can lex a
/// stream. Every such lexer has this trait already.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be lexed from a stream",
    note = "it must derive `Lexer`, and own its values: use `String` in place of `&str`"
)]
pub trait StreamLexer:
    for<'s> Lexer<
        's,
        Error = <Self as StreamLexer>::StreamError,
        Extras = <Self as StreamLexer>::StreamExtras,
        Source = <Self as StreamLexer>::StreamSource,
    >
{
    /// The same as [`Lexer::Error`].
    type StreamError: From<LexError>;
    /// The same as [`Lexer::Extras`].
    type StreamExtras;
    /// The same as [`Lexer::Source`].
    type StreamSource: Source + ?Sized + 'static;
}

impl<T, E, X, S> StreamLexer for T
where
    T: for<'s> Lexer<'s, Error = E, Extras = X, Source = S>,
    E: From<LexError>,
    S: Source + ?Sized + 'static,
{
    type StreamError = E;
    type StreamExtras = X;
    type StreamSource = S;
}

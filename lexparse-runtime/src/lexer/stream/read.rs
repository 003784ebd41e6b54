//! Lexing from a reader.

use alloc::boxed::Box;
use alloc::{format, vec};
use core::fmt;
use std::io::{ErrorKind, Read};

use super::buffer::Supply;
use super::{ChunkScanner, StreamLexer};
use crate::lexer::private::{Piece, TokenKind};
use crate::lexer::{IoCause, LexError, LexErrorKind, Span};

const CHUNK_LEN: usize = 32 << 10;

/// A lexer over a reader, in memory bounded by the longest token: an iterator of
/// `Result<T, T::Error>`.
///
/// It buffers the reader itself, and reads only when the next token needs it. An I/O error ends
/// the stream, as do the errors that end a [`ChunkScanner`].
///
/// ```
/// # use lexparse::{Lexer, ReadScanner};
/// # #[derive(Lexer, Debug, PartialEq)]
/// # #[lexer(skip = " +")]
/// # enum Token {
/// #     #[token("+")] Plus,
/// #     #[regex("[0-9]+")] Int(u8),
/// # }
/// let mut scanner = ReadScanner::<Token, _>::new(std::io::Cursor::new("12 + 3"));
/// assert_eq!((scanner.nth(2), scanner.span()), (Some(Ok(Token::Int(3))), 5..6));
/// ```
pub struct ReadScanner<T: StreamLexer, R> {
    scanner: ChunkScanner<T>,
    reader: R,
    chunk: Box<[u8]>,
    /// Kept because the lexer's own error type may have no room for it.
    pub(crate) failure: IoCause,
}

impl<T: StreamLexer, R: Read> ReadScanner<T, R> {
    /// Starts lexing from `reader`.
    pub fn new(reader: R) -> Self
    where
        T::StreamExtras: Default,
    {
        Self::with_extras(reader, T::StreamExtras::default())
    }

    /// Starts lexing from `reader`, with the given state for callbacks.
    pub fn with_extras(reader: R, extras: T::StreamExtras) -> Self {
        Self {
            scanner: ChunkScanner::with_extras(extras),
            reader,
            chunk: vec![0; CHUNK_LEN].into(),
            failure: IoCause::default(),
        }
    }

    /// See [`ChunkScanner::max_token_len`].
    #[must_use]
    pub fn max_token_len(mut self, len: usize) -> Self {
        self.scanner = self.scanner.max_token_len(len);
        self
    }

    /// See [`ChunkScanner::max_mode_depth`].
    #[must_use]
    pub fn max_mode_depth(mut self, depth: usize) -> Self {
        self.scanner = self.scanner.max_mode_depth(depth);
        self
    }

    /// Where the current token or error is in the whole stream.
    #[inline]
    pub fn span(&self) -> Span {
        self.scanner.span()
    }

    /// The text of the current token. It is empty for an error about text that is no longer held.
    pub fn slice(&self) -> &T::StreamSource {
        self.scanner.slice()
    }

    /// The state that callbacks share.
    pub fn extras(&self) -> &T::StreamExtras {
        self.scanner.extras()
    }

    /// The state that callbacks share.
    pub fn extras_mut(&mut self) -> &mut T::StreamExtras {
        self.scanner.extras_mut()
    }

    /// Pairs each token or error with its span.
    pub fn spanned(mut self) -> impl Iterator<Item = (Result<T, T::StreamError>, Span)> {
        core::iter::from_fn(move || Some((self.next()?, self.span())))
    }

    #[doc(hidden)]
    pub fn __ended_early(&self) -> bool {
        self.scanner.__ended_early()
    }

    /// As [`Scanner::__next_piece`](crate::Scanner::__next_piece).
    #[doc(hidden)]
    pub fn __next_piece(
        &mut self,
        mut accepts: Option<&mut dyn FnMut(TokenKind) -> bool>,
    ) -> Option<Piece<T, T::StreamError>> {
        self.pull(|scanner| match &mut accepts {
            Some(accepts) => scanner.__next_piece(Some(accepts)),
            None => scanner.__next_piece(None),
        })
    }

    #[inline(always)]
    pub(crate) fn chunks(&mut self) -> &mut ChunkScanner<T> {
        &mut self.scanner
    }

    /// Reads until `take` yields something or the stream is done.
    #[inline]
    fn pull<I>(&mut self, mut take: impl FnMut(&mut ChunkScanner<T>) -> Option<I>) -> Option<I> {
        loop {
            match take(&mut self.scanner) {
                None if !self.scanner.is_done() => self.read(),
                item => return item,
            }
        }
    }

    fn read(&mut self) {
        match self.reader.read(&mut self.chunk) {
            Ok(0) => self.scanner.finish(),
            Ok(len) => self.scanner.push(&self.chunk[..len]),
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => {
                let buffer = &mut self.scanner.buffer;
                let (end, message) = (buffer.end(), format!("cannot read the input: {error}"));
                self.failure = IoCause::new(error);
                let error = LexError::of(LexErrorKind::Io, end..end, message);
                buffer.supply = Supply::Failed(error.caused_by(self.failure.clone()));
            }
        }
    }
}

impl<T: StreamLexer, R: Read> Iterator for ReadScanner<T, R> {
    type Item = Result<T, T::StreamError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.pull(Iterator::next)
    }
}

impl<T: StreamLexer, R> fmt::Debug for ReadScanner<T, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("ReadScanner").field(&self.scanner).finish()
    }
}

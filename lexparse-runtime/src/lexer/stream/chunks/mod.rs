//! Lexing chunks that the caller pushes.

mod parsing;

use alloc::format;
use core::sync::atomic::AtomicBool;
use core::{fmt, mem};

use super::StreamLexer;
use super::buffer::{Buffer, Supply};
use crate::lexer::matcher::{Found, Starved, What};
use crate::lexer::private::{Piece, TokenKind};
use crate::lexer::scanner::{Contest, Context};
use crate::lexer::source::BYTE_ORDER_MARK;
use crate::lexer::source::sealed::Sealed;
use crate::lexer::{LexError, LexErrorKind, Scanner, Source, Span};

const EXTRAS_LOST: &str = "a callback has panicked";

/// A lexer that is given its input one chunk at a time, cut anywhere.
///
/// As an iterator it yields the tokens that are certain so far, and then `None` until the next
/// [`push`](Self::push) or [`finish`](Self::finish). It keeps only the input that it has not
/// yielded yet. Invalid UTF-8, a token that is too long and a callback that looks beyond its token
/// are errors that end the stream.
///
/// ```
/// # use lexparse::{ChunkScanner, Lexer};
/// # #[derive(Lexer, Debug, PartialEq)]
/// # #[lexer(skip = " +")]
/// # enum Token {
/// #     #[token("+")] Plus,
/// #     #[regex("[0-9]+")] Int(u8),
/// # }
/// let (mut scanner, mut tokens) = (ChunkScanner::<Token>::new(), Vec::new());
/// for chunk in ["1", "2+", "3"] {
///     scanner.push(chunk);
///     tokens.extend(&mut scanner);
/// }
/// scanner.finish();
/// tokens.extend(scanner);
/// assert_eq!(tokens, [Ok(Token::Int(12)), Ok(Token::Plus), Ok(Token::Int(3))]);
/// ```
pub struct ChunkScanner<T: StreamLexer> {
    pub(super) buffer: Buffer<T::StreamSource>,
    /// Where the next token starts in the buffer.
    offset: usize,
    span: Span,
    /// Lent to each callback.
    extras: Option<T::StreamExtras>,
    context: Context,
    starved: Option<Starved>,
    max_token_len: usize,
    is_done: bool,
    /// A match of the direct code that ends by here in the buffer is certain.
    certain_until: usize,
    /// The earliest offset in the stream that a parser may go back to.
    held_from: usize,
}

impl<T: StreamLexer<StreamExtras: Default>> Default for ChunkScanner<T> {
    fn default() -> Self {
        Self::with_extras(T::StreamExtras::default())
    }
}

impl<T: StreamLexer> ChunkScanner<T> {
    /// A lexer with no input yet.
    pub fn new() -> Self
    where
        T::StreamExtras: Default,
    {
        Self::default()
    }

    /// A lexer with no input yet, and the given state for callbacks.
    pub fn with_extras(extras: T::StreamExtras) -> Self {
        Self {
            buffer: Buffer::new(),
            offset: 0,
            span: 0..0,
            extras: Some(extras),
            context: Context::default(),
            starved: None,
            max_token_len: 16 << 20,
            is_done: false,
            certain_until: 0,
            held_from: usize::MAX,
        }
    }

    /// Limits the bytes in one token or stretch of trivia, together with what must be read after
    /// it to find its end. The default is 16 MiB.
    #[must_use]
    pub fn max_token_len(mut self, len: usize) -> Self {
        self.max_token_len = len;
        self
    }

    /// Limits how many modes may be pushed at once. The default is 10,000.
    #[must_use]
    pub fn max_mode_depth(mut self, depth: usize) -> Self {
        self.context.rare().modes.max_depth = depth;
        self
    }

    /// Adds input. After [`finish`](Self::finish) or an error that ends the stream, it is ignored.
    pub fn push(&mut self, chunk: impl AsRef<[u8]>) {
        let needed = self.offset.min(self.held_from - self.buffer.base);
        let discarded = self.buffer.discard_before(needed);
        self.certain_until = 0;
        if discarded != 0 {
            self.offset -= discarded;
            self.starved = None;
            self.context.rare().matcher.memo.clear();
        }
        self.buffer.push(chunk.as_ref());
    }

    /// Ends the input, so that the last tokens become certain.
    pub fn finish(&mut self) {
        self.buffer.finish();
    }

    /// Whether everything has been yielded, so that `None` does not ask for more input.
    pub fn is_done(&self) -> bool {
        self.is_done
    }

    /// Where the current token or error is in the whole stream.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// The text of the current token, until the next [`push`](Self::push). It is empty for an
    /// error about text that is no longer held.
    pub fn slice(&self) -> &T::StreamSource {
        let Buffer { text, base, .. } = &self.buffer;
        let is_held = *base <= self.span.start && self.span.end <= self.buffer.end();
        text.__slice(match is_held {
            true => self.span.start - base..self.span.end - base,
            false => 0..0,
        })
    }

    /// The state that callbacks share.
    pub fn extras(&self) -> &T::StreamExtras {
        self.extras.as_ref().expect(EXTRAS_LOST)
    }

    /// The state that callbacks share.
    pub fn extras_mut(&mut self) -> &mut T::StreamExtras {
        self.extras.as_mut().expect(EXTRAS_LOST)
    }

    #[doc(hidden)]
    pub fn __ended_early(&self) -> bool {
        self.context.ended_early()
    }

    #[doc(hidden)]
    pub fn __steps(&mut self) -> usize {
        self.context.rare().matcher.steps
    }

    /// As [`Scanner::__next_piece`], but `None` also when more input is needed.
    #[doc(hidden)]
    pub fn __next_piece(
        &mut self,
        accepts: Option<&mut dyn FnMut(TokenKind) -> bool>,
    ) -> Option<Piece<T, T::StreamError>> {
        if self.is_done {
            self.span = self.buffer.base + self.offset..self.buffer.base + self.offset;
            return None;
        }
        let mut contest = Contest::new(accepts);
        self.certain_until = 0;
        while let Some(found) = self.find(&mut contest) {
            let before = contest.is_open::<T>(found).then(|| self.checkpoint());
            let piece = self.act(found);
            match before {
                Some(before) if contest.is_lost(found, &piece) => self.rewind(&before),
                _ => {
                    self.allow_direct_code();
                    return Some(piece);
                }
            }
        }
        let start = self.buffer.base + self.offset;
        let error = match &self.buffer.supply {
            _ if self.buffer.end() - start > self.max_token_len => self.too_long(start),
            Supply::Open => return None,
            Supply::Failed(error) => error.clone(),
            Supply::Ended => {
                (self.is_done, self.span) = (true, start..start);
                self.context.rare().finish()?
            }
        };
        Some(self.fail(error))
    }

    /// The next match, if there is one that no further input could change.
    fn find(&mut self, contest: &mut Contest) -> Option<Found> {
        let text = &*self.buffer.text;
        let mut bytes = text.as_bytes();
        // To show the matcher no more than the limit makes it independent of the cuts.
        let is_over_limit = bytes.len() - self.offset > self.max_token_len;
        if is_over_limit {
            let mut len = self.offset + self.max_token_len + 1;
            while !text.__is_boundary(len) {
                len += 1;
            }
            bytes = &bytes[..len];
        }
        let is_open = matches!(self.buffer.supply, Supply::Open);
        if self.offset == bytes.len()
            || (is_open && !is_over_limit)
                && (self.starved.as_mut()).is_some_and(|scan| !scan.resume(T::__tables(), bytes))
        {
            return None;
        }
        let mode = self.context.mode;
        let rare = self.context.rare();
        let is_whole = matches!(self.buffer.supply, Supply::Ended) && !is_over_limit;
        let found = rare.find::<T>((bytes, is_whole), mode, self.offset, contest);
        self.starved = rare.matcher.starved.filter(|_| !is_whole);
        if self.starved.is_some() {
            rare.matcher.memo.clear();
            return None;
        }
        let may_be_mark = is_open
            && self.buffer.end() < BYTE_ORDER_MARK.len()
            && matches!(found.what, What::Nothing { .. })
            && matches!(bytes, [0xEF] | [0xEF, 0xBB] | [0xFE | 0xFF]);
        (!may_be_mark && found.end - self.offset <= self.max_token_len).then_some(found)
    }

    fn act(&mut self, found: Found) -> Piece<T, T::StreamError> {
        let start = self.offset;
        let Buffer { text, base, .. } = &self.buffer;
        let read_ahead = AtomicBool::new(false);
        let mut scanner = Scanner::<T>::over_token(
            text.__slice(start..found.end),
            base + start,
            &read_ahead,
            self.extras.take().expect(EXTRAS_LOST),
            mem::take(&mut self.context),
        );
        let piece = scanner.act(found.what, &text.as_bytes()[start..]);
        self.offset += scanner.__offset();
        self.span = base + start..base + self.offset;
        (self.extras, self.context) = (Some(scanner.extras), scanner.context);
        if read_ahead.into_inner() {
            let message = "a callback cannot use `remainder`, `source`, `bump` or `next` in a \
                stream; match the whole token with a pattern, trailing context or a mode";
            return self.fail(LexError::of(LexErrorKind::ReadAhead, self.span(), message));
        }
        piece
    }

    fn too_long(&self, start: usize) -> LexError {
        let limit = self.max_token_len;
        let message =
            format!("a token is longer than {limit} bytes; `max_token_len` raises this limit");
        LexError::of(LexErrorKind::TooLong, start..start, message)
    }

    /// Ends the stream with `error`.
    #[cold]
    fn fail(&mut self, error: LexError) -> Piece<T, T::StreamError> {
        (self.is_done, self.span) = (true, error.span());
        self.buffer.supply = Supply::Failed(error.clone());
        Piece::Error(error.into())
    }
}

impl<T: StreamLexer> Iterator for ChunkScanner<T> {
    type Item = Result<T, T::StreamError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            match self.__next_piece(None)? {
                Piece::Token(token) => return Some(Ok(token)),
                Piece::Error(error) => return Some(Err(error)),
                Piece::Trivia(_) => {}
            }
        }
    }
}

impl<T: StreamLexer> fmt::Debug for ChunkScanner<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ChunkScanner")
            .field("span", &self.span)
            .field("slice", &self.slice())
            .finish_non_exhaustive()
    }
}

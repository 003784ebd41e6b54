//! Where the table driver gets its tokens.

use core::marker::PhantomData;

use super::direct::Hand;
use super::error::{ParseError, ParseErrorKind};
use super::tables::Terminal;
use crate::lexer::private::{Piece, TokenKind};
use crate::lexer::{Lexer, Scanner, Span};

/// Under contextual lexing, says whether a kind of token can come next.
pub(super) type Accepts<'a> = Option<&'a mut dyn FnMut(TokenKind) -> bool>;

pub(super) struct Lexed<Tok, E> {
    pub item: Item<Tok, E>,
    pub span: Span,
}

pub(super) enum Item<Tok, E> {
    Token(Terminal, Tok),
    Invalid(ParseError<E>),
    End,
}

impl<Tok, E> Item<Tok, E> {
    pub fn terminal(&self) -> Option<Terminal> {
        match self {
            Self::Token(terminal, _) => Some(*terminal),
            Self::Invalid(_) => None,
            Self::End => Some(Terminal::END),
        }
    }
}

pub(super) trait Tokens {
    type Token;
    type Error;
    fn next(&mut self, accepts: Accepts) -> Lexed<Self::Token, Self::Error>;

    /// The next terminal without context. If its token has a value, that is left in `hand`.
    #[inline]
    fn next_into(
        &mut self,
        hand: &mut Option<Self::Token>,
    ) -> (Result<Terminal, ParseError<Self::Error>>, Span) {
        let Lexed { item, span } = self.next(None);
        let terminal = match item {
            Item::Token(terminal, token) => {
                *hand = Some(token);
                Ok(terminal)
            }
            Item::Invalid(error) => Err(error),
            Item::End => Ok(Terminal::END),
        };
        (terminal, span)
    }
}

#[cold]
pub(super) fn lexical_error<'s, Tok: Lexer<'s>, E>(
    error: Tok::Error,
    span: Span,
    ended_early: bool,
    convert: fn(Tok::Error) -> Option<E>,
) -> ParseError<E> {
    let description = Tok::__describe(&error);
    let is_incomplete = ended_early || description.incomplete;
    ParseError::new(ParseErrorKind::Lexical, span, description.message)
        .caused_by(convert(error))
        .incomplete_if(is_incomplete)
}

#[inline]
fn lexed<'s, Tok: Lexer<'s>, E>(
    next: Option<Result<Tok, Tok::Error>>,
    span: Span,
    ended_early: impl FnOnce() -> bool,
    convert: fn(Tok::Error) -> Option<E>,
) -> Lexed<Tok, E> {
    let item = match next {
        Some(Ok(token)) => Item::Token(token.__kind().into(), token),
        Some(Err(error)) => {
            let error = lexical_error::<Tok, E>(error, span.clone(), ended_early(), convert);
            Item::Invalid(error)
        }
        None => Item::End,
    };
    Lexed { item, span }
}

/// The next piece that is not trivia.
fn past_trivia<T, E>(
    mut accepts: Accepts,
    mut next: impl FnMut(Accepts) -> Option<Piece<T, E>>,
) -> Option<Result<T, E>> {
    loop {
        match next(accepts.as_mut().map(|accepts| &mut **accepts as _))? {
            Piece::Token(token) => return Some(Ok(token)),
            Piece::Error(error) => return Some(Err(error)),
            Piece::Trivia(_) => {}
        }
    }
}

/// The tokens of text in memory.
pub(super) struct Text<'a, 's, Tok: Lexer<'s>, E> {
    pub scanner: &'a mut Scanner<'s, Tok>,
    pub convert: fn(Tok::Error) -> Option<E>,
}

impl<'s, Tok: Lexer<'s>, E> Text<'_, 's, Tok, E> {
    /// As [`Tokens::next`], and tells `on_trivia` what is skipped on the way.
    pub fn next_noting(
        &mut self,
        accepts: Accepts,
        mut on_trivia: impl FnMut(Option<&'static str>, Span),
    ) -> Lexed<Tok, E> {
        let next = past_trivia(accepts, |accepts| {
            let piece = self.scanner.__next_piece(accepts);
            if let Some(Piece::Trivia(name)) = piece {
                on_trivia(name, self.scanner.span());
            }
            piece
        });
        self.finish(next)
    }

    #[inline]
    fn finish(&self, next: Option<Result<Tok, Tok::Error>>) -> Lexed<Tok, E> {
        let ended_early = || self.scanner.__ended_early();
        lexed(next, self.scanner.span(), ended_early, self.convert)
    }
}

impl<'s, Tok: Lexer<'s>, E> Tokens for Text<'_, 's, Tok, E> {
    type Token = Tok;
    type Error = E;

    #[inline]
    fn next(&mut self, accepts: Accepts) -> Lexed<Tok, E> {
        if accepts.is_some() {
            return self.next_noting(accepts, |_, _| {});
        }
        let next = self.scanner.next();
        self.finish(next)
    }

    #[inline(always)]
    fn next_into(&mut self, hand: &mut Option<Tok>) -> (Result<Terminal, ParseError<E>>, Span) {
        let terminal = Tok::__scan(self.scanner, Hand(hand))
            .map(Terminal)
            .map_err(|error| {
                lexical_error::<Tok, E>(
                    error,
                    self.scanner.span(),
                    self.scanner.__ended_early(),
                    self.convert,
                )
            });
        (terminal, self.scanner.span())
    }
}

/// Tokens that the caller lexed. Their input ends where the last one does.
pub(super) struct Given<'s, I, Tok: Lexer<'s>, E> {
    tokens: I,
    end: usize,
    convert: fn(Tok::Error) -> Option<E>,
    source: PhantomData<&'s ()>,
}

impl<'s, I, Tok: Lexer<'s>, E> Given<'s, I, Tok, E> {
    pub fn new(tokens: I, convert: fn(Tok::Error) -> Option<E>) -> Self {
        Self {
            tokens,
            end: 0,
            convert,
            source: PhantomData,
        }
    }
}

impl<'s, I, Tok: Lexer<'s>, E> Tokens for Given<'s, I, Tok, E>
where
    I: Iterator<Item = (Result<Tok, Tok::Error>, Span)>,
{
    type Token = Tok;
    type Error = E;

    #[inline]
    fn next(&mut self, _: Accepts) -> Lexed<Tok, E> {
        let (next, span) = self.tokens.next().unzip();
        let span = span.unwrap_or(self.end..self.end);
        self.end = span.end;
        lexed(next, span, || false, self.convert)
    }
}

#[cfg(feature = "std")]
pub(super) use stream::Stream;

#[cfg(feature = "std")]
mod stream {
    use core::cell::Cell;
    use std::io::{self, Read};

    use super::{Accepts, Item, Lexed, ParseErrorKind, Tokens, lexed, past_trivia};
    use crate::lexer::{ReadScanner, StreamLexer};

    /// The tokens of a reader.
    pub struct Stream<'a, Tok: StreamLexer, R, E> {
        scanner: ReadScanner<Tok, Watched<'a, R>>,
        has_failed: &'a Cell<bool>,
        convert: fn(Tok::StreamError) -> Option<E>,
    }

    /// Notes a failed read, which the lexer's own error type may have no way to tell.
    struct Watched<'a, R>(R, &'a Cell<bool>);

    impl<R: Read> Read for Watched<'_, R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            let result = self.0.read(buffer);
            self.1.set(result.is_err());
            result
        }
    }

    impl<'a, Tok: StreamLexer<StreamExtras: Default>, R: Read, E> Stream<'a, Tok, R, E> {
        pub fn new(
            reader: R,
            has_failed: &'a Cell<bool>,
            convert: fn(Tok::StreamError) -> Option<E>,
        ) -> Self {
            Self {
                scanner: ReadScanner::new(Watched(reader, has_failed)),
                has_failed,
                convert,
            }
        }
    }

    impl<Tok: StreamLexer, R: Read, E> Tokens for Stream<'_, Tok, R, E> {
        type Token = Tok;
        type Error = E;

        fn next(&mut self, accepts: Accepts) -> Lexed<Tok, E> {
            let next = match accepts {
                Some(_) => past_trivia(accepts, |accepts| self.scanner.__next_piece(accepts)),
                None => self.scanner.next(),
            };
            let ended_early = || self.scanner.__ended_early();
            let mut lexed = lexed(next, self.scanner.span(), ended_early, self.convert);
            if let Item::Invalid(error) = &mut lexed.item
                && self.has_failed.get()
            {
                error.set_kind(ParseErrorKind::Io);
            }
            lexed
        }
    }
}

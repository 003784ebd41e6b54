//! The tokens of text in memory.

use alloc::vec::Vec;

use super::{Accepts, Fault, Steering, TokenSource, Trivia, Unread};
use crate::lexer::private::{Action, Checkpoint, Outlet, Piece, TokenKind};
use crate::lexer::{Lexer, Scanner, Span};
use crate::parser::error::SourceText;
use crate::parser::tables::Terminal;

/// Receives a token from the direct code: gives its terminal, and keeps it only if it has a value.
pub(super) struct TokenSlot<'a, T, S, Skipped> {
    pub slot: &'a mut Option<T>,
    pub steering: &'a S,
    pub skipped: Skipped,
}

/// What becomes of trivia.
pub(super) trait Skipped {
    const IS_KEPT: bool;
    fn add(&mut self, trivia: Trivia);
}

impl Skipped for () {
    const IS_KEPT: bool = false;

    #[inline(always)]
    fn add(&mut self, _: Trivia) {}
}

impl Skipped for &mut Vec<Trivia> {
    const IS_KEPT: bool = true;

    #[inline(always)]
    fn add(&mut self, trivia: Trivia) {
        self.push(trivia);
    }
}

impl<'s, T: Lexer<'s>, S: Steering, K: Skipped> Outlet<'s, T> for TokenSlot<'_, T, S, K> {
    type Output = Result<Terminal, Unread<T::Error>>;
    const SEES_TRIVIA: bool = K::IS_KEPT;

    #[inline(always)]
    fn plain(
        self,
        scanner: &mut Scanner<'s, T>,
        kind: TokenKind,
        _: impl FnOnce() -> T,
    ) -> Self::Output {
        match self.steering.admits(kind.into(), false) {
            true => Ok(kind.into()),
            false => self.stop(scanner),
        }
    }

    #[inline(always)]
    fn valued(self, kind: TokenKind, token: T) -> Self::Output {
        // The last token with a value was taken when it was shifted.
        core::mem::forget(self.slot.replace(token));
        Ok(kind.into())
    }

    #[inline(always)]
    fn error(self, error: T::Error) -> Self::Output {
        Err(Unread::Invalid(error))
    }

    #[inline(always)]
    fn end(self) -> Self::Output {
        Ok(Terminal::END)
    }

    #[inline(always)]
    fn admits(&mut self, _: &Scanner<'s, T>, rule: u16, kind: Option<TokenKind>) -> bool {
        let may_change = || matches!(T::__act(rule, None), Action::Skip(_));
        !S::IS_ACTIVE || kind.is_none_or(|kind| self.steering.admits(kind.into(), may_change()))
    }

    #[inline(always)]
    fn skipped(&mut self, scanner: &Scanner<'s, T>, rule: u16) -> bool {
        let end = scanner.__offset();
        self.skipped.add(Trivia { end, rule });
        true
    }

    #[inline(always)]
    fn stop(self, scanner: &mut Scanner<'s, T>) -> Self::Output {
        scanner.unread();
        Err(Unread::Deferred)
    }
}

/// Turns what `next` gives, which is a piece and its rule, into the next terminal.
pub(super) fn read_pieces<'s, T: Lexer<'s>>(
    slot: &mut Option<T>,
    mut accepts: Accepts,
    mut next: impl FnMut(Option<&mut dyn FnMut(TokenKind) -> bool>) -> Option<Piece<T, T::Error>>,
) -> Result<Terminal, T::Error> {
    loop {
        let piece = match &mut accepts {
            Some(accepts) => next(Some(&mut |kind| accepts(kind.into()))),
            None => next(None),
        };
        match piece {
            Some(Piece::Token(token)) => return Ok(slot.insert(token).__kind().into()),
            Some(Piece::Error(error)) => return Err(error),
            Some(Piece::Trivia(_)) => {}
            None => return Ok(Terminal::END),
        }
    }
}

#[inline(always)]
fn scan<'s, T: Lexer<'s>>(
    scanner: &mut Scanner<'s, T>,
    slot: &mut Option<T>,
    steering: &impl Steering,
    skipped: impl Skipped,
) -> Result<Terminal, Unread<T::Error>> {
    let outlet = TokenSlot {
        slot,
        steering,
        skipped,
    };
    T::__scan(scanner, outlet)
}

#[inline(never)]
fn read<'s, T: Lexer<'s>>(
    scanner: &mut Scanner<'s, T>,
    slot: &mut Option<T>,
    accepts: Accepts,
    mut skipped: impl Skipped,
) -> Result<Terminal, T::Error> {
    read_pieces(slot, accepts, |accepts| {
        let (rule, piece) = scanner.next_piece(accepts)?;
        if let Piece::Trivia(_) = piece {
            let end = scanner.__offset();
            skipped.add(Trivia { end, rule });
        }
        Some(piece)
    })
}

impl<'s, T: Lexer<'s>> TokenSource for Scanner<'s, T> {
    type Token = T;
    type Error = T::Error;
    type Mark = Checkpoint;

    fn read(&mut self, slot: &mut Option<T>, accepts: Accepts) -> Result<Terminal, T::Error> {
        read(self, slot, accepts, ())
    }

    #[inline(always)]
    fn advance(
        &mut self,
        slot: &mut Option<T>,
        steering: &impl Steering,
    ) -> Result<Terminal, Unread<T::Error>> {
        scan(self, slot, steering, ())
    }

    #[inline(always)]
    fn take_byte(&mut self, byte: u8) -> bool {
        self.__take_byte(byte)
    }

    #[inline(always)]
    fn span(&self) -> Span {
        Scanner::span(self)
    }

    fn describe(&self, error: &T::Error) -> Fault {
        Fault::lexical(T::__describe(error), self.__ended_early())
    }

    fn text(&self) -> Option<SourceText<'_>> {
        let (bytes, lexicon) = (self.__bytes(), Some(self.lexicon()));
        Some(SourceText { bytes, lexicon })
    }

    fn can_seek(&self) -> bool {
        // Callbacks that have extras could tell that they ran again.
        size_of::<T::Extras>() == 0 && self.is_in_first_mode()
    }

    fn seek(&mut self, offset: usize) {
        self.__rewind(&Checkpoint::in_first_mode(offset));
    }

    fn mark(&mut self) -> Option<(usize, Checkpoint)> {
        Some((self.__offset(), self.__checkpoint()))
    }

    fn rewind(&mut self, mark: &Checkpoint) {
        self.__rewind(mark);
    }
}

/// A scanner that also tells what it skips.
pub(in crate::parser) struct WithTrivia<'a, 's, T: Lexer<'s>> {
    pub scanner: &'a mut Scanner<'s, T>,
    trivia: Vec<Trivia>,
}

impl<'a, 's, T: Lexer<'s>> WithTrivia<'a, 's, T> {
    pub fn new(scanner: &'a mut Scanner<'s, T>) -> Self {
        let trivia = Vec::new();
        Self { scanner, trivia }
    }

    pub fn forget_trivia(&mut self) {
        self.trivia.clear();
    }

    /// The `name` of the lexer's rule for some trivia.
    pub fn name(rule: u16) -> Option<&'static str> {
        match T::__act(rule, None) {
            Action::Skip(name) => name,
            _ => None,
        }
    }
}

impl<'s, T: Lexer<'s>> TokenSource for WithTrivia<'_, 's, T> {
    type Token = T;
    type Error = T::Error;
    type Mark = Checkpoint;

    fn read(&mut self, slot: &mut Option<T>, accepts: Accepts) -> Result<Terminal, T::Error> {
        self.trivia.clear();
        read(self.scanner, slot, accepts, &mut self.trivia)
    }

    #[inline(always)]
    fn advance(
        &mut self,
        slot: &mut Option<T>,
        steering: &impl Steering,
    ) -> Result<Terminal, Unread<T::Error>> {
        self.trivia.clear();
        scan(self.scanner, slot, steering, &mut self.trivia)
    }

    #[inline(always)]
    fn span(&self) -> Span {
        Scanner::span(self.scanner)
    }

    #[inline(always)]
    fn trivia(&self) -> &[Trivia] {
        &self.trivia
    }

    fn describe(&self, error: &T::Error) -> Fault {
        self.scanner.describe(error)
    }

    fn text(&self) -> Option<SourceText<'_>> {
        self.scanner.text()
    }

    fn can_seek(&self) -> bool {
        self.scanner.can_seek()
    }

    fn seek(&mut self, offset: usize) {
        self.scanner.seek(offset);
    }

    fn mark(&mut self) -> Option<(usize, Checkpoint)> {
        self.scanner.mark()
    }

    fn rewind(&mut self, mark: &Checkpoint) {
        self.scanner.rewind(mark);
    }
}

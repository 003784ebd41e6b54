//! The side of a stream that a parser drives: direct code wherever the buffer's end is too far off
//! to matter, and places to come back to.

use core::cell::Cell;
use core::mem;
use core::sync::atomic::{AtomicBool, Ordering};

use super::{ChunkScanner, EXTRAS_LOST};
use crate::lexer::direct::MAX_OVERSHOOT;
use crate::lexer::private::{Checkpoint, Outlet, TokenKind};
use crate::lexer::{Lexer, Scanner, Source, StreamLexer};

impl<T: StreamLexer> ChunkScanner<T> {
    pub(super) fn allow_direct_code(&mut self) {
        if !self.is_done && self.context.rare().matcher.memo.horizon <= self.offset {
            let longest = self.offset.saturating_add(self.max_token_len);
            let end = longest.min(self.buffer.text.as_bytes().len());
            self.certain_until = end.saturating_sub(MAX_OVERSHOOT);
        }
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        self.context.checkpoint(self.buffer.base + self.offset)
    }

    /// Goes to `checkpoint`, which must still be held. An error that ended the stream comes again.
    pub(crate) fn rewind(&mut self, checkpoint: &Checkpoint) {
        self.context.restore(checkpoint);
        self.offset = checkpoint.offset - self.buffer.base;
        self.span = checkpoint.offset..checkpoint.offset;
        (self.starved, self.is_done, self.certain_until) = (None, false, 0);
    }
}

#[cfg_attr(not(feature = "std"), allow(dead_code))]
impl<T: StreamLexer> ChunkScanner<T> {
    /// The present place and its offset. The input from there on is kept until it is released.
    pub(crate) fn hold(&mut self) -> (usize, Checkpoint) {
        let checkpoint = self.checkpoint();
        self.held_from = self.held_from.min(checkpoint.offset);
        (checkpoint.offset, checkpoint)
    }

    pub(crate) fn release(&mut self) {
        self.held_from = usize::MAX;
    }

    /// As [`Scanner::__take_byte`].
    #[inline(always)]
    pub(crate) fn take_byte(&mut self, byte: u8) -> bool {
        let bytes = self.buffer.text.as_bytes();
        let found = self.offset < self.certain_until && bytes.get(self.offset) == Some(&byte);
        if found {
            let start = self.buffer.base + self.offset;
            (self.span, self.offset) = (start..start + 1, self.offset + 1);
        }
        found
    }

    /// Runs the direct code, which stops before any match that is not certain. Gives nothing if a
    /// callback looked beyond its token, which lexing that token again will report.
    #[inline(always)]
    pub(crate) fn scan_buffered<R>(
        &mut self,
        inner: impl for<'s> Outlet<'s, T, Output = R>,
    ) -> Option<R> {
        if self.offset >= self.certain_until {
            return None;
        }
        let (read_ahead, running) = (AtomicBool::new(false), Cell::new(None));
        let mut scanner = Scanner::<T>::over_token(
            &self.buffer.text,
            self.buffer.base,
            &read_ahead,
            self.extras.take().expect(EXTRAS_LOST),
            mem::take(&mut self.context),
        );
        scanner.__set_span(self.offset, self.offset);
        let watch = Watch {
            read_ahead: &read_ahead,
            running: &running,
        };
        let until = self.certain_until;
        let result = T::__scan(
            &mut scanner,
            Certain {
                inner,
                until,
                watch,
            },
        );
        let culprit = watch.culprit(&scanner);
        self.offset = culprit.unwrap_or(scanner.__offset());
        self.span = self.buffer.base + scanner.match_start()..self.buffer.base + self.offset;
        self.extras = Some(scanner.extras);
        // What is there now holds nothing, and this spares the code that would drop it.
        mem::forget(mem::replace(&mut self.context, scanner.context));
        culprit.is_none().then_some(result)
    }
}

/// Sees whether a callback looks beyond its token.
#[derive(Clone, Copy)]
struct Watch<'a> {
    read_ahead: &'a AtomicBool,
    /// The start of the token whose action ran last.
    running: &'a Cell<Option<usize>>,
}

impl Watch<'_> {
    /// The start of the token whose callback did.
    #[inline(always)]
    fn culprit<'s, T: Lexer<'s>>(self, scanner: &Scanner<'s, T>) -> Option<usize> {
        let start = self.running.get()?;
        (self.read_ahead.load(Ordering::Relaxed) || scanner.match_start() != start).then_some(start)
    }
}

/// Passes on only the matches that end by `until`.
struct Certain<'a, O> {
    inner: O,
    until: usize,
    watch: Watch<'a>,
}

impl<'s, T: Lexer<'s>, O: Outlet<'s, T>> Outlet<'s, T> for Certain<'_, O> {
    type Output = O::Output;
    // Only in this form is there a bound on how far direct code reads past a match.
    const SEES_TRIVIA: bool = true;
    const IS_PARTIAL: bool = true;

    #[inline(always)]
    fn plain(
        self,
        scanner: &mut Scanner<'s, T>,
        kind: TokenKind,
        make: impl FnOnce() -> T,
    ) -> O::Output {
        match scanner.__offset() <= self.until {
            true => self.inner.plain(scanner, kind, make),
            false => self.inner.stop(scanner),
        }
    }

    #[inline(always)]
    fn valued(self, kind: TokenKind, token: T) -> O::Output {
        self.inner.valued(kind, token)
    }

    #[inline(always)]
    fn error(self, error: T::Error) -> O::Output {
        self.inner.error(error)
    }

    #[inline(always)]
    fn end(self) -> O::Output {
        self.inner.end()
    }

    #[inline(always)]
    fn admits(&mut self, scanner: &Scanner<'s, T>, rule: u16, kind: Option<TokenKind>) -> bool {
        self.watch.running.set(Some(scanner.match_start()));
        scanner.__offset() <= self.until && self.inner.admits(scanner, rule, kind)
    }

    #[inline(always)]
    fn skipped(&mut self, scanner: &Scanner<'s, T>, rule: u16) -> bool {
        if self.watch.culprit(scanner).is_some() {
            return false;
        }
        self.watch.running.set(None);
        scanner.__offset() <= self.until && self.inner.skipped(scanner, rule)
    }

    #[inline(always)]
    fn stop(self, scanner: &mut Scanner<'s, T>) -> O::Output {
        self.inner.stop(scanner)
    }
}

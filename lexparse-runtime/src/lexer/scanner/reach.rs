//! How much of the input a scanner has looked at, which a document must know to reuse its tokens.

use core::sync::atomic::{AtomicBool, Ordering};

use super::Scanner;
use crate::lexer::Lexer;
use crate::lexer::direct::MAX_OVERSHOOT;

/// The most bytes in a character.
const MAX_WIDTH: usize = 4;

/// Whether a callback has asked for text beyond its match, which it can do with a shared scanner.
#[derive(Debug, Default)]
pub(super) struct Peeked(AtomicBool);

impl Clone for Peeked {
    #[inline]
    fn clone(&self) -> Self {
        Self(AtomicBool::new(self.0.load(Ordering::Relaxed)))
    }
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// Where the next match starts, and in which mode.
    #[inline(always)]
    pub(crate) fn place(&self) -> (usize, u16) {
        (self.end, self.context.mode)
    }

    /// Goes to a [`place`](Self::place) where no mode is pushed, and keeps notes from now on.
    pub(crate) fn resume_at(&mut self, offset: usize, mode: u16) {
        (self.start, self.end, self.context.mode) = (offset, offset, mode);
        self.context.rare().modes.frames.clear();
    }

    pub(crate) fn has_pushed(&self) -> bool {
        (self.context.rare.as_ref()).is_some_and(|rare| !rare.modes.frames.is_empty())
    }

    /// The first byte that no match has depended on, if none has ended after `end`.
    pub(crate) fn reach(&self, end: usize) -> usize {
        let scanned = self.context.rare.as_ref().map(|it| it.matcher.furthest);
        end.max(scanned.unwrap_or(0)) + MAX_OVERSHOOT + MAX_WIDTH
    }

    /// Whether a callback has looked beyond its match since the last call.
    #[inline(always)]
    pub(crate) fn take_peeked(&mut self) -> bool {
        (self.context.rare.as_mut()).is_some_and(|it| core::mem::take(it.peeked.0.get_mut()))
    }

    #[inline(always)]
    pub(super) fn note_peek(&self) {
        if let Some(rare) = &self.context.rare {
            rare.peeked.0.store(true, Ordering::Relaxed);
        }
    }

    /// Notes where the match ends, before it is cut short.
    #[inline(always)]
    pub(super) fn note_end(&mut self) {
        if let Some(rare) = &mut self.context.rare {
            rare.matcher.furthest = rare.matcher.furthest.max(self.end);
        }
    }
}

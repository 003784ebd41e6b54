//! What the direct-coded parser keeps between tokens.
//!
//! That parser may reduce on a token that then proves to be an error, which loses what else could
//! have come there. So the [`Trail`] remembers enough to go back to where the token was read, and
//! the tables work out the exact error from there. Nothing is lexed twice.

use alloc::vec::Vec;

use super::error::ParseError;
use super::forest::{Frame, Layout, Snapshot};
use super::shallow::Shallow;
use super::tables::{ParseTables, State, Terminal};
use super::tokens::lexical_error;
use crate::lexer::private::{Outlet, TokenKind};
use crate::lexer::{Lexer, Scanner, Span};

const STATE_BITS: u32 = 16;
const INLINE_DEPTH: usize = 64;

/// Receives a token: gives its terminal, and keeps it only if it has a value.
#[derive(Debug)]
pub struct Hand<'a, T>(pub &'a mut Option<T>);

impl<T, E> Outlet<T, E> for Hand<'_, T> {
    type Output = Result<u16, E>;

    #[inline(always)]
    fn plain(self, kind: TokenKind, token: T) -> Self::Output {
        // It has no field, and this spares a call to the enum's drop glue.
        core::mem::forget(token);
        Ok(Terminal::from(kind).0)
    }

    #[inline(always)]
    fn valued(self, kind: TokenKind, token: T) -> Self::Output {
        // The last token with a value was taken when it was shifted.
        core::mem::forget(self.0.replace(token));
        Ok(Terminal::from(kind).0)
    }

    #[inline(always)]
    fn error(self, error: E) -> Self::Output {
        Err(error)
    }

    #[inline(always)]
    fn end(self) -> Self::Output {
        Ok(Terminal::END.0)
    }
}

/// The stack of kept states.
#[derive(Debug)]
pub struct Trail {
    /// Each is a state, and above it the offset of the bracket that led there, if one did.
    /// Entries past `len` stay in place, which is what lets an error restore them.
    entries: Shallow<u64, INLINE_DEPTH>,
    len: usize,
    max_depth: usize,
    /// Below this length, a push is both inline and within the limit.
    easy_depth: usize,
    marked_state: u16,
    marked_len: usize,
    /// Entries from here up to the marked length have been overwritten, and are in `saved`.
    intact_len: usize,
    /// From the marked top downwards.
    saved: Shallow<u64, 8>,
}

impl Trail {
    /// An empty stack.
    #[inline]
    pub fn new(max_depth: usize) -> Self {
        Self {
            entries: Shallow::default(),
            len: 0,
            max_depth,
            easy_depth: max_depth.min(INLINE_DEPTH),
            marked_state: 0,
            marked_len: 0,
            intact_len: 0,
            saved: Shallow::default(),
        }
    }

    /// Pushes `state`, unless that would pass the limit.
    #[inline(always)]
    #[must_use]
    pub fn push(&mut self, state: u16, offset: usize) -> bool {
        let entry = (offset as u64) << STATE_BITS | u64::from(state);
        if self.len < self.easy_depth {
            self.entries.set_inline(self.len, entry);
        } else if !self.push_deep(self.len, entry) {
            return false;
        }
        self.len += 1;
        true
    }

    #[cold]
    #[inline(never)]
    fn push_deep(&mut self, index: usize, entry: u64) -> bool {
        let has_room = index < self.max_depth;
        if has_room {
            self.entries.set(index, entry);
        }
        has_room
    }

    /// As [`push`](Self::push), while the token in hand may yet be an error.
    #[inline(always)]
    #[must_use]
    pub fn push_tentatively(&mut self, state: u16) -> bool {
        while self.len < self.intact_len {
            self.intact_len -= 1;
            let entry = self.entries.get(self.intact_len);
            self.saved.set(self.marked_len - 1 - self.intact_len, entry);
        }
        self.push(state, 0)
    }

    /// Pops `count` states.
    #[inline(always)]
    pub fn pop(&mut self, count: usize) {
        self.len -= count;
    }

    /// The state on top.
    #[inline(always)]
    pub fn top(&self) -> u16 {
        self.entries.get(self.len.wrapping_sub(1)) as u16
    }

    /// Notes that a token is about to be read in `state`.
    #[inline(always)]
    pub fn mark(&mut self, state: u16) {
        self.marked_state = state;
        self.marked_len = self.len;
        self.intact_len = self.len;
    }

    /// The stack as it was at the mark, with the marked state on top whether it is kept or not.
    fn restore(&self, tables: &ParseTables) -> Vec<Frame> {
        let frame = |entry: u64| Frame {
            state: State(entry as u16),
            depth: 0,
            start: (entry >> STATE_BITS) as usize,
        };
        let unkept =
            (!tables.is_kept(State(self.marked_state))).then_some(self.marked_state.into());
        let entries = (0..self.marked_len).map(|index| match index < self.intact_len {
            true => self.entries.get(index),
            false => self.saved.get(self.marked_len - 1 - index),
        });
        entries.chain(unkept).map(frame).collect()
    }

    /// The error for the token in hand.
    #[cold]
    pub fn unexpected<E>(
        &self,
        tables: &'static ParseTables,
        terminal: u16,
        span: Span,
    ) -> ParseError<E> {
        let frames = self.restore(tables);
        Snapshot::new(tables, &frames, Layout::Kept).unexpected(Terminal(terminal), span)
    }

    /// The error for what the lexer just refused.
    #[cold]
    pub fn invalid<'s, Tok: Lexer<'s>, E>(
        &self,
        tables: &'static ParseTables,
        scanner: &Scanner<'s, Tok>,
        error: Tok::Error,
        convert: fn(Tok::Error) -> Option<E>,
    ) -> ParseError<E> {
        let error =
            lexical_error::<Tok, E>(error, scanner.span(), scanner.__ended_early(), convert);
        self.with_expected(tables, error)
    }

    #[cold]
    pub(super) fn with_expected<E>(
        &self,
        tables: &'static ParseTables,
        error: ParseError<E>,
    ) -> ParseError<E> {
        let frames = self.restore(tables);
        Snapshot::new(tables, &frames, Layout::Kept).with_expected(error)
    }

    /// The error for a push that failed.
    #[cold]
    pub fn too_deep<E>(&self, span: Span) -> ParseError<E> {
        ParseError::too_deep(self.max_depth, span)
    }
}

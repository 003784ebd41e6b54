//! Tokens that cannot be lexed twice, noted down so that recovery can look back.
//!
//! A terminal can be read any number of times, but a value only once. So a read on trial leaves the
//! value here, and a parser that goes back returns the values that it has not used.

use alloc::rc::Rc;
use alloc::vec::Vec;
use core::cell::Cell;

use super::{Accepts, Fault, Steering, TokenSource, Unread};
use crate::lexer::Span;
use crate::parser::error::SourceText;
use crate::parser::tables::Terminal;

/// At least so many tokens are kept, and on valid input at most twice as many.
const KEPT: usize = 8 << 10;

struct Record {
    /// Nothing for an error.
    terminal: Option<Terminal>,
    span: Span,
    /// The latest start so far, which is in order even if the spans are not.
    key: usize,
}

/// A lexer's error, which every read of it shares.
pub(in crate::parser) struct Failure<E> {
    cause: Cell<Option<E>>,
    fault: Fault,
}

impl<E> Failure<E> {
    /// The error itself, for the first report that asks.
    pub fn cause(&self) -> Option<E> {
        self.cause.take()
    }
}

enum Held<S: TokenSource> {
    Value(Option<S::Token>),
    Failure(Rc<Failure<S::Error>>),
}

/// Where reading stands.
#[derive(Clone, Copy, Default, PartialEq)]
pub(in crate::parser) struct Cursor {
    next: usize,
    is_on_trial: bool,
}

pub(in crate::parser) struct Recorded<S: TokenSource> {
    source: S,
    records: Vec<Record>,
    /// For each record. It is only as long as it has to be.
    held: Vec<Held<S>>,
    cursor: Cursor,
    /// No token before this offset is left.
    earliest: usize,
}

impl<S: TokenSource> Recorded<S> {
    pub fn new(source: S) -> Self {
        Self {
            source,
            records: Vec::new(),
            held: Vec::new(),
            cursor: Cursor::default(),
            earliest: 0,
        }
    }

    fn hold(&mut self, index: usize, held: Held<S>) {
        if self.held.len() <= index {
            self.held.resize_with(index + 1, || Held::Value(None));
        }
        self.held[index] = held;
    }

    fn first_from(&self, offset: usize) -> usize {
        self.records.partition_point(|it| it.key < offset)
    }

    #[inline(always)]
    fn read_new(&mut self, slot: &mut Option<S::Token>) -> Result<Terminal, Rc<Failure<S::Error>>> {
        let (read, span) = (self.source.read(slot, None), self.source.span());
        self.records.push(Record {
            terminal: read.as_ref().ok().copied(),
            key: (self.records.last()).map_or(span.start, |it| it.key.max(span.start)),
            span,
        });
        self.cursor.next += 1;
        read.map_err(|error| self.fail(error))
    }

    #[cold]
    fn fail(&mut self, error: S::Error) -> Rc<Failure<S::Error>> {
        let fault = self.source.describe(&error);
        let cause = Cell::new(Some(error));
        let failure = Rc::new(Failure { cause, fault });
        self.hold(self.cursor.next - 1, Held::Failure(failure.clone()));
        failure
    }

    #[cold]
    fn forget_oldest(&mut self) {
        let count = self.records.len() - KEPT;
        self.earliest = self.records[count - 1].key.saturating_add(1);
        self.records.drain(..count);
        self.held.drain(..count.min(self.held.len()));
        self.cursor.next = KEPT;
    }
}

impl<S: TokenSource> TokenSource for Recorded<S> {
    type Token = S::Token;
    type Error = Rc<Failure<S::Error>>;
    type Mark = Cursor;
    const LEXES_AGAIN: bool = false;

    fn read(&mut self, slot: &mut Option<S::Token>, _: Accepts) -> Result<Terminal, Self::Error> {
        let Cursor { next, is_on_trial } = self.cursor;
        let Some(record) = self.records.get(next) else {
            let mut value = None;
            let terminal = self.read_new(if is_on_trial { &mut value } else { slot })?;
            if value.is_some() {
                self.hold(next, Held::Value(value));
            }
            return Ok(terminal);
        };
        self.cursor.next += 1;
        match self.held.get_mut(next) {
            Some(Held::Failure(failure)) => return Err(failure.clone()),
            Some(Held::Value(value @ Some(_))) if !is_on_trial => *slot = value.take(),
            _ => {}
        }
        Ok(record.terminal.unwrap_or(Terminal::END))
    }

    #[inline(always)]
    fn advance(
        &mut self,
        slot: &mut Option<S::Token>,
        _: &impl Steering,
    ) -> Result<Terminal, Unread<Self::Error>> {
        if self.cursor.is_on_trial || self.cursor.next < self.records.len() {
            return self.read(slot, None).map_err(Unread::Invalid);
        }
        // Only here is no repair under way that could need them.
        if self.records.len() >= 2 * KEPT {
            self.forget_oldest();
        }
        self.read_new(slot).map_err(Unread::Invalid)
    }

    #[inline(always)]
    fn span(&self) -> Span {
        let last = self.records.get(self.cursor.next.wrapping_sub(1));
        last.map_or(0..0, |it| it.span.clone())
    }

    fn describe(&self, failure: &Self::Error) -> Fault {
        failure.fault.clone()
    }

    fn text(&self) -> Option<SourceText<'_>> {
        self.source.text()
    }

    fn can_seek(&self) -> bool {
        true
    }

    fn is_boundary(&self, offset: usize) -> bool {
        let (before, after) = self.records.split_at(self.first_from(offset));
        // An offset cannot tell an empty token from the one after it.
        let is_clear = |it: &Record| {
            it.span.start >= offset && (!it.span.is_empty() || it.terminal == Some(Terminal::END))
        };
        offset >= self.earliest
            && before.last().is_none_or(|it| it.span.end <= offset)
            && after.first().is_some_and(is_clear)
    }

    fn seek(&mut self, offset: usize) {
        self.cursor.next = self.first_from(offset);
    }

    fn give_back(&mut self, values: impl Iterator<Item = Option<S::Token>>) {
        for (index, value) in (0..self.cursor.next).rev().zip(values) {
            if value.is_some() {
                self.hold(index, Held::Value(value));
            }
        }
    }

    fn begin_trial(&mut self) -> Option<Cursor> {
        let before = self.cursor;
        self.cursor.is_on_trial = true;
        Some(before)
    }

    fn rewind(&mut self, mark: &Cursor) {
        self.cursor = *mark;
    }
}

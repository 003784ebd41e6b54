//! The tokens of a reader.

use core::cell::Cell;
use std::io::{self, Read};

use super::text::{TokenSlot, read_pieces};
use super::{Accepts, Fault, Steering, TokenSource, Unread};
use crate::lexer::private::Checkpoint;
use crate::lexer::{ReadScanner, Span, StreamLexer};
use crate::parser::error::ParseErrorKind;
use crate::parser::tables::Terminal;

pub(in crate::parser) struct Reader<'a, T: StreamLexer, R> {
    scanner: ReadScanner<T, Watched<'a, R>>,
    has_failed: &'a Cell<bool>,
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

impl<'a, T: StreamLexer<StreamExtras: Default>, R: Read> Reader<'a, T, R> {
    pub fn new(reader: R, has_failed: &'a Cell<bool>) -> Self {
        Self {
            scanner: ReadScanner::new(Watched(reader, has_failed)),
            has_failed,
        }
    }
}

impl<T: StreamLexer, R: Read> TokenSource for Reader<'_, T, R> {
    type Token = T;
    type Error = T::StreamError;
    type Mark = Checkpoint;

    fn read(&mut self, slot: &mut Option<T>, accepts: Accepts) -> Result<Terminal, Self::Error> {
        read_pieces(slot, accepts, |accepts| self.scanner.__next_piece(accepts))
    }

    #[inline(always)]
    fn advance(
        &mut self,
        slot: &mut Option<T>,
        steering: &impl Steering,
    ) -> Result<Terminal, Unread<Self::Error>> {
        let outlet = TokenSlot {
            slot,
            steering,
            skipped: (),
        };
        (self.scanner.chunks().scan_buffered(outlet)).unwrap_or(Err(Unread::Deferred))
    }

    #[inline(always)]
    fn take_byte(&mut self, byte: u8) -> bool {
        self.scanner.chunks().take_byte(byte)
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.scanner.span()
    }

    fn describe(&self, error: &Self::Error) -> Fault {
        let mut fault = Fault::lexical(T::__describe(error), self.scanner.__ended_early());
        if self.has_failed.get() {
            fault.kind = ParseErrorKind::Io;
        }
        fault
    }

    fn mark(&mut self) -> Option<(usize, Checkpoint)> {
        Some(self.scanner.chunks().hold())
    }

    fn rewind(&mut self, mark: &Checkpoint) {
        self.scanner.chunks().rewind(mark);
    }

    fn release_marks(&mut self) {
        self.scanner.chunks().release();
    }
}

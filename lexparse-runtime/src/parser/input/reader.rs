//! The tokens of a reader.

use std::io::Read;

use super::text::{TokenSlot, read_pieces};
use super::{Accepts, Fault, Steering, TokenSource, Unread};
use crate::lexer::private::Checkpoint;
use crate::lexer::{IoCause, ReadScanner, Span, StreamLexer};
use crate::parser::error::ParseErrorKind;
use crate::parser::tables::Terminal;

pub(in crate::parser) struct Reader<T: StreamLexer, R> {
    scanner: ReadScanner<T, R>,
}

impl<T: StreamLexer<StreamExtras: Default>, R: Read> Reader<T, R> {
    pub fn new(reader: R) -> Self {
        let scanner = ReadScanner::new(reader);
        Self { scanner }
    }
}

impl<T: StreamLexer, R: Read> TokenSource for Reader<T, R> {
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
        if self.scanner.failure.source().is_some() {
            fault.kind = ParseErrorKind::Io;
        }
        fault
    }

    fn io_cause(&self) -> IoCause {
        self.scanner.failure.clone()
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

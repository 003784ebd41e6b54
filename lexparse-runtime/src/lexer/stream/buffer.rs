//! The unread part of a stream: decoded, and moved along as tokens are taken.

use alloc::format;
use alloc::vec::Vec;

use crate::lexer::error::{Quoted, starts_as_utf16};
use crate::lexer::{LexError, LexErrorKind, Source};

/// What comes after the text in a [`Buffer`].
#[derive(Debug)]
pub(super) enum Supply {
    /// More may come.
    Open,
    /// The end of the input.
    Ended,
    /// An error, which the text before it must not be taken to end at.
    Failed(LexError),
}

pub(super) struct Buffer<S: Source + ?Sized> {
    pub text: S::Buffer,
    /// The offset of `text` in the stream.
    pub base: usize,
    /// The first bytes of a character that a chunk cut.
    partial: Vec<u8>,
    pub supply: Supply,
}

impl<S: Source + ?Sized> Buffer<S> {
    pub fn new() -> Self {
        Self {
            text: S::Buffer::default(),
            base: 0,
            partial: Vec::new(),
            supply: Supply::Open,
        }
    }

    /// The offset in the stream at which the text ends.
    pub fn end(&self) -> usize {
        self.base + self.text.as_bytes().len()
    }

    pub fn push(&mut self, mut chunk: &[u8]) {
        while let (false, [byte, rest @ ..]) = (self.partial.is_empty(), chunk) {
            let mut bytes = core::mem::take(&mut self.partial);
            bytes.push(*byte);
            self.append(&bytes);
            chunk = rest;
        }
        if !chunk.is_empty() {
            self.append(chunk);
        }
    }

    pub fn finish(&mut self) {
        if matches!(self.supply, Supply::Open) {
            self.supply = match &self.partial[..] {
                [] => Supply::Ended,
                partial => Supply::Failed(self.invalid(partial)),
            };
        }
    }

    /// Drops the text before `offset` if that is worth the move, and says how much went.
    pub fn discard_before(&mut self, offset: usize) -> usize {
        // Anchors look at the byte before a token, and tell a byte-order mark by its offset.
        const KEPT: usize = 4;
        if offset < 1024 || offset < self.text.as_bytes().len() / 2 {
            return 0;
        }
        let mut len = offset - KEPT;
        while !self.text.__is_boundary(len) {
            len -= 1;
        }
        S::__discard(&mut self.text, len);
        self.base += len;
        len
    }

    fn append(&mut self, bytes: &[u8]) {
        if !matches!(self.supply, Supply::Open) {
            return;
        }
        let Err(error) = S::__append(&mut self.text, bytes) else {
            return;
        };
        let rest = &bytes[error.valid_up_to()..];
        let is_first = self.end() == 0;
        match error.error_len() {
            _ if is_first && starts_as_utf16(rest) => {
                self.supply = Supply::Failed(LexError::utf16(0..2));
            }
            Some(len) if !(is_first && matches!(rest, [0xFE | 0xFF])) => {
                self.supply = Supply::Failed(self.invalid(&rest[..len]));
            }
            _ => self.partial = rest.to_vec(),
        }
    }

    fn invalid(&self, bytes: &[u8]) -> LexError {
        let span = self.end()..self.end() + bytes.len();
        let message = format!("{} is not valid UTF-8", Quoted(bytes));
        LexError::of(LexErrorKind::Encoding, span, message)
    }
}

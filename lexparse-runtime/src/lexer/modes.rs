//! The stack of pushed modes.

use alloc::format;
use alloc::vec::Vec;

use super::error::Quoted;
use super::{LexError, LexErrorKind, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Frame {
    /// The mode that a pop returns to.
    outer: u16,
    opener: Span,
    /// How to call the opener, whose text a stream no longer has.
    name: &'static str,
}

#[derive(Clone, Debug)]
pub(super) struct ModeStack {
    pub frames: Vec<Frame>,
    pub max_depth: usize,
}

impl Default for ModeStack {
    fn default() -> Self {
        Self {
            frames: Vec::new(),
            max_depth: 10_000,
        }
    }
}

impl ModeStack {
    pub fn push(&mut self, outer: u16, opener: Span, name: &'static str) -> Result<(), LexError> {
        if self.frames.len() >= self.max_depth {
            let limit = self.max_depth;
            let message = format!(
                "{name} is nested more than {limit} deep; `max_mode_depth` raises this limit"
            );
            return Err(LexError::of(LexErrorKind::TooDeep, opener, message));
        }
        self.frames.push(Frame {
            outer,
            opener,
            name,
        });
        Ok(())
    }

    /// The mode to return to, after the closer `text` at `span`.
    pub fn pop(&mut self, span: Span, text: &[u8]) -> Result<u16, LexError> {
        let frame = self.frames.pop().ok_or_else(|| {
            let message = format!("{} has nothing to close", Quoted(text));
            LexError::of(LexErrorKind::UnopenedMode, span, message)
        })?;
        Ok(frame.outer)
    }

    /// Ends the input, with one error for the innermost mode that is still open.
    pub fn finish(&mut self) -> Option<LexError> {
        let Frame { opener, name, .. } = self.frames.pop()?;
        self.frames.clear();
        let message = format!("{name} is never closed");
        Some(LexError::of(LexErrorKind::UnclosedMode, opener, message))
    }
}

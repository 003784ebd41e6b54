//! Changing an error as more is learnt of its cause.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::lexical::Reading;
use super::text::SourceText;
use super::{Edit, ParseError, ParseErrorKind, Recovery, TextEdit, Unequated};
use crate::lexer::{IoCause, LexError, Span};

impl<E> ParseError<E> {
    /// Puts the error down to the lexical mistake in `reading`.
    pub(in crate::parser) fn reread(&mut self, reading: &Reading, text: SourceText) {
        let details = &mut self.0.0;
        let was_lexical = details.kind == ParseErrorKind::Lexical;
        // A message of the user's own says more than ours can.
        let is_ours = !was_lexical || details.is_reread || LexError::is_no_match(&details.message);
        if let Some(message) = reading.message.as_ref().filter(|_| is_ours) {
            (details.message, details.is_reread) = (message.clone(), true);
        }
        if reading.at.start != details.span.start {
            details.is_incomplete = reading.is_unclosed && reading.cover.end == text.bytes.len();
        }
        details.is_incomplete |= !was_lexical && reading.cover.end == text.bytes.len();
        (details.kind, details.span) = (ParseErrorKind::Lexical, reading.at.clone());
        (details.found, details.unclosed.0) = (None, None);
        details.help.0 = reading.fix.as_ref().map(|fix| fix.0.clone());
    }

    /// Notes where the text ends, less its last line break, for drawing an error at its end.
    pub(in crate::parser) fn note_end(&mut self, text: SourceText) {
        let end = super::render::visible(&self.span(), text.bytes).start;
        let mut before = (end.saturating_sub(4)..end).rev();
        let start = before.find(|&it| text.bytes[it] & 0xC0 != 0x80);
        let is_at_end = self.span().start >= text.bytes.len();
        self.0.0.last_character = Unequated(start.filter(|_| is_at_end).map(|it| it..end));
    }

    pub(in crate::parser) fn forget_recovery(&mut self) {
        self.0.0.recovery = None;
    }

    pub(in crate::parser) fn set_io(&mut self, io: IoCause) {
        self.0.0.io = io;
    }

    pub(in crate::parser) fn set_unclosed(&mut self, bracket: Option<(&'static str, Span)>) {
        self.0.0.unclosed.0 = bracket;
    }

    pub(in crate::parser) fn set_message(&mut self, message: String) {
        self.0.0.message = message;
    }

    pub(in crate::parser) fn set_help(&mut self, help: Option<String>) {
        self.0.0.help.0 = help;
    }

    /// Moves the error to its cause.
    pub(in crate::parser) fn blame(&mut self, span: Span, message: String) {
        (self.0.0.span, self.0.0.message) = (span, message);
        self.0.0.last_character = Unequated(None);
    }

    /// If the message is a list cut short, names only the token `expected`, or none.
    pub(in crate::parser) fn narrow(&mut self, expected: Option<&str>) {
        if let Some(found) = self.found().filter(|_| self.0.0.is_abridged) {
            self.0.0.message = match expected {
                Some(expected) => format!("expected {expected}, found {found}"),
                None => format!("unexpected {found}"),
            };
        }
    }

    pub(in crate::parser) fn set_recovery(&mut self, recovery: Recovery, repair: Vec<Edit>) {
        (self.0.0.recovery, self.0.0.repair) = (Some(recovery), repair);
    }

    pub(in crate::parser) fn set_fix(&mut self, fix: Option<Vec<TextEdit>>) {
        self.0.0.fix = fix.filter(|edits| !edits.is_empty());
    }
}

//! The text that was parsed, read after the fact for its lines and its spelling.

use alloc::string::{String, ToString};

use crate::lexer::private::Lexicon;
use crate::lexer::{Lexeme, Quoted, Span};

/// Nothing looks further along a line than this, so that many errors on one line stay linear.
const MAX_LINE: usize = 2_000;
const TAB_WIDTH: usize = 8;

/// The whole input, and the patterns that lexed it if they are known.
#[derive(Clone, Copy, Debug)]
pub struct SourceText<'a> {
    /// The input.
    pub bytes: &'a [u8],
    /// The patterns of the lexer's present mode.
    pub lexicon: Option<Lexicon>,
}

pub(in crate::parser) fn is_line_break(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

pub(in crate::parser) fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

pub(in crate::parser) fn is_quote(byte: u8) -> bool {
    matches!(byte, b'"' | b'\'' | b'`')
}

impl<'a> SourceText<'a> {
    pub(in crate::parser) fn slice(self, span: &Span) -> &'a [u8] {
        self.bytes.get(span.clone()).unwrap_or_default()
    }

    /// The text at `span` as a message shows it.
    pub(in crate::parser) fn quoted(self, span: &Span) -> String {
        Quoted(self.slice(span)).to_string()
    }

    /// The character at `offset`, and its end. A byte that is not UTF-8 counts as one.
    pub(in crate::parser) fn character(self, offset: usize) -> (char, usize) {
        let head = self.slice(&(offset..self.bytes.len().min(offset + 4)));
        match (head.utf8_chunks().next()).and_then(|it| it.valid().chars().next()) {
            Some(character) => (character, offset + character.len_utf8()),
            None => (char::REPLACEMENT_CHARACTER, offset + head.len().min(1)),
        }
    }

    /// The end of the run from `offset` of at most a line's length whose bytes `belong`.
    pub(in crate::parser) fn run_end(self, offset: usize, belongs: fn(u8) -> bool) -> usize {
        let is_inside = |at: usize| at < offset + MAX_LINE || self.bytes[at] & 0xC0 == 0x80;
        let mut end = offset;
        while end < self.bytes.len() && belongs(self.bytes[end]) && is_inside(end) {
            end += 1;
        }
        end
    }

    pub(in crate::parser) fn line_end(self, offset: usize) -> usize {
        self.run_end(offset, |byte| !is_line_break(byte))
    }

    /// The white space at the start of the line that holds `offset`, unless that is far away.
    pub(in crate::parser) fn margin(self, offset: usize) -> Option<Span> {
        let before = self.slice(&(offset.saturating_sub(MAX_LINE)..offset));
        let length = before.iter().rev().position(|&it| is_line_break(it));
        let start = offset - length.or((offset <= MAX_LINE).then_some(offset))?;
        Some(start..self.run_end(start, |byte| matches!(byte, b' ' | b'\t')))
    }

    /// How far the line that holds `offset` is indented.
    pub(in crate::parser) fn line_indent(self, offset: usize) -> Option<usize> {
        self.indent(self.margin(offset)?.end)
    }

    /// The column of what starts at `offset`, if it is the first thing on its line.
    pub(in crate::parser) fn indent(self, offset: usize) -> Option<usize> {
        let mut column = 0;
        for &byte in self.bytes.get(..offset)?.iter().rev().take(MAX_LINE) {
            match byte {
                b' ' => column += 1,
                b'\t' => column += TAB_WIDTH,
                _ => return is_line_break(byte).then_some(column),
            }
        }
        Some(column)
    }

    /// Whether nothing but white space follows `offset` on its line.
    pub(in crate::parser) fn ends_line(self, offset: usize) -> bool {
        let next = self.run_end(offset, |byte| matches!(byte, b' ' | b'\t'));
        self.bytes.get(next).is_none_or(|&it| is_line_break(it))
    }

    /// Where the last token in `span` ends.
    pub(in crate::parser) fn last_token_end(self, span: Span) -> usize {
        let trimmed = span.start + self.slice(&span).trim_ascii_end().len();
        let (mut at, mut end) = (span.start, span.start);
        while at < trimmed {
            match (self.lexicon).and_then(|it| it.scan(&self.bytes[..span.end], at).longest) {
                Some((Lexeme::Skipped, next)) => at = next,
                Some((_, next)) => (at, end) = (next, next),
                None => return trimmed,
            }
        }
        end
    }

    /// Whether the lexer skips `text`. White space is assumed to be, if the lexer is not known.
    pub(in crate::parser) fn skips(self, text: &str) -> bool {
        (self.lexicon).is_none_or(|it| it.whole(text.as_bytes()) == Some(Lexeme::Skipped))
    }
}

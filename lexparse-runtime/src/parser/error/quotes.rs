//! Mistakes in strings and comments: the wrong quotes, no closer, or a bad character inside.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::TextEdit;
use super::lexical::{Proofreader, Reading};
use super::spelling::look_alike;
use super::text::{is_line_break, is_quote};
use crate::lexer::{Lexeme, Span};
use crate::parser::tables::Terminal;

/// How many bad characters of one string are mended, and how long an escape may be.
const MAX_MENDS: usize = 16;
const MAX_ESCAPE: usize = 10;
const MAX_OPENER: usize = 4;

/// What messages call a string or a comment that starts as `written` does.
pub(in crate::parser) fn noun(written: &[u8], is_skipped: bool) -> &'static str {
    match is_skipped {
        true => "comment",
        _ if written.iter().take(12).any(|&it| is_quote(it)) => "string",
        _ => "token",
    }
}

impl Proofreader<'_> {
    /// The string or comment from `start`, if it meets the end of its line or of the input first.
    pub fn unclosed(self, start: usize) -> Option<Reading> {
        let scan = self.lexicon.scan(self.text.bytes, start);
        let matched = scan.longest.map_or(start, |it| it.1);
        let next = self.text.bytes.get(scan.stuck);
        if scan.stuck == matched || next.is_some_and(|&it| !is_line_break(it)) {
            return None;
        }
        let (closer, lexeme) = self.lexicon.closer(scan)?;
        // Two dots are no unclosed `...`.
        if !closer.bytes().any(is_quote) && !self.lexicon.goes_on(scan, b'x') {
            return None;
        }
        let message = format!(
            "this {} is never closed",
            noun(&self.text.bytes[start..], lexeme == Lexeme::Skipped)
        );
        let mut reading = Reading::new(start..scan.stuck, lexeme).saying(message);
        reading.at.end = self.opener_end(&reading.cover, lexeme == Lexeme::Skipped);
        reading.is_unclosed = true;
        Some(reading)
    }

    /// The end of what to mark of an unclosed `cover`: a comment's opener, or a string's first line.
    pub fn opener_end(self, cover: &Span, is_comment: bool) -> usize {
        let end = match self
            .text
            .run_end(cover.start, |it| it.is_ascii_punctuation())
        {
            end if is_comment && end > cover.start => end.min(cover.start + MAX_OPENER),
            _ => self.text.line_end(cover.start),
        };
        end.min(cover.end)
    }

    /// As [`unclosed`](Self::unclosed), for an opener whose first characters were taken as tokens
    /// just before `at`.
    pub fn unclosed_before(self, at: usize, with_quotes: bool) -> Option<Reading> {
        let is_in_opener = |it: u8| it.is_ascii_punctuation() && (with_quotes == is_quote(it));
        let before = self.text.bytes[..at].iter().rev().take(3);
        let earliest = at - before.take_while(|&&it| is_in_opener(it)).count();
        let runs_on = |it: &Reading| it.cover.end == self.text.bytes.len();
        let is_opener = |&start: &usize| !with_quotes || at - start == 2;
        (earliest..at)
            .filter(is_opener)
            .find_map(|start| self.unclosed(start).filter(runs_on))
    }

    /// The quote, `first` if possible, in which `body` is a token that the parser takes.
    pub(super) fn quote_for(
        self,
        body: &[u8],
        first: u8,
        takes: &dyn Fn(Terminal) -> bool,
    ) -> Option<(char, Lexeme)> {
        [first, b'"', b'\''].into_iter().find_map(|quote| {
            let lexeme = self.lexicon.whole(&[&[quote], body, &[quote]].concat())?;
            matches!(lexeme, Lexeme::Token(kind) if takes(kind.into()))
                .then_some((quote.into(), lexeme))
        })
    }

    pub(super) fn wrong_quotes(
        self,
        start: usize,
        takes: &dyn Fn(Terminal) -> bool,
    ) -> Option<Reading> {
        let straight = |at: usize| {
            let (character, end) = self.text.character(at);
            let ascii = look_alike(character).map_or(u8::try_from(character).ok(), |it| it.1);
            (ascii.filter(|&it| is_quote(it)), end)
        };
        let (Some(quote), body_start) = straight(start) else {
            return None;
        };
        let (line_end, mut closer) = (self.text.line_end(start), body_start);
        while closer < line_end && straight(closer).0 != Some(quote) {
            let next = straight(closer).1;
            closer = if self.text.bytes[closer] == b'\\' {
                straight(next).1
            } else {
                next
            };
        }
        if closer >= line_end {
            return None;
        }
        let cover = start..straight(closer).1;
        let body = self.text.slice(&(body_start..closer));
        let fitting = self.quote_for(body, quote, takes);
        let (right, lexeme) = match fitting.or_else(|| self.quote_for(body, quote, &|_| true)) {
            Some(found) => found,
            // Quotes that begin no token at all still hold one mistake.
            None if self.lexicon.scan(self.text.bytes, start).stuck == start => {
                let message = format!("unexpected text in quotes, {}", self.text.quoted(&cover));
                return Some(Reading::new(cover, Lexeme::Skipped).saying(message));
            }
            None => return None,
        };
        let edits = [start..body_start, closer..cover.end].map(|it| TextEdit::new(it, right));
        let name = if right == '"' { "double" } else { "single" };
        let help = match body_start - start {
            1 => format!("use {name} quotes, `{right}`"),
            _ => format!("use straight quotes, `{right}`"),
        };
        let message = format!("{} has the wrong quotes", self.text.quoted(&cover));
        Some(
            Reading::new(cover, lexeme)
                .saying(message)
                .fixed_by(help, edits.into()),
        )
    }

    /// A string from `start` that holds a character or an escape that it may not.
    pub(super) fn bad_character(self, start: usize) -> Option<Reading> {
        let (text, lexicon) = (self.text, self.lexicon);
        let stuck = lexicon.scan(text.bytes, start).stuck;
        let quote = *text
            .slice(&(start..stuck))
            .iter()
            .take(12)
            .find(|&&it| is_quote(it))?;
        let mut mended = text.slice(&(start..text.line_end(stuck))).to_vec();
        let (mut edits, mut grown) = (Vec::new(), 0);
        let mut first: Option<(Span, String)> = None;
        let mut found = None;
        for _ in 0..MAX_MENDS {
            let scan = lexicon.scan(&mended, 0);
            found = scan
                .longest
                .map(|(lexeme, end)| (lexeme, start + end - grown));
            if found.is_some() || scan.stuck == mended.len() {
                break;
            }
            let is_in_escape = !lexicon.goes_on(scan, b' ');
            let mut nearby = (scan.stuck.saturating_sub(MAX_ESCAPE)..scan.stuck).rev();
            let escape = nearby.find(|&it| is_in_escape && mended[it] == b'\\');
            let index = escape.unwrap_or(scan.stuck);
            let at = (start + index).saturating_sub(grown).max(start);
            let end = text.character((start + scan.stuck).saturating_sub(grown)).1;
            let what = if escape.is_some() {
                "escape"
            } else {
                "character"
            };
            let message = || format!("invalid {what} {} in this string", text.quoted(&(at..end)));
            first.get_or_insert_with(|| (at..end, message()));
            let escaped = match mended[index] {
                _ if edits.last().is_some_and(|it: &TextEdit| it.span.end > at) => break,
                b'\\' => r"\\",
                b'\t' => r"\t",
                _ => break,
            };
            mended[index] = escaped.as_bytes()[1];
            mended.insert(index, b'\\');
            edits.push(TextEdit::new(at..at + 1, escaped));
            grown += 1;
        }
        let (at, message) = first?;
        let mut reading = match found {
            Some((lexeme, end)) => {
                let help = format!("write `{}`", edits.first()?.text);
                Reading::new(start..end.max(at.end), lexeme).fixed_by(help, edits)
            }
            None => self.unmended(start, stuck, quote),
        };
        reading.at = at;
        Some(reading.saying(message))
    }

    /// The string from `start` up to its next `quote` from `stuck` on, as the kind that it begins.
    fn unmended(self, start: usize, stuck: usize, quote: u8) -> Reading {
        let (bytes, line_end) = (self.text.bytes, self.text.line_end(stuck));
        let closer = (stuck..line_end).find(|&it| bytes[it] == quote && bytes[it - 1] != b'\\');
        let opener_end = self.text.run_end(start, |it| !is_quote(it)) + 1;
        let mut bodies = vec![&b""[..], b"x"].into_iter();
        let opener = self.text.slice(&(start..opener_end));
        let lexeme = bodies.find_map(|body| self.lexicon.whole(&[opener, body, &[quote]].concat()));
        let end = closer.map_or(line_end, |it| it + 1);
        Reading::new(start..end, lexeme.unwrap_or(Lexeme::Skipped))
    }
}

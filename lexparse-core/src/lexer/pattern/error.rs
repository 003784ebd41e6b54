//! Faults in patterns, with what to write instead.

use std::ops::Range;

use regex_syntax::{Error, ast, hir};

use super::subpatterns::Expansion;
use crate::diagnostic::{Diagnostic, Location};

/// What is wrong with a pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PatternError {
    /// The bytes of the pattern that are at fault.
    pub range: Range<usize>,
    /// What is wrong.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
}

impl PatternError {
    pub(super) fn new(error: &Error, expansion: &Expansion) -> Self {
        let range = |span: &ast::Span| expansion.source_range(span.start.offset..span.end.offset);
        let (range, message, help) = match error {
            Error::Translate(error) if *error.kind() == hir::ErrorKind::InvalidUtf8 => {
                return Self::not_utf8(range(error.span()));
            }
            Error::Translate(error) => (range(error.span()), error.kind().to_string(), None),
            Error::Parse(error) => {
                let help = advice(error.kind(), &expansion.text[error.span().start.offset..]);
                (range(error.span()), error.kind().to_string(), help)
            }
            other => (0..0, other.to_string(), None),
        };
        Self {
            range,
            message,
            help: help.map(str::to_owned),
        }
    }

    pub(super) fn with_help(range: Range<usize>, message: String, help: &str) -> Self {
        let help = Some(help.to_owned());
        Self {
            range,
            message,
            help,
        }
    }

    pub(super) fn not_utf8(range: Range<usize>) -> Self {
        let message = "this can match bytes that are not UTF-8, but the input is a `str`";
        let help = "to lex bytes, add `#[lexer(utf8 = false)]`";
        Self::with_help(range, message.to_owned(), help)
    }

    /// The error at `location`, with a picture of the place in `source`: stable Rust cannot
    /// underline part of a string literal.
    pub fn diagnostic(&self, source: &str, location: Location) -> Diagnostic {
        const AROUND: usize = 30;
        let mut diagnostic =
            Diagnostic::error(location, format!("invalid pattern: {}", self.message));
        diagnostic.help.clone_from(&self.help);
        let (Some(before), Some(fault), Some(after)) = (
            source.get(..self.range.start),
            source.get(self.range.clone()),
            source.get(self.range.end..),
        ) else {
            return diagnostic;
        };
        if source.is_empty() {
            return diagnostic;
        }
        let hidden = before.chars().count().saturating_sub(AROUND);
        let ellipsis = if hidden > 0 { "..." } else { "" };
        let before = ellipsis.to_owned() + &visible(before.chars().skip(hidden));
        let fault = visible(fault.chars().take(2 * AROUND));
        let after = visible(after.chars().take(AROUND));
        let indent = " ".repeat(before.chars().count());
        let carets = "^".repeat(fault.chars().count().max(1));
        diagnostic.note(format!("    {before}{fault}{after}\n    {indent}{carets}"))
    }
}

fn visible(characters: impl Iterator<Item = char>) -> String {
    let show = |c: char| match c.is_control() {
        true => c.escape_debug().to_string(),
        false => c.to_string(),
    };
    characters.map(show).collect()
}

/// What to write in place of `rest`, the pattern from the fault on.
fn advice(kind: &ast::ErrorKind, rest: &str) -> Option<&'static str> {
    use ast::ErrorKind::*;
    Some(match kind {
        UnsupportedLookAround if rest.starts_with("(?=") => {
            "use the option `followed_by = \"...\"`"
        }
        UnsupportedLookAround if rest.starts_with("(?!") => {
            "use the option `not_followed_by = \"...\"`"
        }
        UnsupportedLookAround => "use `^` or `\\b`, or a mode that the token before enters",
        UnsupportedBackreference => {
            "match the opening part, and find the rest in a callback with `remainder` and `bump`; \
             for a character code, write `\\x00`"
        }
        FlagUnrecognized if rest.starts_with('>') => {
            "atomic groups are not needed, as nothing backtracks: use `(...)`"
        }
        FlagUnrecognized if rest.starts_with(|c: char| c.is_ascii_digit()) => {
            "patterns cannot recurse; for nesting, use a mode with `push` and `pop`"
        }
        EscapeUnrecognized => {
            "escape only punctuation; for literal text use `#[token]`, and for a code `\\x{1B}`"
        }
        RepetitionMissing
        | RepetitionCountUnclosed
        | RepetitionCountDecimalEmpty
        | GroupUnclosed
        | GroupUnopened
        | ClassUnclosed => "to match this character itself, put `\\` before it or use `#[token]`",
        _ => return None,
    })
}

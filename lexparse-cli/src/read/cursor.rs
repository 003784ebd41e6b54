//! A place in a text, for the readers that descend through it without a list of tokens.

use std::ops::Range;

use super::Fault;
use crate::limits;

/// The text that is left to read. It never rests on a blank or a comment.
#[derive(Clone)]
pub struct Cursor<'a> {
    text: &'a str,
    /// Where the next thing starts.
    pub at: usize,
    /// Where the last thing ended.
    pub end: usize,
    depth: usize,
    comment_length: fn(&str) -> Option<usize>,
}

impl<'a> Cursor<'a> {
    /// The start of `text`, in a notation whose comments have this length.
    pub fn new(text: &'a str, comment_length: fn(&str) -> Option<usize>) -> Self {
        let mut cursor = Self {
            text,
            at: 0,
            end: 0,
            depth: 0,
            comment_length,
        };
        cursor.take(0);
        cursor
    }

    /// What is left.
    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The place of what has been taken since `start`, or else of the next character.
    pub fn since(&self, start: usize) -> Range<usize> {
        start..self.end.max(start + 1).min(self.text.len())
    }

    /// The text of what has been taken since `start`.
    pub fn taken(&self, start: usize) -> &'a str {
        &self.text[start..self.end.max(start)]
    }

    /// The blanks and comments before the next thing.
    pub fn gap(&self) -> &'a str {
        &self.text[self.end..self.at]
    }

    /// Takes `length` bytes.
    pub fn take(&mut self, length: usize) -> &'a str {
        let taken = &self.rest()[..length];
        self.at += length;
        self.end = self.at;
        loop {
            self.at = self.text.len() - self.rest().trim_start().len();
            match (self.comment_length)(self.rest()) {
                Some(length) => self.at += length,
                None => return taken,
            }
        }
    }

    /// The word that comes next, which is empty if none does.
    pub fn peek_word(&self) -> &'a str {
        let rest = self.rest();
        &rest[..rest.len() - rest.trim_start_matches(is_word_part).len()]
    }

    /// Whether `symbol`, which is punctuation or a whole word, comes next.
    pub fn sees(&self, symbol: &str) -> bool {
        match symbol.starts_with(is_word_part) {
            true => self.peek_word() == symbol,
            false => self.rest().starts_with(symbol),
        }
    }

    /// Takes `symbol` if it comes next.
    pub fn eat(&mut self, symbol: &str) -> bool {
        self.sees(symbol) && !self.take(symbol.len()).is_empty()
    }

    /// Takes `symbol`, which must come next.
    pub fn expect(&mut self, symbol: &str) -> Result<(), Fault> {
        self.eat(symbol)
            .then_some(())
            .ok_or_else(|| self.expected(&format!("`{symbol}`")))
    }

    /// Takes a word, which must come next and is `what`.
    pub fn word(&mut self, what: &str) -> Result<&'a str, Fault> {
        match self.peek_word().len() {
            0 => Err(self.expected(what)),
            length => Ok(self.take(length)),
        }
    }

    /// A fault at the next thing.
    pub fn fault(&self, message: impl Into<String>) -> Fault {
        let start = if self.rest().is_empty() {
            self.end
        } else {
            self.at
        };
        Fault::new(start..start + self.peek_word().len().max(1), message)
    }

    /// The fault that the next thing is not `what`.
    pub fn expected(&self, what: &str) -> Fault {
        self.fault(format!("expected {what}"))
    }

    /// Counts one more level of nesting, until [`Self::leave`].
    pub fn enter(&mut self) -> Result<(), Fault> {
        self.depth += 1;
        match self.depth > limits::GROUP_NESTING {
            true => Err(too_deep(self.at..self.at + 1)),
            false => Ok(()),
        }
    }

    /// Ends so many levels of nesting.
    pub fn leave(&mut self, levels: usize) {
        self.depth -= levels;
    }
}

/// The fault of nesting past the limit at `range`.
pub fn too_deep(range: Range<usize>) -> Fault {
    let message = format!(
        "groups and operators nest deeper than the limit of {}",
        limits::GROUP_NESTING
    );
    Fault::new(range, message).help("move some into a rule")
}

/// Whether `c` can be in a name.
pub fn is_word_part(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

//! A repair as edits of the text, and as one piece of advice.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;

use super::TextEdit;
use super::text::{SourceText, is_in_word, is_quote};
use crate::lexer::{Quoted, Span};

/// Advice names no more tokens than this.
const MAX_TOKENS_ADVISED: usize = 4;

/// Text to put in place of other text. Either may be empty.
pub(in crate::parser) struct Change {
    pub span: Span,
    /// The text of each new token, unless it would have to be made up.
    pub tokens: Vec<Option<&'static str>>,
    pub removed: usize,
    /// Whether another fix changes the text just before it.
    pub follows_edit: bool,
}

impl SourceText<'_> {
    /// The advice for `changes`. There is none for several, or for a long one.
    pub(in crate::parser) fn advice(self, changes: &[Change]) -> Option<String> {
        let [change] = changes else { return None };
        if change.tokens.len() + change.removed > MAX_TOKENS_ADVISED {
            return None;
        }
        let (old, new) = (self.quoted(&change.span), self.joined(&change.tokens)?);
        let new = Quoted(new.as_bytes()).to_string();
        Some(match (change.span.is_empty(), change.tokens.is_empty()) {
            (true, _) => format!("insert {new}"),
            (false, true) => format!("remove the {old}"),
            (false, false) => format!("replace {old} with {new}"),
        })
    }

    /// `change` as an edit, with spaces wherever two tokens would otherwise become one.
    pub(in crate::parser) fn edit(self, change: &Change) -> Option<TextEdit> {
        let Span { start, end } = change.span;
        let (before, after) = (self.bytes.get(..start)?, self.bytes.get(end..)?);
        let after = &after[..self.character(end).1 - end];
        let mut text = self.joined(&change.tokens)?;
        if !text.is_empty() && self.would_join(text.as_bytes(), after)? {
            text.push(' ');
        }
        let next = if text.is_empty() {
            after
        } else {
            text.as_bytes()
        };
        if (change.follows_edit && self.skips(" ")) || self.would_join(before, next)? {
            text.insert(0, ' ');
        }
        Some(TextEdit::new(start..end, text))
    }

    fn joined(self, tokens: &[Option<&str>]) -> Option<String> {
        let mut text = String::new();
        for &token in tokens {
            if self.would_join(text.as_bytes(), token?.as_bytes())? {
                text.push(' ');
            }
            text += token?;
        }
        Some(text)
    }

    /// Whether the last token of `left` may run on into `right`. Nothing, if so and no space helps.
    fn would_join(self, left: &[u8], right: &[u8]) -> Option<bool> {
        let (Some(&last), Some(&first)) = (left.last(), right.first()) else {
            return Some(false);
        };
        let is_lettered = |it: u8| is_in_word(it) || !it.is_ascii();
        let is_solitary = |it: u8| b"()[]{},;".contains(&it);
        if last.is_ascii_whitespace() || first.is_ascii_whitespace() {
            return Some(false);
        }
        let joins = match self.lexicon {
            // A word after a closer would lex, but would not look right.
            _ if (is_lettered(last) || b")]}".contains(&last))
                && is_lettered(first)
                && self.skips(" ") =>
            {
                true
            }
            None if is_lettered(last) => first == b'.' || is_quote(first),
            None => !is_solitary(last) && !is_solitary(first),
            Some(_) if is_quote(last) => is_quote(first),
            Some(lexicon) => {
                // Where the last token starts is not known, so each likely place is tried.
                let is_alike = |&&it: &&u8| {
                    it.is_ascii_graphic() && !is_quote(it) && is_in_word(it) == is_in_word(last)
                };
                let run = left.iter().rev().take(32).take_while(is_alike).count();
                let shortest = if is_in_word(last) { run.max(1) } else { 1 };
                (shortest..=run).any(|len| {
                    let text = [&left[left.len() - len..], right].concat();
                    lexicon.scan(&text, 0).stuck > len
                })
            }
        };
        (!joins || self.skips(" ")).then_some(joins)
    }
}

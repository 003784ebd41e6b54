//! What text that is no token was meant to be.
//!
//! The lexer reports each piece that it cannot match. A person made one mistake, which may cover
//! several such pieces and some tokens between them.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::TextEdit;
use super::spelling::{is_word, likeness, look_alike};
use super::text::{SourceText, is_in_word, is_line_break, is_quote};
use crate::lexer::private::Lexicon;
use crate::lexer::{Lexeme, Span};
use crate::parser::tables::{ParseTables, Terminal};

/// The comments of other languages, each with its closer or none for the end of the line.
const COMMENTS: [(&str, Option<&str>); 4] =
    [("//", None), ("/*", Some("*/")), ("#", None), ("-- ", None)];

/// One way to understand a lexical mistake.
#[derive(Clone, Debug)]
pub(in crate::parser) struct Reading {
    /// All the text that it accounts for.
    pub cover: Span,
    /// The token that this text stands in for, if any.
    pub terminal: Option<Terminal>,
    /// The text at fault.
    pub at: Span,
    /// Nothing, if the lexer said it as well.
    pub message: Option<String>,
    /// The advice, and the edits that make the text that token, or skipped.
    pub fix: Option<(String, Vec<TextEdit>)>,
    /// Whether it is a string or a comment whose end has yet to be found.
    pub is_unclosed: bool,
}

impl Reading {
    pub fn new(cover: Span, lexeme: Lexeme) -> Self {
        Self {
            at: cover.clone(),
            cover,
            terminal: match lexeme {
                Lexeme::Token(kind) => Some(kind.into()),
                Lexeme::Skipped => None,
            },
            message: None,
            fix: None,
            is_unclosed: false,
        }
    }

    pub(super) fn saying(mut self, message: String) -> Self {
        self.message = Some(message);
        self
    }

    pub fn fixed_by(mut self, help: String, edits: Vec<TextEdit>) -> Self {
        self.fix = Some((help, edits));
        self
    }
}

/// Reads lexical mistakes in one text.
#[derive(Clone, Copy)]
pub(in crate::parser) struct Proofreader<'a> {
    pub text: SourceText<'a>,
    pub lexicon: Lexicon,
    pub tables: &'static ParseTables,
}

impl<'a> Proofreader<'a> {
    pub fn new(text: SourceText<'a>, tables: &'static ParseTables) -> Option<Self> {
        Some(Self {
            text,
            lexicon: text.lexicon?,
            tables,
        })
    }

    /// The mistake behind the lexer's error at `span`, where the parser `takes` some terminals.
    pub fn read(self, span: &Span, takes: &dyn Fn(Terminal) -> bool) -> Reading {
        let start = span.start;
        let scan = self.lexicon.scan(self.text.bytes, start);
        if let Some(reading) = self.look_alike(start, takes) {
            return reading;
        }
        if let Some((lexeme, end)) = scan.longest {
            // A callback failed. One that read on to the end was looking for a closer.
            let mut reading = Reading::new(span.clone(), lexeme);
            reading.is_unclosed = span.end == self.text.bytes.len() && span.end > end;
            return reading;
        }
        (self.unclosed_before(start, true))
            .or_else(|| self.wrong_quotes(start, takes))
            .or_else(|| self.unclosed(start))
            .or_else(|| self.bad_character(start))
            .or_else(|| self.foreign_comment(start))
            .or_else(|| self.misspelt(start, takes))
            .unwrap_or_else(|| self.run(span, takes))
    }

    fn look_alike(self, start: usize, takes: &dyn Fn(Terminal) -> bool) -> Option<Reading> {
        let (character, end) = self.text.character(start);
        let (name, ascii) = look_alike(character)?;
        let (shown, code) = (self.text.quoted(&(start..end)), u32::from(character));
        let message = match ascii {
            None | Some(b' ') => format!("unexpected character U+{code:04X}, {name}"),
            Some(ascii) => {
                let ascii = char::from(ascii);
                format!("{shown} (U+{code:04X}) is {name}, not `{ascii}`")
            }
        };
        let mut reading = Reading::new(start..end, Lexeme::Skipped);
        if let Some(b'"' | b'\'') = ascii {
            reading = self.wrong_quotes(start, takes).unwrap_or(reading);
        } else if let Some(ascii) = ascii {
            // The mended character may begin a longer token, as a minus sign does.
            let rest = self.text.slice(&(end..self.text.line_end(end)));
            let mended = [&[ascii], rest].concat();
            if let Some((lexeme, len)) = self.lexicon.scan(&mended, 0).longest {
                let help = match ascii {
                    b' ' => "replace it with an ordinary space".into(),
                    _ => format!("replace {shown} with `{}`", char::from(ascii)),
                };
                let edit = TextEdit::new(start..end, char::from(ascii));
                reading = Reading::new(start..end + len - 1, lexeme).fixed_by(help, vec![edit]);
                reading.at = start..end;
            }
        }
        Some(reading.saying(message))
    }

    fn foreign_comment(self, start: usize) -> Option<Reading> {
        let rest = &self.text.bytes[start..];
        let &(opener, closer) = COMMENTS
            .iter()
            .find(|it| rest.starts_with(it.0.as_bytes()))?;
        // A lone `#` is more often a stray character.
        let line_end = self.text.line_end(start);
        if opener == "#" && (rest.get(1) != Some(&b' ') || line_end <= start + 2) {
            return None;
        }
        let closed = closer.and_then(|closer| {
            let mut pairs = rest.windows(2).take(4_000).skip(2);
            Some(start + 4 + pairs.position(|it| it == closer.as_bytes())?)
        });
        let cover = start..closed.unwrap_or(line_end);
        let message = format!("`{}` does not start a comment here", opener.trim_end());
        Some(Reading::new(cover, Lexeme::Skipped).saying(message))
    }

    fn misspelt(self, at: usize, takes: &dyn Fn(Terminal) -> bool) -> Option<Reading> {
        // The start of the word may have been a token, as `null` is in `nulll`.
        let before = self.text.bytes[..at].iter().rev().take(32);
        let start = at - before.take_while(|&&it| is_in_word(it)).count();
        let word = start..self.text.run_end(at, is_in_word);
        let near = self.tables.spellings().filter_map(|(terminal, keyword)| {
            let likeness = likeness(self.text.slice(&word), keyword.as_bytes())?;
            (word.end > at && (start < at || takes(terminal)))
                .then_some((likeness, terminal, keyword))
        });
        let (_, terminal, keyword) = near.min_by_key(|it| it.0)?;
        let shown = self.text.quoted(&word);
        let mut reading = Reading::new(word.clone(), Lexeme::Skipped)
            .saying(did_you_mean(&shown, keyword))
            .fixed_by(
                format!("replace {shown} with `{keyword}`"),
                vec![TextEdit::new(word, keyword)],
            );
        reading.terminal = Some(terminal);
        Some(reading)
    }

    /// All that does not lex from `span` on, with the spaces inside it. Words may lack their quotes.
    fn run(self, span: &Span, takes: &dyn Fn(Terminal) -> bool) -> Reading {
        let (text, mut cover, mut next) = (self.text, span.clone(), span.start);
        let line_end = text.line_end(span.end);
        let is_letter = |it: (Terminal, &str)| it.1.len() == 1 && is_word(it.1.as_bytes());
        let has_words = text.skips(" ") && !self.tables.spellings().any(is_letter);
        while next < line_end
            && let scan = self.lexicon.scan(&text.bytes[..line_end], next)
            && scan.longest.is_none()
            && !is_line_break(text.bytes[next])
            && (next == span.start || !is_quote(text.bytes[next]))
        {
            cover.end = cover.end.max(scan.stuck).max(text.character(next).1);
            // The rest of a word goes with it, unless the language has no words.
            if text.bytes[next].is_ascii_alphabetic() && has_words {
                cover.end = text.run_end(cover.end, is_in_word);
            }
            next = text.run_end(cover.end, |byte| byte == b' ');
        }
        let mut reading = Reading::new(cover.clone(), Lexeme::Skipped);
        if text.character(span.start).0.is_alphabetic()
            && let Some((quote, lexeme)) = self.quote_for(text.slice(&cover), b'"', takes)
        {
            let edits = [cover.start, cover.end].map(|at| TextEdit::new(at..at, quote));
            let help = format!("put {} in quotes", text.quoted(&cover));
            reading = Reading::new(cover.clone(), lexeme).fixed_by(help, edits.into());
        }
        match cover == *span {
            true => reading,
            false => reading.saying(format!("unexpected text {}", text.quoted(&cover))),
        }
    }
}

pub(in crate::parser) fn did_you_mean(shown: &str, keyword: &str) -> String {
    format!("unexpected {shown}: did you mean `{keyword}`?")
}

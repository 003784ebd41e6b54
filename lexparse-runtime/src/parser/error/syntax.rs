//! Turning a stack and a refused token into a message.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::brackets::{Fate, OpenBracket, open_brackets};
use super::lexical::{Proofreader, Reading};
use super::spelling::{Likeness, likeness};
use super::text::SourceText;
use super::{Details, Expected, ParseError, ParseErrorKind};
use crate::lexer::Span;
use crate::parser::stack::Frame;
use crate::parser::tables::{ParseTables, State, Terminal};

/// A message lists at most this many things.
const MAX_LISTED: usize = 8;
/// How many open brackets are looked into for one that lost its closer.
const MAX_BRACKETS_FOLLOWED: usize = 3;

/// For each terminal, whether it can come next and the state that then takes it.
#[derive(Clone)]
pub(in crate::parser) struct Takers {
    tables: &'static ParseTables,
    states: Vec<Option<State>>,
}

impl Takers {
    pub fn new(tables: &'static ParseTables, taker: impl FnMut(Terminal) -> Option<State>) -> Self {
        let states = tables.terminals().map(taker).collect();
        Self { tables, states }
    }

    pub fn set(&mut self, terminal: Terminal, state: State) {
        self.states[usize::from(terminal.0)] = Some(state);
    }

    fn state(&self, terminal: u16) -> Option<State> {
        self.states[usize::from(terminal)]
    }

    pub fn takes(&self, terminal: Terminal) -> bool {
        self.state(terminal.0).is_some()
    }

    /// Leaves out the terminals that lead only to a `#[mistake]`, unless there are no others.
    pub fn without_mistakes(self) -> Self {
        let mut sound = self.clone();
        for (terminal, state) in self.tables.terminals().zip(&mut sound.states) {
            state.take_if(|state| self.tables.mistakes.is_entered_by(*state, terminal));
        }
        if sound.states.iter().any(Option::is_some) {
            sound
        } else {
            self
        }
    }

    /// The tokens that can come next.
    pub fn expected(&self) -> Expected {
        let terminals = self.tables.terminals();
        Expected::new(
            self.tables,
            terminals.filter(|it| self.state(it.0).is_some()),
        )
    }

    /// The error for `found`, which cannot come next. `symbols` are those on the stack from the top
    /// down, each with the state after it.
    #[cold]
    pub fn unexpected<E>(
        &self,
        symbols: &[(State, Frame)],
        found: Terminal,
        span: Span,
    ) -> ParseError<E> {
        let kind = match found {
            Terminal::END => ParseErrorKind::UnexpectedEnd,
            _ => ParseErrorKind::UnexpectedToken,
        };
        let mut error = ParseError::new(kind, span, String::new());
        self.explain(symbols, found, &mut error.0.0);
        error
    }

    fn explain(&self, symbols: &[(State, Frame)], found: Terminal, details: &mut Details) {
        let open = open_brackets(self.tables, symbols).next();
        let wanted = self.summary(open.as_ref().map(|open| open.closer));
        // Without the text after it, only a token that rules out the closer shows that it is lost.
        let unclosed = open.filter(|open| self.rules_out_closing(open, found));
        let found = self.tables.name(found);
        details.message = match wanted.split_last() {
            None => format!("unexpected {found}"),
            Some((only, [])) => format!("expected {only}, found {found}"),
            Some(_) if wanted.len() > MAX_LISTED => {
                let (listed, others) = wanted.split_at(MAX_LISTED - 1);
                let (listed, others) = (listed.join(", "), others.len());
                format!("expected {listed} or one of {others} others, found {found}")
            }
            Some((last, rest)) => format!("expected {} or {last}, found {found}", rest.join(", ")),
        };
        details.expected = self.expected();
        details.unclosed.0 = unclosed.map(|it| (self.tables.name(it.opener), it.span));
        (details.found, details.is_abridged) = (Some(found), wanted.len() > MAX_LISTED);
    }

    /// What to list: `closer` first, then the rules' names, then the tokens that those leave out.
    fn summary(&self, closer: Option<Terminal>) -> Vec<&'static str> {
        let mut rest = self.clone();
        let mut listed = Vec::new();
        if let Some(closer) = closer
            && rest.states[usize::from(closer.0)].take().is_some()
        {
            listed.push(self.tables.name(closer));
        }
        for label in self.tables.labels {
            let first = label.first.iter();
            let begins_here = |it| {
                rest.state(it)
                    .is_some_and(|state| label.states.contains(state.0))
            };
            if first.clone().all(|it| self.state(it).is_some()) && first.clone().any(begins_here) {
                first.for_each(|terminal| rest.states[usize::from(terminal)] = None);
                listed.extend((!listed.contains(&label.text)).then_some(label.text));
            }
        }
        listed.extend(rest.expected());
        listed
    }

    /// Whether `found` is the end, or closes another bracket than `open`.
    fn rules_out_closing(&self, open: &OpenBracket, found: Terminal) -> bool {
        found == Terminal::END || (found != open.closer && self.tables.is_closer(found))
    }

    /// Adds to `error` what at most `reach` bytes of `text` say of the token `found`. Gives the
    /// lexical mistake that is behind it, if there is one.
    pub fn consult<E>(
        &self,
        text: SourceText,
        symbols: &[(State, Frame)],
        found: (Terminal, &Span),
        reach: usize,
        error: &mut ParseError<E>,
    ) -> Option<Reading> {
        error.note_end(text);
        let keyword = self
            .keyword_like(text.slice(found.1))
            .filter(|_| self.tables.spelling(found.0).is_none());
        error.set_help(keyword.map(|it| format!("did you mean `{it}`?")));
        if reach > 0 {
            let open = self.unclosed(text, symbols, found, reach);
            error.set_unclosed(open.map(|it| (self.tables.name(it.opener), it.span)));
        }
        let reader = Proofreader::new(text, self.tables)?;
        let is_punctuation = text
            .slice(found.1)
            .first()
            .is_some_and(u8::is_ascii_punctuation);
        let opener = is_punctuation.then(|| {
            reader
                .unclosed_before(found.1.start, false)
                .or_else(|| reader.unclosed(found.1.start))
        });
        let reading = opener??;
        error.reread(&reading, text);
        Some(reading)
    }

    /// The bracket that was left open, by at most `reach` bytes of the text around `span`.
    fn unclosed(
        &self,
        text: SourceText,
        symbols: &[(State, Frame)],
        (found, span): (Terminal, &Span),
        reach: usize,
    ) -> Option<OpenBracket> {
        let open = open_brackets(self.tables, symbols).take(MAX_BRACKETS_FOLLOWED);
        let mut unclosed = None;
        for (depth, open) in open.enumerate() {
            let is_ruled_out = depth == 0 && self.rules_out_closing(&open, found);
            let could_close = depth == 0 && self.takes(open.closer);
            match text.fate(self.tables, &open, span.start, reach) {
                Fate::Lost(inner) => return Some(inner),
                Fate::NeverClosed if could_close => return Some(open),
                _ if is_ruled_out => unclosed = Some(open),
                _ => {}
            }
            if unclosed.is_some() {
                break;
            }
        }
        unclosed
    }

    /// A keyword that can come next, and for which `word` is a likely slip.
    fn keyword_like(&self, word: &[u8]) -> Option<&'static str> {
        let is_meant = |&(terminal, keyword): &(Terminal, &str)| {
            self.takes(terminal) && likeness(word, keyword.as_bytes()) == Some(Likeness::Close)
        };
        self.tables.spellings().find(is_meant).map(|it| it.1)
    }
}

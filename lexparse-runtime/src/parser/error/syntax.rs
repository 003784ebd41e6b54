//! Turning a stack and a refused token into a message.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::{Details, Expected, ParseError, ParseErrorKind};
use crate::lexer::Span;
use crate::parser::forest::{Forest, Frame, Snapshot};
use crate::parser::tables::{State, Terminal};

/// A message lists at most this many things.
const MAX_LISTED: usize = 8;
/// How far down the stack to look for an open bracket, so that many errors stay linear.
const MAX_BRACKET_SEARCH: usize = 1000;

/// For each terminal, whether it can come next and the state that then takes it.
struct Takers(Vec<Option<State>>);

impl Takers {
    fn state(&self, terminal: u16) -> Option<State> {
        self.0[usize::from(terminal)]
    }
}

struct OpenBracket {
    name: &'static str,
    span: Span,
    closer: Terminal,
}

impl Snapshot<'_> {
    /// The tokens that can come next.
    pub fn expected(self) -> Expected {
        self.names(&self.takers())
    }

    /// `error`, saying what could have come instead.
    pub fn with_expected<E>(self, mut error: ParseError<E>) -> ParseError<E> {
        error.0.0.expected = self.expected();
        error
    }

    /// The error for `found`, which cannot come next.
    #[cold]
    pub fn unexpected<E>(self, found: Terminal, span: Span) -> ParseError<E> {
        let kind = match found {
            Terminal::END => ParseErrorKind::UnexpectedEnd,
            _ => ParseErrorKind::UnexpectedToken,
        };
        let mut error = ParseError::new(kind, span, String::new());
        self.explain(found, &mut error.0.0);
        error
    }

    fn explain(self, found: Terminal, details: &mut Details) {
        let takers = self.takers();
        let open = self.open_bracket().filter(|open| {
            let is_closer = |it: &crate::parser::tables::Bracket| {
                it.opens.is_some_and(|(closer, _)| closer == found.0)
            };
            let is_wrong_closer =
                found != open.closer && self.tables.brackets.iter().any(is_closer);
            found == Terminal::END || is_wrong_closer || takers.state(open.closer.0).is_some()
        });
        let wanted = self.summary(&takers, open.as_ref().map(|open| open.closer));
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
        details.expected = self.names(&takers);
        details.unclosed = open.map(|open| (open.name, open.span));
    }

    fn takers(self) -> Takers {
        let mut forest = Forest::new(self);
        let mut found = Vec::new();
        forest.takers(forest.real(), &mut found);
        let mut states = vec![None; self.tables.names.len()];
        for (terminal, taken) in found {
            states[usize::from(terminal.0)] = Some(forest.state(taken.stack()));
        }
        Takers(states)
    }

    fn names(self, takers: &Takers) -> Expected {
        let terminals = self.tables.terminals();
        Expected::new(
            self.tables,
            terminals.filter(|it| takers.state(it.0).is_some()),
        )
    }

    /// What to list: `closer` first, then the rules' names, then the tokens that those leave out.
    fn summary(self, takers: &Takers, closer: Option<Terminal>) -> Vec<&'static str> {
        let mut rest = Takers(takers.0.clone());
        let mut listed = Vec::new();
        if let Some(closer) = closer
            && rest.0[usize::from(closer.0)].take().is_some()
        {
            listed.push(self.tables.name(closer));
        }
        for label in self.tables.labels {
            let first = label.first.iter();
            let begins_here = |it| {
                rest.state(it)
                    .is_some_and(|state| label.states.contains(state.0))
            };
            if first.clone().all(|it| takers.state(it).is_some()) && first.clone().any(begins_here)
            {
                first.for_each(|terminal| rest.0[usize::from(terminal)] = None);
                listed.extend((!listed.contains(&label.text)).then_some(label.text));
            }
        }
        listed.extend(self.names(&rest));
        listed
    }

    fn open_bracket(self) -> Option<OpenBracket> {
        let mut closed = 0;
        for frame in self.frames.iter().rev().take(MAX_BRACKET_SEARCH) {
            match self.tables.bracket(frame.state).map(|it| it.opens) {
                None => {}
                Some(None) => closed += 1,
                Some(Some(_)) if closed > 0 => closed -= 1,
                Some(Some(_)) if frame.start == Frame::INSERTED => return None,
                Some(Some((closer, len))) => {
                    return Some(OpenBracket {
                        name: self
                            .tables
                            .name(Terminal(self.tables.symbol(frame.state).0)),
                        span: frame.start..frame.start.saturating_add(len),
                        closer: Terminal(closer),
                    });
                }
            }
        }
        None
    }
}

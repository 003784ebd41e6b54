//! Turning a stack and a refused token into a message.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::{Details, Expected, ParseError, ParseErrorKind};
use crate::lexer::Span;
use crate::parser::stack::Frame;
use crate::parser::tables::{Bracket, ParseTables, State, Terminal};

/// A message lists at most this many things.
const MAX_LISTED: usize = 8;
/// How far down the stack to look for an open bracket, so that many errors stay linear.
pub(in crate::parser) const MAX_BRACKET_SEARCH: usize = 1000;

/// For each terminal, whether it can come next and the state that then takes it.
#[derive(Clone)]
pub(in crate::parser) struct Takers {
    tables: &'static ParseTables,
    states: Vec<Option<State>>,
}

struct OpenBracket {
    name: &'static str,
    span: Span,
    closer: Terminal,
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
        let open = self.open_bracket(symbols).filter(|open| {
            let is_closer = |it: &Bracket| it.opens.is_some_and(|(closer, _)| closer == found.0);
            let is_wrong_closer =
                found != open.closer && self.tables.brackets.iter().any(is_closer);
            found == Terminal::END || is_wrong_closer || self.state(open.closer.0).is_some()
        });
        let wanted = self.summary(open.as_ref().map(|open| open.closer));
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
        details.unclosed = open.map(|open| (open.name, open.span));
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

    fn open_bracket(&self, symbols: &[(State, Frame)]) -> Option<OpenBracket> {
        let mut closed = 0;
        for &(state, frame) in symbols {
            match self.tables.bracket(state).map(|it| it.opens) {
                None => {}
                Some(None) => closed += 1,
                Some(Some(_)) if closed > 0 => closed -= 1,
                Some(Some(_)) if frame.is_inserted() => return None,
                Some(Some((closer, len))) => {
                    return Some(OpenBracket {
                        name: self
                            .tables
                            .name(Terminal(self.tables.automaton.symbol(state).0)),
                        span: frame.start()?..frame.start()?.saturating_add(len),
                        closer: Terminal(closer),
                    });
                }
            }
        }
        None
    }
}

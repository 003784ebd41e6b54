//! The table-driven parser.
//!
//! Each token takes two steps. [`Driver::probe`] works out what the token would do and changes
//! nothing, and [`Driver::commit`] then does it. So no action runs for a token that is refused,
//! and the stack that an error sees is exactly the one that the last token left.

use alloc::vec;
use alloc::vec::Vec;

use super::error::ParseError;
use super::forest::{Frame, Layout, Snapshot};
use super::sink::Sink;
use super::tables::{Action, ParseTables, Production, State, Terminal};
use super::tokens::{Item, Lexed, Tokens};
use crate::lexer::Span;

/// What a token would do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Verdict {
    Shift,
    Accept,
    Error,
    TooDeep,
}

#[derive(Debug)]
pub(super) struct Driver {
    pub tables: &'static ParseTables,
    frames: Vec<Frame>,
    max_depth: usize,
    /// The stack after the last probe is `frames[..height]` and then `pushed`.
    height: usize,
    pushed: Vec<Frame>,
    /// The probe's reductions. Those from `shift_at` on are forced, and come after the shift.
    reductions: Vec<Production>,
    shift_at: usize,
}

impl Driver {
    pub fn new(tables: &'static ParseTables, start: u16, max_depth: usize) -> Self {
        let first = Frame {
            state: State(start),
            depth: 1,
            start: 0,
        };
        Self {
            tables,
            frames: vec![first],
            max_depth,
            height: 1,
            pushed: Vec::new(),
            reductions: Vec::new(),
            shift_at: 0,
        }
    }

    pub fn snapshot(&self) -> Snapshot<'_> {
        Snapshot::new(self.tables, &self.frames, Layout::Full)
    }

    /// Whether `terminal` can continue the input.
    pub fn accepts(&mut self, terminal: Terminal) -> bool {
        self.probe(terminal, 0) != Verdict::Error
    }

    /// Works out what `terminal`, at offset `start`, would do.
    pub fn probe(&mut self, terminal: Terminal, start: usize) -> Verdict {
        self.height = self.frames.len();
        self.pushed.clear();
        self.reductions.clear();
        let mut top = self.top();
        let mut is_shifted = false;
        loop {
            let action = match (is_shifted, self.tables.forced(top.state)) {
                (_, Some(production)) => Action::Reduce(production),
                (true, None) => return Verdict::Shift,
                (false, None) => self.tables.action(top.state, terminal),
            };
            let state = match action {
                Action::Shift(state) => {
                    is_shifted = true;
                    self.shift_at = self.reductions.len();
                    state
                }
                Action::Reduce(production) => {
                    let shape = self.tables.production(production);
                    let length = shape.length();
                    self.height -= length.saturating_sub(self.pushed.len());
                    self.pushed
                        .truncate(self.pushed.len().saturating_sub(length));
                    self.reductions.push(production);
                    top = self.top();
                    self.tables.goto(|| top.state, shape)
                }
                Action::Accept => {
                    self.shift_at = self.reductions.len();
                    return Verdict::Accept;
                }
                Action::Error => return Verdict::Error,
            };
            // Counting only the states that direct code pushes gives both drivers one limit.
            let depth = top.depth + usize::from(self.tables.is_kept(state));
            if depth > self.max_depth {
                return Verdict::TooDeep;
            }
            top = Frame {
                state,
                depth,
                start,
            };
            self.pushed.push(top);
        }
    }

    #[inline]
    fn top(&self) -> Frame {
        *(self.pushed.last()).unwrap_or_else(|| &self.frames[self.height - 1])
    }

    /// Carries out a probe that gave `Shift` or `Accept`. `shift` tells `sink` of the token.
    #[inline]
    pub fn commit<S: Sink>(
        &mut self,
        sink: &mut S,
        shift: impl FnOnce(&mut S),
    ) -> Result<(), ParseError<S::Error>> {
        self.frames.truncate(self.height);
        self.frames.extend(self.pushed.iter().copied());
        let (before, after) = self.reductions.split_at(self.shift_at);
        before.iter().try_for_each(|&it| sink.reduce(it))?;
        shift(sink);
        after.iter().try_for_each(|&it| sink.reduce(it))
    }

    /// Takes one token, or the end of input, and says whether the parse is complete.
    #[inline]
    pub fn feed<S: Sink>(
        &mut self,
        sink: &mut S,
        terminal: Terminal,
        token: Option<S::Token>,
        span: Span,
    ) -> Result<bool, ParseError<S::Error>> {
        let verdict = self.probe(terminal, span.start);
        match verdict {
            Verdict::Error => return Err(self.snapshot().unexpected(terminal, span)),
            Verdict::TooDeep => return Err(self.too_deep(span)),
            Verdict::Shift | Verdict::Accept => {}
        }
        self.commit(sink, |sink| {
            if verdict == Verdict::Shift {
                sink.shift(terminal, token, span);
            }
        })?;
        Ok(verdict == Verdict::Accept)
    }

    pub fn too_deep<E>(&self, span: Span) -> ParseError<E> {
        ParseError::too_deep(self.max_depth, span)
    }

    /// The next token, lexed in context if the grammar asks for that.
    #[inline]
    pub fn next<T: Tokens>(&mut self, tokens: &mut T) -> Lexed<T::Token, T::Error> {
        match self.tables.is_contextual {
            true => tokens.next(Some(&mut |kind| self.accepts(kind.into()))),
            false => tokens.next(None),
        }
    }

    /// Feeds every token up to the end of input, and gives the span of that.
    pub fn feed_all<S: Sink>(
        &mut self,
        sink: &mut S,
        tokens: &mut impl Tokens<Token = S::Token, Error = S::Error>,
    ) -> Result<Span, ParseError<S::Error>> {
        loop {
            let Lexed { item, span } = self.next(tokens);
            match item {
                Item::Token(terminal, token) => self.feed(sink, terminal, Some(token), span)?,
                Item::Invalid(error) => return Err(self.snapshot().with_expected(error)),
                Item::End => return Ok(span),
            };
        }
    }

    /// Pops the stack down to `height`, and says how many symbols went.
    pub fn unwind(&mut self, height: usize) -> usize {
        self.frames.drain(height..).len()
    }
}

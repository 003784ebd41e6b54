//! The engine behind every way of parsing.
//!
//! It runs its inner loop, which is [`fast`] or the grammar's direct code, until that halts. Then it
//! takes careful steps: it works out what a token would do, and only then does it. Once no token is
//! held back it returns to the inner loop. What it cannot get past it hands to its caller as an
//! [`Obstacle`], with the stack as the last token left it, and it can be run again afterwards.

mod fast;
mod forks;
mod mistakes;
mod report;
mod sink;

use alloc::boxed::Box;

pub use self::fast::{Halt, Registers};
pub(super) use self::fast::{must_be_exact, run as run_tables};
use self::forks::Undecided;
pub(super) use self::sink::{Outcome, Recogniser, Sink};
use super::error::ParseError;
use super::input::{Lookahead, PlaceId, Token, TokenId, TokenSource, Unread};
use super::stack::{Frame, StateStack, Verdict};
use super::tables::{Action, Column, Grammar, Production, State, Terminal};
use crate::lexer::Span;

/// Everything about a parse but its source and its sink.
pub(super) struct Progress<S: TokenSource> {
    pub stack: StateStack,
    pub lookahead: Lookahead<S>,
    /// Made at the first fork.
    undecided: Option<Box<Undecided>>,
}

impl<S: TokenSource> Progress<S> {
    #[inline]
    pub fn new(grammar: impl Grammar, start: State, max_depth: usize) -> Self {
        Self::on(StateStack::new(
            &grammar.tables().automaton,
            start,
            max_depth,
        ))
    }

    /// Pops the stack to `height` states and forgets what was read, for a source that is at `offset`.
    pub fn go_back(&mut self, height: usize, offset: usize) {
        self.stack.unwind(height);
        self.stack.position.end = offset;
        (self.lookahead, self.undecided) = (Lookahead::new(), None);
    }

    #[inline]
    pub fn on(stack: StateStack) -> Self {
        Self {
            stack,
            lookahead: Lookahead::new(),
            undecided: None,
        }
    }
}

pub(super) struct Engine<'a, G, S: TokenSource, K> {
    pub grammar: G,
    pub source: &'a mut S,
    pub sink: &'a mut K,
    pub progress: &'a mut Progress<S>,
}

/// Why a step was not taken.
pub(super) enum Obstacle<E> {
    /// This token, or text that is no token, cannot come next. Nothing has changed.
    Refused(TokenId),
    /// The token is past a limit. Nothing has changed.
    Limit(ParseError<E>),
    /// The parse is over.
    Fatal(ParseError<E>),
}

impl<E> From<ParseError<E>> for Obstacle<E> {
    fn from(error: ParseError<E>) -> Self {
        Self::Fatal(error)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stepped {
    Shifted,
    Accepted,
}

pub(super) type Step<K> = Result<Stepped, Obstacle<<K as Sink>::Error>>;

impl<G: Grammar, S: TokenSource, K: Sink<Token = S::Token>> Engine<'_, G, S, K> {
    /// Parses until the input is accepted, or the source [pauses](TokenSource::pauses).
    #[inline]
    pub fn run(&mut self) -> Result<(), Obstacle<K::Error>> {
        loop {
            let (mut slot, mut halt) = (None, Halt::Paused(None));
            let Progress {
                stack, lookahead, ..
            } = &mut *self.progress;
            let mut position = stack.position;
            if lookahead.is_empty()
                && self.sink.is_intact()
                && stack.automaton.forced(position.state).is_none()
                && let Some(frames) = stack.room()
            {
                halt = (self.sink).run(
                    self.grammar,
                    (frames, &mut position),
                    self.source,
                    &mut slot,
                );
                stack.position = position;
            }
            if matches!(halt, Halt::Accepted) || self.resume(halt, slot)? == Stepped::Accepted {
                return Ok(());
            }
        }
    }

    /// Parses a prefix, for a sink that does not accept, and says whether it has no error.
    pub fn run_to_end(&mut self) -> bool {
        matches!(self.run(), Err(Obstacle::Refused(it)) if self.token(it).terminal == Some(Terminal::END))
    }

    /// Takes one step after the inner loop, or in its place.
    #[inline(never)]
    fn resume(&mut self, halt: Halt<S::Error, K::Error>, value: Option<S::Token>) -> Step<K> {
        let mut mistaken = None;
        let (read, failure) = match halt {
            Halt::Mistaken(production, terminal) => {
                mistaken = Some(production);
                (terminal.map(Ok), None)
            }
            Halt::Accepted => return Ok(Stepped::Accepted),
            Halt::Paused(terminal) => (terminal.map(Ok), None),
            Halt::Unread(Unread::Invalid(error)) => (Some(Err(error)), None),
            Halt::Unread(Unread::Deferred) => {
                self.sink.trivia(self.source.trivia());
                (None, None)
            }
            Halt::Failed(production, error, terminal) => {
                (terminal.map(Ok), Some((production, error)))
            }
        };
        if let Some(read) = read {
            // Without a value of its own, a token leaves an earlier one in the slot.
            let is_valued = |it: &Terminal| self.grammar.tables().valued.contains(it.0);
            let value = value.filter(|_| read.as_ref().is_ok_and(is_valued));
            (self.progress.lookahead).put_back::<G>(self.source, read, value);
        }
        if const { G::HAS_MISTAKES }
            && let Some(production) = mistaken
        {
            self.reduce(production, Column::Plain)?;
        }
        if let Some((production, error)) = failure {
            self.sink.failed(production, &self.progress.stack, error)?;
            self.progress.stack.reduce(production, Column::Plain);
        }
        if self.progress.lookahead.is_empty() {
            self.settle(self.source.span())?;
            if self.source.pauses() {
                return Ok(Stepped::Accepted);
            }
        }
        let stepped = self.step()?;
        self.catch_up();
        Ok(stepped)
    }

    /// Lets go of the tokens that were read ahead, if all have been taken.
    pub fn catch_up(&mut self) {
        if !self.is_undecided() {
            self.progress.lookahead.catch_up::<G>(self.source);
        }
    }

    /// Takes the next token.
    pub fn step(&mut self) -> Step<K> {
        self.step_before(usize::MAX)
    }

    /// As [`step`](Self::step), but several readings are followed only up to the offset `limit`.
    pub fn step_before(&mut self, limit: usize) -> Step<K> {
        if self.is_undecided() {
            return self.step_readings(limit);
        }
        let token = self.next_token();
        match self.probe(token) {
            Verdict::Undecided if const { G::FORKS } => {
                self.fork();
                self.step_readings(limit)
            }
            verdict => self.obey(verdict, token),
        }
    }

    /// Takes `token`, which is at the parser's place or was invented there.
    pub fn feed(&mut self, token: TokenId) -> Step<K> {
        if self.is_undecided() {
            return self.feed_readings(token);
        }
        match self.probe(token) {
            Verdict::Undecided if const { G::FORKS } => {
                self.fork();
                self.feed_readings(token)
            }
            verdict => self.obey(verdict, token),
        }
    }

    /// The token at the parser's place, lexed in context if the grammar asks for that.
    pub fn next_token(&mut self) -> TokenId {
        let Progress {
            stack,
            lookahead,
            undecided,
        } = &mut *self.progress;
        let accepts = &mut |terminal| match undecided {
            Some(undecided) if const { G::FORKS } && undecided.is_active => {
                undecided.readings.taker(stack, terminal).is_some()
            }
            _ => stack.probe(terminal) != Verdict::Refused,
        };
        lookahead.choose((self.grammar, self.source), lookahead.here, accepts)
    }

    /// The token at `place`, for a parser that takes what `accepts` says.
    pub fn token_at(
        &mut self,
        place: PlaceId,
        accepts: &mut dyn FnMut(Terminal) -> bool,
    ) -> TokenId {
        (self.progress.lookahead).choose((self.grammar, self.source), place, accepts)
    }

    pub fn token(&self, id: TokenId) -> &Token<S> {
        &self.progress.lookahead[id]
    }

    /// Leaves out `token`, which is at the parser's place.
    pub fn skip(&mut self, token: TokenId) {
        self.progress.lookahead.here = self.token(token).next;
        match self.is_undecided() {
            true => self.skip_in_readings(token),
            false => self.tell_skipped(token),
        }
    }

    fn tell_skipped(&mut self, id: TokenId) {
        let (token, trivia) = self.progress.lookahead.with_trivia(id);
        self.sink.trivia(trivia);
        self.sink.skip(token.terminal, token.span.clone());
    }

    fn probe(&mut self, token: TokenId) -> Verdict {
        let terminal = self
            .token(token)
            .terminal
            .filter(|&it| K::ACCEPTS || it != Terminal::END);
        terminal.map_or(Verdict::Refused, |it| self.progress.stack.probe(it))
    }

    fn obey(&mut self, verdict: Verdict, token: TokenId) -> Step<K> {
        let Token {
            terminal, ref span, ..
        } = *self.token(token);
        let (terminal, span) = match (verdict, terminal) {
            (Verdict::Taken, Some(terminal)) => (terminal, span.clone()),
            (Verdict::TooDeep, _) => return Err(Obstacle::Limit(self.too_deep(span.clone()))),
            _ => return Err(Obstacle::Refused(token)),
        };
        loop {
            let stack = &self.progress.stack;
            match stack.automaton.action(stack.position.state, terminal) {
                Action::Reduce(production) => self.reduce(production, Column::Next(terminal))?,
                Action::Shift(next) => {
                    self.progress.lookahead.here = self.token(token).next;
                    self.shift(token, next);
                    self.settle(span)?;
                    return Ok(Stepped::Shifted);
                }
                _ => return Ok(self.accept(token)),
            }
        }
    }

    fn accept(&mut self, end: TokenId) -> Stepped {
        self.sink.trivia(self.progress.lookahead.with_trivia(end).1);
        Stepped::Accepted
    }

    fn shift(&mut self, id: TokenId, next: State) {
        let Progress {
            stack, lookahead, ..
        } = &mut *self.progress;
        let (token, trivia) = lookahead.with_trivia(id);
        let (terminal, span) = (Terminal(stack.automaton.symbol(next).0), token.span.clone());
        let before = stack.position.state;
        if !K::RECOVERS || !token.is_inserted {
            stack.push(Frame::token(before, span.start), next);
            (stack.position.end, stack.position.shifted) = (span.end, stack.position.shifted + 1);
            return self.sink.shift(terminal, &mut token.value, span, trivia);
        }
        stack.push(Frame::inserted(before, span.start), next);
        match self.grammar.tables().error_terminal() == Some(terminal) {
            true => self.sink.shift_error(terminal, span.start),
            false => self.sink.insert(terminal, token.value.take(), span.start),
        }
    }

    #[inline(never)]
    fn reduce(&mut self, production: Production, column: Column) -> Outcome<K> {
        if const { G::HAS_MISTAKES } {
            self.report_mistakes(production)?;
        }
        let stack = &mut self.progress.stack;
        let outcome = match self.sink.is_intact() {
            true => self
                .sink
                .reduce(production, stack.automaton.shape(production)),
            false => self.sink.reduce_damaged(production, stack),
        };
        outcome.or_else(|error| self.sink.failed(production, stack, error))?;
        if let Some(chain) = stack.reduce(production, column) {
            self.sink.pass(chain);
        }
        Ok(())
    }

    /// Makes the reductions that need no token, after the one at `span`.
    fn settle(&mut self, span: Span) -> Outcome<K> {
        let automaton = self.progress.stack.automaton;
        while let Some(production) = automaton.forced(self.progress.stack.position.state) {
            self.reduce(production, Column::Plain)?;
            if self.progress.stack.is_too_deep() {
                return Err(self.too_deep(span));
            }
        }
        Ok(())
    }

    fn too_deep(&self, span: Span) -> ParseError<K::Error> {
        ParseError::too_deep(self.progress.stack.max_depth, span)
    }
}

//! The sinks that run the user's actions.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::Machine;
use crate::lexer::Span;
use crate::parser::engine::{Halt, Outcome, Sink, must_be_exact, run_tables};
use crate::parser::error::ParseError;
use crate::parser::input::{TokenSource, Trivia};
use crate::parser::recover::RecoveringSink;
use crate::parser::stack::{Frame, Position, StateStack};
use crate::parser::tables::{Grammar, Production, Shape, Terminal};

/// Runs actions. If it `RECOVERS`, it is inside a [`RecoveredValues`].
pub(in crate::parser) struct Values<M, Tok, E, C, const RECOVERS: bool = false> {
    pub machine: M,
    context: C,
    types: PhantomData<fn() -> (Tok, E)>,
}

impl<M: Machine<Tok, E, C>, Tok, E, C, const RECOVERS: bool> Values<M, Tok, E, C, RECOVERS> {
    #[inline]
    pub fn new(context: C) -> Self {
        Self {
            machine: M::new(),
            context,
            types: PhantomData,
        }
    }
}

impl<M: Machine<Tok, E, C>, Tok, E, C, const RECOVERS: bool> Sink
    for Values<M, Tok, E, C, RECOVERS>
{
    type Token = Tok;
    type Error = E;
    const RECOVERS: bool = RECOVERS;

    #[inline(always)]
    fn shift(&mut self, terminal: Terminal, slot: &mut Option<Tok>, span: Span, _: &[Trivia]) {
        self.machine.shift(terminal.0, slot, span);
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production, shape: Shape) -> Outcome<Self> {
        match shape.has_work() {
            true => self.machine.reduce(production.0, &mut self.context),
            false => Ok(()),
        }
    }

    #[inline(always)]
    fn run<G: Grammar, S: TokenSource<Token = Tok>>(
        &mut self,
        grammar: G,
        (frames, position): (&mut [Frame], &mut Position),
        source: &mut S,
        slot: &mut Option<Tok>,
    ) -> Halt<S::Error, E> {
        if const { !M::IS_DIRECT } {
            run_tables(grammar, self, frames, position, source, slot)
        } else if const { must_be_exact::<G, Self>() } {
            (self.machine).run::<S, true>(frames, position, source, slot, &mut self.context)
        } else {
            (self.machine).run::<S, false>(frames, position, source, slot, &mut self.context)
        }
    }
}

/// Runs actions on damaged input.
///
/// An action that fails leaves its symbol without a value. The parse goes on, and every other
/// action still runs unless it needs that symbol, so that all the errors are found in one go.
/// An action that fails on a value that a repair invented is not reported: the user did not write it.
pub(in crate::parser) struct RecoveredValues<M, Tok, E, C> {
    pub values: Values<M, Tok, E, C, true>,
    pub errors: Vec<ParseError<E>>,
    /// The places on the stack of the symbols that have no value, in increasing order.
    holes: Vec<usize>,
    /// The offsets of the invented values that are on the stack, or inside something that is.
    invented: Vec<usize>,
    /// What was discarded or skipped in this recovery.
    lost: Option<Span>,
    /// The place in `errors` of the one that this recovery began with.
    cause: usize,
}

impl<M: Machine<Tok, E, C>, Tok, E, C> RecoveredValues<M, Tok, E, C> {
    #[inline]
    pub fn new(context: C) -> Self {
        Self {
            values: Values::new(context),
            errors: Vec::new(),
            holes: Vec::new(),
            invented: Vec::new(),
            lost: None,
            cause: 0,
        }
    }

    fn lose(&mut self, span: Span) {
        let lost = self.lost.take().unwrap_or(span.clone());
        self.lost = Some(lost.start.min(span.start)..lost.end.max(span.end));
    }

    /// Drops the values of the symbols from `first` up.
    fn drop_symbols(&mut self, stack: &StateStack, first: usize) {
        for index in (first..stack.position.len).rev() {
            if self.holes.pop_if(|hole| *hole == index).is_none() {
                self.values.machine.discard(stack.symbol(index).0);
            }
        }
    }

    /// How many of the invented values are below `symbols`, which are the top of the stack.
    fn invented_below(&self, symbols: &[Frame]) -> usize {
        let Some((start, first)) = symbols.iter().find_map(|it| Some((it.start()?, it))) else {
            return self.invented.len();
        };
        // A real token that starts where something was inserted comes after that.
        (self.invented).partition_point(|&at| at < start || (at == start && !first.is_inserted()))
    }
}

impl<M: Machine<Tok, E, C>, Tok, E, C> Sink for RecoveredValues<M, Tok, E, C> {
    type Token = Tok;
    type Error = E;
    const RECOVERS: bool = true;

    fn shift(&mut self, terminal: Terminal, slot: &mut Option<Tok>, span: Span, _: &[Trivia]) {
        self.lost = None;
        self.values.shift(terminal, slot, span, &[]);
    }

    fn reduce(&mut self, production: Production, shape: Shape) -> Outcome<Self> {
        self.values.reduce(production, shape)
    }

    #[inline(always)]
    fn run<G: Grammar, S: TokenSource<Token = Tok>>(
        &mut self,
        grammar: G,
        stack: (&mut [Frame], &mut Position),
        source: &mut S,
        slot: &mut Option<Tok>,
    ) -> Halt<S::Error, E> {
        self.values.run(grammar, stack, source, slot)
    }

    fn is_intact(&self) -> bool {
        self.holes.is_empty()
    }

    fn reduce_damaged(&mut self, production: Production, stack: &StateStack) -> Outcome<Self> {
        let shape = stack.automaton.shape(production);
        let first = stack.position.len - shape.length();
        if self.holes.last().is_none_or(|&hole| hole < first) {
            return self.reduce(production, shape);
        }
        self.drop_symbols(stack, first);
        self.holes.push(first);
        Ok(())
    }

    fn failed(
        &mut self,
        production: Production,
        stack: &StateStack,
        error: ParseError<E>,
    ) -> Outcome<Self> {
        let first = stack.position.len - stack.automaton.shape(production).length();
        if self.invented_below(&stack.frames()[first..]) == self.invented.len() {
            self.errors.push(error);
        }
        self.holes.push(first);
        Ok(())
    }

    fn collected(&mut self) -> Option<&mut Vec<ParseError<E>>> {
        Some(&mut self.errors)
    }

    fn ambiguous(&mut self, error: ParseError<E>) -> Outcome<Self> {
        self.errors.push(error);
        Ok(())
    }

    fn insert(&mut self, terminal: Terminal, mut value: Option<Tok>, at: usize) {
        self.invented.extend(value.is_some().then_some(at));
        self.shift(terminal, &mut value, at..at, &[]);
    }

    fn skip(&mut self, _: Option<Terminal>, span: Span) {
        self.lose(span);
    }

    fn shift_error(&mut self, terminal: Terminal, at: usize) {
        let span = self.lost.take().unwrap_or(at..at);
        self.values
            .machine
            .catch(&self.errors[self.cause], span.clone());
        self.shift(terminal, &mut None, span, &[]);
    }
}

impl<M: Machine<Tok, E, C>, Tok, E, C> RecoveringSink for RecoveredValues<M, Tok, E, C> {
    fn discard(&mut self, stack: &StateStack, height: usize) {
        self.cause = self.errors.len().saturating_sub(1);
        let symbols = &stack.frames()[height - 1..];
        if let Some(start) = symbols.iter().find_map(|it| it.start()) {
            self.lose(start..stack.position.end.max(start));
        }
        self.invented.truncate(self.invented_below(symbols));
        self.drop_symbols(stack, height - 1);
    }

    fn errors(&mut self) -> &mut Vec<ParseError<E>> {
        &mut self.errors
    }
}

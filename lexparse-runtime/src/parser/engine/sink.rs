//! What a parse does with its shifts and reductions.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::fast::{self, Halt};
use crate::lexer::Span;
use crate::parser::error::ParseError;
use crate::parser::input::{TokenSource, Trivia};
use crate::parser::stack::{Frame, Position, StateStack};
use crate::parser::tables::{Chain, Grammar, Production, Shape, Terminal};

pub(in crate::parser) type Outcome<K> = Result<(), ParseError<<K as Sink>::Error>>;

pub(in crate::parser) trait Sink: Sized {
    type Token;
    type Error;

    /// Whether the parse may go on after an error, and so must not reduce for a refused token.
    const RECOVERS: bool;

    /// Whether the input is whole. If it is only a prefix, its end is refused before anything is
    /// reduced for it.
    const ACCEPTS: bool = true;

    /// Takes a token. If it has a value, that must be taken out of `slot`.
    fn shift(
        &mut self,
        terminal: Terminal,
        slot: &mut Option<Self::Token>,
        span: Span,
        trivia: &[Trivia],
    );

    /// If this fails, the symbols of `production` are gone and nothing takes their place.
    fn reduce(&mut self, production: Production, shape: Shape) -> Outcome<Self>;

    /// Hears of the reductions that the last goto skipped.
    #[inline(always)]
    fn pass(&mut self, _chain: Chain) {}

    /// Parses for as long as nothing unusual happens.
    #[inline(always)]
    fn run<G: Grammar, S: TokenSource<Token = Self::Token>>(
        &mut self,
        grammar: G,
        (frames, position): (&mut [Frame], &mut Position),
        source: &mut S,
        slot: &mut Option<Self::Token>,
    ) -> Halt<S::Error, Self::Error> {
        fast::run(grammar, self, frames, position, source, slot)
    }

    /// Whether [`run`](Self::run) and [`reduce`](Self::reduce) may be called.
    #[inline(always)]
    fn is_intact(&self) -> bool {
        true
    }

    /// Reduces while the sink is not intact. `stack` is as it was before.
    fn reduce_damaged(&mut self, production: Production, stack: &StateStack) -> Outcome<Self> {
        self.reduce(production, stack.automaton.shape(production))
    }

    /// Hears that a reduction on `stack` failed. The parse ends unless this takes the error.
    fn failed(
        &mut self,
        _: Production,
        _: &StateStack,
        error: ParseError<Self::Error>,
    ) -> Outcome<Self> {
        Err(error)
    }

    /// The errors so far, if the parse goes on after one.
    fn collected(&mut self) -> Option<&mut Vec<ParseError<Self::Error>>> {
        None
    }

    /// Hears that two readings tie. The parse goes on with the first if this takes the error.
    fn ambiguous(&mut self, error: ParseError<Self::Error>) -> Outcome<Self> {
        Err(error)
    }

    /// Hears of trivia that no token will bring along.
    fn trivia(&mut self, _trivia: &[Trivia]) {}

    /// Shifts a token that is not in the input.
    fn insert(&mut self, terminal: Terminal, mut value: Option<Self::Token>, at: usize) {
        self.shift(terminal, &mut value, at..at, &[]);
    }

    /// Leaves out a token, or text that is no token.
    fn skip(&mut self, _terminal: Option<Terminal>, _span: Span) {}

    /// Shifts `error`, which covers what was discarded and skipped since the last shift.
    fn shift_error(&mut self, terminal: Terminal, at: usize) {
        self.insert(terminal, None, at);
    }
}

/// The sink that builds nothing.
pub(in crate::parser) struct Recogniser<Tok>(pub PhantomData<Tok>);

impl<Tok> Sink for Recogniser<Tok> {
    type Token = Tok;
    type Error = ();
    const RECOVERS: bool = false;
    const ACCEPTS: bool = false;

    #[inline(always)]
    fn shift(&mut self, _: Terminal, slot: &mut Option<Tok>, _: Span, _: &[Trivia]) {
        *slot = None;
    }

    #[inline(always)]
    fn reduce(&mut self, _: Production, _: Shape) -> Outcome<Self> {
        Ok(())
    }

    fn ambiguous(&mut self, _: ParseError<()>) -> Outcome<Self> {
        Ok(())
    }
}

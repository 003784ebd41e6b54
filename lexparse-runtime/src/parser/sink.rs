//! What a table-driven parse does with its shifts and reductions.

use core::marker::PhantomData;

use super::error::ParseError;
use super::machine::Machine;
use super::tables::{Production, Terminal};
use crate::lexer::Span;

pub(super) trait Sink {
    type Token;
    type Error;
    fn shift(&mut self, terminal: Terminal, token: Option<Self::Token>, span: Span);
    fn reduce(&mut self, production: Production) -> Result<(), ParseError<Self::Error>>;
}

/// Runs the user's actions.
pub(super) struct Values<'a, M, Tok, E, C> {
    pub machine: &'a mut M,
    context: &'a mut C,
    types: PhantomData<(Tok, E)>,
}

impl<'a, M, Tok, E, C> Values<'a, M, Tok, E, C> {
    pub fn new(machine: &'a mut M, context: &'a mut C) -> Self {
        Self {
            machine,
            context,
            types: PhantomData,
        }
    }
}

impl<M: Machine<Tok, E, C>, Tok, E, C> Sink for Values<'_, M, Tok, E, C> {
    type Token = Tok;
    type Error = E;

    #[inline]
    fn shift(&mut self, terminal: Terminal, mut token: Option<Tok>, span: Span) {
        self.machine.shift(terminal.0, &mut token, span);
    }

    #[inline]
    fn reduce(&mut self, production: Production) -> Result<(), ParseError<E>> {
        self.machine.reduce(production.0, self.context)
    }
}

/// Only recognises.
pub(super) struct Nothing<Tok, E>(pub PhantomData<(Tok, E)>);

impl<Tok, E> Sink for Nothing<Tok, E> {
    type Token = Tok;
    type Error = E;

    fn shift(&mut self, _: Terminal, _: Option<Tok>, _: Span) {}

    fn reduce(&mut self, _: Production) -> Result<(), ParseError<E>> {
        Ok(())
    }
}

//! The sink that only tells of each move, which is how the command learns what a GLR parser chose.

use core::marker::PhantomData;

use super::engine::{Engine, Outcome, Progress, Sink};
use super::error::ParseError;
use super::input::{TokenSource, Trivia};
use super::tables::{Automaton, Chain, Grammar, Production, Shape, State, Terminal};
use crate::lexer::Span;

/// A step of a parse.
#[derive(Clone, Debug)]
pub enum Move {
    /// Takes a token.
    Shift(Terminal, Span),
    /// Reduces a production.
    Reduce(Production),
}

struct Listener<'a, Tok> {
    automaton: &'static Automaton,
    hear: &'a mut dyn FnMut(Move),
    tie: Option<ParseError<()>>,
    token: PhantomData<Tok>,
}

/// Tells of the moves up to the first syntax error, and gives the first error of any kind. Of
/// several readings that all end in that error, it tells of one.
pub fn list_moves<G: Grammar, S: TokenSource>(
    grammar: G,
    source: &mut S,
    start: State,
    hear: &mut dyn FnMut(Move),
) -> Option<ParseError<()>> {
    let (tie, token) = (None, PhantomData);
    let mut listener = Listener {
        automaton: &grammar.tables().automaton,
        hear,
        tie,
        token,
    };
    let mut engine = Engine {
        grammar,
        source,
        sink: &mut listener,
        progress: &mut Progress::new(grammar, start, usize::MAX),
    };
    let error = engine.run().err().map(|it| engine.report(it, |_| None));
    if error.is_some() {
        // If this fails too, there are only fewer moves to show.
        let _ = engine.settle_for(0);
    }
    listener.tie.or(error)
}

impl<Tok> Sink for Listener<'_, Tok> {
    type Token = Tok;
    type Error = ();
    const RECOVERS: bool = true;

    fn shift(&mut self, terminal: Terminal, slot: &mut Option<Tok>, span: Span, _: &[Trivia]) {
        *slot = None;
        (self.hear)(Move::Shift(terminal, span));
    }

    fn reduce(&mut self, production: Production, _: Shape) -> Outcome<Self> {
        (self.hear)(Move::Reduce(production));
        Ok(())
    }

    fn pass(&mut self, chain: Chain) {
        for at in 0..self.automaton.chain_length(chain) {
            (self.hear)(Move::Reduce(self.automaton.link(chain, at)));
        }
    }

    fn ambiguous(&mut self, error: ParseError<()>) -> Outcome<Self> {
        self.tie.get_or_insert(error);
        Ok(())
    }
}

//! What could come next, and the error for what came instead.

use alloc::vec::Vec;

use super::{Engine, Obstacle, Sink};
use crate::parser::error::{Expected, MAX_BRACKET_SEARCH, ParseError, Takers};
use crate::parser::glr::Readings;
use crate::parser::input::{TokenId, TokenSource};
use crate::parser::stack::{Frame, StateStack, TrialStacks};
use crate::parser::tables::{Grammar, ParseTables, State, Terminal};

use super::Progress;

impl<S: TokenSource> Progress<S> {
    /// The tokens that can come next.
    pub fn expected<G: Grammar>(&self, grammar: G) -> Expected {
        self.takers(grammar).expected()
    }

    fn takers<G: Grammar>(&self, grammar: G) -> Takers {
        if const { !G::FORKS } {
            return takers(grammar.tables(), &self.stack);
        }
        let mut readings = match &self.undecided {
            Some(undecided) if undecided.is_active => undecided.readings.fresh_copy(),
            _ => Readings::starting_at(self.lookahead.here),
        };
        Takers::new(grammar.tables(), |terminal| {
            readings.taker(&self.stack, terminal)
        })
    }

    /// The symbols near the top of the stack, downwards. Of several readings, this is the first.
    fn nearest_symbols<G: Grammar>(&self) -> Vec<(State, Frame)> {
        let (mut symbols, mut len) = (Vec::new(), self.stack.position.len);
        if const { G::FORKS }
            && let Some(undecided) = self.undecided.as_ref().filter(|it| it.is_active)
        {
            let readings = &undecided.readings;
            let path = readings.paths(1).remove(0);
            for (state, token) in readings.symbols(&path).rev().take(MAX_BRACKET_SEARCH) {
                let token = token
                    .map(|id| &self.lookahead[id])
                    .filter(|it| !it.is_inserted);
                let frame = token.map_or(Frame::inserted(state, 0), |it| {
                    Frame::token(state, it.span.start)
                });
                symbols.push((state, frame));
            }
            len -= path.popped;
        }
        symbols.extend(self.stack.downwards(len).take(MAX_BRACKET_SEARCH));
        symbols
    }
}

fn takers(tables: &'static ParseTables, stack: &StateStack) -> Takers {
    let mut stacks = TrialStacks::new(tables, stack);
    let mut takers = Takers::new(tables, |_| None);
    for (terminal, taken) in stacks.real_takers() {
        takers.set(terminal, stacks.state(taken.stack()));
    }
    takers
}

impl<G: Grammar, S: TokenSource, K: Sink<Token = S::Token>> Engine<'_, G, S, K> {
    /// The error for `obstacle`. `convert` makes the lexer's error the grammar's, if it can.
    #[cold]
    pub fn report(
        &mut self,
        obstacle: Obstacle<K::Error>,
        convert: fn(S::Error) -> Option<K::Error>,
    ) -> ParseError<K::Error> {
        match obstacle {
            Obstacle::Refused(token) => self.refusal(token, convert),
            Obstacle::Limit(error) | Obstacle::Fatal(error) => error,
        }
    }

    fn refusal(
        &mut self,
        token: TokenId,
        convert: fn(S::Error) -> Option<K::Error>,
    ) -> ParseError<K::Error> {
        let progress = &mut *self.progress;
        let takers = match &mut progress.undecided {
            // Unlike `takers`, this copies nothing, so that many errors stay linear.
            Some(undecided) if const { G::FORKS } && undecided.is_active => {
                let taker = |terminal| undecided.readings.taker(&progress.stack, terminal);
                Takers::new(self.grammar.tables(), taker)
            }
            _ => progress.takers(self.grammar),
        };
        if let Some(error) = progress.lookahead.take_error(token, convert) {
            return error.expecting(takers.expected());
        }
        let found = &progress.lookahead[token];
        let terminal = found.terminal.unwrap_or(Terminal::END);
        takers.unexpected(
            &progress.nearest_symbols::<G>(),
            terminal,
            found.span.clone(),
        )
    }
}

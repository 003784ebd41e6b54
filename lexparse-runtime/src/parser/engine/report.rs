//! What could come next, and the error for what came instead.

use alloc::vec::Vec;

use super::{Engine, Obstacle, Sink};
use crate::parser::error::{
    Expected, MAX_BRACKET_SEARCH, OpenBracket, ParseError, ParseErrorKind, Proofreader, Reading,
    Takers, open_brackets,
};
use crate::parser::glr::Readings;
use crate::parser::input::{TokenId, TokenSource};
use crate::parser::stack::{Frame, StateStack, TrialStacks};
use crate::parser::tables::{Grammar, ParseTables, State, Terminal};

use super::Progress;

/// How much text a parse that ends at an error reads for the bracket that was left open.
const MAX_BRACKET_REACH: usize = 4 << 20;

impl<S: TokenSource> Progress<S> {
    /// The tokens that can come next.
    pub fn expected<G: Grammar>(&self, grammar: G) -> Expected {
        self.takers(grammar).without_mistakes().expected()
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
            Obstacle::Refused(token) => self.refusal(token, convert, MAX_BRACKET_REACH).0,
            Obstacle::Limit(error) | Obstacle::Fatal(error) => error,
        }
    }

    /// The error for `token`, and the lexical mistake behind it if there is one. At most `reach`
    /// bytes are read to tell which bracket was left open.
    pub fn refusal(
        &mut self,
        token: TokenId,
        convert: fn(S::Error) -> Option<K::Error>,
        reach: usize,
    ) -> (ParseError<K::Error>, Option<Reading>) {
        let progress = &mut *self.progress;
        let takers = match &mut progress.undecided {
            // Unlike `takers`, this copies nothing, so that many errors stay linear.
            Some(undecided) if const { G::FORKS } && undecided.is_active => {
                let taker = |terminal| undecided.readings.taker(&progress.stack, terminal);
                Takers::new(self.grammar.tables(), taker).without_mistakes()
            }
            _ => progress.takers(self.grammar).without_mistakes(),
        };
        if let Some((error, reading)) = self.lexical_error(token, convert, &|it| takers.takes(it)) {
            return (error.expecting(takers.expected()), reading);
        }
        let found = &self.progress.lookahead[token];
        let found = (found.terminal.unwrap_or(Terminal::END), &found.span);
        let symbols = self.progress.nearest_symbols::<G>();
        let mut error = takers.unexpected(&symbols, found.0, found.1.clone());
        let text = self.source.text();
        let reading =
            text.and_then(|text| takers.consult(text, &symbols, found, reach, &mut error));
        (error, reading)
    }

    /// The error for `token`, if it is text that is no token and this is the first time of asking.
    pub fn lexical_error(
        &mut self,
        token: TokenId,
        convert: fn(S::Error) -> Option<K::Error>,
        takes: &dyn Fn(Terminal) -> bool,
    ) -> Option<(ParseError<K::Error>, Option<Reading>)> {
        let mut error = self.progress.lookahead.take_error(token, convert)?;
        if error.kind() == ParseErrorKind::Io {
            error.set_io(self.source.io_cause());
        }
        let (span, text) = (error.span(), self.source.text());
        // The error for an unclosed mode is at its opener, which did lex.
        let text = text.filter(|it| !error.is_incomplete() || span.end == it.bytes.len());
        let reader = text.and_then(|text| Proofreader::new(text, self.grammar.tables()));
        let reading = reader.map(|reader| {
            let reading = reader.read(&span, takes);
            error.reread(&reading, reader.text);
            reading
        });
        Some((error, reading))
    }

    /// The innermost bracket that is open.
    pub fn open_bracket(&self) -> Option<OpenBracket> {
        open_brackets(self.grammar.tables(), &self.progress.nearest_symbols::<G>()).next()
    }
}

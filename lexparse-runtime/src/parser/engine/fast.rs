//! The engine's inner loop, on the tables. Direct code does the same on the same [`Registers`].
//!
//! It handles valid input and nothing else. At an error, a fork, a contested token or a full stack
//! it halts, and leaves everything so that the engine can take one careful step and come back.

use super::sink::Sink;
use crate::lexer::Span;
use crate::parser::error::ParseError;
use crate::parser::input::{Steering, TokenSource, Unread};
use crate::parser::stack::{Frame, Position, takes};
use crate::parser::tables::{Action, Column, Grammar, Production, State, Terminal};

/// Why the inner loop stopped. A terminal is that of a token which was read and not shifted.
#[derive(Debug)]
pub enum Halt<LexerError, E> {
    /// The parse is complete.
    Accepted,
    /// The next step needs care.
    Paused(Option<Terminal>),
    /// The source gave no token.
    Unread(Unread<LexerError>),
    /// The next step is to reduce this production, which holds a `#[mistake]`.
    Mistaken(Production, Option<Terminal>),
    /// An action failed. The stack is as it was before the reduction.
    Failed(Production, ParseError<E>, Option<Terminal>),
}

/// The top of the stack, apart from it so that the optimiser can keep it in registers.
///
/// If `IS_EXACT`, nothing is reduced for a token until that is sure to be shifted. Otherwise actions
/// may run for a token that is then refused, which only a parse that ends there can allow.
#[derive(Debug)]
pub struct Registers<'a, G, const IS_EXACT: bool> {
    grammar: G,
    frames: &'a mut [Frame],
    len: usize,
    /// The current state.
    pub state: State,
    /// The length and the state when the last token was read.
    read_at: (usize, State),
    is_verified: bool,
    end: usize,
    shifted: usize,
}

impl<'a, G: Grammar, const IS_EXACT: bool> Registers<'a, G, IS_EXACT> {
    /// Starts from `position`, in a state that waits for a token.
    #[inline(always)]
    pub fn new(grammar: G, frames: &'a mut [Frame], position: &Position) -> Self {
        Self {
            grammar,
            frames,
            len: position.len,
            state: position.state,
            read_at: (position.len, position.state),
            is_verified: false,
            end: position.end,
            shifted: position.shifted,
        }
    }

    /// Stops for the reason `halt`.
    #[inline(always)]
    pub fn halt<L, E>(self, position: &mut Position, halt: Halt<L, E>) -> Halt<L, E> {
        (position.len, position.state) = (self.len, self.state);
        if IS_EXACT {
            (position.end, position.shifted) = (self.end, self.shifted);
        }
        halt
    }

    /// Goes back to where `terminal` was read.
    #[inline(always)]
    pub fn refuse<L, E>(&mut self, terminal: Terminal) -> Halt<L, E> {
        (self.len, self.state) = self.read_at;
        Halt::Paused(Some(terminal))
    }

    /// Reads a token.
    #[inline(always)]
    pub fn read<S: TokenSource>(
        &mut self,
        source: &mut S,
        slot: &mut Option<S::Token>,
    ) -> Result<Terminal, Unread<S::Error>> {
        (self.read_at, self.is_verified) = ((self.len, self.state), false);
        if !G::IS_CONTEXTUAL {
            return source.advance(slot, &());
        }
        let context = Context {
            grammar: self.grammar,
            frames: &self.frames[..self.len],
            state: self.state,
            is_verified: core::cell::Cell::new(false),
        };
        let read = source.advance(slot, &context);
        self.is_verified = context.is_verified.get();
        read
    }

    /// Whether to go on and reduce for `terminal`. An empty production overwrites a frame, which
    /// could not be undone, so that is always checked.
    #[inline(always)]
    pub fn verify(&mut self, terminal: Terminal, is_empty: bool) -> bool {
        if (IS_EXACT || is_empty) && !self.is_verified {
            self.is_verified = takes(self.grammar, &self.frames[..self.len], self.state, terminal);
            return self.is_verified;
        }
        true
    }

    /// Pushes a token, unless the stack is full. Only recovery asks where any but a bracket starts.
    #[inline(always)]
    #[must_use]
    pub fn shift(&mut self, span: Span, may_be_bracket: bool) -> bool {
        if !self.has_room() {
            return false;
        }
        let start = if IS_EXACT || may_be_bracket {
            span.start
        } else {
            0
        };
        self.frames[self.len] = Frame::token(self.state, start);
        self.len += 1;
        if IS_EXACT {
            (self.end, self.shifted) = (span.end, self.shifted + 1);
        }
        true
    }

    /// Whether one more symbol fits.
    #[inline(always)]
    pub fn has_room(&self) -> bool {
        self.len < self.frames.len()
    }

    /// Leaves one symbol in place of the top `length`. If that is 0, there must be room.
    #[inline(always)]
    pub fn reduce(&mut self, length: usize, may_start_later: bool) {
        let first = self.len - length;
        if length == 0 {
            self.frames[first] = Frame::empty(self.state);
        } else if IS_EXACT && may_start_later {
            Frame::join(&mut self.frames[first..self.len]);
        }
        self.len = first + 1;
    }

    /// The state in which the top symbol began.
    #[inline(always)]
    pub fn origin(&self) -> State {
        self.frames[self.len.wrapping_sub(1)].state()
    }
}

/// The stack, as contextual lexing sees it.
struct Context<'a, G> {
    grammar: G,
    frames: &'a [Frame],
    state: State,
    is_verified: core::cell::Cell<bool>,
}

impl<G: Grammar> Steering for Context<'_, G> {
    const IS_ACTIVE: bool = true;

    #[inline(always)]
    fn admits(&self, terminal: Terminal, may_change: bool) -> bool {
        let tables = self.grammar.tables();
        if !tables.is_contextual(terminal) {
            return true;
        }
        let is_taken = !may_change
            && (matches!(
                tables.automaton.action(self.state, terminal),
                Action::Shift(_)
            ) || takes(self.grammar, self.frames, self.state, terminal));
        self.is_verified.set(is_taken);
        is_taken
    }
}

/// Whether no action may run until the next token is sure to be shifted.
pub(in crate::parser) const fn must_be_exact<G: Grammar, K: Sink>() -> bool {
    K::RECOVERS || G::FORKS || G::IS_CONTEXTUAL || G::HAS_MISTAKES
}

#[inline(always)]
pub(in crate::parser) fn run<G: Grammar, K: Sink, S: TokenSource<Token = K::Token>>(
    grammar: G,
    sink: &mut K,
    frames: &mut [Frame],
    position: &mut Position,
    source: &mut S,
    slot: &mut Option<K::Token>,
) -> Halt<S::Error, K::Error> {
    if const { must_be_exact::<G, K>() } {
        run_tables::<G, K, S, true>(grammar, sink, frames, position, source, slot)
    } else {
        run_tables::<G, K, S, false>(grammar, sink, frames, position, source, slot)
    }
}

#[inline(always)]
fn is_mistake<G: Grammar>(grammar: G, production: Production) -> bool {
    let mistakes = &grammar.tables().mistakes;
    G::HAS_MISTAKES && !mistakes.alternatives.is_empty() && !mistakes.of(production).is_empty()
}

#[inline(never)]
fn run_tables<G: Grammar, K: Sink, S: TokenSource<Token = K::Token>, const IS_EXACT: bool>(
    grammar: G,
    sink: &mut K,
    frames: &mut [Frame],
    position: &mut Position,
    source: &mut S,
    slot: &mut Option<K::Token>,
) -> Halt<S::Error, K::Error> {
    let automaton = &grammar.tables().automaton;
    let mut top = Registers::<G, IS_EXACT>::new(grammar, frames, position);
    // As a local, the token need not pass through memory on its way to its stack.
    let mut token = None;
    let mut row = automaton.row(top.state);
    let halt = 'parse: loop {
        let terminal = match top.read(source, &mut token) {
            Ok(Terminal::END) if !K::ACCEPTS => break Halt::Paused(Some(Terminal::END)),
            Ok(terminal) => terminal,
            Err(unread) => break Halt::Unread(unread),
        };
        let mut cell = automaton.cell(row, terminal);
        let next = loop {
            if let Some(next) = automaton.shift(cell) {
                break next;
            }
            let production = match automaton.other(row, cell) {
                Action::Reduce(production) => production,
                Action::Accept => {
                    sink.trivia(source.trivia());
                    break 'parse Halt::Accepted;
                }
                _ => break 'parse top.refuse(terminal),
            };
            let shape = automaton.shape(production);
            let origin = match shape.length() {
                0 if !top.verify(terminal, true) => break 'parse top.refuse(terminal),
                0 if !top.has_room() => break 'parse Halt::Paused(Some(terminal)),
                0 => top.state,
                length => top.frames[top.len - length].state(),
            };
            let (next, chain) = automaton.goto(origin, shape, Column::Next(terminal));
            row = automaton.row(next);
            cell = automaton.cell(row, terminal);
            // The next lookup is needed anyway, and it usually settles that the token is taken.
            if IS_EXACT && automaton.shift(cell).is_none() && !top.is_verified {
                let below = &top.frames[..top.len + 1 - shape.length()];
                top.is_verified = takes(grammar, below, next, terminal);
                if !top.is_verified {
                    break 'parse top.refuse(terminal);
                }
            }
            if is_mistake(grammar, production) {
                break 'parse Halt::Mistaken(production, Some(terminal));
            }
            if let Err(error) = sink.reduce(production, shape) {
                break 'parse Halt::Failed(production, error, Some(terminal));
            }
            if let Some(chain) = chain {
                sink.pass(chain);
            }
            top.reduce(shape.length(), shape.may_start_later());
            top.state = next;
        };
        let span = source.span();
        if !top.shift(span.clone(), true) {
            break Halt::Paused(Some(terminal));
        }
        sink.shift(terminal, &mut token, span, source.trivia());
        (top.state, row) = (next, automaton.row(next));
        while let Some(production) = automaton.forced_in(row) {
            let shape = automaton.shape(production);
            if shape.length() == 0 && !top.has_room() {
                break 'parse Halt::Paused(None);
            }
            if is_mistake(grammar, production) {
                break 'parse Halt::Mistaken(production, None);
            }
            if let Err(error) = sink.reduce(production, shape) {
                break 'parse Halt::Failed(production, error, None);
            }
            top.reduce(shape.length(), shape.may_start_later());
            let chain;
            (top.state, chain) = automaton.goto(top.origin(), shape, Column::Unread);
            row = automaton.row(top.state);
            if let Some(chain) = chain {
                sink.pass(chain);
            }
        }
    };
    *slot = token;
    top.halt(position, halt)
}

//! Running actions on damaged input.
//!
//! An action that fails leaves its symbol without a value. The parse goes on, and every other
//! action still runs unless it needs that symbol, so that all the errors are found in one go.
//! An action that fails on a value that a repair invented is not reported: the user did not write it.

use alloc::vec::Vec;

use super::{Mender, Recoverer, Window};
use crate::lexer::{Lexer, Span};
use crate::parser::driver::Driver;
use crate::parser::error::ParseError;
use crate::parser::machine::Machine;
use crate::parser::sink::{Sink, Values};
use crate::parser::tables::{Production, Symbol, Terminal};
use crate::parser::tokens::Text;

/// Parses with recovery. Says whether `machine` holds the value, and gives the errors.
pub(in crate::parser) fn values<'s, M: Machine<Tok, E, C>, Tok: Lexer<'s>, E, C>(
    driver: Driver,
    text: Text<'_, 's, Tok, E>,
    machine: &mut M,
    context: &mut C,
) -> (bool, Vec<ParseError<E>>) {
    let mut window = Window::new(text, driver.tables.is_contextual);
    let mut sink = Salvage {
        values: Values::new(machine, context),
        slots: Vec::new(),
        lost: None,
        end: 0,
        errors: Vec::new(),
    };
    let is_accepted = Recoverer::run(driver, &mut window, &mut sink, M::placeholder);
    let has_value = is_accepted && sink.slots.iter().all(|slot| slot.saved.is_some());
    (has_value, sink.errors)
}

struct Slot {
    /// The symbol, unless the machine has nothing for it.
    saved: Option<Symbol>,
    /// Where its first token starts.
    start: Option<usize>,
    has_invented_value: bool,
}

struct Salvage<'a, M, Tok, E, C> {
    values: Values<'a, M, Tok, E, C>,
    slots: Vec<Slot>,
    /// What was discarded or skipped since the last shift.
    lost: Option<Span>,
    end: usize,
    errors: Vec<ParseError<E>>,
}

impl<M: Machine<Tok, E, C>, Tok, E, C> Salvage<'_, M, Tok, E, C> {
    fn lose(&mut self, span: Span) {
        let lost = self.lost.take().unwrap_or(span.clone());
        self.lost = Some(lost.start.min(span.start)..lost.end.max(span.end));
    }
}

impl<M: Machine<Tok, E, C>, Tok, E, C> Sink for Salvage<'_, M, Tok, E, C> {
    type Token = Tok;
    type Error = E;

    #[inline]
    fn shift(&mut self, terminal: Terminal, token: Option<Tok>, span: Span) {
        self.slots.push(Slot {
            saved: Some(Symbol(terminal.0)),
            start: Some(span.start),
            has_invented_value: false,
        });
        (self.lost, self.end) = (None, span.end);
        self.values.shift(terminal, token, span);
    }

    fn reduce(&mut self, production: Production) -> Result<(), ParseError<E>> {
        let first = self.slots.len() - M::tables().production(production).length();
        let children = &self.slots[first..];
        let start = children.iter().find_map(|slot| slot.start);
        let has_invented_value = children.iter().any(|slot| slot.has_invented_value);
        let mut saved = None;
        if children.iter().all(|slot| slot.saved.is_some()) {
            match self.values.reduce(production) {
                Ok(()) => saved = Some(M::tables().rule_symbol(production)),
                Err(_) if has_invented_value => {}
                Err(error) => self.errors.push(error),
            }
        } else {
            let symbols = children.iter().rev().filter_map(|slot| slot.saved);
            symbols.for_each(|symbol| self.values.machine.discard(symbol.0));
        }
        self.slots.truncate(first);
        self.slots.push(Slot {
            saved,
            start,
            has_invented_value,
        });
        Ok(())
    }
}

impl<M: Machine<Tok, E, C>, Tok, E, C> Mender for Salvage<'_, M, Tok, E, C> {
    fn discard(&mut self) {
        let Some(slot) = self.slots.pop() else { return };
        (slot.saved).inspect(|symbol| self.values.machine.discard(symbol.0));
        slot.start.inspect(|&start| self.lose(start..self.end));
    }

    fn skip(&mut self, _: Option<Terminal>, span: Span) {
        self.lose(span);
    }

    fn insert(&mut self, terminal: Terminal, token: Option<Tok>, at: usize) {
        let is_invented = token.is_some();
        self.shift(terminal, token, at..at);
        if let Some(slot) = self.slots.last_mut() {
            slot.has_invented_value = is_invented;
        }
    }

    fn shift_error(&mut self, terminal: Terminal, at: usize) {
        let span = self.lost.take().unwrap_or(at..at);
        self.shift(terminal, None, span);
    }

    fn errors(&mut self) -> &mut Vec<ParseError<E>> {
        &mut self.errors
    }
}

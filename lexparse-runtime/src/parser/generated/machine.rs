//! The traits that a generated parser implements.
//!
//! The token, error and context types are parameters of these traits rather than associated
//! types. That lets a `pub` parser use private ones.

use super::Extent;
use crate::lexer::Span;
use crate::lexer::private::{Derived, Description};
use crate::parser::engine::Halt;
use crate::parser::error::{ParseError, ParseErrorKind};
use crate::parser::input::TokenSource;
use crate::parser::stack::{Frame, Position};
use crate::parser::tables::{Grammar, ParseTables, Terminal};
use crate::parser::tree::Kinds;

/// The value stacks of a grammar, and the actions on them.
pub trait Machine<Tok, E, C>: Sized {
    /// Leads to the tables.
    type Grammar: Grammar + Default;
    /// Whether [`run`](Self::run) is there, and is to be used in place of the tables.
    const IS_DIRECT: bool = false;

    /// The names of a tree's nodes.
    fn kinds() -> &'static Kinds;
    /// Empty stacks.
    fn new() -> Self;
    /// Saves what actions need of a token. Only one with a value is taken out of `token`.
    fn shift(&mut self, terminal: u16, token: &mut Option<Tok>, span: Span);
    /// Runs an action. If that fails, its symbols are gone and nothing takes their place.
    fn reduce(&mut self, production: u16, context: &mut C) -> Result<(), ParseError<E>>;
    /// Drops what was saved for the symbol on top.
    fn discard(&mut self, symbol: u16);
    /// A token with a default value, for a repair to insert.
    fn placeholder(terminal: Terminal) -> Option<Tok>;
    /// Hears that an `error` symbol at `span` is about to be shifted for `error`.
    fn catch(&mut self, _error: &ParseError<E>, _span: Span) {}

    /// The engine's inner loop, as direct code.
    fn run<S: TokenSource<Token = Tok>, const IS_EXACT: bool>(
        &mut self,
        _frames: &mut [Frame],
        _position: &mut Position,
        _source: &mut S,
        _slot: &mut Option<Tok>,
        _context: &mut C,
    ) -> Halt<S::Error, E> {
        Halt::Paused(None)
    }
}

/// A [`Machine`] that takes errors of type `L` from a lexer.
#[diagnostic::on_unimplemented(
    message = "this parser does not take errors of type `{L}` from a lexer",
    note = "use the error type of the token enum, or the `type Error` of a mapped one"
)]
pub trait LexerErrors<L, E> {
    /// The error in words.
    fn describe(error: &L) -> Description;
    /// The error as the grammar's, if it converts.
    fn convert(error: L) -> Option<E>;
}

/// An entry point of a [`Machine`].
pub trait EntryPoint<T, const ENTRY: usize> {
    /// Its first state.
    const START: u16;
    /// Its value, once the input is accepted.
    fn finish(&mut self) -> T;
}

/// Leads from a parser's type to its [`Machine`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not parse tokens of type `{Tok}`",
    note = "use the type in its `tokens` declaration"
)]
pub trait HasMachine<Tok, E, C> {
    /// What the machine holds of a token: that itself, or its value if `Tok` is mapped.
    type Token;
    /// The machine.
    type Machine: Machine<Self::Token, E, C>;
    /// The terminal of `token`. If that has a value, it is left in `slot`.
    fn classify(token: Tok, slot: &mut Option<Self::Token>) -> Terminal;
}

/// [`HasMachine::classify`] for a derived enum.
#[inline(always)]
pub fn classify<'s, Tok: Derived<'s>>(token: Tok, slot: &mut Option<Tok>) -> Terminal {
    let terminal = Tok::kind(&token).into();
    // The last token is still there if it had no value, and then it has nothing to drop.
    core::mem::forget(slot.replace(token));
    terminal
}

/// The error that an action returned, in the alternative at `extent`.
#[cold]
pub fn action_failed<E>(description: Description, error: E, extent: Extent) -> ParseError<E> {
    ParseError::new(ParseErrorKind::Action, extent.range(), description.message)
        .caused_by(Some(error))
}

/// The machine of a grammar that has compile errors, so that its uses add none of their own.
#[derive(Clone, Copy, Debug, Default)]
pub struct Broken;

/// The body of everything that [`Broken`] does.
pub fn broken() -> ! {
    unreachable!("a grammar with errors does not compile")
}

impl Grammar for Broken {
    const FORKS: bool = false;
    const IS_CONTEXTUAL: bool = false;

    fn tables(self) -> &'static ParseTables {
        broken()
    }
}

impl<Tok, E, C> Machine<Tok, E, C> for Broken {
    type Grammar = Self;

    fn kinds() -> &'static Kinds {
        broken()
    }
    fn new() -> Self {
        broken()
    }
    fn shift(&mut self, _: u16, _: &mut Option<Tok>, _: Span) {}
    fn reduce(&mut self, _: u16, _: &mut C) -> Result<(), ParseError<E>> {
        broken()
    }
    fn discard(&mut self, _: u16) {}
    fn placeholder(_: Terminal) -> Option<Tok> {
        broken()
    }
}

impl<L, E> LexerErrors<L, E> for Broken {
    fn describe(_: &L) -> Description {
        broken()
    }
    fn convert(_: L) -> Option<E> {
        broken()
    }
}

impl<T, const ENTRY: usize> EntryPoint<T, ENTRY> for Broken {
    const START: u16 = 0;
    fn finish(&mut self) -> T {
        broken()
    }
}

//! The traits that a generated parser implements, and the helpers that its code calls.
//!
//! The token, error and context types are parameters of these traits rather than associated
//! types. That lets a `pub` parser use private ones.

use core::marker::PhantomData;

use super::error::ParseError;
use super::tables::ParseTables;
use super::tree::Kinds;
use crate::lexer::{Lexer, Scanner, Span};

/// The value stacks of a grammar, and the actions on them.
pub trait Machine<Tok, E, C>: Sized {
    /// The tables.
    fn tables() -> &'static ParseTables;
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
    fn placeholder(terminal: u16) -> Option<Tok>;
}

/// The part of a [`Machine`] that depends on the lexer.
pub trait Scans<'s, Tok: Lexer<'s>, E, C>: Machine<Tok, E, C> {
    /// The lexer's error as the grammar's, if `From` converts it.
    fn convert(error: Tok::Error) -> Option<E>;

    /// Parses to the end or to the first error. Direct code overrides this.
    #[inline]
    fn run(
        &mut self,
        start: u16,
        scanner: &mut Scanner<'s, Tok>,
        context: &mut C,
        max_depth: usize,
    ) -> Result<(), ParseError<E>> {
        super::jobs::run_tables(self, start, scanner, context, max_depth)
    }
}

/// An entry point of a [`Machine`].
pub trait Yields<T, const ENTRY: usize> {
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
pub trait Reads<Tok, E, C> {
    /// The machine.
    type Machine: Machine<Tok, E, C>;
}

/// The machine of a grammar that has compile errors, so that its uses add none of their own.
#[derive(Debug)]
pub struct Broken;

/// The body of everything that [`Broken`] does.
pub fn broken() -> ! {
    unreachable!("a grammar with errors does not compile")
}

impl<Tok, E, C> Machine<Tok, E, C> for Broken {
    fn tables() -> &'static ParseTables {
        broken()
    }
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
    fn placeholder(_: u16) -> Option<Tok> {
        broken()
    }
}

impl<'s, Tok: Lexer<'s>, E, C> Scans<'s, Tok, E, C> for Broken {
    fn convert(_: Tok::Error) -> Option<E> {
        broken()
    }
}

impl<T, const ENTRY: usize> Yields<T, ENTRY> for Broken {
    const START: u16 = 0;
    fn finish(&mut self) -> T {
        broken()
    }
}

/// `(&Convert::<A, B>(..)).convert(a)` uses `From` if it is there: method lookup tries the
/// receiver as it is before it adds a reference.
#[derive(Debug)]
pub struct Convert<A, B>(pub PhantomData<(A, B)>);

/// See [`Convert`].
pub trait ViaFrom<A, B> {
    /// The converted value.
    fn __convert(&self, value: A) -> Option<B>;
}

impl<A, B: From<A>> ViaFrom<A, B> for Convert<A, B> {
    fn __convert(&self, value: A) -> Option<B> {
        Some(value.into())
    }
}

/// See [`Convert`].
pub trait WithoutFrom<A, B> {
    /// Nothing.
    fn __convert(&self, _: A) -> Option<B> {
        None
    }
}

impl<A, B> WithoutFrom<A, B> for &Convert<A, B> {}

/// As [`Convert`], for `Default`.
#[derive(Debug)]
pub struct Placeholder<T>(pub PhantomData<T>);

/// See [`Placeholder`].
pub trait ViaDefault<T> {
    /// The default value.
    fn __make(&self) -> Option<T>;
}

impl<T: Default> ViaDefault<T> for Placeholder<T> {
    fn __make(&self) -> Option<T> {
        Some(T::default())
    }
}

/// See [`Placeholder`].
pub trait WithoutDefault<T> {
    /// Nothing.
    fn __make(&self) -> Option<T> {
        None
    }
}

impl<T> WithoutDefault<T> for &Placeholder<T> {}

//! Opening a document.

use core::marker::PhantomData;

use super::Parser;
use super::calls::{CallWithTokens, Dispatch, MethodCall};
use crate::lexer::private::AnyText;
use crate::lexer::{Lexer, Source};
use crate::parser::document::{Document, Reparser};
use crate::parser::generated::{EntryPoint, HasMachine, LexerErrors, Machine};
use crate::parser::input::WithTrivia;
use crate::parser::tables::{Grammar, State, Terminal};
use crate::parser::tree::Nodes;

impl<G, T, E, C, const ENTRY: usize> Parser<G, T, E, C, ENTRY> {
    /// Parses `text` into a [`Document`], which owns it and follows edits to it. No action runs.
    ///
    /// `text` is a `String` or a `&str`, or for a lexer of bytes anything that makes a `Vec<u8>`.
    pub fn document<S: Source + ?Sized, I>(self, text: I) -> Document<S, E>
    where
        G: Dispatch<Open<Self, I, S>>,
    {
        G::run(Open(self, text, PhantomData))
    }
}

pub struct Open<P, I, S: ?Sized>(P, I, PhantomData<S>);

impl<G, T, E, C, const N: usize, I, S: Source + ?Sized> MethodCall
    for Open<Parser<G, T, E, C, N>, I, S>
{
    type Output = Document<S, E>;
}

impl<'s, G, T, E, C, const N: usize, I, S, Tok, M, LexerError> CallWithTokens<Tok>
    for Open<Parser<G, T, E, C, N>, I, S>
where
    S: Source + ?Sized + 'static,
    I: Into<S::Buffer>,
    Tok: Lexer<'s, Source = S, Error = LexerError>,
    Tok: for<'t> AnyText<'t, Token: Lexer<'t, Source = S, Error = LexerError, Extras: Default>>,
    G: HasMachine<Tok, E, C, Machine = M>,
    M: Machine<Tok, E, C> + LexerErrors<LexerError, E> + EntryPoint<T, N>,
{
    fn run(self) -> Document<S, E> {
        let Self(parser, text, _) = self;
        let tables = M::Grammar::default().tables();
        let nodes = Nodes::new(tables, M::kinds(), WithTrivia::<Tok>::name);
        let start = (N as u16, State(M::START));
        Document::new::<Parts<'s, M, Tok, C>>(text.into(), nodes, start, parser.max_depth)
    }
}

struct Parts<'s, M, Tok, C>(PhantomData<(&'s (), M, Tok, C)>);

impl<'s, M, Tok, C, S: ?Sized, E, LexerError> Reparser<S, E> for Parts<'s, M, Tok, C>
where
    Tok: Lexer<'s, Error = LexerError>,
    Tok: for<'t> AnyText<'t, Token: Lexer<'t, Source = S, Error = LexerError, Extras: Default>>,
    M: Machine<Tok, E, C> + LexerErrors<LexerError, E>,
{
    type Grammar = M::Grammar;
    type LexerError = LexerError;
    type Tokens = Tok;

    fn convert(error: LexerError) -> Option<E> {
        M::convert(error)
    }

    fn placeholder(terminal: Terminal) -> Option<()> {
        M::placeholder(terminal).map(drop)
    }
}

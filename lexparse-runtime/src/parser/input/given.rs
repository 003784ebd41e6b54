//! Tokens that the caller lexed.

use core::convert::Infallible;
use core::marker::PhantomData;

use super::{Accepts, Fault, TokenSource};
use crate::lexer::{Lexer, Span};
use crate::parser::tables::Terminal;

/// The items of an iterator. Their input ends where the last one does.
pub(in crate::parser) struct Given<'s, I> {
    tokens: core::iter::Fuse<I>,
    span: Span,
    source: PhantomData<&'s ()>,
}

impl<I: Iterator> Given<'_, I> {
    pub fn new(tokens: I) -> Self {
        Self {
            tokens: tokens.fuse(),
            span: 0..0,
            source: PhantomData,
        }
    }
}

impl<'s, I, Tok: Lexer<'s>> TokenSource for Given<'s, I>
where
    I: Iterator<Item = (Result<Tok, Tok::Error>, Span)>,
{
    type Token = Tok;
    type Error = Tok::Error;
    type Mark = ();

    #[inline(always)]
    fn read(&mut self, slot: &mut Option<Tok>, _: Accepts) -> Result<Terminal, Tok::Error> {
        let Some((token, span)) = self.tokens.next() else {
            self.span.start = self.span.end;
            return Ok(Terminal::END);
        };
        self.span = span;
        let token = token?;
        let terminal = token.__kind().into();
        // The last token is still there if it had no value, and then it has nothing to drop.
        core::mem::forget(slot.replace(token));
        Ok(terminal)
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.span.clone()
    }

    fn describe(&self, error: &Tok::Error) -> Fault {
        Fault::lexical(Tok::__describe(error), false)
    }
}

/// The source of a push parser, whose caller puts each token straight into the lookahead.
pub(in crate::parser) struct Fed<Tok>(pub PhantomData<fn() -> Tok>);

impl<Tok> TokenSource for Fed<Tok> {
    type Token = Tok;
    type Error = Infallible;
    type Mark = ();

    fn read(&mut self, _: &mut Option<Tok>, _: Accepts) -> Result<Terminal, Infallible> {
        Ok(Terminal::END)
    }

    fn span(&self) -> Span {
        0..0
    }

    fn describe(&self, error: &Infallible) -> Fault {
        match *error {}
    }
}

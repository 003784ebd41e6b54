//! Tokens that the caller lexed.

use core::convert::Infallible;
use core::marker::PhantomData;

use super::{Accepts, Fault, TokenSource};
use crate::lexer::private::Description;
use crate::lexer::{Source, Span};
use crate::parser::error::SourceText;
use crate::parser::tables::Terminal;

/// How a grammar sees tokens of type `Tok` and errors of type `L`.
pub trait Classifier<Tok, L> {
    /// What it keeps of a token.
    type Token;
    /// The terminal of `token`. If that has a value, it is left in `slot`.
    fn classify(token: Tok, slot: &mut Option<Self::Token>) -> Terminal;
    /// The error in words.
    fn describe(error: &L) -> Description;
}

/// The items of an iterator, as `K` classifies them.
pub(in crate::parser) struct Given<'s, I, K, S: ?Sized> {
    tokens: core::iter::Fuse<I>,
    span: Span,
    /// What the spans are in. Without it, the input ends where the last token does.
    text: Option<&'s S>,
    classifier: PhantomData<K>,
}

impl<'s, I: Iterator, K, S: ?Sized> Given<'s, I, K, S> {
    pub fn new(tokens: I, text: Option<&'s S>) -> Self {
        Self {
            tokens: tokens.fuse(),
            span: 0..0,
            text,
            classifier: PhantomData,
        }
    }
}

impl<I, K: Classifier<Tok, L>, S: Source + ?Sized, Tok, L> TokenSource for Given<'_, I, K, S>
where
    I: Iterator<Item = (Result<Tok, L>, Span)>,
{
    type Token = K::Token;
    type Error = L;
    type Mark = ();

    #[inline(always)]
    fn read(&mut self, slot: &mut Option<K::Token>, _: Accepts) -> Result<Terminal, L> {
        let Some((token, span)) = self.tokens.next() else {
            let end = self.text.map_or(self.span.end, |it| it.as_bytes().len());
            self.span = end..end;
            return Ok(Terminal::END);
        };
        self.span = span;
        Ok(K::classify(token?, slot))
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.span.clone()
    }

    fn describe(&self, error: &L) -> Fault {
        Fault::lexical(K::describe(error), false)
    }

    fn text(&self) -> Option<SourceText<'_>> {
        let (bytes, lexicon) = (self.text?.as_bytes(), None);
        Some(SourceText { bytes, lexicon })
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

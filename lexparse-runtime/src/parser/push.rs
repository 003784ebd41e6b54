//! A parser that its caller drives.

use core::fmt;

use super::driver::Driver;
use super::error::{Expected, ParseError, ParseErrorKind};
use super::machine::{Machine, Reads};
use super::sink::Values;
use super::tables::Terminal;
use crate::lexer::{LexError, Lexer, Span};

/// A parser that is fed one token at a time, from [`Parser::push`](crate::Parser::push).
///
/// An action runs as soon as the tokens so far settle that it must.
///
/// ```
#[doc = include_str!("calc.doctest")]
/// let mut parser = Calc::expr().push();
/// parser.feed(Token::Int(2), 0..1)?;
/// parser.feed(Token::Plus, 1..2)?;
/// assert!(parser.feed(Token::Star, 2..3).is_err());
/// assert!(parser.expected().contains("Int"));
/// parser.feed(Token::Int(3), 3..4)?;
/// assert_eq!(parser.finish()?, 5);
/// # Ok::<(), lexparse::ParseError>(())
/// ```
pub struct PushParser<G: Reads<Tok, E, C>, Tok, T, E = LexError, C = ()> {
    driver: Driver,
    machine: G::Machine,
    context: C,
    finish: fn(&mut G::Machine) -> T,
    end: usize,
    /// Where an action failed or panicked, which took values off the stack for good.
    stopped_at: Option<Span>,
}

impl<G: Reads<Tok, E, C>, Tok, T, E, C> PushParser<G, Tok, T, E, C> {
    pub(super) fn new(driver: Driver, context: C, finish: fn(&mut G::Machine) -> T) -> Self {
        Self {
            driver,
            machine: Machine::new(),
            context,
            finish,
            end: 0,
            stopped_at: None,
        }
    }

    /// Takes the next token.
    ///
    /// # Errors
    /// If the token cannot come here, or nests too deeply, the parser is unchanged and can go on.
    /// If an action fails, the parse is over, and every later call says so.
    pub fn feed<'s>(&mut self, token: Tok, span: Span) -> Result<(), ParseError<E>>
    where
        Tok: Lexer<'s>,
    {
        self.step(token.__kind().into(), Some(token), span)
    }

    /// The tokens that [`feed`](Self::feed) takes now, and `end of input` if
    /// [`finish`](Self::finish) would succeed.
    pub fn expected(&self) -> Expected {
        match self.stopped_at {
            None => self.driver.snapshot().expected(),
            Some(_) => Expected::none(),
        }
    }

    /// Ends the input and gives its value.
    ///
    /// # Errors
    /// If the input is incomplete, or an action fails.
    pub fn finish(mut self) -> Result<T, ParseError<E>> {
        self.step(Terminal::END, None, self.end..self.end)?;
        Ok((self.finish)(&mut self.machine))
    }

    fn step(
        &mut self,
        terminal: Terminal,
        token: Option<Tok>,
        span: Span,
    ) -> Result<(), ParseError<E>> {
        if let Some(span) = self.stopped_at.clone() {
            let message = "the parse is over, because an earlier action failed";
            return Err(ParseError::new(
                ParseErrorKind::Action,
                span,
                message.into(),
            ));
        }
        let end = span.end;
        self.stopped_at = Some(span.clone());
        let mut sink = Values::new(&mut self.machine, &mut self.context);
        let result = self.driver.feed(&mut sink, terminal, token, span);
        let failure = result
            .as_ref()
            .err()
            .filter(|it| it.kind() == ParseErrorKind::Action);
        self.stopped_at = failure.map(ParseError::span);
        result.map(|_| self.end = end)
    }
}

impl<G: Reads<Tok, E, C>, Tok, T, E, C> fmt::Debug for PushParser<G, Tok, T, E, C> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut parser = f.debug_struct("PushParser");
        (parser.field("expected", &self.expected())).finish_non_exhaustive()
    }
}

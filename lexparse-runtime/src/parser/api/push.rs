//! A parser that its caller drives.

use core::fmt;
use core::marker::PhantomData;

use crate::lexer::{LexError, Span};
use crate::parser::engine::{Engine, Obstacle, Progress};
use crate::parser::error::{Expected, ParseError, ParseErrorKind};
use crate::parser::generated::{HasMachine, Machine, Values};
use crate::parser::input::Fed;
use crate::parser::tables::{State, Terminal};

/// A parser that is fed one token at a time, from [`Parser::push`](crate::Parser::push).
///
/// An action runs as soon as the tokens so far settle that it must.
///
/// ```
#[doc = include_str!("../calc.doctest")]
/// let mut parser = Calc::expr().push();
/// parser.feed(Token::Int(2), 0..1)?;
/// parser.feed(Token::Plus, 1..2)?;
/// assert!(parser.feed(Token::Star, 2..3).is_err());
/// assert!(parser.expected().contains("Int"));
/// parser.feed(Token::Int(3), 3..4)?;
/// assert_eq!(parser.finish()?, 5);
/// # Ok::<(), lexparse::ParseError>(())
/// ```
pub struct PushParser<G: HasMachine<Tok, E, C>, Tok, T, E = LexError, C = ()> {
    progress: Progress<Fed<G::Token>>,
    values: Values<G::Machine, G::Token, E, C>,
    finish: fn(&mut G::Machine) -> T,
    end: usize,
    /// Where the parse ended, since an action that fails or panics takes values off the stack for good.
    stopped_at: Option<Span>,
}

impl<G: HasMachine<Tok, E, C>, Tok, T, E, C> PushParser<G, Tok, T, E, C> {
    pub(super) fn new(
        start: State,
        max_depth: usize,
        context: C,
        finish: fn(&mut G::Machine) -> T,
    ) -> Self {
        Self {
            progress: Progress::new(Self::grammar(), start, max_depth),
            values: Values::new(context),
            finish,
            end: 0,
            stopped_at: None,
        }
    }

    fn grammar() -> <G::Machine as Machine<G::Token, E, C>>::Grammar {
        Default::default()
    }

    /// Takes the next token.
    ///
    /// # Errors
    /// If the token cannot come here, or nests too deeply, the parser is unchanged and can go on.
    /// If an action fails, the parse is over, and every later call says so. Under `algorithm glr` it
    /// is also over at an ambiguity, and at a limit that is met while several readings are open.
    pub fn feed(&mut self, token: Tok, span: Span) -> Result<(), ParseError<E>> {
        let mut value = None;
        self.step(G::classify(token, &mut value), value, span)
    }

    /// The tokens that [`feed`](Self::feed) takes now, and `end of input` if
    /// [`finish`](Self::finish) would succeed.
    pub fn expected(&self) -> Expected {
        match self.stopped_at {
            None => self.progress.expected(Self::grammar()),
            Some(_) => Expected::none(),
        }
    }

    /// Ends the input and gives its value.
    ///
    /// # Errors
    /// If the input is incomplete, or an action fails.
    pub fn finish(mut self) -> Result<T, ParseError<E>> {
        self.step(Terminal::END, None, self.end..self.end)?;
        Ok((self.finish)(&mut self.values.machine))
    }

    fn step(
        &mut self,
        terminal: Terminal,
        token: Option<G::Token>,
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
        let token = self.progress.lookahead.invent(terminal, token, span);
        self.progress.lookahead[token].is_inserted = false;
        let mut engine = Engine {
            grammar: Self::grammar(),
            source: &mut Fed(PhantomData),
            sink: &mut self.values,
            progress: &mut self.progress,
        };
        match engine.feed(token) {
            Ok(_) => {
                engine.catch_up();
                (self.stopped_at, self.end) = (None, end);
                Ok(())
            }
            Err(Obstacle::Fatal(error)) => {
                self.stopped_at = Some(error.span());
                Err(error)
            }
            Err(obstacle) => {
                let error = engine.report(obstacle, |never| match never {});
                self.progress.lookahead.forget_last();
                self.stopped_at = None;
                Err(error)
            }
        }
    }
}

impl<G: HasMachine<Tok, E, C>, Tok, T, E, C> fmt::Debug for PushParser<G, Tok, T, E, C> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut parser = f.debug_struct("PushParser");
        (parser.field("expected", &self.expected())).finish_non_exhaustive()
    }
}

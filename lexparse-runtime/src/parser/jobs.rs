//! Ways of parsing, as values.
//!
//! A parser's type must not mention its token enum, or a private enum would make a `pub` parser
//! unusable. So each method of [`Parser`] that lexes packs itself into a job, and generated code
//! supplies the token type through [`Runs`]. Only the jobs that a program uses are compiled.

use core::marker::PhantomData;

use super::api::Parser;
use super::driver::Driver;
use super::error::{Expected, ParseError};
use super::machine::{Machine, Reads, Scans, Yields};
use super::recover::{self, Recovered};
use super::sink::{Nothing, Values};
use super::tables::Terminal;
use super::tokens::{Text, Tokens};
use super::tree::{self, Tree};
use crate::lexer::{Lexer, Scanner, Source};

/// Something to be done with a parser.
pub trait Task {
    /// Its result.
    type Output;
}

/// A [`Task`] that can be done with tokens of type `Tok`.
pub trait Job<Tok>: Task {
    /// Does it.
    fn run(self) -> Self::Output;
}

/// A parser's type runs the jobs that suit its tokens.
pub trait Runs<J: Task> {
    /// Does `job`.
    fn run(job: J) -> J::Output;
}

/// Text, or a lexer over it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not input for this parser",
    note = "pass a `&str` (or `&[u8]` under `utf8 = false`), or a `Scanner` of the parser's tokens"
)]
pub trait Input<'s, Tok: Lexer<'s>> {
    fn scan<R>(self, read: impl FnOnce(&mut Scanner<'s, Tok>) -> R) -> R;
}

impl<'s, Tok, S> Input<'s, Tok> for &'s S
where
    Tok: Lexer<'s, Extras: Default>,
    S: AsRef<Tok::Source> + ?Sized,
{
    #[inline]
    fn scan<R>(self, read: impl FnOnce(&mut Scanner<'s, Tok>) -> R) -> R {
        read(&mut Tok::lexer(self.as_ref()))
    }
}

impl<'s, Tok: Lexer<'s>> Input<'s, Tok> for Scanner<'s, Tok> {
    #[inline]
    fn scan<R>(mut self, read: impl FnOnce(&mut Scanner<'s, Tok>) -> R) -> R {
        read(&mut self)
    }
}

impl<'s, Tok: Lexer<'s>> Input<'s, Tok> for &mut Scanner<'s, Tok> {
    #[inline]
    fn scan<R>(self, read: impl FnOnce(&mut Scanner<'s, Tok>) -> R) -> R {
        read(self)
    }
}

/// Parses `tokens` on the tables, up to the first error.
pub(super) fn run_tokens<M: Machine<Tok, E, C>, Tok, E, C>(
    machine: &mut M,
    start: u16,
    tokens: &mut impl Tokens<Token = Tok, Error = E>,
    context: &mut C,
    max_depth: usize,
) -> Result<(), ParseError<E>> {
    if !M::tables().is_contextual {
        return super::sprint::run(machine, start, tokens, context, max_depth);
    }
    let mut driver = Driver::new(M::tables(), start, max_depth);
    let mut sink = Values::new(machine, context);
    let end = driver.feed_all(&mut sink, tokens)?;
    driver.feed(&mut sink, Terminal::END, None, end).map(drop)
}

pub(super) fn run_tables<'s, M: Scans<'s, Tok, E, C>, Tok: Lexer<'s>, E, C>(
    machine: &mut M,
    start: u16,
    scanner: &mut Scanner<'s, Tok>,
    context: &mut C,
    max_depth: usize,
) -> Result<(), ParseError<E>> {
    let convert = M::convert;
    let mut text = Text { scanner, convert };
    run_tokens(machine, start, &mut text, context, max_depth)
}

/// Declares a job on text. Its body has the parser, the machine's type `M` and the scanner. A job
/// whose result borrows the text has that as a further parameter.
macro_rules! text_job {
    (
        $name:ident $(<$text:lifetime, $source:ident>)? -> $output:ty,
        |$parser:pat_param, $scanner:ident: $lifetime:lifetime| $body:expr
    ) => {
        pub struct $name<P, I, Text = ()>(pub P, pub I, pub PhantomData<Text>);

        impl<$($text, $source: ?Sized,)? G, T, E, C, const N: usize, I> Task
            for $name<Parser<G, T, E, C, N>, I $(, &$text $source)?>
        {
            type Output = $output;
        }

        impl<$lifetime, $($source: Source + ?Sized + 'static,)? G, T, E, C, const N: usize, I, Tok, M> Job<Tok>
            for $name<Parser<G, T, E, C, N>, I $(, &$text $source)?>
        where
            Tok: Lexer<$lifetime $(, Source = $source)?>,
            I: Input<$lifetime, Tok>,
            G: Reads<Tok, E, C, Machine = M>,
            M: Scans<$lifetime, Tok, E, C> + Yields<T, N>,
        {
            #[inline]
            fn run(self) -> $output {
                let Self($parser, input, _) = self;
                input.scan(|$scanner| $body)
            }
        }
    };
}

text_job!(Parse -> Result<T, ParseError<E>>, |mut parser, scanner: 's| {
    let mut machine = M::new();
    machine.run(M::START, scanner, &mut parser.context, parser.max_depth)?;
    Ok(machine.finish())
});

text_job!(Recover -> Recovered<T, E>, |mut parser, scanner: 's| {
    let driver = Driver::new(M::tables(), M::START, parser.max_depth);
    let mut machine = M::new();
    let text = Text { scanner, convert: M::convert };
    let (has_value, errors) = recover::values(driver, text, &mut machine, &mut parser.context);
    Recovered { value: has_value.then(|| machine.finish()), errors }
});

text_job!(BuildTree<'s, S> -> Tree<'s, S, E>, |parser, scanner: 's| {
    let driver = Driver::new(M::tables(), M::START, parser.max_depth);
    let text = Text { scanner, convert: M::convert };
    tree::build(driver, text, M::kinds(), N, M::placeholder)
});

text_job!(Complete -> Expected, |parser, scanner: 's| {
    let mut driver = Driver::new(M::tables(), M::START, parser.max_depth);
    let mut text = Text { scanner, convert: M::convert };
    match driver.feed_all(&mut Nothing(PhantomData), &mut text) {
        Ok(_) => driver.snapshot().expected(),
        Err(_) => Expected::none(),
    }
});

#[cfg(feature = "std")]
pub struct ParseReader<P, R>(pub P, pub R);

#[cfg(feature = "std")]
impl<G, T, E, C, const N: usize, R> Task for ParseReader<Parser<G, T, E, C, N>, R> {
    type Output = Result<T, ParseError<E>>;
}

#[cfg(feature = "std")]
impl<G, T, E, C, const N: usize, R, Tok, M> Job<Tok> for ParseReader<Parser<G, T, E, C, N>, R>
where
    R: std::io::Read,
    Tok: crate::lexer::StreamLexer<StreamExtras: Default>,
    G: Reads<Tok, E, C, Machine = M>,
    M: Scans<'static, Tok, E, C> + Yields<T, N>,
{
    fn run(self) -> Self::Output {
        let Self(mut parser, reader) = self;
        let has_failed = core::cell::Cell::new(false);
        let mut tokens = super::tokens::Stream::new(reader, &has_failed, M::convert);
        parser.run::<M, Tok>(&mut tokens)
    }
}

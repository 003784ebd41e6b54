//! The calls of the methods that take text, as values.
//!
//! A parser's type must not mention its token enum, or a private enum would make a `pub` parser
//! unusable. So each method of [`Parser`] that lexes packs its arguments into a call, and generated
//! code supplies the token type through [`Dispatch`]. Only the calls that a program makes are compiled.

use core::marker::PhantomData;

use super::{Parser, Recovered};
use crate::lexer::{Lexer, Scanner, Source};
use crate::parser::error::{Expected, ParseError};
use crate::parser::generated::{EntryPoint, HasMachine, LexerErrors, Machine};
use crate::parser::input::WithTrivia;
use crate::parser::tree::Tree;

/// A method of a parser, with its arguments.
pub trait MethodCall {
    /// Its result.
    type Output;
}

/// A [`MethodCall`] that can be made with tokens of type `Tok`.
pub trait CallWithTokens<Tok>: MethodCall {
    /// Makes it.
    fn run(self) -> Self::Output;
}

/// A parser's type makes the calls that suit its tokens.
pub trait Dispatch<Call: MethodCall> {
    /// Makes `call`.
    fn run(call: Call) -> Call::Output;
}

/// Text, or a lexer over it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not input for this parser",
    note = "pass a `&str` (or `&[u8]` under `utf8 = false`), a `Scanner` of the parser's tokens, or `Tokens::new(text, tokens)`"
)]
pub trait Input<'s, Tok: Lexer<'s>>: Unlexed {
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

/// What may be an [`Input`]. This tells rustc that [`Tokens`](super::Tokens) never is.
pub trait Unlexed {}

impl<S: ?Sized> Unlexed for &S {}
impl<'s, Tok: Lexer<'s>> Unlexed for Scanner<'s, Tok> {}
impl<'s, Tok: Lexer<'s>> Unlexed for &mut Scanner<'s, Tok> {}

/// Declares a call on text. Its body has the parser, the machine's type `M` and the scanner. A call
/// whose result borrows the text has that as a further parameter.
macro_rules! text_call {
    (
        $name:ident $(<$text:lifetime, $source:ident>)? -> $output:ty,
        |$parser:pat_param, $scanner:ident: $lifetime:lifetime| $body:expr
    ) => {
        pub struct $name<P, I, Text = ()>(pub P, pub I, pub PhantomData<Text>);

        impl<$($text, $source: ?Sized,)? G, T, E, C, const N: usize, I> MethodCall
            for $name<Parser<G, T, E, C, N>, I $(, &$text $source)?>
        {
            type Output = $output;
        }

        impl<$lifetime, $($source: Source + ?Sized + 'static,)? G, T, E, C, const N: usize, I, Tok, M> CallWithTokens<Tok>
            for $name<Parser<G, T, E, C, N>, I $(, &$text $source)?>
        where
            Tok: Lexer<$lifetime $(, Source = $source)?>,
            I: Input<$lifetime, Tok>,
            G: HasMachine<Tok, E, C, Machine = M>,
            M: Machine<Tok, E, C> + LexerErrors<Tok::Error, E> + EntryPoint<T, N>,
        {
            #[inline]
            fn run(self) -> $output {
                let Self($parser, input, _) = self;
                input.scan(|$scanner| $body)
            }
        }
    };
}

text_call!(Parse -> Result<T, ParseError<E>>, |parser, scanner: 's| {
    parser.value_of::<M, _>(scanner, M::convert)
});

text_call!(Recover -> Recovered<T, E>, |parser, scanner: 's| {
    parser.recovered_value_of::<M, _>(scanner, M::convert)
});

text_call!(BuildTree<'s, S> -> Tree<'s, S, E>, |parser, scanner: 's| {
    let text = (scanner.source(), WithTrivia::<Tok>::name as fn(_) -> _);
    parser.tree_of::<M, _, _>(&mut WithTrivia::new(scanner), M::convert, text)
});

text_call!(Complete -> Expected, |parser, scanner: 's| parser.expected_in::<M, _>(scanner));

#[cfg(feature = "std")]
pub struct ParseReader<P, R>(pub P, pub R);

#[cfg(feature = "std")]
impl<G, T, E, C, const N: usize, R> MethodCall for ParseReader<Parser<G, T, E, C, N>, R> {
    type Output = Result<T, ParseError<E>>;
}

#[cfg(feature = "std")]
impl<G, T, E, C, const N: usize, R, Tok, M> CallWithTokens<Tok>
    for ParseReader<Parser<G, T, E, C, N>, R>
where
    R: std::io::Read,
    Tok: crate::lexer::StreamLexer<StreamExtras: Default>,
    G: HasMachine<Tok, E, C, Machine = M>,
    M: Machine<Tok, E, C> + LexerErrors<Tok::StreamError, E> + EntryPoint<T, N>,
{
    fn run(self) -> Self::Output {
        let Self(parser, reader) = self;
        let mut tokens = crate::parser::input::Reader::new(reader);
        parser.value_of::<M, _>(&mut tokens, M::convert)
    }
}

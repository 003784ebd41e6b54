//! The calls of the methods on tokens that the caller lexed.

use core::marker::PhantomData;

use super::calls::{BuildTree, CallWithTokens, Complete, Parse, Recover};
use super::{Parser, Tokens};
use crate::lexer::private::Description;
use crate::lexer::{Source, Span};
use crate::parser::error::ParseError;
use crate::parser::generated::{EntryPoint, HasMachine, LexerErrors};
use crate::parser::input::{Classifier, Given, Recorded};
use crate::parser::tables::Terminal;

/// The way that the parser `G` classifies.
struct Of<G, E, C>(PhantomData<(G, E, C)>);

impl<G, E, C, Tok, L> Classifier<Tok, L> for Of<G, E, C>
where
    G: HasMachine<Tok, E, C, Machine: LexerErrors<L, E>>,
{
    type Token = G::Token;

    #[inline(always)]
    fn classify(token: Tok, slot: &mut Option<G::Token>) -> Terminal {
        G::classify(token, slot)
    }

    fn describe(error: &L) -> Description {
        G::Machine::describe(error)
    }
}

/// The argument of [`Parser::parse_tokens`]. With this the method need not name the lexer's error as
/// a parameter of its own.
#[diagnostic::on_unimplemented(
    message = "`{G}` does not take these tokens",
    note = "each item must be a `(Result<Token, Error>, Span)`, with the type in its `tokens` declaration and that type's error"
)]
pub trait TokenItems<G, Tok, T, E, C, const N: usize> {
    fn parse_with(self, parser: Parser<G, T, E, C, N>) -> Result<T, ParseError<E>>;
}

#[diagnostic::do_not_recommend]
impl<I, G, Tok, L, T, E, C, const N: usize> TokenItems<G, Tok, T, E, C, N> for I
where
    I: IntoIterator<Item = (Result<Tok, L>, Span)>,
    G: HasMachine<Tok, E, C, Machine: LexerErrors<L, E> + EntryPoint<T, N>>,
{
    #[inline]
    fn parse_with(self, parser: Parser<G, T, E, C, N>) -> Result<T, ParseError<E>> {
        let mut source = Given::<_, Of<G, E, C>, str>::new(self.into_iter(), None);
        parser.value_of::<G::Machine, _>(&mut source, G::Machine::convert)
    }
}

/// Implements a call on [`Tokens`]. Its body has the parser and those.
macro_rules! given_call {
    ($name:ident $(<$text:ty>)?, |$parser:ident, $tokens:ident: $lifetime:lifetime| $body:expr) => {
        impl<$lifetime, G, T, E, C, const N: usize, S, I, Tok, L> CallWithTokens<Tok>
            for $name<Parser<G, T, E, C, N>, Tokens<$lifetime, S, I> $(, $text)?>
        where
            S: Source + ?Sized,
            I: Iterator<Item = (Result<Tok, L>, Span)>,
            G: HasMachine<Tok, E, C, Machine: LexerErrors<L, E> + EntryPoint<T, N>>,
        {
            #[inline]
            fn run(self) -> Self::Output {
                let Self($parser, $tokens, _) = self;
                $body
            }
        }
    };
}

fn source_of<G, E, C, S: ?Sized, I: Iterator>(
    tokens: Tokens<'_, S, I>,
) -> Given<'_, I, Of<G, E, C>, S> {
    Given::new(tokens.items, Some(tokens.source))
}

given_call!(Parse, |parser, tokens: 's| {
    let source = &mut source_of::<G, E, C, S, I>(tokens);
    parser.value_of::<G::Machine, _>(source, G::Machine::convert)
});

given_call!(Recover, |parser, tokens: 's| {
    let source = &mut Recorded::new(source_of::<G, E, C, S, I>(tokens));
    parser.recovered_value_of::<G::Machine, _>(source, |it| G::Machine::convert(it.cause()?))
});

given_call!(BuildTree<&'s S>, |parser, tokens: 's| {
    let (source, items) = (tokens.source, tokens.in_order());
    let tokens = &mut Recorded::new(source_of::<G, E, C, S, _>(Tokens { source, items }));
    parser.tree_of::<G::Machine, _, _>(tokens, |it| G::Machine::convert(it.cause()?), (source, |_| None))
});

given_call!(Complete, |parser, tokens: 's| {
    parser.expected_in::<G::Machine, _>(&mut source_of::<G, E, C, S, I>(tokens))
});

//! Each way of parsing, on any source of tokens: the engine with one sink or another.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::Parser;
use crate::lexer::{LexError, Source};
use crate::parser::engine::{Engine, Progress, Recogniser, Sink};
use crate::parser::error::{Expected, ParseError};
use crate::parser::generated::{EntryPoint, Machine, RecoveredValues, Values};
use crate::parser::input::TokenSource;
use crate::parser::recover::{Hooks, Recoverer};
use crate::parser::tables::State;
use crate::parser::tree::{Tree, TreeRequest, build_tree};

/// The result of [`Parser::parse_recover`](crate::Parser::parse_recover).
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "this holds the errors"]
pub struct Recovered<T, E = LexError> {
    /// The value, unless an action failed, the input nests too deeply, or no way to its end was
    /// found. If there are errors, it is the value of the input as mended.
    pub value: Option<T>,
    /// The errors, in the order found. The input is valid if there are none.
    pub errors: Vec<ParseError<E>>,
}

/// Text, and the names of the trivia in it by the lexer's rule.
type NamedText<'s, S> = (&'s S, fn(u16) -> Option<&'static str>);

impl<G, T, E, C, const ENTRY: usize> Parser<G, T, E, C, ENTRY> {
    #[inline]
    pub(super) fn value_of<M: Machine<S::Token, E, C> + EntryPoint<T, ENTRY>, S: TokenSource>(
        self,
        source: &mut S,
        convert: fn(S::Error) -> Option<E>,
    ) -> Result<T, ParseError<E>> {
        let (grammar, mut values) = (
            M::Grammar::default(),
            Values::<M, _, _, _>::new(self.context),
        );
        let mut engine = Engine {
            grammar,
            source,
            sink: &mut values,
            progress: &mut Progress::new(grammar, State(M::START), self.max_depth),
        };
        match engine.run() {
            Ok(()) => Ok(values.machine.finish()),
            Err(obstacle) => Err(engine.report(obstacle, convert)),
        }
    }

    pub(super) fn recovered_value_of<
        M: Machine<S::Token, E, C> + EntryPoint<T, ENTRY>,
        S: TokenSource,
    >(
        self,
        source: &mut S,
        convert: fn(S::Error) -> Option<E>,
    ) -> Recovered<T, E> {
        let (grammar, mut sink) = (
            M::Grammar::default(),
            RecoveredValues::<M, _, _, _>::new(self.context),
        );
        let engine = Engine {
            grammar,
            source,
            sink: &mut sink,
            progress: &mut Progress::new(grammar, State(M::START), self.max_depth),
        };
        let placeholder = M::placeholder;
        let mut recoverer = Recoverer::new(
            engine,
            Hooks {
                convert,
                placeholder,
            },
        );
        recoverer.may_repair = self.may_repair;
        let is_accepted = recoverer.run();
        Recovered {
            value: (is_accepted && sink.is_intact()).then(|| sink.values.machine.finish()),
            errors: sink.errors,
        }
    }

    pub(super) fn tree_of<'s, M, S: TokenSource, Text: Source + ?Sized>(
        self,
        tokens: &mut S,
        convert: fn(S::Error) -> Option<E>,
        (source, trivia_name): NamedText<'s, Text>,
    ) -> Tree<'s, Text, E>
    where
        M: Machine<S::Token, E, C> + EntryPoint<T, ENTRY>,
    {
        let request = TreeRequest {
            source,
            kinds: M::kinds(),
            entry: ENTRY as u16,
            start: State(M::START),
            max_depth: self.max_depth,
            trivia_name,
            convert,
            placeholder: M::placeholder,
        };
        build_tree(M::Grammar::default(), tokens, request)
    }

    pub(super) fn expected_in<M: Machine<S::Token, E, C> + EntryPoint<T, ENTRY>, S: TokenSource>(
        self,
        source: &mut S,
    ) -> Expected {
        let grammar = M::Grammar::default();
        let mut engine = Engine {
            grammar,
            source,
            sink: &mut Recogniser(PhantomData),
            progress: &mut Progress::new(grammar, State(M::START), self.max_depth),
        };
        match engine.run_to_end() {
            true => engine.progress.expected(grammar),
            false => Expected::none(),
        }
    }
}

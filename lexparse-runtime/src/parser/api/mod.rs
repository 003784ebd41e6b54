//! The methods that every generated parser has.

pub(super) mod calls;
mod document;
mod given;
mod push;
mod tokens;
mod ways;

use core::fmt;
use core::marker::PhantomData;

use self::calls::{BuildTree, Complete, Dispatch, Parse, Recover};
use self::given::TokenItems;
pub use self::push::PushParser;
pub use self::tokens::Tokens;
pub use self::ways::Recovered;
use super::error::{Expected, ParseError};
use super::generated::{EntryPoint, HasMachine};
use super::tables::State;
use super::tree::Tree;
use crate::lexer::{LexError, Span};

const DEFAULT_MAX_DEPTH: usize = 10_000;

/// One entry point of a grammar, ready to run. It costs nothing to make.
///
/// `G` is the type that `parser` declares, `T` the rule's value, `E` the grammar's `error` type,
/// `C` the `&mut` to its `context`, and `ENTRY` the rule's place among the entry points.
///
/// Where a method takes `input`, that is a `&str`, a `&[u8]` for a lexer of bytes, a reference to
/// anything that is `AsRef` of those, a [`Scanner`](crate::Scanner) or [`Tokens`]. Pass a scanner to give the
/// lexer its `extras`, and pass it by `&mut` to read them afterwards. The methods' `where` clauses
/// say only this. To write a function that takes any parser, pass it a closure:
/// `run(|text| Calc::expr().parse(text))`.
#[must_use = "a parser does nothing until it is given input"]
pub struct Parser<G, T, E = LexError, C = (), const ENTRY: usize = 0> {
    context: C,
    max_depth: usize,
    may_repair: bool,
    types: Covariant<(G, T, E)>,
}

/// Lets one parser serve inputs of different lifetimes, and be `Send` whatever it produces.
type Covariant<T> = PhantomData<fn() -> T>;

/// The parser that an entry point returns.
#[inline]
pub fn parser<G, T, E, C, const ENTRY: usize>(context: C) -> Parser<G, T, E, C, ENTRY> {
    Parser {
        context,
        max_depth: DEFAULT_MAX_DEPTH,
        may_repair: true,
        types: PhantomData,
    }
}

impl<G, T, E, C, const ENTRY: usize> Parser<G, T, E, C, ENTRY> {
    /// Limits the parse stack, and so how deeply input may nest. The default is 10,000 entries.
    ///
    /// Each level of nesting or of right recursion takes an entry or a few, and `*`, `+` and left
    /// recursion take none. The stack is on the heap, so `usize::MAX` is safe for the parser; but
    /// dropping a deep tree of your own recurses.
    ///
    /// ```
    #[doc = include_str!("../calc.doctest")]
    /// let deep = format!("{}1{}", "(".repeat(50_000), ")".repeat(50_000));
    /// assert!(Calc::expr().parse(&deep).is_err());
    /// assert_eq!(Calc::expr().max_depth(usize::MAX).parse(&deep), Ok(1));
    /// ```
    #[inline]
    pub fn max_depth(mut self, entries: usize) -> Self {
        // The first state is always on the stack.
        self.max_depth = entries.max(1);
        self
    }

    /// Makes [`parse_recover`](Self::parse_recover) stop at a lexical error, or at a syntax error that
    /// no `error` production takes. No action then sees an inserted token. Trees run no actions, and
    /// are repaired as ever.
    ///
    /// ```
    #[doc = include_str!("../calc.doctest")]
    /// let recovered = Calc::expr().without_repairs().parse_recover("2 + + 3 +");
    /// assert_eq!((recovered.value, recovered.errors.len()), (None, 1));
    /// ```
    #[inline]
    pub fn without_repairs(mut self) -> Self {
        self.may_repair = false;
        self
    }

    /// Parses all of `input`.
    ///
    /// # Errors
    /// Stops at the first error. Actions may have run for any text before it.
    ///
    /// ```
    #[doc = include_str!("../calc.doctest")]
    /// assert_eq!(Calc::expr().parse("2 + 3 * 4"), Ok(14));
    /// ```
    #[inline]
    pub fn parse<I>(self, input: I) -> Result<T, ParseError<E>>
    where
        G: Dispatch<Parse<Self, I>>,
    {
        G::run(Parse(self, input, PhantomData))
    }

    /// Parses tokens from a lexer, from a filter over one, or from anywhere else.
    ///
    /// # Errors
    /// Stops at the first error. The end of input is where the last token ends.
    ///
    /// ```
    #[doc = include_str!("../calc.doctest")]
    /// assert_eq!(Calc::expr().parse_tokens(Token::lexer("2 + 3").spanned()), Ok(5));
    /// ```
    pub fn parse_tokens<Tok>(
        self,
        tokens: impl IntoIterator<Item = (Result<Tok, impl Sized>, Span)>
        + TokenItems<G, Tok, T, E, C, ENTRY>,
    ) -> Result<T, ParseError<E>> {
        tokens.parse_with(self)
    }

    /// Parses a stream, in memory bounded by the longest token and the stack. The tokens must own
    /// their values. The reader needs no buffer of its own.
    ///
    /// # Errors
    /// Stops at the first error, which may be the reader's.
    ///
    /// ```
    #[doc = include_str!("../calc.doctest")]
    /// assert_eq!(Calc::expr().parse_reader("2 + 3".as_bytes()), Ok(5));
    /// ```
    #[cfg(feature = "std")]
    pub fn parse_reader<R: std::io::Read>(self, reader: R) -> Result<T, ParseError<E>>
    where
        G: Dispatch<calls::ParseReader<Self, R>>,
    {
        G::run(calls::ParseReader(self, reader))
    }

    /// Parses all of `input`, goes on after each error, and gives a value if it can.
    ///
    /// It tries the grammar's `error` productions, then the cheapest repair by inserting and
    /// deleting tokens, then skipping. An inserted token has its value's `Default`.
    ///
    /// ```
    #[doc = include_str!("../calc.doctest")]
    /// let recovered = Calc::expr().parse_recover("2 * (3 + 4");
    /// assert_eq!(recovered.value, Some(14));
    /// assert_eq!(recovered.errors[0].repair()[0].to_string(), "insert `)`");
    /// ```
    pub fn parse_recover<I>(self, input: I) -> Recovered<T, E>
    where
        G: Dispatch<Recover<Self, I>>,
    {
        G::run(Recover(self, input, PhantomData))
    }

    /// Parses any input at all into a tree that holds every byte of it. No action runs.
    ///
    /// ```
    #[doc = include_str!("../calc.doctest")]
    /// let tree = Calc::expr().parse_tree(" 2 + + 3 ");
    /// assert_eq!(tree.to_string(), " 2 + + 3 ");
    /// assert_eq!(tree.errors().len(), 1);
    /// ```
    pub fn parse_tree<'s, S: ?Sized + 's, I>(self, input: I) -> Tree<'s, S, E>
    where
        G: Dispatch<BuildTree<Self, I, &'s S>>,
    {
        G::run(BuildTree(self, input, PhantomData))
    }

    /// The tokens that can follow `prefix`, or none if it has an error. No action runs.
    ///
    /// ```
    #[doc = include_str!("../calc.doctest")]
    /// let next: Vec<_> = Calc::expr().expected_after("(2").collect();
    /// assert_eq!(next, ["`+`", "`*`", "`)`"]);
    /// ```
    pub fn expected_after<I>(self, prefix: I) -> Expected
    where
        G: Dispatch<Complete<Self, I>>,
    {
        G::run(Complete(self, prefix, PhantomData))
    }

    /// A parser that is fed one token at a time. [`PushParser`] has an example.
    pub fn push<Tok>(self) -> PushParser<G, Tok, T, E, C>
    where
        G: HasMachine<Tok, E, C, Machine: EntryPoint<T, ENTRY>>,
    {
        let start = State(G::Machine::START);
        PushParser::new(start, self.max_depth, self.context, G::Machine::finish)
    }
}

impl<G, T, E, C: Copy, const ENTRY: usize> Clone for Parser<G, T, E, C, ENTRY> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G, T, E, C: Copy, const ENTRY: usize> Copy for Parser<G, T, E, C, ENTRY> {}

impl<G, T, E, C, const ENTRY: usize> fmt::Debug for Parser<G, T, E, C, ENTRY> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut parser = f.debug_struct("Parser");
        (parser.field("max_depth", &self.max_depth)).finish_non_exhaustive()
    }
}

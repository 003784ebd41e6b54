//! Lossless concrete syntax trees. [`entry`] has their layout, in which nothing recurses.

mod builder;
mod dump;
mod entries;
mod entry;
mod node;
#[cfg(feature = "rowan")]
mod rowan;
mod typed;
mod walk;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

pub(super) use self::builder::{Builder, Symbol};
pub(super) use self::entries::Entries;
pub(super) use self::entry::{Entry, Label};
pub use self::node::Node;
pub use self::typed::{Shapes, View};
pub use self::walk::{Cursor, Visit};
use super::engine::{Engine, Progress};
use super::error::ParseError;
use super::input::{TokenSource, Trivia};
use super::recover::{Hooks, Recoverer};
use super::tables::{Grammar, ParseTables, State, Terminal};
use crate::lexer::{LexError, Source};

/// The names of a grammar's nodes.
#[derive(Debug)]
pub struct Kinds {
    /// The identifier of each variant.
    pub tokens: &'static [&'static str],
    /// The name of each rule, or nothing for one that lowering added.
    pub rules: &'static [&'static str],
    /// The name of each entry point's rule.
    pub entries: &'static [&'static str],
    /// The typed nodes, if the grammar declares them.
    pub shapes: Option<&'static Shapes>,
}

/// What a [`Node`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A rule. Its name is the rule's, or the `#[kind]` of its alternative.
    Rule,
    /// A token. Its name is the variant's.
    Token,
    /// Skipped text. Its name is the `name` of the `skip`, or else `trivia`.
    Trivia,
    /// What recovery left out, as its children. Its name is `error`.
    Error,
    /// Text that is no token. Its name is `invalid`.
    Invalid,
    /// A token that a repair inserted, which has no text. Its name is the variant's.
    Missing,
}

/// A tree without its text.
#[derive(Clone, Debug)]
pub(super) struct Nodes {
    pub entries: Entries,
    pub tables: &'static ParseTables,
    kinds: &'static Kinds,
    trivia_name: fn(u16) -> Option<&'static str>,
}

/// What [`build_tree`] needs besides the grammar and the tokens.
#[derive(Debug)]
pub struct TreeRequest<'s, S: ?Sized, T: TokenSource, E> {
    /// The text that the tokens' spans are in.
    pub source: &'s S,
    /// The names of the nodes.
    pub kinds: &'static Kinds,
    /// The entry point's place among them all.
    pub entry: u16,
    /// Its first state.
    pub start: State,
    /// See [`Parser::max_depth`](crate::Parser::max_depth).
    pub max_depth: usize,
    /// The name of the trivia that a rule of the lexer skips.
    pub trivia_name: fn(u16) -> Option<&'static str>,
    /// The lexer's error as the grammar's, if it converts.
    pub convert: fn(T::Error) -> Option<E>,
    /// A token for a repair to insert. A terminal that has a value is inserted only if this gives one.
    pub placeholder: fn(Terminal) -> Option<T::Token>,
}

/// Parses `tokens`, with recovery, into a tree.
pub fn build_tree<'s, G: Grammar, S: Source + ?Sized, T: TokenSource, E>(
    grammar: G,
    tokens: &mut T,
    request: TreeRequest<'s, S, T, E>,
) -> Tree<'s, S, E> {
    let TreeRequest {
        source,
        convert,
        placeholder,
        ..
    } = request;
    let len = source.as_bytes().len();
    let mut builder = Builder::new(grammar, tokens.span().end, len);
    let engine = Engine {
        grammar,
        source: tokens,
        sink: &mut builder,
        progress: &mut Progress::new(grammar, request.start, request.max_depth),
    };
    let mut recoverer = Recoverer::new(
        engine,
        Hooks {
            convert,
            placeholder,
        },
    );
    if !recoverer.run() {
        recoverer.abandon();
    }
    let (entries, errors) = builder.finish(len, request.entry);
    let nodes = Nodes {
        entries: Entries::new(entries),
        ..Nodes::new(grammar.tables(), request.kinds, request.trivia_name)
    };
    Tree {
        source,
        nodes,
        errors,
    }
}

impl Nodes {
    /// None yet.
    #[inline]
    pub fn new(
        tables: &'static ParseTables,
        kinds: &'static Kinds,
        trivia_name: fn(u16) -> Option<&'static str>,
    ) -> Self {
        Self {
            entries: Entries::default(),
            tables,
            kinds,
            trivia_name,
        }
    }

    fn name_of_trivia(&self, rule: u16) -> &'static str {
        let name = (rule != Trivia::NO_RULE).then(|| (self.trivia_name)(rule));
        name.flatten().unwrap_or("trivia")
    }
}

/// The result of [`Parser::parse_tree`](crate::Parser::parse_tree): every byte of the input, in the
/// shape that the grammar gives it.
///
/// It displays as the input. `S` is `str`, or `[u8]` for a lexer of bytes; display then replaces
/// what is not UTF-8, and `root().text()` is exact.
///
/// ```
#[doc = include_str!("../calc.doctest")]
/// let tree = Calc::expr().parse_tree("(1 ");
/// assert_eq!(
///     tree.dump(),
///     r#"expr 0..3
///   Open 0..1 "("
///   expr 1..2
///     Int 1..2 "1"
///   Close 2..2 missing
///   trivia 2..3 " "
/// "#
/// );
/// ```
#[must_use]
pub struct Tree<'s, S: ?Sized = str, E = LexError> {
    source: &'s S,
    nodes: Nodes,
    errors: Vec<ParseError<E>>,
}

impl<'s, S: Source + ?Sized, E> Tree<'s, S, E> {
    /// The entry point's rule, which covers the whole input.
    pub fn root(&self) -> Node<'_, 's, S> {
        self.nodes.root(self.source)
    }

    /// The lexical and syntax errors, in the order found.
    pub fn errors(&self) -> &[ParseError<E>] {
        &self.errors
    }

    /// As [`errors`](Self::errors), to keep them without the tree.
    pub fn into_errors(self) -> Vec<ParseError<E>> {
        self.errors
    }

    /// The leaf that holds the byte at `offset`.
    pub fn leaf_at(&self, offset: usize) -> Option<Node<'_, 's, S>> {
        Some(self.root().at(self.nodes.entries.leaf_at(offset)?))
    }

    /// One line per node, indented, for people and for snapshot tests. Past 40 levels, a line gives
    /// its depth as a number.
    pub fn dump(&self) -> String {
        self.root().dump()
    }
}

impl<S: ?Sized, E: Clone> Clone for Tree<'_, S, E> {
    fn clone(&self) -> Self {
        Self {
            source: self.source,
            nodes: self.nodes.clone(),
            errors: self.errors.clone(),
        }
    }
}

impl<S: Source + ?Sized, E> fmt::Display for Tree<'_, S, E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl<S: Source + ?Sized, E> fmt::Debug for Tree<'_, S, E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.root().fmt_with_errors(&self.errors, f)
    }
}

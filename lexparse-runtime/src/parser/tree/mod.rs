//! Lossless concrete syntax trees.
//!
//! A tree is one array in preorder, so a subtree is a range of it and nothing recurses. The leaves
//! tile the input, so an entry needs no end: that is where the entry after its subtree starts.

mod builder;
mod flatten;
mod node;
#[cfg(feature = "rowan")]
mod rowan;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Write};

pub(super) use builder::build;
pub use node::Node;

use super::error::ParseError;
use crate::lexer::{LexError, Source};

/// A dump indents no further than this, or a long chain of operators would take terabytes.
const MAX_INDENT: usize = 40;

/// The names of a grammar's nodes.
#[derive(Debug)]
pub struct Kinds {
    /// The identifier of each variant.
    pub tokens: &'static [&'static str],
    /// The name of each rule, or nothing for one that lowering added.
    pub rules: &'static [&'static str],
    /// The name of each entry point's rule.
    pub entries: &'static [&'static str],
}

/// What a [`Node`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A rule. Its name is the rule's.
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

#[derive(Clone, Copy, Debug)]
struct Entry {
    start: usize,
    parent: u32,
    /// The index just past its subtree.
    after: u32,
    /// An index into the tree's names.
    name: u32,
    kind: NodeKind,
}

#[derive(Debug)]
struct Nodes<'s, S: ?Sized> {
    source: &'s S,
    entries: Vec<Entry>,
    names: Vec<&'static str>,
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
    nodes: Nodes<'s, S>,
    errors: Vec<ParseError<E>>,
}

impl<'s, S: Source + ?Sized, E> Tree<'s, S, E> {
    /// The entry point's rule, which covers the whole input.
    pub fn root(&self) -> Node<'_, 's, S> {
        Node::new(&self.nodes, 0)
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
        let count = self.nodes.entries.partition_point(|it| it.start <= offset);
        let leaf = Node::new(&self.nodes, count.checked_sub(1)? as u32);
        leaf.span().contains(&offset).then_some(leaf)
    }

    /// One line per node, indented, for people and for snapshot tests. Past 40 levels, a line gives
    /// its depth as a number.
    pub fn dump(&self) -> String {
        let mut text = String::new();
        let mut open: Vec<u32> = Vec::new();
        for (index, node) in (0..).zip(self.root().descendants()) {
            while open.pop_if(|after| *after <= index).is_some() {}
            text.extend(core::iter::repeat_n("  ", open.len().min(MAX_INDENT)));
            // Writing to a string cannot fail.
            let _ = match open.len() {
                0..=MAX_INDENT => writeln!(text, "{node:?}"),
                depth => writeln!(text, "[{depth}] {node:?}"),
            };
            open.push(self.nodes.entries[index as usize].after);
        }
        text
    }
}

impl<S: ?Sized, E: Clone> Clone for Tree<'_, S, E> {
    fn clone(&self) -> Self {
        let nodes = Nodes {
            source: self.nodes.source,
            entries: self.nodes.entries.clone(),
            names: self.nodes.names.clone(),
        };
        let errors = self.errors.clone();
        Self { nodes, errors }
    }
}

impl<S: Source + ?Sized, E> fmt::Display for Tree<'_, S, E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl<S: Source + ?Sized, E> fmt::Debug for Tree<'_, S, E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.dump())?;
        (self.errors.iter()).try_for_each(|error| writeln!(f, "error: {error}"))
    }
}

//! Walking a tree.

use alloc::string::String;
use core::fmt;
use core::iter::successors;

use super::{Entry, NodeKind, Nodes};
use crate::lexer::{Source, Span};

/// A place in a [`Tree`](crate::Tree). It is cheap to copy, and displays as its text.
///
/// ```
#[doc = include_str!("../calc.doctest")]
/// let tree = Calc::expr().parse_tree("1 + (2 * 3)");
/// let star = tree.leaf_at(7).unwrap();
/// assert_eq!(star.name(), "Star");
/// assert_eq!(star.parent().unwrap().text(), "2 * 3");
/// assert_eq!(tree.root().descendants().filter(|node| node.name() == "Int").count(), 3);
/// ```
pub struct Node<'t, 's, S: ?Sized = str> {
    nodes: &'t Nodes<'s, S>,
    index: u32,
}

impl<'t, 's, S: Source + ?Sized> Node<'t, 's, S> {
    pub(super) fn new(nodes: &'t Nodes<'s, S>, index: u32) -> Self {
        Self { nodes, index }
    }

    fn entry(self) -> &'t Entry {
        &self.nodes.entries[self.index as usize]
    }

    fn at(self, index: u32) -> Self {
        Self { index, ..self }
    }

    /// What it is.
    pub fn kind(self) -> NodeKind {
        self.entry().kind
    }

    /// Which rule, token or trivia it is. See [`NodeKind`].
    pub fn name(self) -> &'static str {
        self.nodes.names[self.entry().name as usize]
    }

    /// The bytes that it covers. Only the root begins or ends with trivia.
    pub fn span(self) -> Span {
        let next = self.nodes.entries.get(self.entry().after as usize);
        self.entry().start..next.map_or(self.nodes.source.as_bytes().len(), |next| next.start)
    }

    /// The input that it covers.
    pub fn text(self) -> &'s S {
        self.nodes.source.__slice(self.span())
    }

    /// The node that holds it, unless it is the root.
    pub fn parent(self) -> Option<Self> {
        (self.index != 0).then(|| self.at(self.entry().parent))
    }

    /// Its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.parent(), |node| node.parent())
    }

    /// The nodes directly inside it, with trivia and errors.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        let first = (self.index + 1 < self.entry().after).then(|| self.at(self.index + 1));
        successors(first, |node| node.next_sibling())
    }

    /// It and everything inside it, each node before its children.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        (self.index..self.entry().after).map(move |index| self.at(index))
    }

    /// The next child of its parent.
    pub fn next_sibling(self) -> Option<Self> {
        let after = self.entry().after;
        (after < self.parent()?.entry().after).then(|| self.at(after))
    }

    /// The previous child of its parent.
    pub fn previous_sibling(self) -> Option<Self> {
        let parent = self.parent()?.index;
        let upwards = successors(Some(self.at(self.index - 1)), |node| node.parent());
        upwards.take_while(|node| node.index != parent).last()
    }
}

impl<S: ?Sized> Clone for Node<'_, '_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S: ?Sized> Copy for Node<'_, '_, S> {}

/// Two nodes are equal if they are the same place in the same tree.
impl<S: ?Sized> PartialEq for Node<'_, '_, S> {
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.nodes, other.nodes) && self.index == other.index
    }
}

impl<S: ?Sized> Eq for Node<'_, '_, S> {}

impl<S: ?Sized> core::hash::Hash for Node<'_, '_, S> {
    fn hash<H: core::hash::Hasher>(&self, hasher: &mut H) {
        self.index.hash(hasher);
    }
}

impl<S: Source + ?Sized> fmt::Display for Node<'_, '_, S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&String::from_utf8_lossy(self.text().as_bytes()))
    }
}

impl<S: Source + ?Sized> fmt::Debug for Node<'_, '_, S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {:?}", self.name(), self.span())?;
        match self.kind() {
            NodeKind::Rule | NodeKind::Error => Ok(()),
            NodeKind::Missing => f.write_str(" missing"),
            _ => write!(f, " {:?}", String::from_utf8_lossy(self.text().as_bytes())),
        }
    }
}

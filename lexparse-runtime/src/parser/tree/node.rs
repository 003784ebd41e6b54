//! Walking a tree.

use alloc::string::String;
use core::fmt;
use core::iter::successors;

use super::entry::{Entry, Label};
use super::walk::Descendants;
use super::{NodeKind, Nodes};
use crate::lexer::{Source, Span};
use crate::parser::tables::Symbol;

/// A place in a [`Tree`](crate::Tree) or a [`Document`](crate::Document). It is cheap to copy, and displays as its text.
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
    nodes: &'t Nodes,
    source: &'s S,
    index: u32,
    /// Which of the entry's nodes it is, from the innermost.
    level: u8,
}

impl Nodes {
    pub fn root<'s, S: ?Sized>(&self, source: &'s S) -> Node<'_, 's, S> {
        Node {
            nodes: self,
            source,
            index: self.entries.len() as u32 - 1,
            level: 0,
        }
    }
}

impl<'t, 's, S: Source + ?Sized> Node<'t, 's, S> {
    /// The outermost node of the entry at `index`.
    pub(in crate::parser) fn at(self, index: usize) -> Self {
        Self {
            index: index as u32,
            level: self.nodes.entries.get(index).levels() - 1,
            ..self
        }
    }

    /// The innermost node of its entry.
    pub(in crate::parser) fn innermost(self) -> Self {
        Self { level: 0, ..self }
    }

    fn index(self) -> usize {
        self.index as usize
    }

    fn entry(self) -> Entry {
        self.nodes.entries.get(self.index())
    }

    /// The first entry of its subtree.
    fn first(self) -> usize {
        self.index() - self.entry().size as usize
    }

    fn parent_of(self, index: usize) -> usize {
        self.nodes.entries.parent(index)
    }

    /// What it is.
    pub fn kind(self) -> NodeKind {
        match self.entry().label() {
            Label::Token(_) => NodeKind::Token,
            Label::Missing(_) => NodeKind::Missing,
            Label::Invalid => NodeKind::Invalid,
            Label::Trivia(_) => NodeKind::Trivia,
            Label::Error { .. } => NodeKind::Error,
            Label::Rule(_) | Label::Chain(..) | Label::Unparsed(_) => NodeKind::Rule,
        }
    }

    /// Which rule, token or trivia it is. See [`NodeKind`].
    pub fn name(self) -> &'static str {
        let (automaton, kinds) = (&self.nodes.tables.automaton, self.nodes.kinds);
        match self.label() {
            Label::Token(it) | Label::Missing(it) => kinds.tokens[usize::from(it.0) - 1],
            Label::Invalid => "invalid",
            Label::Trivia(rule) => self.nodes.name_of_trivia(rule),
            Label::Error { .. } => "error",
            Label::Unparsed(entry) => kinds.entries[usize::from(entry)],
            Label::Rule(production) => match kinds.shapes {
                Some(shapes) => shapes.names[usize::from(shapes.kinds.get(production.0.into()))],
                None => kinds.rules[automaton.rule(production)],
            },
            Label::Chain(..) => unreachable!("a node is one rule of a chain"),
        }
    }

    pub(super) fn nodes(self) -> &'t Nodes {
        self.nodes
    }

    /// That of its entry, or of its own rule in a chain.
    pub(super) fn label(self) -> Label {
        let automaton = &self.nodes.tables.automaton;
        match self.entry().label() {
            Label::Chain(chain, _) => Label::Rule(automaton.node(chain, self.level.into())),
            label => label,
        }
    }

    /// The symbol that it was to the parser, unless it was left out.
    pub(super) fn symbol(self) -> Option<Symbol> {
        let tables = self.nodes.tables;
        match self.label() {
            Label::Token(it) | Label::Missing(it) => Some(Symbol(it.0)),
            Label::Error { floats: false } => Some(Symbol(tables.error_terminal()?.0)),
            Label::Rule(production) => Some(tables.automaton.rule_symbol(production)),
            _ => None,
        }
    }

    /// The bytes that it covers. Only the root begins or ends with trivia.
    pub fn span(self) -> Span {
        self.nodes.entries.end_before(self.first())..self.entry().end()
    }

    /// The input that it covers.
    pub fn text(self) -> &'s S {
        self.source.__slice(self.span())
    }

    /// The node that holds it, unless it is the root.
    pub fn parent(self) -> Option<Self> {
        let (index, level) = match self.entry() {
            entry if self.level + 1 < entry.levels() => (self.index, self.level + 1),
            Entry { parent: 0, .. } => return None,
            Entry { parent, .. } => (self.index + parent, 0),
        };
        Some(Self {
            index,
            level,
            ..self
        })
    }

    /// Its parent, and so on up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.parent(), |node| node.parent())
    }

    /// The nodes directly inside it, with trivia and errors.
    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        successors(self.first_child(), |node| node.next_sibling())
    }

    /// It and everything inside it, each node before its children.
    pub fn descendants(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator + Clone {
        Descendants::new(self)
    }

    /// The next child of its parent.
    pub fn next_sibling(self) -> Option<Self> {
        let (parent, mut next) = (self.parent()?.index(), self.index() + 1);
        if next >= parent {
            return None;
        }
        while self.parent_of(next) != parent {
            next = self.parent_of(next);
        }
        Some(self.at(next))
    }

    /// The previous child of its parent.
    pub fn previous_sibling(self) -> Option<Self> {
        (self.first() > self.parent()?.first()).then(|| self.at(self.first() - 1))
    }

    pub(super) fn last_child(self) -> Option<Self> {
        match self.level.checked_sub(1) {
            Some(level) => Some(Self { level, ..self }),
            None => (self.entry().size > 0).then(|| self.at(self.index() - 1)),
        }
    }

    /// A node may have a million children, or be a million deep on the left. So this goes both along
    /// the children and up from the first leaf, and stops when either arrives.
    pub(super) fn first_child(self) -> Option<Self> {
        let mut along = self.last_child()?;
        let (first, mut up) = (self.first(), self.first());
        while along.first() != first {
            if self.parent_of(up) == self.index() {
                return Some(self.at(up));
            }
            (along, up) = (self.at(along.first() - 1), self.parent_of(up));
        }
        Some(along)
    }

    /// How many nodes its subtree has.
    pub(super) fn count(self) -> usize {
        let inside = (self.first()..self.index()).map(|it| self.nodes.entries.get(it));
        inside.map(|it| usize::from(it.levels())).sum::<usize>() + usize::from(self.level) + 1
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
        core::ptr::eq(self.nodes, other.nodes)
            && (self.index, self.level) == (other.index, other.level)
    }
}

impl<S: ?Sized> Eq for Node<'_, '_, S> {}

impl<S: ?Sized> core::hash::Hash for Node<'_, '_, S> {
    fn hash<H: core::hash::Hasher>(&self, hasher: &mut H) {
        (self.index, self.level).hash(hasher);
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

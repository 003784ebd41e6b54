//! Going through a whole subtree.

use core::iter::successors;
use core::sync::atomic::{AtomicUsize, Ordering};

use super::Node;
use crate::lexer::Source;

/// A step of a [`Cursor`]: entering a node, or leaving it after all that is inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Visit<N> {
    /// Before its children.
    Enter(N),
    /// After them.
    Leave(N),
}

/// Enters and leaves each node of a subtree, without recursion. [`Node::walk`] makes one.
///
/// ```
#[doc = include_str!("../calc.doctest")]
/// use lexparse::Visit;
///
/// let tree = Calc::expr().parse_tree("(1 + 2) * 3");
/// let (mut cursor, mut left) = (tree.root().walk(), Vec::new());
/// while let Some(visit) = cursor.next() {
///     match visit {
///         Visit::Enter(node) if node.text() == "(1 + 2)" => cursor.skip_children(),
///         Visit::Leave(node) if node.name() == "expr" => left.push(node.text()),
///         _ => {}
///     }
/// }
/// assert_eq!(left, ["(1 + 2)", "3", "(1 + 2) * 3"]);
/// ```
#[must_use = "a cursor does nothing until it is advanced"]
pub struct Cursor<'t, 's, S: ?Sized = str> {
    root: Node<'t, 's, S>,
    last: Option<Visit<Node<'t, 's, S>>>,
    skips_children: bool,
}

impl<S: ?Sized> Cursor<'_, '_, S> {
    /// Makes the next step leave the node that was just entered. After a `Leave` it does nothing.
    pub fn skip_children(&mut self) {
        self.skips_children = true;
    }
}

impl<'t, 's, S: Source + ?Sized> Iterator for Cursor<'t, 's, S> {
    type Item = Visit<Node<'t, 's, S>>;

    fn next(&mut self) -> Option<Self::Item> {
        let skips_children = core::mem::take(&mut self.skips_children);
        self.last = Some(match self.last {
            None => Visit::Enter(self.root),
            Some(Visit::Enter(node)) if skips_children => Visit::Leave(node),
            Some(Visit::Enter(node)) => node.first_child().map_or(Visit::Leave(node), Visit::Enter),
            Some(Visit::Leave(node)) if node == self.root => return None,
            Some(Visit::Leave(node)) => match node.next_sibling() {
                Some(next) => Visit::Enter(next),
                None => Visit::Leave(node.parent()?),
            },
        });
        self.last
    }
}

impl<S: Source + ?Sized> core::iter::FusedIterator for Cursor<'_, '_, S> {}

impl<S: ?Sized> Clone for Cursor<'_, '_, S> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<S: Source + ?Sized> core::fmt::Debug for Cursor<'_, '_, S> {
    fn fmt(&self, f: &mut core::fmt::Formatter) -> core::fmt::Result {
        f.debug_tuple("Cursor").field(&self.last).finish()
    }
}

impl<'t, 's, S: Source + ?Sized> Node<'t, 's, S> {
    /// Enters and leaves it and everything inside it, in the order of the text.
    pub fn walk(self) -> Cursor<'t, 's, S> {
        Cursor {
            root: self,
            last: None,
            skips_children: false,
        }
    }

    /// The last node of its subtree in preorder.
    fn last_descendant(self) -> Self {
        successors(Some(self), |node| node.last_child()).fold(self, |_, node| node)
    }
}

/// A subtree in preorder.
pub(super) struct Descendants<'t, 's, S: ?Sized> {
    root: Node<'t, 's, S>,
    front: Option<Node<'t, 's, S>>,
    /// The last node that was given from the back.
    back: Option<Node<'t, 's, S>>,
    given: usize,
    /// How many there are in all, or 0 until that is asked, since it takes a pass over them.
    count: AtomicUsize,
}

impl<'t, 's, S: ?Sized> Descendants<'t, 's, S> {
    pub fn new(root: Node<'t, 's, S>) -> Self {
        Self {
            root,
            front: Some(root),
            back: None,
            given: 0,
            count: AtomicUsize::new(0),
        }
    }
}

impl<'t, 's, S: Source + ?Sized> Iterator for Descendants<'t, 's, S> {
    type Item = Node<'t, 's, S>;

    fn next(&mut self) -> Option<Self::Item> {
        let node = self.front.filter(|&it| Some(it) != self.back)?;
        self.front = node.first_child().or_else(|| {
            let upwards = successors(Some(node), |it| it.parent());
            upwards
                .take_while(|&it| it != self.root)
                .find_map(Node::next_sibling)
        });
        self.given += 1;
        Some(node)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        if self.count.load(Ordering::Relaxed) == 0 {
            self.count.store(self.root.count(), Ordering::Relaxed);
        }
        let len = self.count.load(Ordering::Relaxed) - self.given;
        (len, Some(len))
    }
}

impl<S: Source + ?Sized> DoubleEndedIterator for Descendants<'_, '_, S> {
    fn next_back(&mut self) -> Option<Self::Item> {
        self.front.filter(|&it| Some(it) != self.back)?;
        self.back = match self.back {
            None => Some(self.root.last_descendant()),
            Some(back) => (back.previous_sibling().map(Node::last_descendant)).or(back.parent()),
        };
        self.given += 1;
        self.back
    }
}

impl<S: Source + ?Sized> ExactSizeIterator for Descendants<'_, '_, S> {}

impl<S: ?Sized> Clone for Descendants<'_, '_, S> {
    fn clone(&self) -> Self {
        Self {
            count: AtomicUsize::new(self.count.load(Ordering::Relaxed)),
            ..*self
        }
    }
}

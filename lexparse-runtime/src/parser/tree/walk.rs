//! Going through a whole subtree.

use core::iter::successors;
use core::sync::atomic::{AtomicUsize, Ordering};

use super::Node;
use crate::lexer::Source;

/// Entering a node, or leaving it after all that is inside it.
#[derive(Clone, Copy)]
pub(super) enum Visit<N> {
    Enter(N),
    Leave(N),
}

impl<S: Source + ?Sized> Node<'_, '_, S> {
    pub(super) fn visits(self) -> impl Iterator<Item = Visit<Self>> {
        successors(Some(Visit::Enter(self)), move |&visit| match visit {
            Visit::Enter(node) => Some(node.first_child().map_or(Visit::Leave(node), Visit::Enter)),
            Visit::Leave(node) if node == self => None,
            Visit::Leave(node) => {
                (node.next_sibling().map(Visit::Enter)).or_else(|| node.parent().map(Visit::Leave))
            }
        })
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

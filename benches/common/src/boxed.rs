//! The tree of the boxed task. As in an ordinary compiler's, a node is large, is passed by value, and
//! is boxed when it becomes a child.

use std::ops::Range;

const MAX_CHILDREN: usize = 5;

#[derive(Debug, Default, PartialEq)]
pub struct Node<'s> {
    production: usize,
    span: Range<usize>,
    text: &'s str,
    children: [Option<Box<Self>>; MAX_CHILDREN],
    items: Vec<Self>,
}

const _: () = assert!(size_of::<Node>() >= 100);

impl<'s> Node<'s> {
    #[inline]
    pub fn new<const N: usize>(
        production: usize,
        span: Range<usize>,
        text: &'s str,
        children: [Self; N],
    ) -> Self {
        const { assert!(N <= MAX_CHILDREN) };
        let mut node = Self {
            production,
            span,
            text,
            ..Self::default()
        };
        for (place, child) in node.children.iter_mut().zip(children) {
            *place = Some(Box::new(child));
        }
        node
    }

    #[inline]
    pub fn list(first: Self) -> Self {
        Self::default().with(first)
    }

    #[inline]
    pub fn with(mut self, item: Self) -> Self {
        self.items.push(item);
        self
    }
}

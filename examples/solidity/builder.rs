//! How the grammar's actions put nodes and lists into the arena.

use bumpalo::Bump;
use lexparse::Span;

use super::ast::{Expr, ExprKind, Node, Type, TypeKind};

/// The longest source whose offsets fit in a [`Node`].
pub const MAX_SOURCE_LEN: usize = u32::MAX as usize;

/// A list that is still being read, linked from its last item. On the parse stack it is one pointer,
/// and it grows without moving, whatever else is allocated meanwhile.
pub struct Links<'a, T> {
    last: T,
    before: Option<&'a Links<'a, T>>,
    len: usize,
}

pub struct Builder<'a> {
    arena: &'a Bump,
    source: &'a str,
}

impl<'a> Builder<'a> {
    pub fn new(arena: &'a Bump, source: &'a str) -> Self {
        Self { arena, source }
    }

    pub fn text(&self, span: Span) -> &'a str {
        &self.source[span]
    }

    pub fn alloc<T: Copy>(&self, value: T) -> &'a T {
        self.arena.alloc(value)
    }

    pub fn node<T: Copy>(&self, span: Span, kind: T) -> &'a Node<T> {
        let (start, end) = (span.start as u32, span.end as u32);
        self.alloc(Node { start, end, kind })
    }

    pub fn link<T>(&self, before: Option<&'a Links<'a, T>>, last: T) -> &'a Links<'a, T> {
        let len = before.map_or(0, |links| links.len) + 1;
        self.arena.alloc(Links { last, before, len })
    }

    pub fn slice<T: Copy>(&self, links: &'a Links<'a, T>) -> &'a [T] {
        let items = self.arena.alloc_slice_fill_copy(links.len, links.last);
        let mut rest = links.before;
        while let Some(links) = rest {
            items[links.len - 1] = links.last;
            rest = links.before;
        }
        items
    }

    /// The places of a tuple whose first `gaps` are empty.
    pub fn after_gaps<T>(&self, gaps: usize, first: T) -> &'a Links<'a, Option<T>> {
        let before = (0..gaps).fold(None, |before, _| Some(self.link(before, None)));
        self.link(before, Some(first))
    }

    pub fn gaps<T: Copy>(&self, count: usize) -> &'a [Option<T>] {
        self.arena.alloc_slice_fill_copy(count, None)
    }

    /// Reads `a.b[1][]` again as a type, now that a name has followed it.
    pub fn type_of(&self, mut expr: Expr<'a>) -> Result<Type<'a>, &'static str> {
        let mut lengths = Vec::new();
        while let ExprKind::Index(element, length) = expr.kind {
            lengths.push(length);
            expr = element;
        }
        let element = self.alloc(match expr.kind {
            ExprKind::Elementary(elementary) => TypeKind::Elementary(elementary),
            _ => TypeKind::Named(
                self.path_of(expr)
                    .ok_or("a name follows this, but it is no type")?,
            ),
        });
        let array = |element, length| self.alloc(TypeKind::Array(element, length));
        Ok(lengths.into_iter().rev().fold(element, array))
    }

    fn path_of(&self, mut expr: Expr<'a>) -> Option<&'a [&'a str]> {
        let mut members = Vec::new();
        while let ExprKind::Member(owner, name) = expr.kind {
            members.push(name);
            expr = owner;
        }
        let ExprKind::Name(first) = expr.kind else {
            return None;
        };
        let path = self.arena.alloc_slice_fill_copy(members.len() + 1, first);
        members.reverse();
        path[1..].copy_from_slice(&members);
        Some(path)
    }
}

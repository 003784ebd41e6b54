//! Laying linked nodes out in preorder, with trivia and floating errors where they belong: just
//! before the outermost node that starts after them.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::builder::{DraftId, Drafts};
use super::{Entry, NodeKind, Nodes};
use crate::lexer::{Source, Span};

type Trivia = (Option<&'static str>, Span);

struct Layout {
    entries: Vec<Entry>,
    names: Vec<&'static str>,
    name_ids: BTreeMap<&'static str, u32>,
    trivia: core::iter::Peekable<vec::IntoIter<Trivia>>,
    /// How much of the input the leaves so far cover.
    covered: usize,
}

impl Layout {
    fn add(&mut self, kind: NodeKind, name: &'static str, parent: u32) -> u32 {
        let name = *self.name_ids.entry(name).or_insert_with(|| {
            self.names.push(name);
            self.names.len() as u32 - 1
        });
        let index = self.entries.len() as u32;
        self.entries.push(Entry {
            start: self.covered,
            parent,
            after: index + 1,
            name,
            kind,
        });
        index
    }

    /// Covers the input up to `end` with trivia. Text that nothing accounts for, such as what a
    /// scanner had read before it was handed over, is trivia too.
    fn cover(&mut self, end: usize, parent: u32) {
        while self.covered < end {
            while self.trivia.next_if(|it| it.1.end <= self.covered).is_some() {}
            let (name, until) = match self.trivia.peek() {
                Some((name, span)) if span.start <= self.covered => (*name, span.end),
                Some((_, span)) => (None, span.start),
                None => (None, end),
            };
            self.add(NodeKind::Trivia, name.unwrap_or("trivia"), parent);
            self.covered = until.min(end);
        }
    }
}

pub(super) fn flatten<'s, S: Source + ?Sized>(
    source: &'s S,
    mut drafts: Drafts,
    root: &'static str,
    children: Option<DraftId>,
    trivia: Vec<Trivia>,
) -> Nodes<'s, S> {
    let len = source.as_bytes().len();
    let mut floating = core::mem::take(&mut drafts.floating);
    floating.sort_by_key(|&id| Reverse(drafts.get(id).start));
    let mut layout = Layout {
        entries: Vec::with_capacity(drafts.len() + trivia.len() + 1),
        names: Vec::new(),
        name_ids: BTreeMap::new(),
        trivia: trivia.into_iter().peekable(),
        covered: 0,
    };
    // Each open entry, with its next child.
    let mut open = vec![(layout.add(NodeKind::Rule, root, 0), children)];
    while let Some((parent, next)) = open.last_mut() {
        let parent = *parent;
        let start = match *next {
            Some(child) => drafts.get(child).start,
            None => (parent == 0).then_some(usize::MAX),
        };
        let earlier = floating.pop_if(|&mut id| drafts.get(id).start < start);
        let Some(id) = earlier.or(*next) else {
            if parent == 0 {
                layout.cover(len, parent);
            }
            layout.entries[parent as usize].after = layout.entries.len() as u32;
            open.pop();
            continue;
        };
        let draft = drafts.get(id);
        if earlier.is_none() {
            *next = draft.next;
        }
        layout.cover(draft.start.unwrap_or(0), parent);
        open.push((
            layout.add(draft.kind, draft.name, parent),
            draft.first_child,
        ));
        layout.covered = layout.covered.max(draft.end);
    }
    Nodes {
        source,
        entries: layout.entries,
        names: layout.names,
    }
}

//! An edit, and the ranges in which it changes the tree.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use crate::lexer::{Source, Span};
use crate::parser::tree::{Entries, Entry, Label};

/// Why [`Document::edit`](crate::Document::edit) refused a range.
///
/// ```
#[doc = include_str!("../calc.doctest")]
/// let mut document = Calc::expr().document("1 + 2");
/// let error = document.edit(4..9, "3").unwrap_err();
/// assert_eq!(error.to_string(), "the range 4..9 goes past the text's 5 bytes");
/// assert_eq!(document.text(), "1 + 2");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// This range starts after its end.
    Backwards(Span),
    /// The range goes past the text.
    PastTheEnd {
        /// The range.
        span: Span,
        /// The length of the text.
        len: usize,
    },
    /// This end of the range is inside a character.
    InsideCharacter(usize),
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Backwards(span) => write!(f, "the range {span:?} starts after its end"),
            Self::PastTheEnd { span, len } => {
                write!(f, "the range {span:?} goes past the text's {len} bytes")
            }
            Self::InsideCharacter(at) => write!(f, "the offset {at} is inside a character"),
        }
    }
}

impl core::error::Error for EditError {}

/// The bytes from `start` to `old_end` were replaced by those up to `new_end`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Change {
    pub start: usize,
    pub old_end: usize,
    pub new_end: usize,
}

impl Change {
    /// Replacing `span` of `text` with `len` bytes.
    pub fn of<S: Source + ?Sized>(text: &S, span: Span, len: usize) -> Result<Self, EditError> {
        let Range { start, end } = span;
        if start > end {
            return Err(EditError::Backwards(span));
        }
        if end > text.as_bytes().len() {
            let len = text.as_bytes().len();
            return Err(EditError::PastTheEnd { span, len });
        }
        match [start, end].into_iter().find(|&it| !text.__is_boundary(it)) {
            Some(offset) => Err(EditError::InsideCharacter(offset)),
            None => Ok(Self {
                start,
                old_end: end,
                new_end: start + len,
            }),
        }
    }

    /// Where the old `offset` is now. One in the text that went is at the start of what came.
    #[inline]
    pub fn moved(self, offset: usize) -> usize {
        match offset.checked_sub(self.old_end) {
            Some(after) => self.new_end.saturating_add(after),
            None => offset.min(self.start),
        }
    }
}

/// Collects the ranges, in the new text, outside which each byte has the same leaf and ancestors.
pub(super) struct Differences {
    change: Change,
    /// Whether the tree's offsets are still those of the old text.
    pub is_tree_behind: bool,
    spans: Vec<Span>,
}

impl Differences {
    #[inline]
    pub fn new(change: Change) -> Self {
        Self {
            change,
            is_tree_behind: true,
            spans: Vec::from_iter(Some(change.start..change.new_end)),
        }
    }

    /// Compares the `replaced` entries of `tree` with those of `stretch` from `first` on. Entries are
    /// paired from both ends, and those that are left over count whole.
    #[inline]
    pub fn compare(
        &mut self,
        (tree, mut replaced): (&Entries, Range<usize>),
        (stretch, first): (&[Entry], usize),
    ) {
        let change = self.is_tree_behind.then_some(self.change);
        let moved = |offset| change.map_or(offset, |it| it.moved(offset));
        let old = |index| {
            let (entry, start) = (tree.get(index), tree.end_before(tree.first(index)));
            (entry.label(), moved(start)..moved(entry.end()))
        };
        let new = |index: usize| {
            let entry = stretch[index];
            let before = stretch[..index - entry.size as usize].last();
            (entry.label(), before.map_or(0, |it| it.end())..entry.end())
        };
        let mut added = first..stretch.len();
        let is_left = |a: &Range<usize>, b: &Range<usize>| !a.is_empty() && !b.is_empty();
        while is_left(&replaced, &added) && old(replaced.start) == new(added.start) {
            (replaced.start, added.start) = (replaced.start + 1, added.start + 1);
        }
        while is_left(&replaced, &added) && self.pair(old(replaced.end - 1), new(added.end - 1)) {
            (replaced.end, added.end) = (replaced.end - 1, added.end - 1);
        }
        let spans = replaced.map(old).chain(added.map(new)).map(|it| it.1);
        let whole = spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        self.spans.extend(whole);
    }

    /// Notes that a node after the stretch, which began at `old` in the tree, now begins at `new`.
    #[inline]
    pub fn start_moves(&mut self, old: usize, new: usize) {
        let change = self.is_tree_behind.then_some(self.change);
        self.between(change.map_or(old, |it| it.moved(old)), new);
    }

    /// Takes two entries as the same node if they are alike and share an end.
    #[inline]
    fn pair(&mut self, (old_label, old): (Label, Span), (label, new): (Label, Span)) -> bool {
        let edited = self.change.start..=self.change.new_end;
        let is_same = |a, b| a == b || (edited.contains(&a) && edited.contains(&b));
        let is_pair =
            old_label == label && (is_same(old.start, new.start) || is_same(old.end, new.end));
        if is_pair {
            self.between(old.start, new.start);
            self.between(old.end, new.end);
        }
        is_pair
    }

    #[inline]
    fn between(&mut self, a: usize, b: usize) {
        self.spans.extend((a != b).then(|| a.min(b)..a.max(b)));
    }

    /// The ranges in order, joined where they touch.
    #[inline]
    pub fn finish(mut self) -> Vec<Span> {
        self.spans.sort_unstable_by_key(|it| it.start);
        self.spans.dedup_by(|next, last| {
            let touches = next.start <= last.end;
            if touches {
                last.end = last.end.max(next.end);
            }
            touches
        });
        self.spans
    }
}

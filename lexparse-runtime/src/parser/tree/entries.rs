//! The entries of a tree, as a gap buffer. A parse leaves them all before the gap.
//!
//! What lies after the gap is counted from the end, both of the entries and of the text. So a
//! document can replace the entries at the gap, and those on either side stay true.

use alloc::vec::Vec;
use core::ops::Range;

use super::entry::{Entry, Label};

/// Marks a link across the gap, which holds how far the parent is from the end.
const FROM_END: u32 = 1 << 31;
/// Each side keeps spare room for at most one entry in so many.
const SLACK: usize = 16;

#[derive(Clone, Debug, Default)]
pub(in crate::parser) struct Entries {
    front: Vec<Entry>,
    /// The last entry comes first.
    back: Vec<Entry>,
    text_len: usize,
}

impl Entries {
    #[inline]
    pub fn new(mut front: Vec<Entry>) -> Self {
        front.shrink_to_fit();
        Self {
            text_len: front.last().map_or(0, |root| root.end()),
            front,
            back: Vec::new(),
        }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.front.len() + self.back.len()
    }

    /// The entry at `index`, as if there were no gap.
    #[inline]
    pub fn get(&self, index: usize) -> Entry {
        let Some(mut entry) = self.front.get(index).copied() else {
            return self.mirrored(self.back[self.len() - 1 - index]);
        };
        if entry.parent >= FROM_END {
            entry.parent = ((self.len() - index) as u32).wrapping_sub(entry.parent - FROM_END);
        }
        entry
    }

    /// The first entry of the subtree at `index`.
    #[inline]
    pub fn first(&self, index: usize) -> usize {
        index - self.get(index).size as usize
    }

    /// The parent of `index`, or that itself for the root.
    #[inline]
    pub fn parent(&self, index: usize) -> usize {
        index + self.get(index).parent as usize
    }

    /// Where the text of the entries before `index` ends.
    #[inline]
    pub fn end_before(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |it| self.get(it).end())
    }

    /// The leaf that holds the byte at `offset`.
    #[inline]
    pub fn leaf_at(&self, offset: usize) -> Option<usize> {
        let rest = (self.text_len.checked_sub(offset)).filter(|&rest| rest > 0)?;
        let index = self.front.partition_point(|it| it.end() <= offset);
        if index < self.front.len() {
            return Some(index);
        }
        Some(self.len() - self.back.partition_point(|it| it.end() < rest))
    }

    #[inline]
    pub fn set(&mut self, index: usize, mut entry: Entry) {
        let (len, parent) = (self.len(), index + entry.parent as usize);
        if index >= self.front.len() {
            self.back[len - 1 - index] = self.mirrored(entry);
            return;
        }
        if parent >= self.front.len() {
            entry.parent = FROM_END | (len - parent) as u32;
        }
        self.front[index] = entry;
    }

    /// Leaves room for `count` entries in place of `range`, whose text now ends at `end`. They must
    /// then be [`set`](Self::set), and so must the links that led to the old ones or over them.
    #[inline]
    pub fn make_room(&mut self, range: Range<usize>, count: usize, end: usize) {
        let old_end = self.end_before(range.end);
        if (count, end) == (range.len(), old_end) {
            return;
        }
        self.move_gap(range.start);
        self.back.truncate(self.back.len() - range.len());
        let len = self.back.len() + count;
        fit(&mut self.back, len);
        self.back.resize(len, Entry::new(Label::Invalid, 0, 0));
        self.text_len = self.text_len + end - old_end;
    }

    #[inline]
    fn mirrored(&self, entry: Entry) -> Entry {
        entry.ending_at(self.text_len - entry.end())
    }

    #[inline]
    fn move_gap(&mut self, to: usize) {
        let (from, len) = (self.front.len(), self.len());
        if to < from {
            fit(&mut self.back, len - to);
            for index in (to..from).rev() {
                let entry = self.mirrored(self.get(index));
                self.front.pop();
                self.back.push(entry);
            }
        }
        fit(&mut self.front, to);
        for index in from..to {
            let mut entry = self.get(index);
            let parent = index + entry.parent as usize;
            if parent >= to {
                entry.parent = FROM_END | (len - parent) as u32;
            }
            self.back.pop();
            self.front.push(entry);
        }
        // The children of the entries that changed sides.
        let mut after = from.min(to);
        while after > 0 && self.parent(after - 1) < from.max(to) {
            let child = self.get(after - 1);
            self.set(after - 1, child);
            after -= 1 + child.size as usize;
        }
    }
}

/// Gives `side` the capacity for `len` entries, and not much more.
#[inline]
fn fit(side: &mut Vec<Entry>, len: usize) {
    let wanted = len + len / (2 * SLACK) + SLACK;
    if side.capacity() < len {
        side.reserve_exact(wanted - side.len());
    } else if side.capacity() > wanted + len / (2 * SLACK) + SLACK {
        side.shrink_to(wanted);
    }
}

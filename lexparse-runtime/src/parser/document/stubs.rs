//! Building a stretch of a tree apart from it, and putting it in.
//!
//! The builder starts with one stub for each symbol on the stack, which stands for all its entries
//! and the trivia after them. So closing a list of a million items costs no more than one of two.
//! Symbols with no token are copied instead, since the builder may yet move them past trivia.

use alloc::vec::Vec;
use core::ops::Range;

use super::change::Differences;
use super::junction::{Junction, floating};
use super::segments::Slot;
use crate::parser::tree::{Entries, Entry, Label, Symbol};

/// Where the entries that a builder starts with are in the tree.
pub(super) struct Stubs {
    /// The first entry that each stands for, and whether it is a stub.
    places: Vec<(usize, bool)>,
    /// The first entry of the stretch.
    restart: usize,
}

impl Stubs {
    /// The entries and symbols for a builder that goes on at `restart` with `stack`.
    #[inline]
    pub fn new(tree: &Entries, stack: &[Slot], restart: usize) -> (Self, Vec<Entry>, Vec<Symbol>) {
        let (mut places, mut entries, mut symbols) = (Vec::new(), Vec::new(), Vec::new());
        let stub = |after| Entry::new(Label::Invalid, tree.end_before(after), 0);
        let mut done = stack.first().map_or(0, |it| it.first());
        if done > 0 {
            places.push((0, true));
            entries.push(stub(done));
        }
        for (level, slot) in stack.iter().enumerate() {
            let first = (entries.len() + slot.first() - done) as u32;
            symbols.push(Symbol {
                first,
                ..slot.symbol
            });
            if slot.symbol.is_empty {
                continue;
            }
            let empties = entries.len();
            entries.extend((done..slot.first()).map(|index| tree.get(index)));
            lower(&mut entries[empties..], tree.end_before(done));
            places.extend((done..slot.first()).map(|index| (index, false)));
            done = stack.get(level + 1).map_or(restart, |it| it.first());
            places.push((slot.first(), true));
            entries.push(stub(done));
        }
        (Self { places, restart }, entries, symbols)
    }

    /// Where the builder's entry at `position` goes in the tree.
    #[inline]
    pub fn index(&self, position: usize) -> usize {
        let later = || self.restart + position - self.places.len();
        self.places.get(position).map_or_else(later, |it| it.0)
    }

    /// What a builder has added to the stubs in `entries`.
    #[inline]
    pub fn added<'a>(&self, entries: &'a [Entry]) -> &'a [Entry] {
        &entries[self.places.len()..]
    }

    /// Puts `stretch` into `tree`, in place of all up to the `junction`, or else up to the end.
    #[inline]
    pub fn splice(
        &self,
        tree: &mut Entries,
        mut stretch: Vec<Entry>,
        junction: Option<&Junction>,
        differences: &mut Differences,
    ) {
        junction.inspect(|it| it.hoist(&mut stretch[self.places.len()..], self.restart));
        let replaced = self.restart..junction.map_or(tree.len(), |it| it.entry);
        if tree.len() > 0 {
            differences.compare((tree, replaced.clone()), (&stretch, self.places.len()));
        }
        if replaced == (0..tree.len()) {
            *tree = Entries::new(stretch);
            return;
        }
        let (old, new) = junction.map_or((&[][..], &[][..]), |it| (&it.old, &it.new));
        // What is still open keeps its parent, which is counted from the end as that stays true.
        let ends = old.iter().skip(1).copied().chain([replaced.end]);
        let parents: Vec<_> = ends.map(|end| tree.len() - tree.parent(end - 1)).collect();
        let (count, end) = (stretch.len() - self.places.len(), end_of(&stretch));
        let old_starts: Vec<_> = old.iter().map(|&it| tree.end_before(it)).collect();
        let is_resized = count != replaced.len();
        tree.make_room(replaced.clone(), count, end);

        let lowest = junction.filter(|it| !it.includes_start);
        let lowest = lowest.map_or(0, |it| it.new[0]);
        let mut open = stretch.len();
        for (position, &entry) in stretch.iter().enumerate().rev() {
            let index = self.index(position);
            if index < lowest {
                break;
            }
            let mut parent = self.index(position + entry.parent as usize);
            if position + 1 == open {
                open = position - entry.size as usize;
                let level = new.partition_point(|&first| first <= index).checked_sub(1);
                parent = tree.len() - level.map_or(1, |level| parents[level]);
            }
            if self.places.get(position).is_some_and(|it| it.1) {
                adopt(tree, index..self.index(position + 1), parent);
            } else {
                let first = self.index(position - entry.size as usize);
                tree.set(index, entry.linked(index - first, parent - index));
            }
        }

        for (start, &first) in old_starts.into_iter().zip(new) {
            differences.start_moves(start, tree.end_before(first));
        }
        if is_resized || old != new {
            resize_ancestors(tree, (old, replaced.end), (new, self.restart + count));
        }
    }
}

#[inline]
fn end_of(entries: &[Entry]) -> usize {
    entries.last().map_or(0, |it| it.end())
}

/// Undoes any hoisting in `run`, which holds empty symbols at `offset` and the trivia after them.
#[inline]
fn lower(run: &mut [Entry], offset: usize) {
    let floats = floating(run);
    (run[floats.end..].iter_mut()).for_each(|entry| *entry = entry.ending_at(offset));
    run[floats.start..].rotate_left(floats.len());
}

/// Makes `parent` that of the subtrees in `range`, which have all had the same one.
#[inline]
fn adopt(tree: &mut Entries, range: Range<usize>, parent: usize) {
    if tree.parent(range.end - 1) == parent {
        return;
    }
    let mut after = range.end;
    while after > range.start {
        let (index, child) = (after - 1, tree.get(after - 1));
        tree.set(index, child.linked(child.size as usize, parent - index));
        after = index - child.size as usize;
    }
}

/// Corrects the sizes of the nodes that begin before a junction and end after it. Each side of that
/// is given by its pieces and the entry after them.
#[inline]
fn resize_ancestors(
    tree: &mut Entries,
    (old, old_after): (&[usize], usize),
    (new, after): (&[usize], usize),
) {
    let mut index = after - 1;
    while index + 1 < tree.len() {
        index = tree.parent(index);
        let node = tree.get(index);
        let first = index + old_after - after - node.size as usize;
        let first = match old.binary_search(&first) {
            _ if node.parent == 0 => 0,
            Ok(level) => new[level],
            Err(_) => first,
        };
        tree.set(index, node.linked(index - first, node.parent as usize));
    }
}

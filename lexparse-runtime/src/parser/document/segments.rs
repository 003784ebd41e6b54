//! A document's parse, cut into segments that can each be run again alone.
//!
//! A segment ends at a rest: just after a token, with nothing read ahead, no fork open and no lexer
//! mode pushed. It keeps how the stack there differs from that at the rest before.

use alloc::vec::Vec;
use core::ops::Range;

use super::change::Change;
use super::tokens::Probe;
use crate::parser::error::ParseError;
use crate::parser::recover::Mark;
use crate::parser::stack::Frame;
use crate::parser::tables::State;
use crate::parser::tree::Symbol;

/// A match depends on the byte before it, and on whether only a byte-order mark is before that.
const LOOK_BEHIND: usize = 4;

/// A symbol on the stack, as the engine and the tree's builder know it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Slot {
    pub frame: Frame,
    pub symbol: Symbol,
}

impl Slot {
    /// Its first entry.
    #[inline]
    pub fn first(self) -> usize {
        self.symbol.first as usize
    }
}

/// What decides how a parse of valid text goes on, besides the stack.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Situation {
    pub state: State,
    pub mode: u16,
}

/// How many of each thing come before some place.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Counts {
    pub entries: usize,
    pub tokens: usize,
    pub slots: usize,
    pub errors: usize,
    pub marks: usize,
    pub probes: usize,
}

impl Counts {
    /// These, if what `old` counts were as many as `new`.
    #[inline]
    fn rebased(self, old: Self, new: Self) -> Self {
        Self {
            entries: self.entries + new.entries - old.entries,
            tokens: self.tokens + new.tokens - old.tokens,
            slots: self.slots + new.slots - old.slots,
            errors: self.errors + new.errors - old.errors,
            marks: self.marks + new.marks - old.marks,
            probes: self.probes + new.probes - old.probes,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Rest {
    /// Past the start, this is 0 only while an edit has taken away the text that the rest was in.
    pub offset: usize,
    pub situation: Situation,
    pub counts: Counts,
}

#[derive(Clone, Copy)]
pub(super) struct Segment {
    /// The last segment has only the counts of one.
    pub end: Rest,
    /// How many symbols of the stack at its start are still there at its end.
    pub kept: usize,
    /// It depends on no text from here on.
    pub reach: usize,
    /// Whether it may depend on any text at all.
    pub is_volatile: bool,
    pub is_stale: bool,
}

#[derive(Clone)]
pub(super) struct Segments<E> {
    pub start: Rest,
    pub list: Vec<Segment>,
    /// The symbols that each segment leaves on top of those that it keeps.
    pub slots: Vec<Slot>,
    pub errors: Vec<ParseError<E>>,
    /// What recovery remembers after each segment that has errors.
    pub marks: Vec<Mark>,
    pub probes: Vec<Probe>,
}

impl<E> Segments<E> {
    /// None yet, from `start`.
    pub fn new(start: Rest) -> Self {
        Self {
            start,
            list: Vec::new(),
            slots: Vec::new(),
            errors: Vec::new(),
            marks: Vec::new(),
            probes: Vec::new(),
        }
    }

    /// Where the segment at `index` starts.
    pub fn rest_before(&self, index: usize) -> &Rest {
        (index.checked_sub(1)).map_or(&self.start, |it| &self.list[it].end)
    }

    /// What recovery remembers there.
    pub fn mark_before(&self, index: usize) -> Mark {
        let earlier = &self.marks[..self.rest_before(index).counts.marks];
        earlier.last().copied().unwrap_or_default()
    }

    /// Which of the things that `count` counts belong to the segment at `index`.
    pub fn own(&self, index: usize, count: fn(&Counts) -> usize) -> Range<usize> {
        count(&self.rest_before(index).counts)..count(&self.list[index].end.counts)
    }

    /// Turns `stack`, which is as it is before the first of `segments`, into that after the last.
    pub fn advance(&self, stack: &mut Vec<Slot>, segments: Range<usize>) {
        let Some(last) = segments.clone().next_back() else {
            return;
        };
        let mut unknown = self.list[last].kept + self.own(last, |it| it.slots).len();
        let mut upper: Vec<Slot> = Vec::new();
        for index in segments.rev() {
            let kept = self.list[index].kept;
            if kept < unknown {
                let pushed = &self.slots[self.own(index, |it| it.slots)];
                upper.extend(pushed[..unknown - kept].iter().rev());
                unknown = kept;
            }
        }
        stack.truncate(unknown);
        stack.extend(upper.into_iter().rev());
    }

    /// Moves every offset to where it is after `change`, and marks the segments that depend on that.
    pub fn apply(&mut self, change: Change) {
        let unaffected = change.old_end + LOOK_BEHIND;
        let (mut start, mut first) = (0, None);
        for (index, segment) in self.list.iter_mut().enumerate() {
            let is_touched = start < unaffected && segment.reach > change.start;
            segment.is_stale = is_touched || segment.is_volatile;
            start = segment.end.offset;
            if segment.reach > change.start {
                first.get_or_insert(index);
                segment.reach = change.moved(segment.reach);
            }
            if start >= unaffected {
                segment.end.offset = change.moved(start);
            } else if start > change.start {
                segment.end.offset = 0;
            }
        }
        let Counts { slots, probes, .. } = self.rest_before(first.unwrap_or(0)).counts;
        for slot in &mut self.slots[slots..] {
            slot.frame = slot.frame.moved(|start| change.moved(start));
        }
        for probe in &mut self.probes[probes..] {
            probe.start = change.moved(probe.start);
        }
    }

    /// Puts `new`, which starts where they do, in place of the segments in `range`.
    pub fn replace(&mut self, range: Range<usize>, new: Self) {
        let before = self.rest_before(range.start).counts;
        let old = self.rest_before(range.end).counts;
        let after = range.start + new.list.len();
        let start = new.start.counts;
        let counts = (new.rest_before(new.list.len()).counts).rebased(start, before);
        self.marks.splice(before.marks..old.marks, new.marks);
        self.slots.splice(before.slots..old.slots, new.slots);
        self.errors.splice(before.errors..old.errors, new.errors);
        self.probes.splice(before.probes..old.probes, new.probes);
        let list = new.list.into_iter().map(|mut segment| {
            segment.end.counts = segment.end.counts.rebased(start, before);
            segment
        });
        self.list.splice(range, list);
        if counts == old {
            return;
        }
        for segment in &mut self.list[after..] {
            segment.end.counts = segment.end.counts.rebased(old, counts);
        }
        // A later symbol begins before the stretch only if it took in an empty one from there.
        for slot in &mut self.slots[counts.slots..] {
            if slot.first() >= old.entries {
                slot.symbol.first = (slot.first() + counts.entries - old.entries) as u32;
            }
        }
    }
}

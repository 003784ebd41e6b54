//! Following a parse from one rest: cutting it into segments, and seeing where it meets the old one.

use alloc::vec::Vec;

use super::junction::Junction;
use super::segments::{Counts, Rest, Segment, Segments, Situation, Slot};
use super::stubs::Stubs;
use super::tokens::Dependencies;
use crate::parser::recover::Mark;
use crate::parser::stack::Frame;
use crate::parser::tree::{Entries, Entry, Symbol};

/// How a parse stands when it pauses or ends. Entries are counted as its builder has them.
pub(super) struct Pause<'a> {
    pub offset: usize,
    /// Nothing unless it is at rest.
    pub situation: Option<Situation>,
    pub frames: &'a [Frame],
    pub symbols: &'a [Symbol],
    pub entries: &'a [Entry],
    pub tokens: usize,
    pub errors: usize,
    pub mark: Mark,
    /// The first entry that recovery has moved since the last pause.
    pub disturbed: Option<usize>,
    pub dependencies: Dependencies,
}

/// How a stretch ends.
pub(super) enum Ending {
    /// With the text.
    Whole,
    /// Where the rest of the old parse holds.
    Joined(Junction),
    /// Recovery went back past its start, as far as this entry of the tree.
    Overreached(usize),
}

/// How far apart rests are. Every edit passes over all of them, and the next edit is likely to be
/// near the last, so they are close together only there.
#[derive(Clone, Copy)]
pub(super) struct Spacing {
    least: usize,
    most: usize,
    edit: Option<usize>,
}

impl Spacing {
    /// For a text of `len` bytes. The square root balances that pass against parsing a segment.
    pub fn new(least: usize, len: usize, edit: Option<usize>) -> Self {
        let most = least.saturating_mul((len.isqrt() / 128).max(2));
        let most = most.min(usize::MAX / 4);
        Self { least, most, edit }
    }

    /// About how many bytes the segment from `offset` has.
    fn from(self, offset: usize) -> usize {
        let distance = self.edit.map_or(usize::MAX, |it| it.abs_diff(offset));
        (distance / 2).max(self.least).min(self.most)
    }
}

pub(super) struct Stretch<'a, E> {
    stubs: &'a Stubs,
    tree: &'a Entries,
    spacing: Spacing,
    old: &'a Segments<E>,
    /// The first old segment that the parse has not passed, and the stack at its start.
    pub next_old: usize,
    old_stack: Vec<Slot>,
    /// The old segment that must be passed before the parses may join.
    stale: usize,
    /// How many of the first symbols the old parse has kept up to there.
    old_kept: usize,
    pub new: Segments<E>,
    /// The stack at the last new rest, of which so many symbols can be kept by the next.
    pub stack: Vec<Slot>,
    can_keep: usize,
    /// How many of the first symbols the new parse has kept.
    kept: usize,
    /// Whether the tokens since the last new rest are volatile.
    is_volatile: bool,
    pub ending: Ending,
}

impl<'a, E> Stretch<'a, E> {
    /// Starts at the segment `first` of `old`, with `stack`, in order to redo the segment `stale`.
    pub fn new(
        (old, first, stale): (&'a Segments<E>, usize, usize),
        stack: &[Slot],
        (tree, stubs): (&'a Entries, &'a Stubs),
        spacing: Spacing,
    ) -> Self {
        let mut start = *old.rest_before(first);
        start.counts = Counts {
            entries: start.counts.entries,
            tokens: start.counts.tokens,
            ..Counts::default()
        };
        Self {
            stubs,
            tree,
            spacing,
            old,
            next_old: first,
            stale,
            old_stack: stack.to_vec(),
            old_kept: stack.len(),
            new: Segments::new(start),
            stack: stack.to_vec(),
            can_keep: stack.len(),
            kept: stack.len(),
            is_volatile: false,
            ending: Ending::Whole,
        }
    }

    /// The last new rest.
    pub fn rest(&self) -> &Rest {
        self.new.rest_before(self.new.list.len())
    }

    /// The old segments that have not been passed, and end in a rest.
    fn old_ahead(&self) -> &'a [Segment] {
        let rests = self.old.list.len().saturating_sub(1);
        &self.old.list[self.next_old.min(rests)..rests]
    }

    /// Where to pause next after `offset`: at an old rest if one is about far enough.
    pub fn next_pause(&self, offset: usize) -> usize {
        let spacing = self.spacing.from(self.rest().offset);
        let halves = |count| (self.rest().offset).saturating_add(spacing / 2 * count);
        let earliest = halves(1).max(offset + 1);
        let latest = halves(3).max(offset + spacing / 8);
        let mut old = self.old_ahead().iter().map(|it| it.end.offset);
        let old = old.find(|&it| it >= earliest).filter(|&it| it <= latest);
        old.unwrap_or(halves(2).max(offset + 1 + spacing / 32))
    }

    /// Takes note of `pause`, and says whether the parse is to go on.
    pub fn goes_on(&mut self, mut pause: Pause) -> bool {
        if !self.absorb(&mut pause) {
            return false;
        }
        let ahead = self.old_ahead();
        let passed = ahead.iter().take_while(|it| it.end.offset <= pause.offset);
        let passed = &ahead[..passed.count()];
        let range = self.next_old..self.next_old + passed.len();
        self.old.advance(&mut self.old_stack, range.clone());
        self.old_kept = (passed.iter().map(|it| it.kept)).fold(self.old_kept, usize::min);
        self.next_old = range.end;
        let last = self.rest().offset;
        let is_far_enough = pause.offset >= last + self.spacing.from(last) / 2;
        let Some(situation) = pause.situation.filter(|_| is_far_enough) else {
            return true;
        };
        self.add_segment(&pause, situation);
        let old = (passed.last().map(|it| &it.end)).filter(|_| self.next_old > self.stale);
        let old = old.filter(|it| it.offset == pause.offset && it.situation == situation);
        let junction = old.and_then(|old| {
            let restart = self.new.start.counts.entries;
            Junction::between(
                (&self.old_stack, self.tree),
                (&self.stack, self.stubs.added(pause.entries)),
                (self.kept.min(self.old_kept), restart, old.counts.entries),
            )
        });
        if let Some(junction) = junction {
            self.ending = Ending::Joined(junction);
        }
        matches!(self.ending, Ending::Whole)
    }

    /// Takes note of the end of the text.
    pub fn finish(&mut self, mut end: Pause) {
        if self.absorb(&mut end) {
            end.dependencies.reach = usize::MAX;
            self.add_segment(&end, self.new.start.situation);
            self.next_old = self.old.list.len();
        }
    }

    /// Drops the rests that recovery has gone back past, and says whether the first is left.
    fn absorb(&mut self, pause: &mut Pause) -> bool {
        self.new.probes.append(&mut pause.dependencies.probes);
        self.is_volatile |= pause.dependencies.is_volatile;
        let Some(disturbed) = pause.disturbed.map(|it| self.stubs.index(it)) else {
            return true;
        };
        while let Some(dropped) = (self.new.list).pop_if(|it| it.end.counts.entries > disturbed) {
            self.can_keep = self.can_keep.min(dropped.kept);
            self.is_volatile |= dropped.is_volatile;
        }
        let counts @ Counts { entries, .. } = self.rest().counts;
        self.new.slots.truncate(counts.slots);
        self.new.marks.truncate(counts.marks);
        if entries > disturbed {
            self.ending = Ending::Overreached(disturbed);
        }
        entries <= disturbed
    }

    fn add_segment(&mut self, pause: &Pause, situation: Situation) {
        let stubs = self.stubs;
        let slot = |level: usize| {
            let (frame, mut symbol) = (pause.frames[level], pause.symbols[level]);
            symbol.first = stubs.index(symbol.first as usize) as u32;
            Slot { frame, symbol }
        };
        // A symbol that is still the same has shielded those below it.
        let height = pause.symbols.len();
        let mut levels = 0..self.can_keep.min(height);
        let same = levels.rfind(|&level| slot(level) == self.stack[level]);
        let kept = same.map_or(0, |level| level + 1);
        self.stack.truncate(kept);
        self.stack.extend((kept..height).map(slot));
        self.new.slots.extend(&self.stack[kept..]);
        (self.can_keep, self.kept) = (height, self.kept.min(kept));
        let has_errors = pause.errors > self.rest().counts.errors;
        self.new.marks.extend(has_errors.then_some(pause.mark));
        let counts = Counts {
            entries: stubs.index(pause.entries.len()),
            tokens: pause.tokens,
            marks: self.new.marks.len(),
            slots: self.new.slots.len(),
            errors: pause.errors,
            probes: self.new.probes.len(),
        };
        self.new.list.push(Segment {
            end: Rest {
                offset: pause.offset,
                situation,
                counts,
            },
            kept,
            reach: pause.dependencies.reach,
            is_volatile: core::mem::take(&mut self.is_volatile),
            is_stale: false,
        });
    }
}

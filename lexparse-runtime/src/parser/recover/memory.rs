//! What recovery carries from one error to the next.

use alloc::vec::Vec;

use super::patch::Patch;
use super::rank::sort_by_rank;

/// It changes only while an error is handled.
#[derive(Clone, Default)]
pub(in crate::parser) struct Memory {
    pub(super) counts: Counts,
    /// Those of all repairs so far, in the order of the text, each with its number in time.
    patches: Vec<(Patch, usize)>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Counts {
    pub errors: usize,
    pub skipped: usize,
    /// How many tokens had been passed at the last error.
    pub passed_at_error: Option<usize>,
    /// The offset after the start of the furthest error. Only one past that may look back.
    pub frontier: usize,
    /// The patches do not account for what happened before this offset.
    pub barrier: usize,
    /// Where the last lexical mistake ends.
    pub reported: usize,
    pub repair_steps: usize,
    pub error_production_steps: usize,
    pub look_back_steps: usize,
}

/// A moment that a [`Memory`] can go back to.
#[derive(Clone, Copy, Default)]
pub(in crate::parser) struct Mark(Counts, usize);

impl Memory {
    pub fn mark(&self) -> Mark {
        Mark(self.counts, self.patches.len())
    }

    pub fn rewind(&mut self, Mark(counts, patches): Mark) {
        self.counts = counts;
        if patches < self.patches.len() {
            self.patches.retain(|it| it.1 < patches);
        }
    }

    pub(super) fn add(&mut self, patch: Patch) {
        let key = |it: &Patch| (it.span.start, it.span.end);
        let index = self.patches.partition_point(|it| key(&it.0) <= key(&patch));
        self.patches.insert(index, (patch, self.patches.len()));
    }

    /// The patches after the start of the token at `offset`, with `new` ones among them.
    pub(super) fn patches_after(&self, offset: usize, new: &[Patch]) -> Vec<Patch> {
        let first = self.patches.partition_point(|it| it.0.span.start <= offset);
        let old = self.patches[first..].iter().map(|it| &it.0);
        let mut patches: Vec<_> = old.chain(new).cloned().collect();
        sort_by_rank(&mut patches, |it| (it.span.start, it.span.end));
        patches
    }

    /// Where the last patch ends.
    pub(super) fn end(&self) -> usize {
        self.patches.last().map_or(0, |it| it.0.span.end)
    }

    /// Whether a patch ends at `offset`.
    pub(super) fn has_patch_up_to(&self, offset: usize) -> bool {
        let before = self.patches.partition_point(|it| it.0.span.start <= offset);
        self.patches[..before]
            .iter()
            .rev()
            .take(2)
            .any(|it| it.0.span.end == offset)
    }
}

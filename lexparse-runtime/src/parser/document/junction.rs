//! Where a new parse can hand over to the old one: at the same text, with the same states.
//!
//! What is open there will get the parents that it had. The old parse may also have gone on to hoist
//! an empty symbol past the trivia after it, which is then done to the new entries as well.

use alloc::vec::Vec;
use core::ops::Range;

use super::segments::Slot;
use crate::parser::tree::{Entries, Entry};

pub(super) struct Junction {
    /// The old entry after it.
    pub entry: usize,
    /// The first entry of each open piece that may differ, in each parse. The subtrees of a piece
    /// have one parent.
    pub old: Vec<usize>,
    pub new: Vec<usize>,
    /// Whether what lies before the first piece may differ too.
    pub includes_start: bool,
    /// Empty entries and then so many floating ones, which are to change places.
    hoists: Vec<(Range<usize>, usize)>,
}

/// Where the floating entries are in `run`, which has empty symbols before or after them.
#[inline]
pub(super) fn floating(run: &[Entry]) -> Range<usize> {
    let skip = |mut after: usize, floats: bool| {
        while after > 0 && run[after - 1].floats() == floats {
            after -= 1 + run[after - 1].size as usize;
        }
        after
    };
    let end = skip(run.len(), false);
    skip(end, true)..end
}

impl Junction {
    /// The junction before the old `entry`, if there is one. Each parse is given by its stack and its
    /// entries, which for the new one are those from `restart` on. They share `kept` symbols.
    #[inline]
    pub fn between(
        (old, tree): (&[Slot], &Entries),
        (new, added): (&[Slot], &[Entry]),
        (kept, restart, entry): (usize, usize, usize),
    ) -> Option<Self> {
        if old.len() != new.len() {
            return None;
        }
        let mut junction = Self {
            entry,
            old: Vec::new(),
            new: Vec::new(),
            includes_start: kept == 0,
            hoists: Vec::new(),
        };
        let mut level = kept.saturating_sub(1);
        while level < old.len() {
            let solid = (level..old.len()).find(|&it| !old[it].symbol.is_empty)?;
            if old[solid].frame.state() != new[solid].frame.state() || new[solid].symbol.is_empty {
                return None;
            }
            if level < solid {
                // Later symbols may begin in the run, so it must lie just where it did.
                let run = old[level].first()..old[solid].first();
                let start = run.start.checked_sub(restart)?;
                (old[level..=solid] == new[level..=solid]).then_some(())?;
                let added = &added[start..start + run.len()];
                junction.add_empties(&old[level..solid], tree, added)?;
            }
            junction.old.push(old[solid].first());
            junction.new.push(new[solid].first());
            level = solid + 1;
        }
        Some(junction)
    }

    /// Adds the pieces of `empties`, whose new entries with the trivia after them are `added`.
    #[inline]
    fn add_empties(&mut self, empties: &[Slot], tree: &Entries, added: &[Entry]) -> Option<()> {
        let run = empties[0].first()..empties[0].first() + added.len();
        let floats = floating(&Vec::from_iter(run.clone().map(|it| tree.get(it))));
        (floats.len() == floating(added).len()).then_some(())?;
        let cut = run.start + floats.start;
        let (stayed, hoisted) = empties.split_at(empties.partition_point(|it| it.first() < cut));
        let pieces = (stayed.iter().map(|it| it.first()))
            .chain((!floats.is_empty()).then_some(cut))
            .chain(hoisted.iter().map(|it| it.first() + floats.len()));
        self.old.extend(pieces.clone());
        self.new.extend(pieces);
        self.hoists.push((cut..run.end, floats.len()));
        Some(())
    }

    /// Makes the old parse's hoists in `added`, which holds the new entries from `restart` on.
    #[inline]
    pub fn hoist(&self, added: &mut [Entry], restart: usize) {
        for (range, floats) in &self.hoists {
            let entries = &mut added[range.start - restart..range.end - restart];
            let end = entries.last().map_or(0, |it| it.end());
            entries.rotate_right(*floats);
            (entries[*floats..].iter_mut()).for_each(|entry| *entry = entry.ending_at(end));
        }
    }
}

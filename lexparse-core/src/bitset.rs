//! A fixed-size set of ids, one bit each.

use std::marker::PhantomData;

use crate::id::Id;

/// A set of ids below a bound that is fixed at construction.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct BitSet<I> {
    words: Vec<u64>,
    id: PhantomData<I>,
}

impl<I: Id> BitSet<I> {
    /// An empty set with room for ids below `bound`.
    pub fn new(bound: usize) -> Self {
        Self {
            words: vec![0; bound.div_ceil(64)],
            id: PhantomData,
        }
    }

    /// Adds `id`, and says whether it is new.
    pub fn insert(&mut self, id: I) -> bool {
        let word = &mut self.words.as_mut_slice()[id.index() / 64];
        let before = *word;
        *word |= 1 << (id.index() % 64);
        *word != before
    }

    /// Takes `id` out.
    pub fn remove(&mut self, id: I) {
        self.words.as_mut_slice()[id.index() / 64] &= !(1 << (id.index() % 64));
    }

    /// Whether `id` is a member.
    #[inline(always)]
    pub fn contains(&self, id: I) -> bool {
        self.words.as_slice()[id.index() / 64] >> (id.index() % 64) & 1 != 0
    }

    /// Adds every member of `other`, and says whether any was new.
    pub fn union_with(&mut self, other: &Self) -> bool {
        let (ours, theirs) = (self.words.as_mut_slice(), other.words.as_slice());
        let (mut added, mut index) = (0, 0);
        // A plain loop: iterator adaptors cost tenfold in an unoptimised macro.
        while index < ours.len() {
            added |= theirs[index] & !ours[index];
            ours[index] |= theirs[index];
            index += 1;
        }
        added != 0
    }

    /// Keeps only the members of `other`.
    pub fn intersect_with(&mut self, other: &Self) {
        let (ours, theirs) = (self.words.as_mut_slice(), other.words.as_slice());
        let mut index = 0;
        while index < ours.len() {
            ours[index] &= theirs[index];
            index += 1;
        }
    }

    /// Takes out every member of `other`.
    pub fn subtract(&mut self, other: &Self) {
        let (ours, theirs) = (self.words.as_mut_slice(), other.words.as_slice());
        let mut index = 0;
        while index < ours.len() {
            ours[index] &= !theirs[index];
            index += 1;
        }
    }

    /// Whether the two sets have a member in common.
    pub fn intersects(&self, other: &Self) -> bool {
        let (ours, theirs) = (self.words.as_slice(), other.words.as_slice());
        let mut index = 0;
        while index < ours.len() && ours[index] & theirs[index] == 0 {
            index += 1;
        }
        index < ours.len()
    }

    /// The members as bits, for use as a key.
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.words.iter().all(|&word| word == 0)
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        self.words.iter().map(|w| w.count_ones() as usize).sum()
    }

    /// The members, in increasing order.
    pub fn iter(&self) -> impl Iterator<Item = I> {
        let (mut next_word, mut bits) = (0, 0u64);
        std::iter::from_fn(move || {
            while bits == 0 {
                bits = *self.words.get(next_word)?;
                next_word += 1;
            }
            let bit = bits.trailing_zeros() as usize;
            bits &= bits - 1;
            Some(I::new((next_word - 1) * 64 + bit))
        })
    }
}

//! Numbers distinct sequences of words, in order of first appearance.
//!
//! This is a `HashMap<Vec<u64>, I>` that stays quick in an unoptimised macro, where the standard
//! one spends microseconds on each key. Keys come from the user's own grammar, so the hash need not
//! resist an attacker.

use std::marker::PhantomData;

use crate::id::Id;

const VACANT: u32 = u32::MAX;

/// Gives each distinct key the next id.
#[derive(Clone, Debug)]
pub struct WordInterner<I> {
    /// Ids by hash, with linear probing. The length is a power of two.
    slots: Vec<u32>,
    /// Every key, end to end.
    words: Vec<u64>,
    /// Where each key starts in `words`, and where the last one ends.
    bounds: Vec<usize>,
    id: PhantomData<I>,
}

impl<I> Default for WordInterner<I> {
    fn default() -> Self {
        Self {
            slots: vec![VACANT; 16],
            words: Vec::new(),
            bounds: vec![0],
            id: PhantomData,
        }
    }
}

impl<I: Id> WordInterner<I> {
    /// The id of `key`, and whether it is new.
    pub fn intern(&mut self, key: &[u64]) -> (I, bool) {
        let slot = self.slot(key);
        let found = self.slots.as_slice()[slot];
        if found != VACANT {
            return (I::new(found as usize), false);
        }
        let id = self.bounds.len() - 1;
        self.slots.as_mut_slice()[slot] = id as u32;
        self.words.extend_from_slice(key);
        self.bounds.push(self.words.len());
        if id * 2 > self.slots.len() {
            self.slots = vec![VACANT; self.slots.len() * 4];
            for old in 0..=id {
                let slot = self.slot(self.key(I::new(old)));
                self.slots.as_mut_slice()[slot] = old as u32;
            }
        }
        (I::new(id), true)
    }

    /// The id of `key`, if it has one.
    pub fn get(&self, key: &[u64]) -> Option<I> {
        let found = self.slots.as_slice()[self.slot(key)];
        (found != VACANT).then(|| I::new(found as usize))
    }

    /// The key that has this id.
    #[inline(always)]
    pub fn key(&self, id: I) -> &[u64] {
        let bounds = self.bounds.as_slice();
        &self.words.as_slice()[bounds[id.index()]..bounds[id.index() + 1]]
    }

    /// The slot that holds `key`, or the vacant one where it belongs.
    fn slot(&self, key: &[u64]) -> usize {
        let (mut hash, mut index) = (key.len() as u64, 0);
        while index < key.len() {
            hash = (hash ^ key[index]).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            hash ^= hash >> 32;
            index += 1;
        }
        let slots = self.slots.as_slice();
        let mut slot = hash as usize & (slots.len() - 1);
        while slots[slot] != VACANT && self.key(I::new(slots[slot] as usize)) != key {
            slot = (slot + 1) & (slots.len() - 1);
        }
        slot
    }
}

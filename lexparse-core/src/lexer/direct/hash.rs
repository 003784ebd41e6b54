//! A perfect hash of keywords, by hash and displace (Pagh, 1999). The runtime's `Keywords` reads it.

use super::RuleId;
use crate::sorted::Order;

/// How many bytes of a keyword are hashed, and compared in one step.
pub(super) const HEAD_LEN: usize = 16;

/// The bit by which the two cases of an ASCII letter differ.
pub(super) const CASE_BIT: u8 = 0x20;

/// A keyword that is found by hashing.
#[derive(Clone, Debug)]
pub struct HashedKeyword {
    /// Its rule.
    pub rule: RuleId,
    /// Its bytes, in lower case where either will do.
    pub text: Vec<u8>,
    /// For each byte, 0x20 if it may be in either case.
    pub case: Vec<u8>,
}

impl HashedKeyword {
    /// The first 16 bytes of `text` and of `case`, little-endian.
    pub fn head(&self) -> [u128; 2] {
        [&self.text, &self.case].map(|bytes| {
            let head = bytes.iter().take(HEAD_LEN).rev();
            head.fold(0, |head, &byte| head << 8 | u128::from(byte))
        })
    }

    /// Each byte after the first 16, followed by its case bit.
    pub fn tail(&self) -> impl Iterator<Item = u8> {
        let pairs = self.text.iter().zip(&self.case).skip(HEAD_LEN);
        pairs.flat_map(|(&byte, &case)| [byte, case])
    }

    /// What the multiplier is applied to.
    pub(super) fn key(&self, fold: u64) -> u64 {
        let [head, _] = self.head();
        let (low, high) = (head as u64 | fold, (head >> 64) as u64 | fold);
        low ^ high.rotate_left(29) ^ self.text.len() as u64
    }
}

/// The keywords to look for in the matches of one rule.
#[derive(Clone, Debug)]
pub struct KeywordTable {
    /// The rule that matches all of them, and wins where the text is none of them.
    pub host: RuleId,
    /// Spreads the keys.
    pub multiplier: u64,
    /// The bits that are set in every word before hashing.
    pub fold: u64,
    /// What moves each bucket's keywords to free slots.
    pub displacements: Vec<u16>,
    /// The keywords.
    pub slots: Vec<Option<HashedKeyword>>,
}

impl KeywordTable {
    /// The runtime's filter: which lengths go with which first two bytes.
    pub fn lengths(&self) -> Vec<u8> {
        let mut lengths = [0_u16; 32 * 32];
        for HashedKeyword { text, .. } in self.slots.iter().flatten() {
            let row = &mut lengths.as_chunks_mut::<32>().0[usize::from(text[0] & 31)];
            // Anything may follow a keyword of one byte.
            let seconds = text
                .get(1)
                .map_or(0..=31, |&second| second & 31..=second & 31);
            seconds.for_each(|second| row[usize::from(second)] |= 1 << (text.len() % 16));
        }
        lengths.iter().flat_map(|bits| bits.to_le_bytes()).collect()
    }

    /// A table of `keywords`, but for any whose key an earlier one has.
    pub(super) fn new(host: RuleId, mut keywords: Vec<HashedKeyword>) -> Option<Self> {
        let ignores_case = keywords
            .iter()
            .any(|keyword| keyword.case.contains(&CASE_BIT));
        let fold = u64::from_le_bytes([if ignores_case { CASE_BIT } else { 0 }; 8]);
        keywords.order_by(|keyword| keyword.key(fold));
        keywords.dedup_by_key(|keyword| keyword.key(fold));
        let keys: Vec<_> = keywords.iter().map(|keyword| keyword.key(fold)).collect();
        let slots = (keys.len() + keys.len() / 4).next_power_of_two();

        let mut multiplier: u64 = 0x9E37_79B9_7F4A_7C15;
        let (displacements, places) = (0..1000).find_map(|_| {
            multiplier = multiplier
                .wrapping_mul(0xD134_2543_DE82_EF95)
                .rotate_left(17)
                | 1;
            place(&keys, multiplier, slots)
        })?;
        let mut slots = vec![None; slots];
        for (keyword, place) in keywords.into_iter().zip(places) {
            slots[place] = Some(keyword);
        }
        Some(Self {
            host,
            multiplier,
            fold,
            displacements,
            slots,
        })
    }
}

/// The displacement of each bucket and the slot of each key, if this multiplier allows any.
fn place(keys: &[u64], multiplier: u64, slots: usize) -> Option<(Vec<u16>, Vec<usize>)> {
    let count = slots.div_ceil(2);
    let mut buckets = vec![Vec::new(); count];
    for (index, key) in keys.iter().enumerate() {
        let hash = key.wrapping_mul(multiplier);
        buckets[(hash >> 48) as usize % count].push((index, (hash >> 32) as usize % slots));
    }
    let mut order: Vec<usize> = (0..count).collect();
    order.order_by(|&bucket| std::cmp::Reverse(buckets[bucket].len()));
    let (mut displacements, mut places) = (vec![0; count], vec![0; keys.len()]);
    let mut is_taken = vec![false; slots];
    for bucket in order {
        let members = &buckets[bucket];
        let fits = |shift: &usize| members.iter().all(|(_, slot)| !is_taken[slot ^ shift]);
        let shift = (0..slots).find(fits)?;
        displacements[bucket] = u16::try_from(shift).ok()?;
        for &(index, slot) in members {
            places[index] = slot ^ shift;
            if std::mem::replace(&mut is_taken[slot ^ shift], true) {
                return None;
            }
        }
    }
    Some((displacements, places))
}

//! Telling keywords from identifiers by a perfect hash, after the identifier has been scanned.
//!
//! A trie in the automaton would cost a hard-to-predict branch for each letter, and a state.

use super::private::TokenKind;
use super::raw::{LANES, chunk_at};

/// A keyword, or with the length zero an empty slot.
#[derive(Clone, Copy, Debug)]
pub struct Keyword {
    /// The first 16 bytes, little-endian, with the bits of `case` set.
    pub head: u128,
    /// The bit 0x20 in each byte of `head` that may be in either case.
    pub case: u128,
    /// The length in bytes.
    pub len: u8,
    /// Where the bytes after the first 16 are in [`Keywords::tails`].
    pub tail: u32,
    /// The rule to run.
    pub rule: u16,
    /// The kind of token, if the rule does nothing but yield it.
    pub kind: Option<TokenKind>,
}

impl Keyword {
    /// An empty slot.
    pub const NONE: Self = Self {
        head: 0,
        case: 0,
        len: 0,
        tail: 0,
        rule: 0,
        kind: None,
    };
}

/// The keywords that one rule also matches. Both sizes are powers of two.
#[derive(Debug)]
pub struct Keywords<const BUCKETS: usize, const SLOTS: usize> {
    /// For each pair of first bytes, by their five low bits: a `u16` with a bit for each length of
    /// a keyword, modulo 16. It is loaded while the word is scanned, and rules out most names.
    pub lengths: &'static [u8; 2048],
    /// An odd number under which the hash is perfect.
    pub multiplier: u64,
    /// The bits to set before hashing: 0x20 in each byte if any keyword ignores case.
    pub fold: u64,
    /// For each bucket, what moves its keywords to free slots.
    pub displacements: [u16; BUCKETS],
    /// The keywords.
    pub slots: [Keyword; SLOTS],
    /// For each byte of a keyword after its first 16: the byte, and its case bit.
    pub tails: &'static [u8],
}

/// For each length, ones in that many low bytes.
const MASKS: [u128; LANES + 1] = {
    let (mut masks, mut len) = ([0; LANES + 1], 1);
    while len <= LANES {
        masks[len] = masks[len - 1] << 8 | 0xFF;
        len += 1;
    }
    masks
};

impl<const BUCKETS: usize, const SLOTS: usize> Keywords<BUCKETS, SLOTS> {
    /// The keyword that is at `start..end`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn find(&self, bytes: &[u8], start: usize, end: usize) -> Option<&Keyword> {
        let len = end - start;
        let head = match chunk_at(bytes, start) {
            Some(chunk) => {
                let pair = usize::from(chunk[0] & 31) << 5 | usize::from(chunk[1] & 31);
                if u16::from_le_bytes(self.lengths.as_chunks().0[pair]) >> (len % 16) & 1 == 0 {
                    return None;
                }
                u128::from_le_bytes(*chunk) & MASKS[len.min(LANES)]
            }
            None => short_head(&bytes[start..end]),
        };
        // The generator hashes in the same way.
        let (low, high) = (head as u64 | self.fold, (head >> 64) as u64 | self.fold);
        let mixed = low ^ high.rotate_left(29) ^ len as u64;
        let hash = mixed.wrapping_mul(self.multiplier);
        let displacement = self.displacements[(hash >> 48) as usize % BUCKETS];
        let keyword = &self.slots[((hash >> 32) as usize ^ usize::from(displacement)) % SLOTS];
        let differences = (head | keyword.case) ^ keyword.head;
        let is_same = differences | (usize::from(keyword.len) ^ len) as u128 == 0;
        (is_same && (len <= LANES || has_tail(&bytes[start..end], self.tails, keyword)))
            .then_some(keyword)
    }
}

#[inline]
fn short_head(text: &[u8]) -> u128 {
    let bytes = text.iter().rev();
    bytes.fold(0, |head, &byte| head << 8 | u128::from(byte))
}

#[cold]
fn has_tail(text: &[u8], tails: &[u8], keyword: &Keyword) -> bool {
    let tail = &tails.as_chunks().0[keyword.tail as usize..];
    let mut pairs = text[LANES..].iter().zip(tail);
    pairs.all(|(byte, &[expected, case])| byte | case == expected)
}

//! Numbers as little-endian pairs in byte strings, because rustc takes one long literal far faster
//! than an array of many short ones.

/// An array of `u16`.
#[derive(Clone, Copy, Debug)]
pub struct Words(&'static [[u8; 2]]);

impl Words {
    /// Reads `bytes` in pairs.
    pub const fn new(bytes: &'static [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    #[inline(always)]
    pub(in crate::parser) fn get(self, index: usize) -> u16 {
        u16::from_le_bytes(self.0[index])
    }

    #[inline(always)]
    pub(super) fn try_get(self, index: usize) -> Option<u16> {
        self.0.get(index).map(|&word| u16::from_le_bytes(word))
    }

    /// The `index`th group of `N` words.
    #[inline(always)]
    pub(super) fn record<const N: usize>(self, index: usize) -> Record<N> {
        Record(&self.0.as_chunks().0[index])
    }

    pub(super) fn slice(self, start: usize, len: usize) -> Self {
        Self(&self.0[start..start + len])
    }

    pub(in crate::parser) fn iter(self) -> impl DoubleEndedIterator<Item = u16> + Clone {
        self.0.iter().map(|&word| u16::from_le_bytes(word))
    }

    /// The words must be in increasing order.
    pub(in crate::parser) fn contains(self, word: u16) -> bool {
        let found = (self.0).binary_search_by_key(&word, |&pair| u16::from_le_bytes(pair));
        found.is_ok()
    }

    #[inline(always)]
    pub(in crate::parser) fn is_empty(self) -> bool {
        self.0.is_empty()
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Record<const N: usize>(&'static [[u8; 2]; N]);

impl<const N: usize> Record<N> {
    #[inline(always)]
    pub fn word(self, index: usize) -> u16 {
        u16::from_le_bytes(self.0[index])
    }

    /// The first four words, as one number.
    #[inline(always)]
    pub fn all_four(self) -> u64 {
        let ([a, b], [c, d], [e, f], [g, h]) = (self.0[0], self.0[1], self.0[2], self.0[3]);
        u64::from_le_bytes([a, b, c, d, e, f, g, h])
    }

    /// The first two words, as one number.
    #[inline(always)]
    pub fn first_two(self) -> u32 {
        let ([a, b], [c, d]) = (self.0[0], self.0[1]);
        u32::from_le_bytes([a, b, c, d])
    }
}

//! Sets of bytes.

/// A set of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByteSet([u128; 2]);

impl ByteSet {
    /// Every byte beyond ASCII.
    pub const WIDE: Self = Self([0, u128::MAX]);

    /// The bytes that pass `test`.
    pub fn from_fn(mut test: impl FnMut(u8) -> bool) -> Self {
        let mut set = Self::default();
        (0..=255)
            .filter(|&byte| test(byte))
            .for_each(|byte| set.insert(byte));
        set
    }

    /// Adds `byte`.
    pub fn insert(&mut self, byte: u8) {
        self.0[byte as usize / 128] |= 1 << (byte % 128);
    }

    /// Whether `byte` is a member.
    #[inline(always)]
    pub fn contains(&self, byte: u8) -> bool {
        self.0[byte as usize / 128] >> (byte % 128) & 1 != 0
    }

    /// The number of members.
    pub fn len(&self) -> usize {
        (self.0[0].count_ones() + self.0[1].count_ones()) as usize
    }

    /// Whether there are no members.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The bytes in either set.
    pub fn union(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    /// The bytes that are not members.
    pub fn complement(self) -> Self {
        Self([!self.0[0], !self.0[1]])
    }

    /// The members, as inclusive ranges in order.
    pub fn ranges(&self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for (mut bits, base) in [(self.0[0], 0), (self.0[1], 128)] {
            while bits != 0 {
                let byte = base + bits.trailing_zeros() as u8;
                bits &= bits - 1;
                match ranges.last_mut() {
                    Some(range) if range.1 + 1 == byte => range.1 = byte,
                    _ => ranges.push((byte, byte)),
                }
            }
        }
        ranges
    }
}

/// A test on what follows a match that one byte decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lookahead {
    /// The bytes that pass.
    pub bytes: ByteSet,
    /// Whether the end of the input passes.
    pub at_end: bool,
}

//! The steps that direct code is made of.
//!
//! Optimised builds inline them, so that their constant arguments fold away. Debug builds must
//! not, or the frame of a scan would hold the locals of every copy.

use super::keywords::Keyword;
use super::private::TokenKind;
use super::raw::{self, LANES};

/// Where backtracking could be quadratic, direct code does it only this far. Beyond that a scan
/// has passed a checkpoint, so the tables take over and memoise it.
pub const MAX_BACKTRACK: usize = 2 * super::memo::STRIDE;

/// When it matches one piece, direct code reads less than this far past the end: its backtracking,
/// and then a literal text that the generator keeps short.
pub(super) const MAX_OVERSHOOT: usize = 2 * MAX_BACKTRACK;

/// Where direct code stopped, and why.
#[derive(Clone, Copy, Debug)]
pub struct Stop {
    /// The start of the token, after any trivia.
    pub start: usize,
    /// Its end, or how far the code got before it gave up.
    pub end: usize,
    /// What it is.
    pub hit: Hit,
}

/// What direct code found.
#[derive(Clone, Copy, Debug)]
pub enum Hit {
    /// A match of this rule.
    Rule(u16),
    /// A match of this rule, which does nothing but yield this kind of token.
    Plain(u16, TokenKind),
    /// A keyword, found by its hash.
    Keyword(&'static Keyword),
    /// The end of the input, or something that is left to the tables.
    GaveUp,
}

/// The byte at `offset`.
#[inline(always)]
pub fn byte_at(bytes: &[u8], offset: usize) -> Option<u8> {
    if offset < bytes.len() {
        Some(bytes[offset])
    } else {
        core::hint::cold_path();
        None
    }
}

/// The width of the character beyond ASCII whose first byte is `lead`.
#[inline(always)]
pub fn char_width(lead: u8) -> usize {
    2 + (lead >= 0xE0) as usize + (lead >= 0xF0) as usize
}

/// Whether `text` is at `offset`.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn has_prefix<const N: usize>(bytes: &[u8], offset: usize, text: &[u8; N]) -> bool {
    bytes.get(offset..).and_then(<[u8]>::first_chunk) == Some(text)
}

/// Skips the bytes whose entry in `table` is not zero. For sets too ragged for a [`ByteSet`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn skip_listed(bytes: &[u8], mut offset: usize, table: &[u8; 256]) -> usize {
    while offset < bytes.len() && table[bytes[offset] as usize] != 0 {
        offset += 1;
    }
    offset
}

/// The bytes in a few inclusive ranges, or if `INSIDE` is false, all the others.
#[derive(Debug)]
pub struct ByteSet<const INSIDE: bool, const N: usize>(pub [(u8, u8); N]);

impl<const INSIDE: bool, const N: usize> ByteSet<INSIDE, N> {
    /// Whether the byte at `offset` is in the set.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn is_at(&self, bytes: &[u8], offset: usize) -> bool {
        offset < bytes.len() && raw::is_member(bytes[offset], &self.0) == INSIDE
    }

    /// Skips the bytes in the set, a vector at a time.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip(&self, bytes: &[u8], mut offset: usize) -> usize {
        while raw::IS_VECTOR
            && let Some(chunk) = raw::chunk_at(bytes, offset)
        {
            let members = raw::members(chunk, &self.0);
            let stops = if INSIDE { members ^ 0xFFFF } else { members };
            if stops != 0 {
                return offset + stops.trailing_zeros() as usize;
            }
            offset += LANES;
        }
        while self.is_at(bytes, offset) {
            offset += 1;
        }
        offset
    }

    /// Like [`skip`](Self::skip), for digits. Most numbers end before a vector's answer arrives.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_digits(&self, bytes: &[u8], offset: usize) -> usize {
        if let Some(chunk) = raw::chunk_at(bytes, offset) {
            for (len, &byte) in chunk[..3].iter().enumerate() {
                if raw::is_member(byte, &self.0) != INSIDE {
                    return offset + len;
                }
            }
        }
        self.skip(bytes, offset)
    }

    /// Like [`skip`](Self::skip), for a space and control characters. Most such runs are empty,
    /// and most others are indentation, for which one comparison will do.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn skip_blanks(&self, bytes: &[u8], mut offset: usize) -> usize {
        if byte_at(bytes, offset) == Some(b' ') {
            offset = ByteSet::<true, 1>([(b' ', b' ')]).skip(bytes, offset);
        }
        match byte_at(bytes, offset) {
            Some(..=b' ') => self.skip(bytes, offset),
            _ => offset,
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::boxed::Box;
    use alloc::vec;

    use super::*;

    /// Under valgrind this also shows that no load passes the end of an allocation.
    #[test]
    fn runs_stop_in_the_right_place_in_allocations_of_every_length() {
        let blanks = ByteSet::<true, 2>([(b'\t', b'\r'), (b' ', b' ')]);
        let unquoted = ByteSet::<false, 1>([(b'"', b'"')]);
        for (len, filler) in (0..=130).flat_map(|len| [(len, b' '), (len, b'\t')]) {
            for stop in 0..=len {
                let mut input: Box<[u8]> = vec![filler; len].into();
                if let Some(byte) = input.get_mut(stop) {
                    *byte = b'"';
                }
                for start in [0, stop / 2, stop] {
                    assert_eq!(blanks.skip(&input, start), stop);
                    assert_eq!(blanks.skip_blanks(&input, start), stop);
                    assert_eq!(unquoted.skip_digits(&input, start), stop);
                }
            }
        }
    }
}

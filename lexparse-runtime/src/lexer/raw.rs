//! The only `unsafe` code of lexparse: vector instructions, behind safe functions.
//!
//! The functions take arrays rather than pointers, so no caller can make them read out of bounds.

#![allow(unsafe_code)]

/// The bytes in one vector.
pub(super) const LANES: usize = 16;

/// Whether [`members`] uses vector instructions on this target.
pub(super) const IS_VECTOR: bool = cfg!(all(target_arch = "x86_64", target_feature = "sse2"));

/// Whether `byte` is in one of the inclusive `ranges`.
#[inline(always)]
pub(super) fn is_member<const N: usize>(byte: u8, ranges: &[(u8, u8); N]) -> bool {
    let (mut found, mut index) = (false, 0);
    // Not an iterator, which would make debug builds several times slower.
    while index < N {
        found |= ranges[index].0 <= byte && byte <= ranges[index].1;
        index += 1;
    }
    found
}

/// A bit for each byte of `chunk` that is in one of `ranges`. None may cover all 256 bytes.
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn members<const N: usize>(chunk: &[u8; LANES], ranges: &[(u8, u8); N]) -> u32 {
    use core::arch::x86_64::{
        _mm_add_epi8, _mm_cmpeq_epi8, _mm_cmpgt_epi8, _mm_loadu_si128, _mm_movemask_epi8,
        _mm_or_si128, _mm_set1_epi8, _mm_setzero_si128,
    };
    // SAFETY: the `cfg` guarantees SSE2. The load needs no alignment, and reads exactly `chunk`.
    unsafe {
        let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
        let mut found = _mm_setzero_si128();
        for &(low, high) in ranges {
            let inside = if low == high {
                _mm_cmpeq_epi8(bytes, _mm_set1_epi8(low as i8))
            } else {
                // SSE2 compares only signed bytes, so move the range to their top end.
                let shift = 0x7F_u8.wrapping_sub(high);
                let below = low.wrapping_add(shift).wrapping_sub(1);
                let shifted = _mm_add_epi8(bytes, _mm_set1_epi8(shift as i8));
                _mm_cmpgt_epi8(shifted, _mm_set1_epi8(below as i8))
            };
            found = _mm_or_si128(found, inside);
        }
        _mm_movemask_epi8(found) as u32
    }
}

#[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
pub(super) use scalar_members as members;

/// The scalar twin of [`members`].
#[cfg(any(test, not(all(target_arch = "x86_64", target_feature = "sse2"))))]
pub(super) fn scalar_members<const N: usize>(chunk: &[u8; LANES], ranges: &[(u8, u8); N]) -> u32 {
    let bits = chunk.iter().rev().map(|&byte| is_member(byte, ranges));
    bits.fold(0, |mask, bit| mask << 1 | u32::from(bit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn vectors_agree_with_the_scalar_twin_on_every_range_and_byte() {
        let bytes: [u8; 256] = core::array::from_fn(|byte| byte as u8);
        let ranges = (0..=255).flat_map(|low| (low..=255).map(move |high| (low, high)));
        for range in ranges.filter(|&range| range != (0, 255)) {
            for chunk in bytes.as_chunks().0 {
                let ranges = [range, (b'_', b'_')];
                assert_eq!(members(chunk, &ranges), scalar_members(chunk, &ranges));
            }
        }
    }
}

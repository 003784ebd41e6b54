//! The only `unsafe` code of lexparse: vector instructions and slicing, behind safe functions.
//!
//! Each function checks what it relies on, so no caller, generated or not, can misuse it.

#![allow(unsafe_code)]

use core::ops::Range;

/// The bytes in one vector.
pub(super) const LANES: usize = 16;

/// Whether [`members`] uses vector instructions on this target.
pub(super) const IS_VECTOR: bool = cfg!(all(target_arch = "x86_64", target_feature = "sse2"));

/// `&text[span]`, with fewer branches for a span that is not empty and ends before `text` does.
#[inline(always)]
pub(super) fn slice(text: &str, span: Range<usize>) -> &str {
    #[cold]
    fn checked(text: &str, span: Range<usize>) -> &str {
        &text[span]
    }
    let starts_character = |offset: usize| text.as_bytes()[offset] as i8 >= -0x40;
    let Range { start, end } = span;
    if start < end && end < text.len() && starts_character(start) && starts_character(end) {
        // SAFETY: both ends are in order, in bounds and between characters, as just checked.
        unsafe { text.get_unchecked(span) }
    } else {
        checked(text, span)
    }
}

/// The vector at `offset`, unless `bytes` end first. Safe indexing would take two comparisons.
#[inline(always)]
pub(super) fn chunk_at(bytes: &[u8], offset: usize) -> Option<&[u8; LANES]> {
    if offset < bytes.len().saturating_sub(LANES - 1) {
        // SAFETY: `offset + LANES <= bytes.len()`, and an array of bytes needs no alignment.
        Some(unsafe { &*bytes.as_ptr().add(offset).cast() })
    } else {
        core::hint::cold_path();
        None
    }
}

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
    use alloc::boxed::Box;

    use super::*;

    #[test]
    fn a_chunk_is_given_only_if_all_of_it_is_in_the_allocation() {
        for len in 0..=130 {
            let input: Box<[u8]> = (0..len).collect();
            for offset in (0..=131).chain(usize::MAX - LANES..=usize::MAX) {
                let expected = input.get(offset..).and_then(<[u8]>::first_chunk);
                assert_eq!(chunk_at(&input, offset), expected);
            }
        }
    }

    #[test]
    fn slicing_agrees_with_indexing_even_where_that_panics() {
        let text: Box<str> = "aé€😀b".into();
        for span in (0..13).flat_map(|start| (0..13).map(move |end| start..end)) {
            let sliced = std::panic::catch_unwind(|| slice(&text, span.clone()));
            assert_eq!(sliced.ok(), text.get(span));
        }
    }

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

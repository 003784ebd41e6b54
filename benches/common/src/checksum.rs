//! The work of the lexing task: every token's kind and span go into one number.

use std::fmt::Debug;
use std::hash::{Hash, Hasher};
use std::mem::discriminant;
use std::ops::Range;

use crate::{Outcome, Output, failure};

/// Folds `tokens`. Two enums give the same sum if they declare their variants in the same order.
#[inline]
pub fn checksum<T, E: Debug>(
    tokens: impl Iterator<Item = (Result<T, E>, Range<usize>)>,
) -> Outcome<'static> {
    let mut sum = 0_u64;
    for (token, span) in tokens {
        let kind = variant_index(&token.map_err(failure)?);
        sum = sum.rotate_left(1) ^ (kind + span.start + span.end) as u64;
    }
    Ok(Output::Number(sum))
}

/// The position of a value's variant in its enum. It compiles to a load of the tag.
#[inline]
pub fn variant_index<T>(value: &T) -> usize {
    let mut index = Index(0);
    discriminant(value).hash(&mut index);
    index.0
}

/// Keeps the one number that a discriminant hashes.
struct Index(usize);

impl Hasher for Index {
    fn write(&mut self, _: &[u8]) {
        unreachable!("a discriminant is hashed as an `isize`");
    }

    #[inline]
    fn write_isize(&mut self, value: isize) {
        self.0 = value as usize;
    }

    fn finish(&self) -> u64 {
        self.0 as u64
    }
}

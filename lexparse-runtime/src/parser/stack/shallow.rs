//! An array that is inline while it is short, so that parsing a small input allocates nothing.

use alloc::vec::Vec;

/// Numbers by index. An index may be set only if all those below it have been.
#[derive(Debug)]
pub(in crate::parser) struct Shallow<T, const INLINE: usize> {
    inline: [T; INLINE],
    spilled: Vec<T>,
}

impl<T: Copy + Default, const INLINE: usize> Default for Shallow<T, INLINE> {
    #[inline(always)]
    fn default() -> Self {
        Self {
            inline: [T::default(); INLINE],
            spilled: Vec::new(),
        }
    }
}

impl<T: Copy, const INLINE: usize> Shallow<T, INLINE> {
    #[inline(always)]
    pub fn get(&self, index: usize) -> T {
        if index < INLINE {
            self.inline[index]
        } else {
            self.get_spilled(index)
        }
    }

    #[inline(always)]
    pub fn set(&mut self, index: usize, value: T) {
        if index < INLINE {
            self.inline[index] = value
        } else {
            self.set_spilled(index, value)
        }
    }

    #[cold]
    #[inline(never)]
    fn get_spilled(&self, index: usize) -> T {
        self.spilled[index - INLINE]
    }

    #[cold]
    #[inline(never)]
    fn set_spilled(&mut self, index: usize, value: T) {
        match self.spilled.get_mut(index - INLINE) {
            Some(slot) => *slot = value,
            None => self.spilled.push(value),
        }
    }
}

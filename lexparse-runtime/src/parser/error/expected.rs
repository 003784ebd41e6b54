//! The set of tokens that can come next.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use crate::parser::tables::{ParseTables, Terminal};

/// The names of the tokens that can come next, in the order of the token enum, and then
/// `end of input`. A name is a `#[token]`'s text in backticks, or the variant's `name` or identifier.
///
/// ```
#[doc = include_str!("../calc.doctest")]
/// let expected = Calc::expr().expected_after("1 +");
/// assert!(expected.contains("`(`"));
/// assert_eq!(expected.collect::<Vec<_>>(), ["`(`", "Int"]);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Expected {
    names: &'static [&'static str],
    /// A bit for each name not yet given. The end of input has its bit after all the others.
    bits: Vec<u64>,
}

impl Expected {
    pub(in crate::parser) fn none() -> Self {
        Self {
            names: &[],
            bits: Vec::new(),
        }
    }

    pub(super) fn new(tables: &ParseTables, terminals: impl Iterator<Item = Terminal>) -> Self {
        let names = tables.names;
        let mut bits = vec![0; names.len() / 64 + 1];
        for terminal in terminals {
            let bit = match tables.namesake(terminal) {
                Terminal::END => names.len(),
                Terminal(index) => index.into(),
            };
            bits[bit / 64] |= 1 << (bit % 64);
        }
        Self { names, bits }
    }

    /// Whether the token called `name` is among them.
    pub fn contains(&self, name: &str) -> bool {
        self.clone().any(|other| other == name)
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl Iterator for Expected {
    type Item = &'static str;

    fn next(&mut self) -> Option<Self::Item> {
        let index = self.bits.iter().position(|&word| word != 0)?;
        let word = &mut self.bits[index];
        let bit = index * 64 + word.trailing_zeros() as usize;
        *word &= *word - 1;
        Some(self.names[bit % self.names.len()])
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = self.bits.iter().map(|it| it.count_ones() as usize).sum();
        (len, Some(len))
    }
}

impl ExactSizeIterator for Expected {}

impl core::iter::FusedIterator for Expected {}

impl fmt::Debug for Expected {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

//! The classes of symbols that no pattern tells apart.

use super::{Neighbour, Nfa, NfaState, SetId};
use crate::id::{Id, IdVec};
use crate::sorted::Order;

/// The first and the last of a run of characters or bytes.
pub type SymbolRange = (u32, u32);

const SURROGATES: SymbolRange = (0xD800, 0xDFFF);

crate::id_type! {
    /// A class of an [`Alphabet`].
    pub struct ClassId;
}

/// A partition of all characters, or of all bytes.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// Whether the symbols are characters rather than bytes.
    pub utf8: bool,
    /// The members of each class, as sorted ranges. A range may span the surrogates.
    pub classes: IdVec<ClassId, Vec<SymbolRange>>,
    /// The first symbol and the class of every range, in order.
    pub(super) ranges: Vec<(u32, ClassId)>,
    /// The classes that make up each set of the NFA.
    pub(super) sets: IdVec<SetId, Vec<ClassId>>,
}

impl Alphabet {
    /// The coarsest partition of which every set in `nfa` is a union of classes.
    pub fn new(nfa: &Nfa) -> Self {
        let limit = if nfa.utf8 { 0x11_0000 } else { 0x100 };
        let mut sets = nfa.sets.to_vec();
        if nfa.states.iter().any(|s| matches!(s, NfaState::Look(..))) {
            let range = |first: u8, last: u8| (first.into(), last.into());
            let word = [(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')];
            sets.push(word.map(|(first, last)| range(first, last)).to_vec());
            sets.extend([b'\n', b'\r'].map(|byte| vec![range(byte, byte)]));
        }
        // Surrogates never occur. They go with the character before, and make no class alone.
        for range in sets.iter_mut().flatten() {
            if range.1 + 1 == SURROGATES.0 {
                range.1 = SURROGATES.1;
            }
        }
        let mut cuts = vec![0, limit];
        cuts.extend(
            sets.iter()
                .flatten()
                .flat_map(|range| [range.0, range.1 + 1]),
        );
        cuts.order();
        cuts.dedup();
        let cut = |symbol: u32| cuts.partition_point(|&cut| cut < symbol);
        let pieces_of = |set: &Vec<SymbolRange>| -> Vec<_> {
            set.iter()
                .map(|range| cut(range.0)..cut(range.1 + 1))
                .collect()
        };
        let sets: Vec<_> = sets.iter().map(pieces_of).collect();
        let class_of = refine(cuts.len() - 1, &sets);

        let (mut classes, mut ranges) = (IdVec::<ClassId, Vec<SymbolRange>>::default(), Vec::new());
        for (piece, &class) in class_of.iter().enumerate() {
            if class == classes.next_id() {
                classes.push(Vec::new());
            }
            let (first, last) = (cuts[piece], cuts[piece + 1] - 1);
            match classes[class].last_mut() {
                Some(range) if range.1 + 1 == first => range.1 = last,
                _ => {
                    classes[class].push((first, last));
                    ranges.push((first, class));
                }
            }
        }
        let members = |set: &Vec<std::ops::Range<usize>>| {
            let mut is_member = IdVec::filled(false, classes.len());
            for &class in set.iter().flat_map(|pieces| &class_of[pieces.clone()]) {
                is_member[class] = true;
            }
            classes.ids().filter(|&class| is_member[class]).collect()
        };
        Self {
            utf8: nfa.utf8,
            sets: sets[..nfa.sets.len()].iter().map(members).collect(),
            classes,
            ranges,
        }
    }

    /// The class of a character or byte.
    pub fn class(&self, symbol: u32) -> ClassId {
        self.ranges[self.ranges.partition_point(|range| range.0 <= symbol) - 1].1
    }

    /// The kind of neighbour that the members of `class` are, if any pattern asks.
    pub(super) fn neighbour(&self, class: ClassId) -> Neighbour {
        Neighbour::of(Some(self.classes[class][0].0))
    }

    /// A member of `class`, readable if it has one.
    pub fn example(&self, class: ClassId) -> u32 {
        let ranges = &self.classes[class];
        let within = |&(low, high): &(u8, u8)| {
            let mut overlaps = ranges
                .iter()
                .filter(|r| r.0 <= high.into() && r.1 >= low.into());
            overlaps.next().map(|range| range.0.max(low.into()))
        };
        let preferred = [(b'a', b'z'), (b'0', b'9'), (b'!', b'~'), (b' ', b' ')];
        preferred.iter().find_map(within).unwrap_or(ranges[0].0)
    }

    /// The members of `classes` together, as sorted ranges.
    pub fn union(&self, classes: impl IntoIterator<Item = ClassId>) -> Vec<SymbolRange> {
        let members = classes.into_iter().flat_map(|class| &self.classes[class]);
        let mut ranges: Vec<SymbolRange> = members.copied().collect();
        ranges.order();
        ranges.dedup_by(|next, last| {
            let touches = last.1 + 1 == next.0;
            last.1 = if touches { next.1 } else { last.1 };
            touches
        });
        ranges
    }
}

/// The class of each of `len` pieces, numbered in order of appearance, once every set has split
/// the classes that it cuts.
fn refine(len: usize, sets: &[Vec<std::ops::Range<usize>>]) -> Vec<ClassId> {
    let mut class_of = vec![0; len];
    // For each class, the last set that met it and the class that took its members in that set.
    let mut split = vec![(usize::MAX, 0)];
    for (index, set) in sets.iter().enumerate() {
        for pieces in set {
            for class in &mut class_of[pieces.clone()] {
                if split[*class].0 != index {
                    split[*class] = (index, split.len());
                    split.push((usize::MAX, 0));
                }
                *class = split[*class].1;
            }
        }
    }
    let (mut numbers, mut count) = (vec![None; split.len()], 0);
    let number = |class: usize| {
        *numbers[class].get_or_insert_with(|| {
            count += 1;
            ClassId::new(count - 1)
        })
    };
    class_of.into_iter().map(number).collect()
}

/// Characters or bytes as they would be written in a Rust string.
pub fn show_symbols(symbols: impl IntoIterator<Item = u32>, utf8: bool) -> String {
    let show = |symbol: u32| match char::from_u32(symbol) {
        Some('\'') => "'".to_owned(),
        Some(character) if utf8 || character.is_ascii() => character.escape_debug().to_string(),
        _ if utf8 => format!("\\u{{{symbol:x}}}"),
        _ => format!("\\x{symbol:02X}"),
    };
    symbols.into_iter().map(show).collect()
}

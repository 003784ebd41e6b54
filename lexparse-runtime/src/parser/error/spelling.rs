//! What a word or a character may have been meant as.

use alloc::vec::Vec;

use super::text::is_in_word;

/// How likely it is that one word is a slip for another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::parser) enum Likeness {
    /// They differ by case or by one slip of the fingers.
    Close,
    /// They differ by two slips, or are so short that one says little.
    Loose,
}

pub(in crate::parser) fn is_word(text: &[u8]) -> bool {
    text.first().is_some_and(|it| !it.is_ascii_digit()) && text.iter().all(|&it| is_in_word(it))
}

/// Which letters a word has, whatever the case. Other bytes share their bits.
#[derive(Clone, Copy)]
pub(in crate::parser) struct Letters(u32);

impl Letters {
    pub fn of(word: &[u8]) -> Self {
        Self(word.iter().fold(0, |bits, byte| bits | 1 << (byte % 32)))
    }

    /// Whether two slips could make one word the other, since each takes away a letter at most.
    #[inline]
    pub fn are_near(self, other: Self) -> bool {
        let without_lowest = |bits: u32| bits & bits.wrapping_sub(1);
        let lost = [self.0 & !other.0, other.0 & !self.0];
        lost.map(without_lowest).map(without_lowest) == [0, 0]
    }
}

pub(in crate::parser) fn likeness(word: &[u8], keyword: &[u8]) -> Option<Likeness> {
    if word == keyword || word.len().abs_diff(keyword.len()) > 2 || keyword.len() < 2 {
        return None;
    }
    if !is_word(word) || !is_word(keyword) {
        return None;
    }
    let (shorter, longer) = (word.len().min(keyword.len()), word.len().max(keyword.len()));
    let is_swap = word.iter().rev().eq(keyword);
    match distance(word, keyword) {
        0 => Some(Likeness::Close),
        1 if word.len() >= 3 && (keyword.len() >= 3 || word.len() > keyword.len()) || is_swap => {
            Some(Likeness::Close)
        }
        1 if shorter < longer => Some(Likeness::Loose),
        2 if longer >= 6 => Some(Likeness::Loose),
        _ => None,
    }
}

/// The fewest insertions, deletions, substitutions and swaps of neighbours, whatever the case.
fn distance(a: &[u8], b: &[u8]) -> usize {
    let width = b.len() + 1;
    let same = |i: usize, j: usize| a[i - 1].eq_ignore_ascii_case(&b[j - 1]);
    let mut cells = Vec::with_capacity((a.len() + 1) * width);
    for at in 0..(a.len() + 1) * width {
        let (i, j) = (at / width, at % width);
        let mut cell = i + j;
        if i > 0 && j > 0 {
            cell = usize::min(cells[at - 1], cells[at - width]) + 1;
            cell = cell.min(cells[at - width - 1] + usize::from(!same(i, j)));
        }
        if i > 1 && j > 1 && same(i, j - 1) && same(i - 1, j) {
            cell = cell.min(cells[at - 2 * width - 2] + 1);
        }
        cells.push(cell);
    }
    cells[cells.len() - 1]
}

/// What `character` is called, and the ASCII character that it passes for unless it is invisible.
pub(super) fn look_alike(character: char) -> Option<(&'static str, Option<u8>)> {
    let (name, ascii) = match character {
        '“' | '”' | '„' | '‟' => ("a curly quote", b'"'),
        '‘' | '’' | '‚' | '‛' => ("a curly quote", b'\''),
        '«' | '»' => ("an angle quote", b'"'),
        '″' => ("a double prime", b'"'),
        '′' => ("a prime", b'\''),
        '´' => ("an acute accent", b'\''),
        '–' => ("an en dash", b'-'),
        '—' => ("an em dash", b'-'),
        '‐' | '‑' | '‒' | '―' => ("a typographic dash", b'-'),
        '−' => ("a minus sign", b'-'),
        '×' => ("a multiplication sign", b'*'),
        '∗' => ("an asterisk operator", b'*'),
        '÷' => ("a division sign", b'/'),
        '⁄' | '∕' => ("a fraction slash", b'/'),
        '∶' => ("a ratio sign", b':'),
        '\u{37e}' => ("a Greek question mark", b';'),
        '、' => ("an ideographic comma", b','),
        '。' => ("an ideographic full stop", b'.'),
        '【' => ("a lenticular bracket", b'['),
        '】' => ("a lenticular bracket", b']'),
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("a no-break space", b' '),
        '\u{2000}'..='\u{200a}' | '\u{205f}' => ("a typographic space", b' '),
        '\u{3000}' => ("a full-width space", b' '),
        '！'..='～' => ("a full-width character", (character as u32 - 0xFEE0) as u8),
        '\u{ad}' => return Some(("a soft hyphen", None)),
        '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{feff}' => {
            return Some(("a zero-width character", None));
        }
        _ => return None,
    };
    Some((name, Some(ascii)))
}

//! The whole automaton as data.
//!
//! The tables are byte strings of little-endian numbers, because rustc compiles one long literal
//! much faster than an array of many short ones.

use super::private::TokenKind;
use super::source::BYTE_ORDER_MARK;

/// Stands for no state, no kind and no context.
const NONE: u16 = u16::MAX;

/// What lies on one side of a position, as far as anchors and `\b` care.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Neighbour {
    /// The start or the end of the input.
    Edge,
    /// `\n`.
    LineFeed,
    /// `\r`.
    CarriageReturn,
    /// An ASCII letter, digit or underscore.
    Word,
    /// Anything else.
    Other,
}

impl Neighbour {
    const COUNT: usize = 5;

    /// What ends at `offset`. A leading byte-order mark does not count.
    #[inline]
    pub fn before(bytes: &[u8], offset: usize) -> Self {
        match &bytes[..offset] {
            BYTE_ORDER_MARK => Self::Edge,
            before => Self::of(before.last()),
        }
    }

    /// What starts at `offset`.
    #[inline]
    pub fn after(bytes: &[u8], offset: usize) -> Self {
        Self::of(bytes.get(offset))
    }

    /// Whether this is in `set`, which has a bit for each neighbour.
    #[inline]
    pub fn is_in(self, set: u16) -> bool {
        set >> self as u16 & 1 != 0
    }

    #[inline]
    fn of(byte: Option<&u8>) -> Self {
        match byte {
            None => Self::Edge,
            Some(b'\n') => Self::LineFeed,
            Some(b'\r') => Self::CarriageReturn,
            Some(b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_') => Self::Word,
            Some(_) => Self::Other,
        }
    }
}

/// A minimal DFA over classes of characters or bytes, whose states list every rule that matches.
#[derive(Debug)]
pub struct Tables {
    /// Whether the symbols are characters rather than bytes.
    pub utf8: bool,
    /// Whether longest match could take quadratic time on this automaton without a memo.
    pub rescans: bool,
    /// `u16` for each byte: its class.
    pub byte_classes: &'static [u8; 512],
    /// `u16` for each run of 64 characters from zero up: where its classes start in `blocks`.
    pub block_index: &'static [u8],
    /// `u16` classes, in runs of 64.
    pub blocks: &'static [u8],
    /// `u32` first character and `u16` class of each range that the blocks do not cover.
    pub ranges: &'static [u8],
    /// `u16` for each rule: its kind of token.
    pub kinds: &'static [u8],
    /// A byte for each rule: 1 if it is a `#[token]`.
    pub literals: &'static [u8],
    /// `u16` start state for each [`Neighbour`] of each entry: the modes, then the contexts.
    pub starts: &'static [u8],
    /// Three `u32` for each state: where its row, its exceptions and its matches start.
    pub states: &'static [u8],
    /// `u16` target for each class, in rows that states may share. The first row is all dead.
    pub rows: &'static [u8],
    /// `u16` lists, each after its length. The first is empty. An exception to a row is a class
    /// and a target. Matches start with whether any has a condition, and are in winning order.
    pub lists: &'static [u8],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct StateId(u16);

/// A state's record, decoded.
#[derive(Clone, Copy)]
pub(super) struct State {
    pub id: StateId,
    row: usize,
    exceptions: usize,
    pub matches: MatchList,
}

impl State {
    /// Whether no input leads on from here.
    pub fn is_final(self) -> bool {
        self.row == 0 && self.exceptions == 0
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct MatchList(usize);

impl MatchList {
    pub const EMPTY: Self = Self(0);
}

/// A rule that matches in some state, if its conditions hold.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    pub rule: u16,
    /// The neighbours that may come next, or `None` for all.
    pub next: Option<u16>,
    pub followed_by: Option<u16>,
    pub not_followed_by: Option<u16>,
}

#[inline(always)]
fn word(bytes: &[u8], index: usize) -> u16 {
    u16::from_le_bytes(bytes.as_chunks().0[index])
}

#[inline(always)]
fn optional(bytes: &[u8], index: usize) -> Option<u16> {
    Some(word(bytes, index)).filter(|&word| word != NONE)
}

impl Tables {
    /// The class and width of the character at `offset`, which is not ASCII.
    #[inline]
    pub fn wide_class(&self, bytes: &[u8], offset: usize) -> (u16, usize) {
        let low = |byte: u8| usize::from(byte & 0x3F);
        let (block, last, width) = match bytes[offset..] {
            [a @ ..0xE0, b, ..] => (low(a), b, 2),
            [a @ ..0xF0, b, c, ..] => (low(a & 0xF) << 6 | low(b), c, 3),
            [a, b, c, d, ..] => (low(a & 7) << 12 | low(b) << 6 | low(c), d, 4),
            _ => unreachable!("a str holds whole characters"),
        };
        let class = match self.block_index.as_chunks().0.get(block) {
            Some(&start) => word(
                self.blocks,
                usize::from(u16::from_le_bytes(start)) + low(last),
            ),
            None => self.search_class((block << 6 | low(last)) as u32),
        };
        (class, width)
    }

    fn search_class(&self, character: u32) -> u16 {
        let ranges = self.ranges.as_chunks::<6>().0;
        let after = ranges
            .partition_point(|&[a, b, c, d, ..]| u32::from_le_bytes([a, b, c, d]) <= character);
        word(&ranges[after - 1], 2)
    }

    /// Skips the characters beyond ASCII whose class is `wanted`.
    #[inline]
    pub fn skip_wide(
        &self,
        bytes: &[u8],
        mut offset: usize,
        wanted: impl Fn(u16) -> bool,
    ) -> usize {
        while let Some(0x80..) = bytes.get(offset) {
            match self.wide_class(bytes, offset) {
                (class, width) if wanted(class) => offset += width,
                _ => break,
            }
        }
        offset
    }

    /// The class and width of the symbol at `offset`, unless that is the end.
    #[inline(always)]
    pub(super) fn class(&self, bytes: &[u8], offset: usize) -> Option<(u16, usize)> {
        Some(match *bytes.get(offset)? {
            0x80.. if self.utf8 => self.wide_class(bytes, offset),
            byte => (word(self.byte_classes, byte.into()), 1),
        })
    }

    /// The kind of token that `rule` yields, unless it is a skip.
    #[inline]
    pub fn kind(&self, rule: u16) -> Option<TokenKind> {
        optional(self.kinds, rule.into()).map(TokenKind)
    }

    #[inline]
    pub(super) fn start(&self, entry: u16, before: Neighbour) -> State {
        let index = usize::from(entry) * Neighbour::COUNT + before as usize;
        self.state(StateId(word(self.starts, index)))
    }

    #[inline(always)]
    pub(super) fn state(&self, id: StateId) -> State {
        let record = &self.states.as_chunks::<12>().0[usize::from(id.0)];
        let field = |index: usize| u32::from_le_bytes(record.as_chunks().0[index]) as usize;
        State {
            id,
            row: field(0),
            exceptions: field(1),
            matches: MatchList(field(2)),
        }
    }

    #[inline(always)]
    pub(super) fn next(&self, state: State, class: u16) -> Option<StateId> {
        if state.exceptions != 0 {
            for index in 0..usize::from(word(self.lists, state.exceptions)) {
                let pair = state.exceptions + 1 + 2 * index;
                if word(self.lists, pair) == class {
                    return optional(self.lists, pair + 1).map(StateId);
                }
            }
        }
        optional(self.rows, state.row + usize::from(class)).map(StateId)
    }

    /// Whether any of the matches depends on what follows.
    #[inline(always)]
    pub(super) fn is_conditional(&self, list: MatchList) -> bool {
        word(self.lists, list.0 + 1) != 0
    }

    #[inline]
    pub(super) fn candidates(&self, list: MatchList) -> impl DoubleEndedIterator<Item = Candidate> {
        let len = usize::from(word(self.lists, list.0));
        let records = self.lists[2 * (list.0 + 2)..].as_chunks::<8>().0;
        records[..len].iter().map(|record| Candidate {
            rule: word(record, 0),
            next: optional(record, 1),
            followed_by: optional(record, 2),
            not_followed_by: optional(record, 3),
        })
    }
}

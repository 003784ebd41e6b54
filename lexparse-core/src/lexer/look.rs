//! Anchors and word boundaries: tests on the two neighbours of a position.

use regex_syntax::hir;

/// What lies on one side of a position. The runtime numbers these in the same way.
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
    /// Every neighbour, in order.
    pub const ALL: [Self; 5] = [
        Self::Edge,
        Self::LineFeed,
        Self::CarriageReturn,
        Self::Word,
        Self::Other,
    ];

    /// The kind of a byte or character, or of none.
    pub fn of(symbol: Option<u32>) -> Self {
        match symbol.map(u8::try_from) {
            None => Self::Edge,
            Some(Ok(b'\n')) => Self::LineFeed,
            Some(Ok(b'\r')) => Self::CarriageReturn,
            Some(Ok(byte)) if regex_syntax::is_word_byte(byte) => Self::Word,
            Some(_) => Self::Other,
        }
    }
}

/// A set of [`Neighbour`]s, one bit each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Neighbours(pub u8);

impl Neighbours {
    /// All of them.
    pub const ALL: Self = Self((1 << Neighbour::ALL.len()) - 1);

    /// Whether `neighbour` is a member.
    pub fn contains(self, neighbour: Neighbour) -> bool {
        self.0 >> neighbour as u8 & 1 != 0
    }
}

/// An assertion in a pattern.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Look(pub(super) hir::Look);

impl Look {
    /// Whether it holds between `before` and `after`. Lines end with LF, CRLF or CR, and words
    /// are ASCII, whatever the pattern's flags say.
    pub fn holds(self, before: Neighbour, after: Neighbour) -> bool {
        use Neighbour::{CarriageReturn, Edge, LineFeed, Word};
        use hir::Look::*;
        let is_break = |side| matches!(side, Edge | LineFeed | CarriageReturn);
        let in_crlf = before == CarriageReturn && after == LineFeed;
        let (word_before, word_after) = (before == Word, after == Word);
        match self.0 {
            Start => before == Edge,
            End => after == Edge,
            StartLF | StartCRLF => is_break(before) && !in_crlf,
            EndLF | EndCRLF => is_break(after) && !in_crlf,
            WordAscii | WordUnicode => word_before != word_after,
            WordAsciiNegate | WordUnicodeNegate => word_before == word_after,
            WordStartAscii | WordStartUnicode => !word_before && word_after,
            WordEndAscii | WordEndUnicode => word_before && !word_after,
            WordStartHalfAscii | WordStartHalfUnicode => !word_before,
            WordEndHalfAscii | WordEndHalfUnicode => !word_after,
        }
    }
}

impl std::fmt::Display for Look {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        use hir::Look::*;
        f.write_str(match self.0 {
            Start => r"\A",
            End => r"\z",
            StartLF | StartCRLF => "^",
            EndLF | EndCRLF => "$",
            WordAscii | WordUnicode => r"\b",
            WordAsciiNegate | WordUnicodeNegate => r"\B",
            WordStartAscii | WordStartUnicode => r"\b{start}",
            WordEndAscii | WordEndUnicode => r"\b{end}",
            WordStartHalfAscii | WordStartHalfUnicode => r"\b{start-half}",
            WordEndHalfAscii | WordEndHalfUnicode => r"\b{end-half}",
        })
    }
}

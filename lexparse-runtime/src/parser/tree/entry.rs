//! How a tree is stored: one array in postorder, as the parser makes its shifts and reductions.
//!
//! The leaves tile the input, so an entry needs only its end. Links are distances, so a subtree can
//! be moved as it is. One entry stands for a whole chain of rules that only pass a value on.

use crate::parser::tables::{Chain, Production, Terminal};

const ID_BITS: u32 = 16;
const LENGTH_BITS: u32 = 5;
const TAG_BITS: u32 = 3;
const LABEL_BITS: u32 = ID_BITS + LENGTH_BITS + TAG_BITS;

/// What an entry is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::parser) enum Label {
    Token(Terminal),
    Missing(Terminal),
    Invalid,
    /// With the lexer's rule.
    Trivia(u16),
    Rule(Production),
    /// So many of the innermost rules of a chain, each around the one before.
    Chain(Chain, u8),
    /// What recovery left out. Unless the grammar has an `error` there, it floats: like trivia, it
    /// lies just before the outermost node that starts after it.
    Error {
        floats: bool,
    },
    /// The root of input that did not parse, with its entry point.
    Unparsed(u16),
}

impl Label {
    #[inline(always)]
    fn pack(self) -> u64 {
        let (tag, length, id) = match self {
            Self::Token(terminal) => (0, 0, terminal.0),
            Self::Missing(terminal) => (1, 0, terminal.0),
            Self::Invalid => (2, 0, 0),
            Self::Trivia(rule) => (3, 0, rule),
            Self::Rule(production) => (4, 0, production.0),
            Self::Chain(chain, length) => (5, length, chain.0),
            Self::Error { floats } => (6, 0, floats as u16),
            Self::Unparsed(entry) => (7, 0, entry),
        };
        (tag << LENGTH_BITS | length as u64) << ID_BITS | id as u64
    }

    #[inline]
    fn unpack(bits: u64) -> Self {
        let (id, length) = (bits as u16, (bits >> ID_BITS) as u8 % (1 << LENGTH_BITS));
        match (bits >> (ID_BITS + LENGTH_BITS)) % (1 << TAG_BITS) {
            0 => Self::Token(Terminal(id)),
            1 => Self::Missing(Terminal(id)),
            2 => Self::Invalid,
            3 => Self::Trivia(id),
            4 => Self::Rule(Production(id)),
            5 => Self::Chain(Chain(id), length),
            6 => Self::Error { floats: id != 0 },
            _ => Self::Unparsed(id),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(in crate::parser) struct Entry {
    end_and_label: u64,
    /// How many entries are inside it. They are those just before it.
    pub size: u32,
    /// How far ahead its parent is, or 0 if it has none.
    pub parent: u32,
}

impl Entry {
    #[inline(always)]
    pub fn new(label: Label, end: usize, size: usize) -> Self {
        Self {
            end_and_label: (end as u64) << LABEL_BITS | label.pack(),
            size: size as u32,
            parent: 0,
        }
    }

    #[inline(always)]
    pub fn end(self) -> usize {
        (self.end_and_label >> LABEL_BITS) as usize
    }

    #[inline]
    pub fn label(self) -> Label {
        Label::unpack(self.end_and_label)
    }

    pub fn with(self, label: Label, end: usize) -> Self {
        let end_and_label = Self::new(label, end, 0).end_and_label;
        Self {
            end_and_label,
            ..self
        }
    }

    #[inline]
    pub fn ending_at(self, end: usize) -> Self {
        Self {
            end_and_label: (end as u64) << LABEL_BITS | (self.end_and_label % (1 << LABEL_BITS)),
            ..self
        }
    }

    #[inline]
    pub fn linked(self, size: usize, parent: usize) -> Self {
        let (size, parent) = (size as u32, parent as u32);
        Self {
            size,
            parent,
            ..self
        }
    }

    /// How many nodes it stands for.
    #[inline]
    pub fn levels(self) -> u8 {
        match self.label() {
            Label::Chain(_, length) => length,
            _ => 1,
        }
    }

    pub fn floats(self) -> bool {
        matches!(
            self.label(),
            Label::Trivia(_) | Label::Error { floats: true }
        )
    }
}

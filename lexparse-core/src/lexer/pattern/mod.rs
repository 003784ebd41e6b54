//! Patterns: the syntax of the `regex` crate, with named subpatterns.

mod boundaries;
mod error;
mod subpatterns;

use std::fmt::Write;

use regex_syntax::hir::{Hir, HirKind};

pub use error::PatternError;
pub use regex_syntax::hir;
pub use subpatterns::Subpatterns;

/// How deep groups and repeats may nest. The passes over a pattern recurse.
const MAX_NESTING: u32 = 250;

/// How to read a pattern.
#[derive(Clone, Copy, Debug)]
pub struct Flags {
    /// Whether the input is text, so that a pattern may match only valid UTF-8.
    pub utf8: bool,
    /// Whether classes and `.` start out as sets of characters, rather than of bytes.
    pub unicode: bool,
    /// Whether it starts out case-insensitive.
    pub ignore_case: bool,
}

impl Flags {
    /// For a case-sensitive pattern over text.
    pub const TEXT: Self = Self {
        utf8: true,
        unicode: true,
        ignore_case: false,
    };

    /// For a case-sensitive pattern over bytes, in which `.` is one byte.
    pub const BYTES: Self = Self {
        utf8: false,
        unicode: false,
        ignore_case: false,
    };
}

/// A parsed pattern.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub(super) hir: Hir,
}

impl Pattern {
    /// Parses a regular expression, in which `(?&name)` stands for one of `subpatterns`.
    pub fn regex(
        source: &str,
        flags: Flags,
        subpatterns: &Subpatterns,
    ) -> Result<Self, PatternError> {
        let expansion = subpatterns.expand(source)?;
        let mut parser = regex_syntax::ParserBuilder::new()
            .utf8(flags.utf8)
            .unicode(flags.unicode)
            .case_insensitive(flags.ignore_case)
            .multi_line(true)
            .nest_limit(MAX_NESTING)
            .build();
        let hir = parser.parse(&expansion.text);
        let hir = hir.map_err(|error| PatternError::new(&error, &expansion))?;
        if hir.properties().look_set().contains_word_unicode() {
            boundaries::refuse_unicode(&expansion)?;
        }
        Ok(Self { hir })
    }

    /// Its syntax tree.
    pub fn hir(&self) -> &Hir {
        &self.hir
    }

    /// The pattern that matches just `text`.
    pub fn literal(text: &[u8], flags: Flags) -> Result<Self, PatternError> {
        let source = match str::from_utf8(text) {
            Err(_) if flags.utf8 => return Err(PatternError::not_utf8(0..0)),
            _ if !flags.ignore_case => {
                let hir = Hir::literal(text);
                return Ok(Self { hir });
            }
            Ok(text) if flags.unicode || flags.utf8 => regex_syntax::escape(text),
            _ => text.iter().fold(String::new(), |mut source, byte| {
                let _ = write!(source, "\\x{byte:02X}");
                source
            }),
        };
        Self::regex(&source, flags, &Subpatterns::default())
    }

    /// The one text that it matches, if it is that simple.
    pub fn text(&self) -> Option<&str> {
        match self.hir.kind() {
            HirKind::Literal(literal) => str::from_utf8(&literal.0).ok(),
            _ => None,
        }
    }

    /// Whether it can match without reading anything.
    pub fn matches_empty(&self) -> bool {
        can_be_empty(&self.hir)
    }

    /// Whether it has a lazy repeat, and so ends where the `regex` crate would end it.
    pub fn is_lazy(&self) -> bool {
        fn is_lazy(hir: &Hir) -> bool {
            matches!(hir.kind(), HirKind::Repetition(repeat) if !repeat.greedy)
                || hir.kind().subs().iter().any(is_lazy)
        }
        is_lazy(&self.hir)
    }
}

/// `minimum_len` will not do: it is unknown as soon as one branch can never match.
pub(super) fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repeat) => repeat.min == 0 || can_be_empty(&repeat.sub),
        HirKind::Capture(group) => can_be_empty(&group.sub),
        HirKind::Concat(parts) => parts.iter().all(can_be_empty),
        HirKind::Alternation(branches) => branches.iter().any(can_be_empty),
    }
}

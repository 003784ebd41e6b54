//! The notations, and how to tell them apart.

use std::path::Path;

use super::cursor::{Cursor, is_word_part};
use super::{code, ebnf};

/// A notation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// The macros.
    Rust,
    /// Yacc and Bison.
    Yacc,
    /// Lex and flex.
    Flex,
    /// The notation of textbooks.
    Bnf,
    /// That of specifications.
    Ebnf,
    /// ANTLR 4.
    Antlr,
}

impl Format {
    /// Every notation.
    pub(crate) const ALL: &[Self] = &[
        Self::Rust,
        Self::Yacc,
        Self::Flex,
        Self::Bnf,
        Self::Ebnf,
        Self::Antlr,
    ];

    /// How messages call it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Rust => "Rust",
            Self::Yacc => "yacc",
            Self::Flex => "flex",
            Self::Bnf => "BNF",
            Self::Ebnf => "EBNF",
            Self::Antlr => "ANTLR",
        }
    }

    /// The extensions of its files, the usual one first.
    pub(crate) fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Rust => &["rs"],
            Self::Yacc => &["y", "yy", "ypp", "y++", "yxx", "yacc"],
            Self::Flex => &["l", "ll", "lpp", "l++", "lxx", "lex", "flex"],
            Self::Bnf => &["bnf"],
            Self::Ebnf => &["ebnf"],
            Self::Antlr => &["g4"],
        }
    }

    /// The notation of the file at `path`, by its extension or else by its `text`.
    pub(crate) fn of(path: &Path, text: &str) -> Self {
        let extension = path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_ascii_lowercase();
        let named = Self::ALL
            .iter()
            .find(|format| format.extensions().contains(&&*extension));
        match named.copied().or_else(|| Self::by_signs(text)) {
            // What BNF can read keeps the meaning that it has there, and gets a warning.
            Some(Self::Ebnf) if named.is_none() && super::bnf::is_valid(text) => Self::Bnf,
            Some(format) => format,
            None if text.contains("#[") => Self::Rust,
            None if text.contains("%%") => Self::Yacc,
            None => Self::Bnf,
        }
    }

    /// The notation that `text` has clear signs of.
    pub(crate) fn by_signs(text: &str) -> Option<Self> {
        let has_rule = |rules: &str| {
            let mut cursor = Cursor::new(rules, code::comment_length);
            cursor
                .word("a name")
                .is_ok_and(|name| !name.starts_with(char::is_numeric))
                && cursor.sees(":")
        };
        let declares = || {
            let words = [
                "%token",
                "%left",
                "%right",
                "%type",
                "%define",
                "%epp",
                "%avoid_insert",
            ];
            text.lines()
                .any(|line| words.iter().any(|word| line.starts_with(word)))
        };
        let rules = text
            .strip_prefix("%%")
            .or_else(|| Some(text.split_once("\n%%")?.1));
        let mut start = Cursor::new(text, code::comment_length);
        _ = start.eat("lexer") || start.eat("parser");
        let is_antlr = start.eat("grammar")
            && start.rest().starts_with(is_word_part)
            && start.word("a name").is_ok()
            && start.sees(";");
        Some(match rules {
            _ if is_antlr => Self::Antlr,
            Some(rules) if declares() || has_rule(rules) => Self::Yacc,
            Some(_) => Self::Flex,
            None if text.contains("grammar!") || text.contains("#[derive") => Self::Rust,
            None if ebnf::has_signs(text) => Self::Ebnf,
            None => return None,
        })
    }
}

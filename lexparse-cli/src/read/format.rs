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
    /// LALRPOP.
    Lalrpop,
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
        Self::Lalrpop,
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
            Self::Lalrpop => "LALRPOP",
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
            Self::Lalrpop => &["lalrpop"],
        }
    }

    /// The notation that the extension of `path` stands for.
    pub(crate) fn by_extension(path: &Path) -> Option<Self> {
        let extension = path.extension()?.to_string_lossy().to_ascii_lowercase();
        Self::ALL
            .iter()
            .copied()
            .find(|format| format.extensions().contains(&&*extension))
    }

    /// The notation of the file at `path`, by its extension or else by its `text`.
    pub(crate) fn of(path: &Path, text: &str) -> Self {
        let named = Self::by_extension(path);
        match named.or_else(|| Self::by_signs(text)) {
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
        let is_lalrpop = |line: &str| {
            line.strip_prefix("grammar")
                .is_some_and(|rest| rest.starts_with([';', '<', '(']) || rest.starts_with(" where"))
        };
        Some(match rules {
            _ if is_antlr => Self::Antlr,
            None if text.lines().any(is_lalrpop) => Self::Lalrpop,
            Some(rules) if declares() || has_rule(rules) => Self::Yacc,
            Some(_) => Self::Flex,
            None if text.contains("grammar!") || text.contains("#[derive") => Self::Rust,
            None if ebnf::has_signs(text) => Self::Ebnf,
            None => return None,
        })
    }
}

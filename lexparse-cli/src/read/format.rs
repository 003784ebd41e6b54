//! The notations, and how to tell them apart.

use std::path::Path;

use super::code;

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
}

impl Format {
    /// The notation of the file at `path`, by its extension or else by its `text`.
    pub(crate) fn of(path: &Path, text: &str) -> Self {
        let extension = path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_ascii_lowercase();
        let has_rule = |rules: &str| {
            let pieces: Vec<_> = code::pieces(rules, 0)
                .map(|piece| &rules[piece])
                .filter(|&piece| piece != "\n")
                .take(3)
                .collect();
            matches!(pieces[..], [name, ":", ..] if name.starts_with(|c: char| c.is_alphabetic() || c == '_'))
        };
        let declares = || {
            text.lines().any(|line| {
                ["%token", "%left", "%right", "%type", "%define"]
                    .iter()
                    .any(|word| line.starts_with(word))
            })
        };
        let rules = text
            .strip_prefix("%%")
            .or_else(|| Some(text.split_once("\n%%")?.1));
        match (extension.as_str(), rules) {
            ("rs", _) => Self::Rust,
            ("y" | "yy" | "ypp" | "y++" | "yxx" | "yacc", _) => Self::Yacc,
            ("l" | "ll" | "lpp" | "l++" | "lxx" | "lex" | "flex", _) => Self::Flex,
            ("bnf", _) => Self::Bnf,
            (_, Some(rules)) if declares() || has_rule(rules) => Self::Yacc,
            (_, Some(_)) => Self::Flex,
            _ if text.contains("grammar!") || text.contains("#[") => Self::Rust,
            _ if text.contains("%%") => Self::Yacc,
            _ => Self::Bnf,
        }
    }
}

//! Writes the tokens of a grammar for lexparse, for logos and for a hand-written lexer.

use std::cmp::Reverse;

use crate::bnf::{Grammar, is_keyword, variant};

impl Grammar {
    /// The enum `Token<'s>`, with lexparse's derive.
    pub fn lexparse_lexer(&self) -> String {
        self.token_enum("lexparse::Lexer", "lexer")
    }

    /// The enum `Token<'s>`, with logos's derive.
    pub fn logos_lexer(&self) -> String {
        self.token_enum("logos::Logos", "logos")
    }

    pub(crate) fn lifetime(&self) -> &'static str {
        if self.valueless { "" } else { "<'s>" }
    }

    pub(crate) fn slice_type(&self) -> &'static str {
        if self.bytes { "&'s [u8]" } else { "&'s str" }
    }

    fn token_enum(&self, derive: &str, attribute: &str) -> String {
        let mut out = format!("#[derive({derive}, Debug, Clone, PartialEq)]\n");
        if self.bytes {
            out += &format!("#[{attribute}(utf8 = false)]\n");
        }
        for skip in &self.skips {
            out += &format!("#[{attribute}(skip({skip}))]\n");
        }
        out += &format!("pub enum Token{} {{\n", self.lifetime());
        for text in &self.literals {
            let case = if self.caseless && is_keyword(text) {
                ", ignore(case)"
            } else {
                ""
            };
            out += &format!("    #[token({text:?}{case})] {},\n", variant(text));
        }
        for (name, patterns) in &self.patterns {
            for pattern in patterns {
                out += &format!("    #[regex({pattern})]\n");
            }
            out += &if self.valueless {
                format!("    {name},\n")
            } else {
                format!("    {name}({}),\n", self.slice_type())
            };
        }
        out + "}\n"
    }

    /// The functions `keyword` and `operator`, as one would write them for a lexer of one's own.
    pub fn fixed_tokens(&self) -> String {
        let (keywords, mut operators): (Vec<_>, Vec<_>) =
            self.literals.iter().partition(|text| is_keyword(text));
        let mut out = "#[inline]\nfn keyword<'s>(word: &str) -> Option<Token<'s>> {\n".to_owned();
        out += "    Some(match word {\n";
        for text in keywords {
            out += &format!("        {text:?} => Token::{},\n", variant(text));
        }
        out += "        _ => return None,\n    })\n}\n";
        out += "#[inline]\nfn operator<'s>(rest: &[u8]) -> Option<(Token<'s>, usize)> {\n";
        out += "    Some(match rest {\n";
        operators.sort_by_key(|text| Reverse(text.len()));
        for text in operators {
            let bytes: String = text.chars().map(|c| format!("b{c:?}, ")).collect();
            let (token, len) = (variant(text), text.len());
            out += &format!("        [{bytes}..] => (Token::{token}, {len}),\n");
        }
        out + "        _ => return None,\n    })\n}\n"
    }
}

//! Writes a grammar for lexparse, for logos and for LALRPOP.

use crate::bnf::{Grammar, Production, Symbol, is_keyword, variant};

impl Grammar {
    /// The enum `Token<'s>`, with lexparse's derive.
    pub fn lexparse_lexer(&self) -> String {
        self.token_enum("lexparse::Lexer", "lexer")
    }

    /// The enum `Token<'s>`, with logos's derive.
    pub fn logos_lexer(&self) -> String {
        self.token_enum("logos::Logos", "logos")
    }

    fn slice_type(&self) -> &'static str {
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
        out += "pub enum Token<'s> {\n";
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
            out += &format!("    {name}({}),\n", self.slice_type());
        }
        out + "}\n"
    }

    /// The lexer, and the parser `Counter`, whose entry point is `start`.
    pub fn lexparse(&self) -> String {
        let mut out = self.lexparse_lexer();
        out += "lexparse::grammar! {\n    pub parser Counter<'s>;\n    tokens Token<'s>;\n";
        for (side, tokens) in &self.levels {
            let tokens: Vec<_> = tokens.iter().map(Symbol::spelling).collect();
            out += &format!("    {side} {};\n", tokens.join(" "));
        }
        out += &format!("    pub start -> u64 {{ {} }}\n", self.rules[0].name);
        for rule in &self.rules {
            out += &format!("    {} -> u64 {{\n", rule.name);
            for production in &rule.productions {
                let level = production
                    .precedence
                    .iter()
                    .map(|level| format!("#[prec({level})] "));
                let level: String = level.collect();
                let symbols = symbols(production, |value, rule| format!("{value}:{rule}"));
                let symbols = if symbols.is_empty() { "()" } else { &symbols };
                out += &format!("        {level}{symbols} => {},\n", production.sum(value));
            }
            out += "    }\n";
        }
        out + "}\n"
    }

    /// A `.lalrpop` file with the entry point `Start`, for a module beside [`Self::logos_lexer`].
    pub fn lalrpop(&self) -> String {
        assert!(self.levels.is_empty(), "LALRPOP needs a grammar in tiers");
        let mut out =
            "use super::Token;\ngrammar<'s>;\nextern {\n    type Location = usize;\n".to_owned();
        out += "    type Error = ();\n    enum Token<'s> {\n";
        for text in &self.literals {
            out += &format!("        {text:?} => Token::{},\n", variant(text));
        }
        for name in self.patterns.keys() {
            out += &format!(
                "        {name} => Token::{name}(<{}>),\n",
                self.slice_type()
            );
        }
        // A prefix, because some rules have the names of LALRPOP's keywords.
        out += &format!("    }}\n}}\npub Start = R{};\n", self.rules[0].name);
        for rule in &self.rules {
            out += &format!("R{}: u64 = {{\n", rule.name);
            for production in &rule.productions {
                let symbols = symbols(production, |value, rule| format!("<{value}:R{rule}>"));
                out += &format!("    {symbols} => {},\n", production.sum(value));
            }
            out += "};\n";
        }
        out
    }
}

fn value(position: usize) -> String {
    format!("v{position}")
}

/// The symbols of `production`, each rule bound to its [`value`] by `bind`.
fn symbols(production: &Production, bind: impl Fn(String, &str) -> String) -> String {
    let spelled = (1..)
        .zip(&production.symbols)
        .map(|(position, symbol)| match symbol {
            Symbol::Rule(name) => bind(value(position), name),
            token => token.spelling(),
        });
    spelled.collect::<Vec<_>>().join(" ")
}

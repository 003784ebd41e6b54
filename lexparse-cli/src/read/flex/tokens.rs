//! From what an action returns to a token of the grammar.

use std::collections::HashMap;

use lexparse_core::grammar::TerminalId;
use lexparse_core::id::{Id, IdVec};

use crate::language::Spelling;
use crate::read::{code, yacc};

/// What a `return` gives the parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Returned {
    /// This token.
    Token(TerminalId),
    /// The first character of the match, as in `return yytext[0]`.
    FirstCharacter,
    /// The end of input.
    End,
    /// A token that tells the parser of an error.
    Error,
}

/// The grammar's tokens, and then those that only the lexer has.
#[derive(Debug)]
pub struct Tokens {
    /// How each is written.
    pub spellings: IdVec<TerminalId, Spelling>,
    /// Whether there is a grammar. Without one, names are taken for tokens by their look.
    pub has_grammar: bool,
    names: HashMap<String, TerminalId>,
    prefix: String,
    numbers: HashMap<u32, TerminalId>,
}

impl Tokens {
    /// The tokens of a grammar, with the prefix and the numbers that a `yacc` file gives them.
    pub fn of_grammar(
        spellings: &IdVec<TerminalId, Spelling>,
        yacc: Option<&yacc::Extras>,
    ) -> Self {
        // Textbook notation has only literals, of which the words can be names in C.
        let names = spellings
            .entries()
            .filter(|(_, spelling)| {
                spelling.identifier.is_some()
                    || !spelling.is_character
                        && spelling
                            .literal
                            .as_ref()
                            .is_some_and(|text| text.starts_with(char::is_alphabetic))
            })
            .filter_map(|(id, spelling)| {
                Some((
                    spelling
                        .identifier
                        .clone()
                        .or_else(|| spelling.literal.clone())?,
                    id,
                ))
            });
        Self {
            spellings: spellings.clone(),
            has_grammar: true,
            names: names.collect(),
            prefix: yacc
                .map(|yacc| yacc.token_prefix.clone())
                .unwrap_or_default(),
            numbers: yacc.map(|yacc| yacc.numbers.clone()).unwrap_or_default(),
        }
    }

    /// No tokens yet, and no grammar.
    pub fn open() -> Self {
        Self {
            has_grammar: false,
            ..Self::of_grammar(&vec![Spelling::default()].into(), None)
        }
    }

    /// The token called `name`, which is added if it is new.
    pub fn named(&mut self, name: &str) -> TerminalId {
        let spelling = Spelling {
            identifier: Some(name.to_owned()),
            ..Spelling::default()
        };
        *self
            .names
            .entry(name.to_owned())
            .or_insert_with(|| self.spellings.push(spelling))
    }

    /// The token that has `word` as its name or its literal, which is added if it is new.
    pub fn spelled(&mut self, word: &str) -> TerminalId {
        let is_it = |spelling: &Spelling| spelling.literal.as_deref() == Some(word);
        match self.spellings.iter().position(is_it) {
            Some(index) if !self.names.contains_key(word) => TerminalId::new(index),
            None if !word.starts_with(char::is_alphabetic) => self.spellings.push(Spelling {
                literal: Some(word.to_owned()),
                ..Spelling::default()
            }),
            _ => self.named(word),
        }
    }

    /// How a message calls `token`.
    pub fn name(&self, token: TerminalId) -> &str {
        let Spelling {
            identifier,
            literal,
            ..
        } = &self.spellings[token];
        identifier
            .as_ref()
            .or(literal.as_ref())
            .map_or("", String::as_str)
    }

    /// The token for `character`, if there is one.
    pub fn find_character(&self, character: char) -> Option<TerminalId> {
        let text = character.to_string();
        let is_it = |spelling: &Spelling| {
            spelling.literal.as_ref() == Some(&text)
                && (spelling.is_character || spelling.identifier.is_none())
        };
        let numbered = self.numbers.get(&character.into()).copied();
        numbered.or_else(|| self.spellings.iter().position(is_it).map(TerminalId::new))
    }

    /// The token for `character`, which is added if it is new.
    pub fn character(&mut self, character: char) -> TerminalId {
        let spelling = Spelling {
            identifier: None,
            literal: Some(character.into()),
            is_character: true,
        };
        self.find_character(character)
            .unwrap_or_else(|| self.spellings.push(spelling))
    }

    /// Everything that the expression `pieces` may return, in the order written.
    pub fn returned(&mut self, pieces: &[&str]) -> Vec<Returned> {
        let bare: Vec<_> = pieces
            .iter()
            .copied()
            .filter(|piece| !matches!(*piece, "(" | ")"))
            .collect();
        match bare[..] {
            [] | ["0"] => return vec![Returned::End],
            ["-", _] => return vec![Returned::Error],
            [number] if let Some(code) = code::integer(number) => {
                let character = char::from_u32(code)
                    .filter(|_| self.has_grammar)
                    .and_then(|c| self.find_character(c));
                return vec![Returned::Token(
                    character.unwrap_or_else(|| self.named(number)),
                )];
            }
            _ => {}
        }
        // In `test ? A : B`, the test names no result.
        let pieces = &pieces[pieces.iter().position(|&piece| piece == "?").unwrap_or(0)..];
        let mut found = Vec::new();
        for (at, &piece) in pieces.iter().enumerate() {
            let name = piece.strip_prefix("make_").unwrap_or(piece);
            let known = name
                .strip_prefix(&self.prefix)
                .and_then(|name| self.names.get(name))
                .or(self.names.get(name));
            let is_call = pieces.get(at + 1) == Some(&"(");
            let is_constant = name.contains(char::is_uppercase)
                && !name.starts_with(['"', '\''])
                && !is_call
                && (bare.len() == 1 || !name.contains(char::is_lowercase));
            found.push(match known {
                Some(&TerminalId::END) => Returned::End,
                Some(&token) if bare.len() == 1 || name.contains(char::is_uppercase) => {
                    Returned::Token(token)
                }
                _ if name.ends_with("YYEOF") || matches!(name, "EOF" | "YY_NULL") => Returned::End,
                _ if name.ends_with("YYerror") || name.ends_with("YYUNDEF") => Returned::Error,
                _ if !self.has_grammar && (is_constant || name != piece) && name != "NULL" => {
                    Returned::Token(self.named(name))
                }
                _ if let (true, Ok(character)) =
                    (piece.starts_with('\''), code::unquote(piece).parse()) =>
                {
                    Returned::Token(self.character(character))
                }
                _ => continue,
            });
        }
        // A reentrant scanner writes `yyget_text(scanner)[0]`.
        let text = pieces
            .iter()
            .position(|piece| piece.ends_with("text") || *piece == "YYText");
        let is_first = |at: usize| {
            pieces[..at].ends_with(&["*"])
                || pieces[at..]
                    .windows(3)
                    .any(|index| index == ["[", "0", "]"])
        };
        if found.is_empty() && text.is_some_and(is_first) {
            found.push(Returned::FirstCharacter);
        }
        found
    }
}

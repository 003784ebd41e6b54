//! Token names and precedence levels.

use std::collections::HashMap;

use lexparse_core::diagnostic::Location;
use lexparse_core::grammar::{Grammar, LevelId, Precedence, TerminalId};
use lexparse_core::id::{Id, IdVec};
use syn::Ident;
use syn::ext::IdentExt;

use super::TokenName;
use super::suggest::did_you_mean;
use crate::syntax::vocabulary::{Variant, Vocabulary};

/// A level that has a name of its own, for `#[prec]`.
pub(super) struct NamedLevel {
    pub name: String,
    pub precedence: Precedence,
    pub is_used: bool,
}

pub(super) struct Terminals<'a> {
    vocabulary: &'a Vocabulary,
    is_mapped: bool,
    /// The terminals and the levels.
    pub grammar: Grammar,
    pub values: IdVec<TerminalId, Option<TerminalId>>,
    pub named_levels: Vec<NamedLevel>,
    /// Each name that was taken for a variant.
    pub mentions: Vec<Ident>,
    by_ident: HashMap<String, TerminalId>,
    by_text: HashMap<&'a str, Vec<TerminalId>>,
}

impl<'a> Terminals<'a> {
    pub fn new(vocabulary: &'a Vocabulary, is_mapped: bool) -> Self {
        let mut terminals = Self {
            vocabulary,
            is_mapped,
            grammar: Grammar::new("end of input"),
            values: vec![None].into(),
            named_levels: Vec::new(),
            mentions: Vec::new(),
            by_ident: HashMap::new(),
            by_text: HashMap::new(),
        };
        for variant in &vocabulary.variants {
            let ident = variant.identifier();
            let name = variant
                .texts
                .first()
                .map_or(variant.name(), |text| format!("{text:?}"));
            let id = terminals.grammar.add_terminal(name);
            (terminals.values).push(variant.value.map(|index| TerminalId::new(index + 1)));
            terminals.by_ident.extend(ident.map(|it| (it, id)));
            for text in &variant.texts {
                let namesakes = terminals.by_text.entry(text).or_default();
                namesakes.extend((!namesakes.contains(&id)).then_some(id));
            }
        }
        terminals
    }

    /// The variant called `name`, or `error`.
    pub fn by_ident(&mut self, name: &str) -> Option<TerminalId> {
        if name == "error" && self.grammar.error.is_none() {
            self.grammar.error = Some(self.grammar.add_terminal(name));
            self.values.push(None);
        }
        let error = self.grammar.error.filter(|_| name == "error");
        error.or(self.by_ident.get(name).copied())
    }

    pub fn idents(&self) -> impl Iterator<Item = String> {
        (self.vocabulary.variants.iter()).filter_map(Variant::identifier)
    }

    /// The variant whose `#[token]` is `text`, if there is just one.
    pub fn ident_of(&self, text: &str) -> Option<String> {
        match self.by_text.get(text)?[..] {
            [only] => Some(self.vocabulary.variants[only.index() - 1].name()),
            _ => None,
        }
    }

    pub fn token(&mut self, name: &TokenName) -> syn::Result<TerminalId> {
        let (problem, help) = match name {
            TokenName::Ident(written) => {
                let ident = written.unraw().to_string();
                if let Some(terminal) = self.by_ident(&ident) {
                    self.mentions
                        .extend((ident != "error").then(|| written.clone()));
                    return Ok(terminal);
                }
                let problem = match self.is_mapped {
                    true => format!("the `tokens` declaration has no `{ident}`"),
                    false => format!("the token enum has no variant `{ident}`"),
                };
                (problem, did_you_mean(&ident, self.idents()))
            }
            TokenName::Text(text, _) | TokenName::Raw(text, _) => {
                match self.by_text.get(&**text).map(Vec::as_slice) {
                    Some([only]) => return Ok(*only),
                    Some(several) => {
                        let idents = several
                            .iter()
                            .filter_map(|it| self.idents().nth(it.index() - 1));
                        let help = format!("write `{}`", idents.collect::<Vec<_>>().join("` or `"));
                        (format!("several tokens have the text {text:?}"), Some(help))
                    }
                    None if !self.is_mapped && looks_like_pattern(name, text) => (
                        format!("no token has the text {text:?}, and a rule cannot have a pattern"),
                        Some(format!(
                            "add a variant with `#[regex({text:?})]` to the token enum, and write its name here"
                        )),
                    ),
                    None => {
                        let texts = self.vocabulary.variants.iter().flat_map(|it| &it.texts);
                        let near = did_you_mean(text, texts.map(|text| format!("{text:?}")));
                        let add = || match self.is_mapped {
                            true => format!("add `{text:?} => …` to the `tokens` declaration"),
                            false => {
                                format!("add a variant with `#[token({text:?})]` to the token enum")
                            }
                        };
                        (
                            format!("no token has the text {text:?}"),
                            Some(near.unwrap_or_else(add)),
                        )
                    }
                }
            }
        };
        Err(with_help(name, &problem, help))
    }

    /// Puts `name` on `level`. A name that is no token becomes a name for the level.
    pub fn rank(&mut self, name: &TokenName, level: LevelId, at: Location) -> syn::Result<()> {
        let precedence = Precedence {
            level,
            location: at,
        };
        let is_repeated = match self.level_name(name) {
            Some(name) => {
                let is_repeated = self.named_levels.iter().any(|it| it.name == name);
                self.named_levels.push(NamedLevel {
                    name,
                    precedence,
                    is_used: false,
                });
                is_repeated
            }
            None => {
                let terminal = self.token(name)?;
                (self.grammar.terminals[terminal]
                    .precedence
                    .replace(precedence))
                .is_some()
            }
        };
        match is_repeated {
            true => Err(with_help(
                name,
                "this already has a precedence; remove one",
                None,
            )),
            false => Ok(()),
        }
    }

    /// The level that `#[prec(name)]` means.
    pub fn level(&mut self, name: &TokenName) -> syn::Result<LevelId> {
        let mut near = None;
        let found = match self.level_name(name) {
            Some(name) => {
                near = did_you_mean(&name, self.named_levels.iter().map(|it| &it.name));
                let found = self.named_levels.iter_mut().find(|it| it.name == name);
                found.map(|level| {
                    level.is_used = true;
                    level.precedence
                })
            }
            None => {
                let terminal = self.token(name)?;
                self.grammar.terminals[terminal].precedence
            }
        };
        found.map(|precedence| precedence.level).ok_or_else(|| {
            let help = "declare it with `left`, `right`, `nonassoc` or `precedence`";
            with_help(
                name,
                "this has no precedence level",
                near.or(Some(help.into())),
            )
        })
    }

    fn level_name(&mut self, name: &TokenName) -> Option<String> {
        match name {
            TokenName::Ident(it) => {
                Some(it.unraw().to_string()).filter(|it| self.by_ident(it).is_none())
            }
            TokenName::Text(..) | TokenName::Raw(..) => None,
        }
    }
}

fn looks_like_pattern(name: &TokenName, text: &str) -> bool {
    let is_raw =
        matches!(name, TokenName::Raw(..)) && text.contains(['[', '\\', '*', '+', '?', '|']);
    let has_class = text.contains('[') && text.contains('-') && text.contains(']');
    text.len() > 2 && (is_raw || has_class)
}

pub(super) fn with_help(name: &TokenName, problem: &str, help: Option<String>) -> syn::Error {
    let help = help.map(|help| format!("\n\nhelp: {help}"));
    syn::Error::new(name.span(), problem.to_owned() + &help.unwrap_or_default())
}

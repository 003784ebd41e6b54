//! The notation of the files in `bnf/`. Spaces separate its words, and a line is one of:
//!
//! | Line | Meaning |
//! |---|---|
//! | `bytes`, `caseless` | The input is bytes; keywords match in any case. |
//! | `skip ARGS`, `token Name ARGS` | The arguments of an attribute, as both logos and lexparse take them. |
//! | `%left …`, `%right …` | As in yacc. |
//! | `name = a "+" B \| ()` | A rule, continued by lines that start with `\|`. The first is the start. |
//! | `name = a? "+"?` | Short for an alternative with each such symbol and one without. |
//! | `list name = …` | A rule whose tokens are only separators. |
//!
//! The actions are not written, but follow from the productions: see [`crate::Actions`].

use std::collections::{BTreeMap, BTreeSet};

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Symbol {
    Rule(String),
    /// A token with patterns, or a level of precedence.
    Named(String),
    Literal(String),
}

impl Symbol {
    fn read(word: &str) -> Self {
        match word
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
        {
            Some(text) => Self::Literal(text.to_owned()),
            None if word.starts_with(char::is_uppercase) => Self::Named(word.to_owned()),
            None => Self::Rule(word.to_owned()),
        }
    }

    /// As the notation and both Rust generators spell it.
    pub fn spelling(&self) -> String {
        match self {
            Self::Rule(name) | Self::Named(name) => name.clone(),
            Self::Literal(text) => format!("{text:?}"),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Production {
    pub symbols: Vec<Symbol>,
    pub precedence: Option<String>,
    pub in_list: bool,
}

impl Production {
    fn read(words: &[&str], in_list: bool) -> Self {
        let (words, precedence) = match words {
            ["()"] => (&[][..], None),
            [words @ .., "%prec", level] => (words, Some((*level).to_owned())),
            words => (words, None),
        };
        Self {
            symbols: words.iter().map(|word| Symbol::read(word)).collect(),
            precedence,
            in_list,
        }
    }
}

/// The alternative with and without each of its optional symbols.
fn written_out<'w>(words: &[&'w str]) -> Vec<Vec<&'w str>> {
    let mut alternatives = vec![Vec::new()];
    for word in words {
        let optional = word.strip_suffix('?');
        let without = optional.map_or(Vec::new(), |_| alternatives.clone());
        for alternative in &mut alternatives {
            alternative.push(optional.unwrap_or(word));
        }
        alternatives.extend(without);
    }
    alternatives
}

#[derive(Debug)]
pub(crate) struct Rule {
    pub name: String,
    pub productions: Vec<Production>,
}

/// A lexer and a grammar.
#[derive(Debug, Default)]
pub struct Grammar {
    pub(crate) bytes: bool,
    pub(crate) caseless: bool,
    /// Whether tokens hold no text, as a stream needs.
    pub(crate) valueless: bool,
    pub(crate) skips: Vec<String>,
    pub(crate) patterns: BTreeMap<String, Vec<String>>,
    pub(crate) literals: BTreeSet<String>,
    /// `left` or `right`, and the tokens of the level.
    pub(crate) levels: Vec<(String, Vec<Symbol>)>,
    pub(crate) rules: Vec<Rule>,
}

impl Grammar {
    pub(crate) fn read(text: &str) -> Self {
        let mut grammar = Self::default();
        for line in text.replace("\n    |", " |").lines() {
            let words: Vec<_> = line.split_whitespace().collect();
            let after = |count: usize| line.splitn(count + 1, ' ').last().unwrap_or("").to_owned();
            match words[..] {
                [] | ["//", ..] => {}
                ["bytes"] => grammar.bytes = true,
                ["caseless"] => grammar.caseless = true,
                ["skip", ..] => grammar.skips.push(after(1)),
                ["token", name, ..] => grammar
                    .patterns
                    .entry(name.to_owned())
                    .or_default()
                    .push(after(2)),
                [side @ ("%left" | "%right"), ref tokens @ ..] => {
                    let tokens = tokens.iter().map(|word| Symbol::read(word)).collect();
                    grammar.levels.push((side[1..].to_owned(), tokens));
                }
                ["list", name, "=", ref body @ ..] => grammar.add_rule(name, body, true),
                [name, "=", ref body @ ..] => grammar.add_rule(name, body, false),
                _ => panic!("not a line of the notation: {line}"),
            }
        }
        grammar
    }

    fn add_rule(&mut self, name: &str, body: &[&str], is_list: bool) {
        let alternatives = body.split(|&word| word == "|").flat_map(written_out);
        let productions: Vec<_> = alternatives
            .map(|words| Production::read(&words, is_list))
            .collect();
        for symbol in productions
            .iter()
            .flat_map(|production| &production.symbols)
        {
            if let Symbol::Literal(text) = symbol {
                self.literals.insert(text.clone());
            }
        }
        self.rules.push(Rule {
            name: name.to_owned(),
            productions,
        });
    }

    /// The same grammar on tokens that borrow nothing.
    pub fn valueless(self) -> Self {
        Self {
            valueless: true,
            ..self
        }
    }

    pub fn production_count(&self) -> usize {
        self.rules.iter().map(|rule| rule.productions.len()).sum()
    }

    /// The names of the token enum's variants, in order.
    pub fn token_names(&self) -> Vec<String> {
        let literals = self.literals.iter().map(|text| variant(text));
        literals.chain(self.patterns.keys().cloned()).collect()
    }
}

/// The name of a literal's variant and yacc token: `KwSelect` for `select`, `Op3c3d` for `<=`.
pub(crate) fn variant(text: &str) -> String {
    if !is_keyword(text) {
        return text
            .bytes()
            .fold("Op".to_owned(), |name, byte| format!("{name}{byte:02x}"));
    }
    let words = text
        .split('_')
        .map(|word| word[..1].to_uppercase() + &word[1..]);
    format!("Kw{}", words.collect::<String>())
}

pub(crate) fn is_keyword(text: &str) -> bool {
    text.starts_with(char::is_alphabetic)
}

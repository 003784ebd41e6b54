//! Terminals that were more likely meant as something else.
//!
//! Whatever heads no rule is a terminal, so nearly any text is a grammar. It keeps that meaning, but
//! gets a warning. Quotes around a terminal say that it is one.

use std::collections::HashSet;

use super::scan::{EMPTY, Word};
use super::write::is_bare;
use super::{Written, notation};
use crate::read::{Fault, misspelt};

/// The empty string in other hands, in lower case and without brackets or a backslash.
const OTHER_EMPTIES: &str = "epsilon varepsilon eps lambda empty nothing λ ɛ є ℇ ∈ ∊ € ∅ ø 𝜖 𝛆 ε";
/// The same, where it is all that ends a recursion. Elsewhere these are ordinary terminals.
const POSSIBLE_EMPTIES: &str = "e null nil none void # ^ $ @ & _ ~";
/// Terminals that the usual names of rules happen to spell.
const KEYWORDS: &str = "else set let def case false select delete class bool call";
/// Only so many different words are compared with every rule's name.
const MOST_WORDS: usize = 500;

struct Vocabulary<'a> {
    rules: Vec<&'a str>,
    heads: HashSet<&'a str>,
    /// Every word that stands in a rule.
    words: HashSet<&'a str>,
}

/// What is doubtful in `rules`, which come from `text`.
pub fn find(rules: &[Written], text: &str) -> Vec<Fault> {
    let words = || rules.iter().flat_map(|rule| &rule.body);
    let mut heads = HashSet::new();
    let vocabulary = Vocabulary {
        rules: rules
            .iter()
            .map(|rule| rule.head.text)
            .filter(|name| heads.insert(*name))
            .collect(),
        words: words().map(|word| word.text).collect(),
        heads,
    };
    let quotes_terminals = words().any(|word| {
        let inside = word.text.trim_matches(['"', '\'']);
        word.is_quoted()
            && is_bare(inside, false)
            && !vocabulary.heads.contains(inside)
            && !"#//*+?$".contains(inside)
            || word.text == "\"+\""
            || word.text == "\"*\""
    });
    let (mut lone_words, mut met) = (vocabulary.words.clone(), vocabulary.heads.clone());
    for word in words().filter(|word| !met.insert(word.text)) {
        lone_words.remove(word.text);
    }
    let (mut faults, mut seen) = (Vec::new(), HashSet::new());
    for rule in rules {
        if let Some(fault) = notation::doubt(rule, text, quotes_terminals, &lone_words) {
            faults.push(fault);
            continue;
        }
        for alternative in rule.body.split(|word| word.text == "|") {
            if let Some(fault) = vocabulary.empty(rule, alternative, text) {
                faults.push(fault);
                continue;
            }
            for word in alternative {
                let is_terminal = word.is_name()
                    && !vocabulary.heads.contains(word.text)
                    && !EMPTY.contains(&word.text);
                if is_terminal && seen.len() < MOST_WORDS && seen.insert(word.text) {
                    faults.extend(vocabulary.word(word, rule.head.text));
                }
            }
        }
    }
    faults
}

/// A warning that the text from `first` to `last` is taken literally.
pub fn literally(text: &str, first: &Word, last: &Word, help: &str) -> Fault {
    let range = first.range.start..last.range.end;
    let what = if first.range == last.range {
        "a terminal"
    } else {
        "terminals"
    };
    let message = format!(
        "`{}` is read as {what}",
        text.lines().next().unwrap_or_default()
    );
    Fault::new(range, message).help(format!("{help}; to mean a terminal, put it in quotes"))
}

/// `A`, `B'` or `C1`.
fn is_capital(name: &str) -> bool {
    name.strip_prefix(char::is_uppercase)
        .is_some_and(|rest| !rest.contains(char::is_alphabetic))
}

impl Vocabulary<'_> {
    fn empty(&self, rule: &Written, alternative: &[Word], text: &str) -> Option<Fault> {
        let (first, last) = alternative.first().zip(alternative.last())?;
        let written = &text[first.range.start..last.range.end];
        let bare = written
            .trim_matches(['<', '>', '(', ')', '\\', '%', ' '])
            .to_lowercase();
        let is_in = |list: &str| list.split(' ').any(|known| known == bare);
        let is_only_way_out = || {
            let recurs = |words: &&[Word]| words.iter().any(|word| word.text == rule.head.text);
            let ways_out = rule
                .body
                .split(|word| word.text == "|")
                .filter(|words| !recurs(words));
            ways_out.count() == 1
                && recurs(&&rule.body[..])
                && !EMPTY.iter().any(|empty| self.words.contains(empty))
        };
        let is_doubtful = is_in(OTHER_EMPTIES) || is_in(POSSIBLE_EMPTIES) && is_only_way_out();
        (is_doubtful
            && !EMPTY.contains(&written)
            && !self.heads.contains(written)
            && !alternative
                .iter()
                .any(|word| EMPTY[..3].contains(&word.text) && alternative.len() > 1))
        .then(|| {
            literally(
                written,
                first,
                last,
                "the empty string is `ε`, `%empty` or nothing",
            )
        })
    }

    fn word(&self, word: &Word, user: &str) -> Option<Fault> {
        let help = if let Some(parts) = self.parts(word.text) {
            format!("put spaces between symbols, as in `{}`", parts.join(" "))
        } else if let Some(rule) = misspelt::meant(word.text, user, &self.rules) {
            format!("no rule has this name: did you mean `{rule}`?")
        } else if word.text.ends_with(['\'', '′', '’'])
            || is_capital(word.text) && self.rules.iter().all(|rule| is_capital(rule))
        {
            "no rule has this name: write one".to_owned()
        } else {
            return None;
        };
        Some(literally(word.text, word, word, &help))
    }

    /// The symbols that were run together to make `word`.
    fn parts<'w>(&self, word: &'w str) -> Option<Vec<&'w str>> {
        let is_letter = |part: &str| {
            part.chars().count() == 1
                && part.starts_with(|c: char| c.is_lowercase() || c.is_numeric())
        };
        let is_known =
            |part: &str| self.heads.contains(part) || part != word && self.words.contains(part);
        let (mut parts, mut rest) = (Vec::new(), word);
        while !rest.is_empty() {
            let mut ends = (1..=rest.len().min(32))
                .rev()
                .filter_map(|end| rest.get(..end));
            let part = ends.find(|part| is_known(part) || is_letter(part))?;
            parts.push(part);
            rest = &rest[part.len()..];
        }
        let rules = || parts.iter().filter(|part| self.heads.contains(*part));
        let unknown = parts.iter().filter(|part| !is_known(part)).count();
        // `True` is no `T r u e`.
        let is_word = word.starts_with(char::is_uppercase) && rules().count() == 1 && unknown > 2;
        let is_likely = match unknown {
            0 => {
                rules().any(|rule| rule.len() > 1 || is_capital(rule))
                    || parts.iter().all(|part| is_letter(part))
            }
            _ => rules().any(|rule| is_capital(rule)) && !is_word,
        };
        let is_keyword = KEYWORDS
            .split(' ')
            .any(|keyword| keyword.eq_ignore_ascii_case(word) && word.len() > 2);
        (parts.len() > 1 && is_likely && !is_keyword).then_some(parts)
    }
}

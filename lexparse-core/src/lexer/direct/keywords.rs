//! Takes keywords out of the automaton.
//!
//! A keyword is a rule for one word that just beats another rule, its *host*, on that word.
//! Without it every match is as long as before, and the host's matches need only be looked up.

use regex_syntax::hir::{Class, Hir, HirKind};

use super::hash::{CASE_BIT, HashedKeyword, KeywordTable};
use crate::id::IdVec;
use crate::lexer::{Alphabet, Automaton, ClassId, Dfa, RuleId, Spec, StateId};
use crate::sorted::Order;

/// With fewer keywords than this, their states cost less than a lookup for every identifier.
const MIN_KEYWORDS: usize = 3;
const MAX_KEYWORD_LEN: usize = 64;

/// An automaton without its keywords.
pub(super) struct Reduced {
    pub dfa: Dfa,
    pub tables: Vec<KeywordTable>,
    /// The edges on which a keyword may go on in a spelling that is not hashed, as `ſ` for `s`.
    /// For text they stand for the characters of their class that are beyond ASCII.
    pub exotic: Vec<(StateId, ClassId)>,
}

/// One place in a keyword.
struct Letter {
    symbol: u32,
    ignores_case: bool,
    /// The first symbols of the further spellings that Unicode case folding allows.
    exotic: Vec<u32>,
}

pub(super) fn extract(spec: &Spec, automaton: &Automaton) -> Reduced {
    let Automaton { alphabet, dfa, .. } = automaton;
    let spell = |rule: &crate::lexer::Rule| {
        let mut letters = Vec::new();
        spell(&rule.pattern.hir, spec.utf8, &mut letters).map(|()| letters)
    };
    let words: IdVec<RuleId, Option<Vec<Letter>>> = spec.rules.iter().map(spell).collect();
    let mut by_host: IdVec<RuleId, Vec<HashedKeyword>> = IdVec::filled(Vec::new(), words.len());
    for (rule, word) in words.entries() {
        let Some(word) = word else { continue };
        let keyword = hashed(rule, word, spec.utf8);
        let ends = follow(spec, alphabet, dfa, rule, word, |_, _| {});
        let mut hosts = ends
            .into_iter()
            .map(|end| match dfa.states[end].matches[..] {
                [own, host, ..]
                    if own.rule == rule && own.is_certain(spec) && host.is_certain(spec) =>
                {
                    Some(host.rule)
                }
                _ => None,
            });
        if let Some(Some(host)) = hosts.next()
            && hosts.all(|other| other == Some(host))
            && words[host].is_none()
            && spec.rules[host].modes == spec.rules[rule].modes
            && keyword.text.len() <= MAX_KEYWORD_LEN
        {
            by_host[host].push(keyword);
        }
    }
    let groups = spec
        .rules
        .ids()
        .zip(by_host)
        .filter(|(_, group)| group.len() >= MIN_KEYWORDS);
    let tables: Vec<_> = groups
        .filter_map(|(host, group)| KeywordTable::new(host, group))
        .collect();

    let mut is_hashed = IdVec::filled(false, words.len());
    for keyword in tables.iter().flat_map(|table| table.slots.iter().flatten()) {
        is_hashed[keyword.rule] = true;
    }
    let mut dfa = dfa.clone();
    for state in dfa.states.iter_mut() {
        state.matches.retain(|found| !is_hashed[found.rule]);
    }
    let dfa = dfa.winners_only(spec).minimised();
    let mut exotic = Vec::new();
    for (rule, word) in words.entries().filter(|&(rule, _)| is_hashed[rule]) {
        follow(
            spec,
            alphabet,
            &dfa,
            rule,
            word.as_deref().unwrap_or_default(),
            |state, letter| {
                exotic.extend(
                    letter
                        .exotic
                        .iter()
                        .map(|&symbol| (state, alphabet.class(symbol))),
                );
            },
        );
    }
    exotic.order();
    exotic.dedup();
    Reduced {
        dfa,
        tables,
        exotic,
    }
}

/// Appends the letters of `hir`, if it is one word.
fn spell(hir: &Hir, utf8: bool, letters: &mut Vec<Letter>) -> Option<()> {
    let exact = |symbol: u32| Letter {
        symbol,
        ignores_case: false,
        exotic: Vec::new(),
    };
    match hir.kind() {
        HirKind::Literal(literal) if utf8 => {
            let text = str::from_utf8(&literal.0).ok()?;
            letters.extend(text.chars().map(|character| exact(character.into())));
        }
        HirKind::Literal(literal) => letters.extend(literal.0.iter().map(|&b| exact(b.into()))),
        HirKind::Class(class) => {
            let members: Vec<char> = match class {
                Class::Unicode(class) => class
                    .iter()
                    .flat_map(|r| r.start()..=r.end())
                    .take(5)
                    .collect(),
                Class::Bytes(class) if class.is_ascii() => {
                    let bytes = class.iter().flat_map(|r| r.start()..=r.end());
                    bytes.map(char::from).collect()
                }
                Class::Bytes(_) => return None,
            };
            let [upper @ 'A'..='Z', lower, ref others @ ..] = members[..] else {
                return None;
            };
            if lower != upper.to_ascii_lowercase()
                || others.len() > 1
                || others.iter().any(char::is_ascii)
            {
                return None;
            }
            let first_symbol = |&other: &char| match utf8 {
                true => u32::from(other),
                false => other.encode_utf8(&mut [0; 4]).as_bytes()[0].into(),
            };
            letters.push(Letter {
                symbol: lower.into(),
                ignores_case: true,
                exotic: others.iter().map(first_symbol).collect(),
            });
        }
        HirKind::Capture(group) => spell(&group.sub, utf8, letters)?,
        HirKind::Concat(parts) => parts
            .iter()
            .try_for_each(|part| spell(part, utf8, letters))?,
        _ => return None,
    }
    Some(())
}

fn hashed(rule: RuleId, word: &[Letter], utf8: bool) -> HashedKeyword {
    let (mut text, mut case) = (Vec::new(), Vec::new());
    for letter in word {
        match char::from_u32(letter.symbol).filter(|_| utf8) {
            Some(character) => text.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            None => text.push(letter.symbol as u8),
        }
        case.resize(text.len(), if letter.ignores_case { CASE_BIT } else { 0 });
    }
    HashedKeyword { rule, text, case }
}

/// The states in which the hashed spellings of `word` end. `visit` sees each state on the way,
/// with the letter that comes next.
fn follow(
    spec: &Spec,
    alphabet: &Alphabet,
    dfa: &Dfa,
    rule: RuleId,
    word: &[Letter],
    mut visit: impl FnMut(StateId, &Letter),
) -> Vec<StateId> {
    let modes = spec.rules[rule].modes.iter();
    let mut states: Vec<_> = modes.flat_map(|&mode| dfa.mode_starts(mode)).collect();
    for letter in word {
        states.order();
        states.dedup();
        let other = letter.symbol ^ u32::from(if letter.ignores_case { CASE_BIT } else { 0 });
        let classes = [letter.symbol, other].map(|symbol| alphabet.class(symbol));
        for state in std::mem::take(&mut states) {
            visit(state, letter);
            states.extend(
                classes
                    .iter()
                    .filter_map(|&class| dfa.states[state].next[class]),
            );
        }
    }
    states
}

//! The groups of a pattern, found in the text of a token that it has matched.
//!
//! The lexer's DFA knows no groups, so `regex-automata` reads the token a second time. The derive
//! has written the pattern out with plain ranges, so no Unicode table is linked.

use alloc::vec::Vec;

use regex_automata::meta::Regex;
use regex_automata::util::lazy::Lazy;
use regex_automata::util::primitives::NonMaxUsize;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input};

use super::Source;

/// The spellings of one pattern, compiled. The last matches every token of the rule.
#[derive(Debug)]
pub struct Searchers(Vec<Regex>);

impl Searchers {
    /// Compiles `patterns`, each of which ends with the end of the text.
    pub fn new(patterns: &[&str]) -> Self {
        let mut builder = Regex::builder();
        // The derive has checked the pattern against its own limits.
        builder.syntax(syntax::Config::new().utf8(false).nest_limit(u32::MAX));
        builder.configure(Regex::config().utf8_empty(false).nfa_size_limit(None));
        let compile = |pattern: &&str| {
            builder
                .build(pattern)
                .expect("the derive wrote this pattern")
        };
        Self(patterns.iter().map(compile).collect())
    }
}

/// Finds the groups of one rule. `SLOTS` is two for each group, and two for the whole.
#[derive(Debug)]
pub struct Groups<const SLOTS: usize>(Lazy<Searchers>);

/// Where the groups are in one token.
#[derive(Debug)]
pub struct Captured<'s, S: ?Sized, const SLOTS: usize> {
    text: &'s S,
    slots: [Option<NonMaxUsize>; SLOTS],
}

impl<const SLOTS: usize> Groups<SLOTS> {
    /// `compile` runs at the first token.
    pub const fn new(compile: fn() -> Searchers) -> Self {
        Self(Lazy::new(compile))
    }

    /// The groups in `text`, all of which the pattern matches.
    pub fn find<'s, S: Source + ?Sized>(&self, text: &'s S) -> Captured<'s, S, SLOTS> {
        let input = Input::new(text.as_bytes()).anchored(Anchored::Yes);
        let slots = self.0.0.iter().find_map(|searcher| {
            let mut slots = [None; SLOTS];
            searcher.search_slots(&input, &mut slots).map(|_| slots)
        });
        let slots = slots.expect("the lexer matched this text with the same pattern");
        Captured { text, slots }
    }
}

impl<'s, S: Source + ?Sized, const SLOTS: usize> Captured<'s, S, SLOTS> {
    /// The text of the group at `index`, counted from 0, if it took part in the match.
    #[inline]
    pub fn optional(&self, index: usize) -> Option<&'s S> {
        let (start, end) = (self.slots[2 * index + 2]?, self.slots[2 * index + 3]?);
        Some(self.text.__slice(start.get()..end.get()))
    }

    /// The text of a group that takes part in every match.
    #[inline]
    pub fn required(&self, index: usize) -> &'s S {
        (self.optional(index)).expect("the derive checked that this group always matches")
    }
}

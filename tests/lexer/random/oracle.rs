//! Longest match done naively, with `regex-automata` trying each rule at each length.

use std::cmp::Reverse;

use regex_automata::nfa::thompson::{self, pikevm::PikeVM};
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind};

use super::generate::{RandomLexer, RandomRule};

struct Regex(PikeVM);

impl Regex {
    fn new(pattern: &str, rule: &RandomRule, kind: MatchKind) -> Self {
        // Spells out what anchors and word boundaries mean in a lexer.
        let mut pattern = pattern.replace("[^", "\0").replace('^', "(?mR:^)");
        pattern = pattern.replace('\0', "[^").replace('$', "(?mR:$)");
        for (index, look) in [r"\b{start}", r"\b{end}", r"\b", r"\B"].iter().enumerate() {
            pattern = pattern.replace(look, &format!("(?-u:\0{index})"));
        }
        for (index, look) in [r"\b{start}", r"\b{end}", r"\b", r"\B"].iter().enumerate() {
            pattern = pattern.replace(&format!("\0{index}"), look);
        }
        let mut builder = PikeVM::builder();
        builder
            .configure(PikeVM::config().match_kind(kind))
            .syntax(
                syntax::Config::new()
                    .utf8(false)
                    .case_insensitive(rule.ignores_case),
            )
            .thompson(thompson::Config::new().utf8(false));
        Self(builder.build(&pattern).unwrap())
    }

    /// Where the match at `start` ends, if it may not pass `limit`.
    fn end(&self, input: &[u8], start: usize, limit: usize) -> Option<usize> {
        let input = Input::new(input).span(start..limit).anchored(Anchored::Yes);
        let found = self.0.find(&mut self.0.create_cache(), input);
        found.map(|found| found.end())
    }
}

struct Compiled<'a> {
    rule: &'a RandomRule,
    pattern: Regex,
    followed_by: Option<Regex>,
    not_followed_by: Option<Regex>,
}

impl Compiled<'_> {
    fn end(&self, input: &[u8], start: usize) -> Option<usize> {
        let mut limit = input.len();
        loop {
            let end = self.pattern.end(input, start, limit)?;
            let is_next = |context: &Regex| context.end(input, end, input.len()).is_some();
            if self.followed_by.as_ref().is_none_or(is_next)
                && !self.not_followed_by.as_ref().is_some_and(is_next)
            {
                return Some(end);
            }
            limit = end - 1;
        }
    }
}

pub struct Oracle<'a>(Vec<Compiled<'a>>);

impl<'a> Oracle<'a> {
    pub fn new(lexer: &'a RandomLexer) -> Self {
        let compile = |rule: &'a RandomRule| {
            let kind = if rule.is_lazy {
                MatchKind::LeftmostFirst
            } else {
                MatchKind::All
            };
            let context = |pattern: &String| Regex::new(pattern, rule, MatchKind::All);
            Compiled {
                rule,
                pattern: Regex::new(&rule.text, rule, kind),
                followed_by: rule.followed_by.as_ref().map(context),
                not_followed_by: rule.not_followed_by.as_ref().map(context),
            }
        };
        Self(lexer.rules.iter().map(compile).collect())
    }

    /// The index of the winning rule, and the end of its match.
    pub fn longest_match(&self, mode: &str, input: &[u8], start: usize) -> Option<(usize, usize)> {
        let active = self
            .0
            .iter()
            .enumerate()
            .filter(|(_, c)| c.rule.modes.contains(&mode));
        let matches = active.filter_map(|(index, compiled)| {
            let RandomRule {
                priority, is_token, ..
            } = compiled.rule;
            Some((
                compiled.end(input, start)?,
                priority,
                is_token,
                Reverse(index),
            ))
        });
        matches
            .max()
            .map(|(end, _, _, Reverse(index))| (index, end))
    }
}

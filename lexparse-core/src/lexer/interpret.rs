//! A plain interpreter: the meaning of a lexer, with nothing done for speed.
//!
//! The command lexes with it, and the generated code is tested against it.

use std::ops::Range;

use super::{Automaton, ClassId, EntryId, Match, ModeChange, ModeId, Neighbour};
use super::{RuleId, Spec, StateId};
use crate::id::Id;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

/// What a stretch of the input is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A match of this rule, which may be trivia.
    Rule(RuleId),
    /// No rule matches.
    NoMatch,
    /// A rule pops a mode when none is pushed.
    UnopenedMode,
    /// The input ends inside the mode that this stretch opened.
    UnclosedMode,
}

/// A stretch of the input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// What it is.
    pub outcome: Outcome,
    /// Where it is.
    pub span: Range<usize>,
}

impl Automaton {
    /// Splits `input`, which must be UTF-8 if the lexer is for text. No callbacks run.
    pub fn lex(&self, spec: &Spec, input: &[u8]) -> Vec<Lexeme> {
        let (mut lexemes, mut pushed) = (Vec::new(), Vec::new());
        let (mut mode, mut start) = (ModeId::new(0), 0);
        while start < input.len() {
            let Lexeme { mut outcome, span } = self.longest_match(mode, input, start);
            if (outcome, start) == (Outcome::NoMatch, 0) && input.starts_with(BYTE_ORDER_MARK) {
                start = BYTE_ORDER_MARK.len();
                continue;
            }
            if let Outcome::Rule(rule) = outcome {
                match spec.rules[rule].change {
                    Some(ModeChange::Push(next)) => {
                        pushed.push((std::mem::replace(&mut mode, next), span.clone()));
                    }
                    Some(ModeChange::Pop) => match pushed.pop() {
                        Some((outer, _)) => mode = outer,
                        None => outcome = Outcome::UnopenedMode,
                    },
                    Some(ModeChange::Switch(next)) => mode = next,
                    None => {}
                }
            }
            start = span.end;
            lexemes.push(Lexeme { outcome, span });
        }
        let outcome = Outcome::UnclosedMode;
        lexemes.extend(pushed.pop().map(|(_, span)| Lexeme { outcome, span }));
        lexemes
    }

    /// The winner at `start` among the rules of `mode`, or the error there.
    pub fn longest_match(&self, mode: ModeId, input: &[u8], start: usize) -> Lexeme {
        self.best(mode, input, start, |_, _| true)
    }

    /// The winner among the rules that `fit`, or else the ordinary one. A keyword is not cut from
    /// the front of a longer word.
    pub fn contextual_match(
        &self,
        spec: &Spec,
        mode: ModeId,
        input: &[u8],
        start: usize,
        fits: impl Fn(RuleId) -> bool,
    ) -> Lexeme {
        let ordinary = self.longest_match(mode, input, start);
        let is_in_word = |at: usize| {
            !input[at].is_ascii() || input[at].is_ascii_alphanumeric() || input[at] == b'_'
        };
        let is_cut = |rule: RuleId, end: usize| {
            spec.rules[rule].is_literal
                && (start + 2..ordinary.span.end).contains(&end)
                && input[end - 1].is_ascii_alphabetic()
                && is_in_word(end - 2)
                && is_in_word(end)
        };
        let found = self.best(mode, input, start, |rule, end| {
            fits(rule) && !is_cut(rule, end)
        });
        if found.outcome == Outcome::NoMatch {
            ordinary
        } else {
            found
        }
    }

    /// `competes` is given a rule and the end of its match.
    fn best(
        &self,
        mode: ModeId,
        input: &[u8],
        start: usize,
        competes: impl Fn(RuleId, usize) -> bool,
    ) -> Lexeme {
        let path: Vec<_> = self
            .walk(EntryId::new(mode.index()), input, start)
            .collect();
        for &(state, end) in path[1..].iter().rev() {
            for &found in &self.dfa.states[state].matches {
                if self.holds(found, input, end) && competes(found.rule, end) {
                    let (outcome, span) = (Outcome::Rule(found.rule), start..end);
                    return Lexeme { outcome, span };
                }
            }
        }
        let first = self.symbol(input, start).map_or(start, |(_, end)| end);
        let (outcome, span) = (Outcome::NoMatch, start..first.max(path[path.len() - 1].1));
        Lexeme { outcome, span }
    }

    fn holds(&self, found: Match, input: &[u8], end: usize) -> bool {
        let is_at = |entry: EntryId| {
            self.walk(entry, input, end).any(|(state, offset)| {
                let mut matches = self.dfa.states[state].matches.iter();
                matches.any(|&found| self.holds(found, input, offset))
            })
        };
        let [required, forbidden] = self.nfa.contexts[found.rule];
        let after = Neighbour::of(input.get(end).map(|&byte| byte.into()));
        found.next.contains(after)
            && (found.is_context || required.is_none_or(is_at) && !forbidden.is_some_and(is_at))
    }

    /// Each state from `entry` on, with the offset at which it is reached.
    fn walk(
        &self,
        entry: EntryId,
        input: &[u8],
        start: usize,
    ) -> impl Iterator<Item = (StateId, usize)> {
        let before = match &input[..start] {
            BYTE_ORDER_MARK => Neighbour::Edge,
            before => Neighbour::of(before.last().map(|&byte| byte.into())),
        };
        let first = (self.dfa.starts[entry][before as usize], start);
        std::iter::successors(Some(first), move |&(state, offset)| {
            let (class, end) = self.symbol(input, offset)?;
            Some((self.dfa.states[state].next[class]?, end))
        })
    }

    /// The class and the end of the symbol at `offset`.
    fn symbol(&self, input: &[u8], offset: usize) -> Option<(ClassId, usize)> {
        let rest = &input[offset..input.len().min(offset + 4)];
        let (symbol, len) = match rest.utf8_chunks().next()?.valid().chars().next() {
            Some(character) if self.alphabet.utf8 => (character.into(), character.len_utf8()),
            _ => (rest[0].into(), 1),
        };
        Some((self.alphabet.class(symbol), offset + len))
    }
}

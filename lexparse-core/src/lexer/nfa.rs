//! Thompson's construction.
//!
//! Patterns are built back to front: each part is given the state that follows it, so that only
//! loops need patching.

use regex_syntax::hir::{Class, Hir, HirKind, Repetition};

use super::pattern::can_be_empty;
use super::{Look, Pattern, RuleId, Spec, SymbolRange};
use crate::diagnostic::Diagnostic;
use crate::id::{Id, IdVec};
use crate::word_interner::WordInterner;

/// The most NFA states that a lexer may have.
const MAX_NFA_STATES: usize = 200_000;

crate::id_type! {
    /// A state of an [`Nfa`].
    pub struct NfaId;
}

crate::id_type! {
    /// A set of symbols that some pattern names.
    pub struct SetId;
}

crate::id_type! {
    /// A way into the automaton. The modes come first, in order, and then the trailing contexts.
    pub struct EntryId;
}

/// A state of an [`Nfa`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NfaState {
    /// Reads one symbol of a set.
    Step(SetId, NfaId),
    /// Goes on to all of these without reading, the preferred first.
    Fork(Vec<NfaId>),
    /// Goes on without reading if the assertion holds.
    Look(Look, NfaId),
    /// The pattern of this rule, or one of its trailing contexts, has matched.
    Accept(RuleId),
}

/// The states that were built for one pattern.
#[derive(Clone, Debug)]
pub(super) struct Part {
    pub rule: RuleId,
    pub is_lazy: bool,
    pub is_context: bool,
}

/// A nondeterministic automaton over characters or bytes.
#[derive(Clone, Debug, Default)]
pub struct Nfa {
    /// Whether the symbols are characters rather than bytes.
    pub utf8: bool,
    /// The states.
    pub states: IdVec<NfaId, NfaState>,
    /// The sets of symbols, each as sorted ranges.
    pub sets: IdVec<SetId, Vec<SymbolRange>>,
    /// The first state of each entry.
    pub entries: IdVec<EntryId, NfaId>,
    /// The first state of each rule's pattern.
    pub rule_starts: IdVec<RuleId, NfaId>,
    /// The entries of each rule's `followed_by` and `not_followed_by`.
    pub contexts: IdVec<RuleId, [Option<EntryId>; 2]>,
    pub(super) parts: Vec<Part>,
    /// The index in `parts` of each state, but for the modes' entries, which come last.
    pub(super) part_of: Vec<usize>,
}

pub(super) struct TooLarge;

pub(super) struct Builder {
    nfa: Nfa,
    sets: WordInterner<SetId>,
}

impl Nfa {
    /// The automaton of every pattern in `spec`.
    pub fn new(spec: &Spec) -> Result<Self, Diagnostic> {
        let mut builder = Builder {
            nfa: Self::default(),
            sets: WordInterner::default(),
        };
        builder.nfa.utf8 = spec.utf8;
        let mut contexts = Vec::new();
        for (id, rule) in spec.rules.entries() {
            let too_large = |TooLarge| {
                let message = format!("the lexer needs more than {MAX_NFA_STATES} NFA states");
                let help = "write `+` or `*` for a large count, and check the length in a callback";
                Diagnostic::error(rule.location, message).help(help)
            };
            let start = builder.part(&rule.pattern, id, false).map_err(too_large)?;
            builder.nfa.rule_starts.push(start);
            let mut entries = [None; 2];
            for (entry, pattern) in entries
                .iter_mut()
                .zip([&rule.followed_by, &rule.not_followed_by])
            {
                if let Some(pattern) = pattern {
                    *entry = Some(EntryId::new(spec.modes.len() + contexts.len()));
                    contexts.push(builder.part(pattern, id, true).map_err(too_large)?);
                }
            }
            builder.nfa.contexts.push(entries);
        }
        let mut nfa = builder.nfa;
        for mode in spec.modes.ids() {
            let active = spec
                .rules
                .entries()
                .filter(|(_, r)| r.modes.contains(&mode));
            let starts = active.map(|(id, _)| nfa.rule_starts[id]).collect();
            nfa.entries.push(nfa.states.push(NfaState::Fork(starts)));
        }
        for start in contexts {
            nfa.entries.push(start);
        }
        Ok(nfa)
    }
}

impl Builder {
    fn part(
        &mut self,
        pattern: &Pattern,
        rule: RuleId,
        is_context: bool,
    ) -> Result<NfaId, TooLarge> {
        let is_lazy = !is_context && pattern.is_lazy();
        self.nfa.parts.push(Part {
            rule,
            is_lazy,
            is_context,
        });
        let accept = self.add(NfaState::Accept(rule))?;
        self.before(&pattern.hir, accept)
    }

    pub(super) fn add(&mut self, state: NfaState) -> Result<NfaId, TooLarge> {
        if self.nfa.states.len() >= MAX_NFA_STATES {
            return Err(TooLarge);
        }
        self.nfa.part_of.push(self.nfa.parts.len() - 1);
        Ok(self.nfa.states.push(state))
    }

    pub(super) fn step(&mut self, set: &[SymbolRange], next: NfaId) -> Result<NfaId, TooLarge> {
        let key: Vec<u64> = set
            .iter()
            .map(|r| u64::from(r.0) << 32 | u64::from(r.1))
            .collect();
        let (id, is_new) = self.sets.intern(&key);
        if is_new {
            self.nfa.sets.push(set.to_vec());
        }
        self.add(NfaState::Step(id, next))
    }

    /// A state that matches `hir` and goes on to `next`.
    fn before(&mut self, hir: &Hir, mut next: NfaId) -> Result<NfaId, TooLarge> {
        match hir.kind() {
            HirKind::Empty => {}
            HirKind::Literal(literal) => {
                let symbols: Vec<u32> = match str::from_utf8(&literal.0) {
                    Ok(text) if self.nfa.utf8 => text.chars().map(u32::from).collect(),
                    _ => literal.0.iter().map(|&byte| byte.into()).collect(),
                };
                for &symbol in symbols.iter().rev() {
                    next = self.step(&[(symbol, symbol)], next)?;
                }
            }
            HirKind::Class(Class::Unicode(class)) if !self.nfa.utf8 => {
                next = self.encoded(class, next)?;
            }
            HirKind::Class(Class::Unicode(class)) => {
                let set: Vec<_> = class
                    .iter()
                    .map(|r| (r.start().into(), r.end().into()))
                    .collect();
                next = self.step(&set, next)?;
            }
            HirKind::Class(Class::Bytes(class)) => {
                let set: Vec<_> = class
                    .iter()
                    .map(|r| (r.start().into(), r.end().into()))
                    .collect();
                next = self.step(&set, next)?;
            }
            HirKind::Look(look) => next = self.add(NfaState::Look(Look(*look), next))?,
            HirKind::Repetition(repeat) => next = self.repeat(repeat, next)?,
            HirKind::Capture(group) => next = self.before(&group.sub, next)?,
            HirKind::Concat(parts) => {
                for part in parts.iter().rev() {
                    next = self.before(part, next)?;
                }
            }
            HirKind::Alternation(branches) => {
                let starts = branches.iter().map(|branch| self.before(branch, next));
                let starts = starts.collect::<Result<_, _>>()?;
                next = self.add(NfaState::Fork(starts))?;
            }
        }
        Ok(next)
    }

    fn repeat(&mut self, repeat: &Repetition, exit: NfaId) -> Result<NfaId, TooLarge> {
        let choice = |again: NfaId| match repeat.greedy {
            true => NfaState::Fork(vec![again, exit]),
            false => NfaState::Fork(vec![exit, again]),
        };
        let (mut next, mut required) = (exit, repeat.min);
        if let Some(max) = repeat.max {
            for _ in repeat.min..max {
                let body = self.before(&repeat.sub, next)?;
                next = self.add(choice(body))?;
            }
        } else {
            let again = self.add(NfaState::Fork(Vec::new()))?;
            let body = self.before(&repeat.sub, again)?;
            self.nfa.states[again] = choice(body);
            next = match repeat.min {
                // As `(x+)?`, which keeps the `regex` crate's order of preference.
                0 if can_be_empty(&repeat.sub) => self.add(choice(body))?,
                0 => again,
                _ => body,
            };
            required = required.saturating_sub(1);
        }
        for _ in 0..required {
            let earlier = self.before(&repeat.sub, next)?;
            if earlier == next {
                break;
            }
            next = earlier;
        }
        Ok(next)
    }
}

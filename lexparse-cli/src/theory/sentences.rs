//! Random sentences of bounded length, and short sentences that use a given production.
//!
//! Choosing productions blindly either stops at once or never does. Here every rule has a shortest
//! length, and a sentence has some slack beyond its shortest, which is shared out down the tree.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fastrand::Rng;
use lexparse_core::conflict::Shortest;
use lexparse_core::grammar::{Grammar, ProductionId, RuleId, RuleKind, Symbol, TerminalId};
use lexparse_core::id::IdVec;

use super::as_rule;
use crate::limits;

/// A sentence and how it was derived.
#[derive(Debug, Default)]
pub struct Sentence {
    /// Its tokens.
    pub terminals: Vec<TerminalId>,
    /// The productions that it uses.
    pub productions: Vec<ProductionId>,
}

/// Makes sentences of the first entry point.
#[derive(Debug)]
pub struct Generator<'a> {
    grammar: &'a Grammar,
    /// The fewest tokens that each usable production derives.
    lengths: IdVec<ProductionId, Option<usize>>,
    /// The production that gives each rule its shortest length. Following these always ends.
    shortest: IdVec<RuleId, Option<ProductionId>>,
    /// Each rule's places in usable productions, with the one in the shortest sentence first.
    uses: IdVec<RuleId, Vec<(ProductionId, usize)>>,
}

impl<'a> Generator<'a> {
    /// A generator that leaves out productions with a terminal that is not `usable`.
    pub fn new(grammar: &'a Grammar, usable: impl Fn(TerminalId) -> bool) -> Self {
        // A rule with no productions, in place of each such terminal, makes them derive nothing.
        let mut pruned = grammar.clone();
        let nothing = Symbol::Rule(pruned.add_rule(
            "",
            RuleKind::Named,
            grammar.productions[grammar.entries[0]].location,
        ));
        for symbol in pruned
            .productions
            .iter_mut()
            .flat_map(|production| &mut production.symbols)
        {
            if matches!(*symbol, Symbol::Terminal(terminal) if !usable(terminal)) {
                *symbol = nothing;
            }
        }
        let shortest = Shortest::new(&pruned);
        let mut lengths = IdVec::filled(None, grammar.productions.len());
        for &id in grammar
            .rules
            .ids()
            .flat_map(|rule| shortest.sets.productive(rule))
        {
            let length = shortest.length(&grammar.productions[id].symbols) as usize;
            lengths[id] = (length <= limits::SENTENCE_TOKENS).then_some(length);
        }
        let mut generator = Self {
            grammar,
            lengths,
            shortest: grammar
                .rules
                .ids()
                .map(|rule| shortest.production(rule))
                .collect(),
            uses: IdVec::filled(Vec::new(), grammar.rules.len()),
        };
        generator.find_uses();
        generator
    }

    fn find_uses(&mut self) {
        let grammar = self.grammar;
        let start = grammar.productions[grammar.entries[0]].rule;
        let mut pending = BinaryHeap::from([Reverse((0, start, None))]);
        while let Some(Reverse((context, rule, used))) = pending.pop() {
            self.uses[rule].extend(used);
            if self.uses[rule].len() > 1 {
                continue;
            }
            for &id in &grammar.rules[rule].productions {
                let Some(length) = self.lengths[id] else {
                    continue;
                };
                for (at, symbol) in grammar.productions[id].symbols.iter().enumerate() {
                    let around = |inner| {
                        Reverse((context + length - self.length(inner), inner, Some((id, at))))
                    };
                    pending.extend(as_rule(symbol).map(around));
                }
            }
        }
    }

    fn length(&self, rule: RuleId) -> usize {
        self.shortest[rule]
            .and_then(|id| self.lengths[id])
            .unwrap_or(0)
    }

    /// The length of the shortest sentence, if there is one within the limit.
    pub fn least_length(&self) -> Option<usize> {
        self.lengths[self.grammar.entries[0]]
    }

    /// Whether some sentence uses `production`.
    pub fn can_use(&self, production: ProductionId) -> bool {
        self.lengths[production].is_some()
            && !self.uses[self.grammar.productions[production].rule].is_empty()
    }

    /// A sentence with at most `slack` tokens more than the shortest.
    pub fn random(&self, slack: usize, rng: &mut Rng) -> Sentence {
        self.derive(self.grammar.entries[0], Vec::new(), slack, rng)
    }

    /// A sentence that uses `production`: the shortest if `variety` is 0, else one nearly so.
    pub fn using(&self, production: ProductionId, variety: usize, rng: &mut Rng) -> Sentence {
        let (mut top, mut path) = (production, Vec::new());
        let detours = up_to(variety, rng);
        while let uses @ [shortest, ..] = &self.uses[self.grammar.productions[top].rule][..] {
            let (parent, at) = if path.len() < detours {
                uses[up_to(uses.len() - 1, rng)]
            } else {
                *shortest
            };
            path.push((at, top));
            top = parent;
        }
        self.derive(top, path, up_to(variety, rng), rng)
    }

    /// Expands `top`. The `path` fixes the position and production of one child, its child and so on, last first.
    fn derive(
        &self,
        top: ProductionId,
        mut path: Vec<(usize, ProductionId)>,
        slack: usize,
        rng: &mut Rng,
    ) -> Sentence {
        let grammar = self.grammar;
        let mut sentence = Sentence::default();
        let mut pending = vec![(
            Symbol::Rule(grammar.productions[top].rule),
            Some(top),
            slack,
        )];
        // Empty productions and cycles use no slack, so free choices are counted too.
        let (mut unspent, mut choices) = (0, 50 * slack);
        while let Some((symbol, fixed, share)) = pending.pop() {
            let rule = match symbol {
                Symbol::Rule(rule) => rule,
                Symbol::Terminal(terminal) => {
                    sentence
                        .terminals
                        .extend((terminal != TerminalId::END).then_some(terminal));
                    continue;
                }
            };
            unspent += share;
            if fixed.is_none() && self.length(rule) == 0 && (unspent == 0 || choices == 0) {
                self.note_empty(rule, &mut sentence);
                continue;
            }
            let chosen =
                (fixed.is_none() && choices > 0).then(|| self.choose(rule, &mut unspent, rng));
            choices = choices.saturating_sub(1);
            let Some(id) = fixed.or(chosen.flatten()).or(self.shortest[rule]) else {
                continue;
            };
            sentence.productions.push(id);
            let next = fixed.and_then(|_| path.pop());
            let symbols = &grammar.productions[id].symbols;
            let mut rules = symbols.iter().filter_map(as_rule).count();
            for (at, &symbol) in symbols.iter().enumerate().rev() {
                let mut share = 0;
                if let Symbol::Rule(_) = symbol {
                    share = if rules == 1 {
                        unspent
                    } else {
                        up_to(2 * unspent / rules, rng)
                    };
                    (rules, unspent) = (rules - 1, unspent - share);
                }
                pending.push((
                    symbol,
                    next.filter(|next| next.0 == at).map(|next| next.1),
                    share,
                ));
            }
        }
        sentence
    }

    /// Records the productions by which `rule` is empty, once each: the derivation can be exponential.
    fn note_empty(&self, rule: RuleId, sentence: &mut Sentence) {
        let (first, mut pending) = (sentence.productions.len(), vec![rule]);
        while let Some(id) = pending.pop().and_then(|rule| self.shortest[rule]) {
            if !sentence.productions[first..].contains(&id) {
                sentence.productions.push(id);
                pending.extend(
                    self.grammar.productions[id]
                        .symbols
                        .iter()
                        .filter_map(as_rule),
                );
            }
        }
    }

    /// Picks a production that fits in `slack`, and pays for it. Much slack favours those that can grow.
    fn choose(&self, rule: RuleId, slack: &mut usize, rng: &mut Rng) -> Option<ProductionId> {
        let extra = |id: ProductionId| self.lengths[id].map(|length| length - self.length(rule));
        let all = self.grammar.rules[rule].productions.iter().copied();
        let mut fitting: Vec<_> = all
            .filter(|&id| extra(id).is_some_and(|extra| extra <= *slack))
            .collect();
        let grows = |&id: &ProductionId| {
            self.grammar.productions[id]
                .symbols
                .iter()
                .any(|symbol| as_rule(symbol).is_some())
        };
        if up_to(*slack, rng) > 1 && fitting.iter().any(grows) {
            fitting.retain(grows);
        }
        let id = fitting[up_to(fitting.len().checked_sub(1)?, rng)];
        *slack -= extra(id)?;
        Some(id)
    }
}

/// A number from 0 to `most`, drawn as 64 bits so that a seed means the same on every machine.
pub fn up_to(most: usize, rng: &mut Rng) -> usize {
    rng.u64(..=most as u64) as usize
}

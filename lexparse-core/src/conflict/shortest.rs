//! The shortest input that each rule matches, from which examples are made.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::grammar::{Grammar, ProductionId, RuleId, Sets, Symbol, TerminalId};
use crate::id::IdVec;
use crate::lr::Item;

/// Lengths can double with each rule, so they stop growing here.
const LONGEST: u64 = 1 << 20;
/// What `error` counts for. Nobody can type it, so examples avoid it where they can.
const ERROR_LENGTH: u64 = 20;
/// A rule that matches nothing shorter stands for itself in an example.
const LONGEST_SPELLED: u64 = 200;

/// A grammar, with the shortest way to derive terminals from each rule.
pub struct Shortest<'a> {
    /// The grammar.
    pub grammar: &'a Grammar,
    /// Its sets.
    pub sets: Sets,
    /// For each rule, the items that have it after the dot and take part in some sentence.
    pub uses: IdVec<RuleId, Vec<Item>>,
    best: IdVec<RuleId, Option<(u64, ProductionId)>>,
}

/// The shortest way to derive, from each rule, terminals that start with a given one.
pub(super) struct Leading<'a> {
    pub terminal: TerminalId,
    shortest: &'a Shortest<'a>,
    /// The dot is before the symbol that supplies the terminal.
    best: IdVec<RuleId, Option<(u64, Item)>>,
}

impl<'a> Shortest<'a> {
    /// Knuth's generalisation of Dijkstra's algorithm to grammars.
    pub fn new(grammar: &'a Grammar) -> Self {
        let sets = Sets::new(grammar);
        let mut uses = IdVec::<RuleId, _>::filled(Vec::new(), grammar.rules.len());
        let mut unknown = IdVec::<ProductionId, _>::filled(0, grammar.productions.len());
        let mut ready = Vec::new();
        for rule in grammar.rules.ids().filter(|&rule| sets.reachable(rule)) {
            for &production in sets.productive(rule) {
                for (symbol, dot) in grammar.productions[production].symbols.iter().zip(0..) {
                    if let Symbol::Rule(inner) = *symbol {
                        uses[inner].push(Item { production, dot });
                        unknown[production] += 1;
                    }
                }
                if unknown[production] == 0 {
                    ready.push(production);
                }
            }
        }
        let best = IdVec::filled(None, grammar.rules.len());
        let mut shortest = Self {
            grammar,
            sets,
            uses,
            best,
        };
        let mut queue = BinaryHeap::new();
        loop {
            for production in ready.drain(..) {
                let length = shortest.length(&grammar.productions[production].symbols);
                queue.push(Reverse((length, production)));
            }
            let Some(Reverse((length, production))) = queue.pop() else {
                return shortest;
            };
            let rule = grammar.productions[production].rule;
            if shortest.best[rule].is_none() {
                shortest.best[rule] = Some((length, production));
                for item in &shortest.uses[rule] {
                    unknown[item.production] -= 1;
                    if unknown[item.production] == 0 {
                        ready.push(item.production);
                    }
                }
            }
        }
    }

    /// The length of the shortest input that `symbols` match.
    pub fn length(&self, mut symbols: &[Symbol]) -> u64 {
        let mut length = 0;
        while let [symbol, rest @ ..] = symbols {
            length += match (*symbol, self.grammar.error) {
                (Symbol::Terminal(terminal), Some(error)) if terminal == error => ERROR_LENGTH,
                (Symbol::Terminal(_), _) => 1,
                (Symbol::Rule(rule), _) => self.best[rule].map_or(LONGEST, |best| best.0),
            };
            symbols = rest;
        }
        length.min(LONGEST)
    }

    /// The production with which `rule` matches its shortest input.
    pub fn production(&self, rule: RuleId) -> Option<ProductionId> {
        Some(self.best[rule]?.1)
    }

    /// The shortest input that `symbols` match.
    pub fn spell(&self, symbols: impl DoubleEndedIterator<Item = Symbol>) -> Vec<Symbol> {
        let (mut input, mut pending): (_, Vec<_>) = (Vec::new(), symbols.rev().collect());
        while let Some(symbol) = pending.pop() {
            let best = match symbol {
                Symbol::Rule(rule) => self.best[rule],
                Symbol::Terminal(_) => None,
            };
            match best {
                Some((0, _)) => {}
                Some((..=LONGEST_SPELLED, production)) => {
                    pending.extend(self.grammar.productions[production].symbols.iter().rev());
                }
                _ => input.push(symbol),
            }
        }
        input
    }
}

impl<'a> Leading<'a> {
    pub fn new(shortest: &'a Shortest<'a>, terminal: TerminalId) -> Self {
        let Shortest { grammar, sets, .. } = shortest;
        let mut best = IdVec::filled(None, grammar.rules.len());
        let mut queue = BinaryHeap::new();
        let offer = |queue: &mut BinaryHeap<_>, item: Item, length: u64| {
            if sets.all_nullable(item.read(grammar)) {
                let length = length + shortest.length(&item.rest(grammar)[1..]);
                queue.push(Reverse((length, item)));
            }
        };
        for rule in grammar
            .rules
            .ids()
            .filter(|&rule| sets.first(rule).contains(terminal))
        {
            for &production in sets.productive(rule) {
                let symbols = &grammar.productions[production].symbols;
                if let Some(dot) = symbols
                    .iter()
                    .position(|&s| s == Symbol::Terminal(terminal))
                {
                    offer(
                        &mut queue,
                        Item {
                            production,
                            dot: dot as u32,
                        },
                        1,
                    );
                }
            }
        }
        while let Some(Reverse((length, item))) = queue.pop() {
            let rule = grammar.productions[item.production].rule;
            if best[rule].is_none() {
                best[rule] = Some((length, item));
                shortest.uses[rule]
                    .iter()
                    .for_each(|&user| offer(&mut queue, user, length));
            }
        }
        Self {
            terminal,
            shortest,
            best,
        }
    }

    /// The length of the shortest input of `symbols` that starts with the terminal, and the
    /// position of the symbol that supplies it.
    pub fn of(&self, symbols: &[Symbol]) -> Option<(u64, usize)> {
        let solid = symbols
            .iter()
            .position(|&symbol| !self.shortest.sets.all_nullable(&[symbol]));
        let candidates = 0..solid.map_or(symbols.len(), |solid| solid + 1);
        let length = |position: usize| {
            let own = match symbols[position] {
                Symbol::Terminal(terminal) => (terminal == self.terminal).then_some(1)?,
                Symbol::Rule(rule) => self.best[rule]?.0,
            };
            Some((
                own + self.shortest.length(&symbols[position + 1..]),
                position,
            ))
        };
        candidates.filter_map(length).min()
    }

    /// The production to take for `rule`, with the dot before the symbol that supplies the terminal.
    pub fn item(&self, rule: RuleId) -> Option<Item> {
        Some(self.best[rule]?.1)
    }
}

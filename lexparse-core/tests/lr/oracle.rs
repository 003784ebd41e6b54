//! Slow, plain versions of what the crate does quickly, written straight from the definitions.

use std::collections::{BTreeMap, BTreeSet};

use lexparse_core::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId};
use lexparse_core::lr::{Action, Item, Table};

/// A set of LR(1) items.
pub type ItemSet = BTreeSet<(Item, TerminalId)>;

/// Knuth's construction, for a grammar whose rules all derive something.
pub struct Canonical<'a> {
    grammar: &'a Grammar,
    /// `None` stands for the empty string.
    first: BTreeSet<(RuleId, Option<TerminalId>)>,
}

impl<'a> Canonical<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut canonical = Self {
            grammar,
            first: BTreeSet::new(),
        };
        loop {
            let before = canonical.first.len();
            for production in grammar.productions.iter() {
                let first = canonical.first_of(&production.symbols);
                canonical.first.extend(
                    first
                        .into_iter()
                        .map(|terminal| (production.rule, terminal)),
                );
            }
            if canonical.first.len() == before {
                return canonical;
            }
        }
    }

    fn first_of(&self, symbols: &[Symbol]) -> BTreeSet<Option<TerminalId>> {
        match *symbols {
            [] => [None].into(),
            [Symbol::Terminal(terminal), ..] => [Some(terminal)].into(),
            [Symbol::Rule(rule), ref rest @ ..] => {
                let own = self.first.iter().filter(|entry| entry.0 == rule);
                let mut first: BTreeSet<_> = own.map(|entry| entry.1).collect();
                if first.remove(&None) {
                    first.extend(self.first_of(rest));
                }
                first
            }
        }
    }

    pub fn start(&self, production: ProductionId) -> ItemSet {
        self.closure(vec![(Item { production, dot: 0 }, TerminalId::END)])
    }

    fn closure(&self, mut pending: Vec<(Item, TerminalId)>) -> ItemSet {
        let mut items = ItemSet::new();
        while let Some((item, lookahead)) = pending.pop() {
            if items.insert((item, lookahead))
                && let [Symbol::Rule(rule), rest @ ..] = item.rest(self.grammar)
            {
                for next in self.first_of(rest) {
                    let productions = self.grammar.rules[*rule].productions.iter();
                    pending.extend(productions.map(|&production| {
                        (Item { production, dot: 0 }, next.unwrap_or(lookahead))
                    }));
                }
            }
        }
        items
    }

    pub fn successors(&self, items: &ItemSet) -> BTreeMap<Symbol, ItemSet> {
        let mut kernels = BTreeMap::<_, Vec<_>>::new();
        for &(item, lookahead) in items {
            if let Some(&symbol) = item.rest(self.grammar).first() {
                kernels
                    .entry(symbol)
                    .or_default()
                    .push((item.advanced(), lookahead));
            }
        }
        kernels
            .into_iter()
            .map(|(symbol, kernel)| (symbol, self.closure(kernel)))
            .collect()
    }
}

/// How many trees the first entry point has for `input`: 0, 1, or 2 for more. It fills in a chart
/// of every rule over every stretch, the shortest stretches first.
pub fn count_trees(grammar: &Grammar, input: &[TerminalId]) -> u8 {
    type Chart = BTreeMap<(RuleId, usize, usize), u8>;
    fn ways(
        chart: &Chart,
        symbols: &[Symbol],
        input: &[TerminalId],
        start: usize,
        end: usize,
    ) -> u8 {
        let Some((first, rest)) = symbols.split_first() else {
            return u8::from(start == end);
        };
        (start..=end).fold(0, |total, middle| {
            let own = match *first {
                Symbol::Terminal(terminal) => u8::from(input[start..middle] == [terminal]),
                Symbol::Rule(rule) => chart.get(&(rule, start, middle)).copied().unwrap_or(0),
            };
            if own == 0 {
                total
            } else {
                2.min(total + own * ways(chart, rest, input, middle, end))
            }
        })
    }
    let mut chart = Chart::new();
    for length in 0..=input.len() {
        for (start, end) in (0..).zip(length..=input.len()) {
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for (id, rule) in grammar.rules.entries() {
                    let bodies = rule
                        .productions
                        .iter()
                        .map(|&id| &grammar.productions[id].symbols);
                    let count = bodies.fold(0, |total, body| {
                        2.min(total + ways(&chart, body, input, start, end))
                    });
                    changed |= chart.insert((id, start, end), count).unwrap_or(0) != count;
                }
            }
        }
    }
    chart[&(grammar.productions[grammar.entries[0]].rule, 0, input.len())]
}

/// What `table` makes of `input`: the productions that it reduces, and the tree with each phrase of
/// several symbols in brackets. Panics if it does not stop.
pub fn parse(
    grammar: &Grammar,
    table: &Table,
    input: &[TerminalId],
) -> Option<(Vec<ProductionId>, String)> {
    let states = &table.automaton.states;
    let (mut stack, mut trees) = (vec![table.automaton.starts[0]], Vec::new());
    let (mut position, mut reduced) = (0, Vec::new());
    loop {
        assert!(reduced.len() < 10_000, "the parser does not stop");
        let terminal = input.get(position).copied().unwrap_or(TerminalId::END);
        match states[*stack.last()?].action(terminal)? {
            Action::Shift(target) => {
                stack.push(target);
                trees.push(grammar.terminals[terminal].name.clone());
                position += 1;
            }
            Action::Reduce(id) if grammar.accepts(id) => return Some((reduced, trees.pop()?)),
            Action::Reduce(id) => {
                let production = &grammar.productions[id];
                let children = trees.split_off(trees.len() - production.symbols.len());
                trees.push(if children.len() == 1 {
                    children.concat()
                } else {
                    format!("[{}]", children.join(" "))
                });
                stack.truncate(stack.len() - children.len());
                stack.push(
                    states[*stack.last()?]
                        .successor(Symbol::Rule(production.rule))
                        .unwrap(),
                );
                reduced.push(id);
            }
        }
    }
}

/// Every string of at most `longest` terminals.
pub fn all_inputs(grammar: &Grammar, longest: usize) -> Vec<Vec<TerminalId>> {
    let (mut inputs, mut next) = (vec![Vec::new()], 0);
    while let Some(input) = inputs
        .get(next)
        .filter(|input| input.len() < longest)
        .cloned()
    {
        inputs.extend(
            grammar
                .terminals
                .ids()
                .skip(1)
                .map(|terminal| [&input[..], &[terminal]].concat()),
        );
        next += 1;
    }
    inputs
}

//! The LR(0) automaton, on which every other construction builds.

use super::{Automaton, ITEM_LIMIT, Item, Reduction, STATE_LIMIT, State, StateId, TooLarge};
use crate::bitset::BitSet;
use crate::grammar::{Grammar, RuleId, Sets, Symbol, TerminalId};
use crate::id::{Id, IdVec};
use crate::sorted::Order;
use crate::word_interner::WordInterner;

crate::id_type! {
    /// An item. Those of a production are consecutive, so the next id has the dot one further on.
    struct ItemId;
}
crate::id_type! {
    /// A terminal, or a rule numbered after all the terminals.
    struct SymbolId;
}

/// The states, numbered breadth first as Bison numbers them, with empty lookaheads.
pub(super) fn build(grammar: &Grammar, sets: &Sets) -> Result<Automaton, TooLarge> {
    let mut builder = Builder::new(grammar, sets);
    let mut automaton = Automaton::default();
    for &entry in &grammar.entries {
        let item = builder.initial_items[grammar.productions[entry].rule]
            .first()
            .copied();
        automaton.starts.push(builder.state_of(item.as_slice()));
    }
    let mut items = 0;
    while automaton.states.len() < builder.state_count {
        let state = builder.expand(automaton.states.next_id());
        items += state.kernel.len();
        automaton.states.push(state);
        if builder.state_count > STATE_LIMIT || items > ITEM_LIMIT {
            return Err(TooLarge);
        }
    }
    Ok(automaton)
}

struct Builder<'a> {
    grammar: &'a Grammar,
    /// Each item, with the symbol after its dot.
    items: IdVec<ItemId, (Item, Option<SymbolId>)>,
    /// The items with which each rule starts.
    initial_items: IdVec<RuleId, Vec<ItemId>>,
    kernels: WordInterner<StateId>,
    state_count: usize,
    /// The state whose kernel is just this item. Most are, and this spares hashing them.
    lone_states: IdVec<ItemId, Option<StateId>>,
    /// The kernel that each symbol leads to from the state being expanded.
    successors: IdVec<SymbolId, Vec<ItemId>>,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar, sets: &Sets) -> Self {
        let number = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(terminal) => SymbolId::new(terminal.index()),
            Symbol::Rule(rule) => SymbolId::new(grammar.terminals.len() + rule.index()),
        };
        let (mut items, mut initial) = (IdVec::default(), IdVec::default());
        for (production, body) in grammar.productions.entries() {
            initial.push(items.next_id());
            for dot in 0..=body.symbols.len() {
                let next = body.symbols.get(dot).map(number);
                items.push((
                    Item {
                        production,
                        dot: dot as u32,
                    },
                    next,
                ));
            }
        }
        let initial_items = |(id, rule): (RuleId, &crate::grammar::Rule)| {
            // An entry point that derives nothing still has a start state.
            let is_start = rule.kind == crate::grammar::RuleKind::Start;
            let productions = if is_start {
                &rule.productions
            } else {
                sets.productive(id)
            };
            productions
                .iter()
                .map(|&production| initial[production])
                .collect()
        };
        Self {
            grammar,
            initial_items: grammar.rules.entries().map(initial_items).collect(),
            kernels: WordInterner::default(),
            state_count: 0,
            lone_states: IdVec::filled(None, items.len()),
            successors: IdVec::filled(Vec::new(), grammar.terminals.len() + grammar.rules.len()),
            items,
        }
    }

    /// The state that has `kernel`, which may be in any order.
    fn state_of(&mut self, kernel: &[ItemId]) -> StateId {
        if let [item] = kernel
            && let Some(state) = self.lone_states[*item]
        {
            return state;
        }
        let mut key: Vec<u64> = kernel.iter().map(|item| item.index() as u64).collect();
        key.sort_unstable();
        let (state, is_new) = self.kernels.intern(&key);
        self.state_count += usize::from(is_new);
        if let [item] = kernel {
            self.lone_states[*item] = Some(state);
        }
        state
    }

    /// Takes the closure of a state's kernel, and finds its transitions and reductions.
    fn expand(&mut self, id: StateId) -> State {
        let terminals = self.grammar.terminals.len();
        let kernel = self.kernels.key(id).iter();
        let mut closure: Vec<_> = kernel.map(|&item| ItemId::new(item as usize)).collect();
        let mut state = State {
            kernel: closure.iter().map(|&item| self.items[item].0).collect(),
            ..State::default()
        };
        let mut symbols = BitSet::new(self.successors.len());
        let mut position = 0;
        while position < closure.len() {
            let item = closure.as_slice()[position];
            position += 1;
            let (Item { production, .. }, next) = self.items[item];
            let Some(symbol) = next else {
                let lookahead = self.grammar.no_terminals();
                state.reductions.push(Reduction {
                    production,
                    lookahead,
                });
                continue;
            };
            self.successors[symbol].push(ItemId::new(item.index() + 1));
            if symbols.insert(symbol) && symbol.index() >= terminals {
                let rule = RuleId::new(symbol.index() - terminals);
                closure.extend_from_slice(&self.initial_items[rule]);
            }
        }
        state.reductions.order_by(|reduction| reduction.production);
        let mut successors = std::mem::take(&mut self.successors);
        for symbol in symbols.iter() {
            let kernel = &mut successors[symbol];
            let target = self.state_of(kernel.as_slice());
            kernel.clear();
            if symbol.index() < terminals {
                state.shifts.push((TerminalId::new(symbol.index()), target));
            } else {
                state
                    .gotos
                    .push((RuleId::new(symbol.index() - terminals), target));
            }
        }
        self.successors = successors;
        state
    }
}

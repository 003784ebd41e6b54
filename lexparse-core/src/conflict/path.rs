//! The shortest way into a conflict, and a whole sentence around it.
//!
//! Reaching the state is not enough: the conflict's terminal must be able to follow the reduction
//! after that very prefix. So the search runs backwards from the conflict, carrying each item that
//! still waits for the terminal. This is Isradisaikul and Myers's lookahead-sensitive path.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::derivation::Derivation;
use super::search::{Place, Search};
use super::shortest::{Leading, Shortest};
use crate::budget::Budget;
use crate::grammar::{RuleId, RuleKind, Symbol, TerminalId};
use crate::id::{Id, IdVec};
use crate::lr::{Automaton, Item, StateId};
use crate::sorted::Order;

/// An automaton, indexed for walking backwards.
pub(super) struct Paths<'a> {
    pub shortest: &'a Shortest<'a>,
    pub automaton: &'a Automaton,
    predecessors: IdVec<StateId, Vec<StateId>>,
    /// The length of the shortest input that reaches each state, and the state before on that way.
    approaches: IdVec<StateId, (u64, Option<StateId>)>,
}

/// Why there is no path.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum NoPath {
    Impossible,
    OutOfSteps,
}

/// A state, with the items in it whose rules the terminal has yet to be seen to follow.
#[derive(Clone)]
struct Waiting(StateId, [Option<Item>; 2]);

impl Place for Waiting {
    fn key(&self) -> Vec<u64> {
        let [first, second] = self.1.map(|item| item.map_or(u64::MAX, Item::key));
        vec![self.0.index() as u64, first, second]
    }
}

/// A phrase of `rule` that starts at `position` in a path.
#[derive(Clone, Copy)]
struct Rung {
    position: usize,
    rule: RuleId,
    /// Whether the terminal has yet to be put after it.
    waiting: bool,
}

impl Place for Rung {
    fn key(&self) -> Vec<u64> {
        vec![
            self.position as u64,
            self.rule.index() as u64,
            u64::from(self.waiting),
        ]
    }
}

/// The items that enclose one another from a conflict out to an entry point.
pub(super) struct Ladder(Vec<(Item, Rung)>);

impl<'a> Paths<'a> {
    pub fn new(shortest: &'a Shortest<'a>, automaton: &'a Automaton) -> Self {
        let mut paths = Self {
            shortest,
            automaton,
            predecessors: automaton.predecessors(),
            approaches: IdVec::filled((u64::MAX, None), automaton.states.len()),
        };
        // Every way into a state reads the same symbol, so the first to find it is the shortest.
        let mut queue = BinaryHeap::new();
        for &start in &automaton.starts {
            paths.approaches[start].0 = 0;
            queue.push(Reverse((0, start)));
        }
        while let Some(Reverse((length, state))) = queue.pop() {
            for target in automaton.states[state].targets() {
                if paths.approaches[target].0 == u64::MAX {
                    let length = length + shortest.length(paths.last_read(target).as_slice());
                    paths.approaches[target] = (length, Some(state));
                    queue.push(Reverse((length, target)));
                }
            }
        }
        paths
    }

    /// The length of the shortest input that reaches `state`.
    pub fn distance(&self, state: StateId) -> u64 {
        self.approaches[state].0
    }

    fn last_read(&self, state: StateId) -> Option<Symbol> {
        self.automaton.states[state].kernel[0]
            .read(self.shortest.grammar)
            .last()
            .copied()
    }

    /// The items of `state` that have `symbol` after the dot.
    pub fn items_before(&self, state: StateId, symbol: Symbol) -> impl Iterator<Item = Item> {
        let target = self.automaton.states[state].successor(symbol);
        let kernel = target.map_or(&[][..], |target| &self.automaton.states[target].kernel);
        kernel.iter().map(|item| item.retreated())
    }

    /// The states in which a phrase of `rule` can start, and from which `prefix` leads to `ends`.
    pub fn origins(&self, rule: RuleId, prefix: &[Symbol], ends: &[StateId]) -> Vec<StateId> {
        let mut states = ends.to_vec();
        for &symbol in prefix.iter().rev() {
            let matching = states
                .iter()
                .filter(|&&state| self.last_read(state) == Some(symbol));
            states = matching
                .flat_map(|&state| &self.predecessors[state])
                .copied()
                .collect();
            states.order();
            states.dedup();
        }
        states.retain(|&id| {
            let state = &self.automaton.states[id];
            state.successor(Symbol::Rule(rule)).is_some()
                || self.shortest.grammar.rules[rule].kind == RuleKind::Start
                    && state.kernel[0].rule(self.shortest.grammar) == rule
        });
        states
    }

    /// The states along a shortest prefix that ends in one of `ends`, and after which `terminal`
    /// can follow the rule of each of `items`.
    pub fn find(
        &self,
        ends: &[StateId],
        items: [Option<Item>; 2],
        terminal: TerminalId,
        budget: &mut Budget,
    ) -> Result<Vec<StateId>, NoPath> {
        let Shortest { grammar, sets, .. } = self.shortest;
        // A move is the state that it leaves, if it leaves one.
        let mut search = Search::<Waiting, Option<StateId>>::new();
        for &state in ends {
            search.push(None, None, Waiting(state, items), 0, self.distance(state));
        }
        while let Some((visit, Waiting(state, items))) = search.pop() {
            if items == [None, None] {
                let mut path: Vec<_> = search
                    .trail(visit)
                    .iter()
                    .filter_map(|step| *step.0)
                    .collect();
                path.extend(std::iter::successors(Some(state), |&state| {
                    self.approaches[state].1
                }));
                path.reverse();
                return Ok(path);
            }
            let mut steps = 1;
            let mut push = |left, state, items, cost| {
                steps += 1;
                search.push(
                    Some(visit),
                    left,
                    Waiting(state, items),
                    cost,
                    self.distance(state),
                );
            };
            let at_start =
                (0..2).find_map(|side| Some((side, items[side].filter(|item| item.dot == 0)?)));
            if let Some((side, item)) = at_start {
                let mut replace = |item| {
                    let mut items = items;
                    items[side] = item;
                    push(None, state, items, 0);
                };
                if grammar.accepts(item.production) && terminal == TerminalId::END {
                    replace(None);
                }
                for parent in self.items_before(state, Symbol::Rule(item.rule(grammar))) {
                    let after = parent.advanced().rest(grammar);
                    if sets.can_start(after, terminal) {
                        replace(None);
                    } else if sets.all_nullable(after) {
                        replace(Some(parent));
                    }
                }
            } else {
                let cost = self.shortest.length(self.last_read(state).as_slice());
                for &before in &self.predecessors[state] {
                    push(
                        Some(state),
                        before,
                        items.map(|item| item.map(Item::retreated)),
                        cost,
                    );
                }
            }
            if !budget.spend(steps) {
                return Err(NoPath::OutOfSteps);
            }
        }
        Err(NoPath::Impossible)
    }

    /// The shortest way to finish a sentence that has one of `items` at the end of `path`. If
    /// `waiting`, the item's rule must be followed by the terminal of `leading`.
    pub fn climb(
        &self,
        path: &[StateId],
        items: &[Item],
        waiting: bool,
        leading: &Leading,
    ) -> Option<Ladder> {
        /// A token outweighs any likely number of rungs, which only break ties.
        const TOKEN: u64 = 64;
        let Shortest { grammar, sets, .. } = self.shortest;
        let rung = |item: Item, position: usize, waiting| Rung {
            position: position - item.dot as usize,
            rule: item.rule(grammar),
            waiting,
        };
        let mut search = Search::<Rung, Item>::new();
        for &item in items {
            let cost = self.shortest.length(item.rest(grammar)) * TOKEN;
            search.push(None, item, rung(item, path.len() - 1, waiting), cost, 0);
        }
        while let Some((
            visit,
            Rung {
                position,
                rule,
                waiting,
            },
        )) = search.pop()
        {
            if grammar.rules[rule].kind == RuleKind::Start
                && (!waiting || leading.terminal == TerminalId::END)
            {
                let trail = search.trail(visit).into_iter();
                return Some(Ladder(trail.map(|(item, rung)| (*item, *rung)).collect()));
            }
            for parent in self.items_before(path[position], Symbol::Rule(rule)) {
                let mut push = |waiting, length| {
                    search.push(
                        Some(visit),
                        parent,
                        rung(parent, position, waiting),
                        length * TOKEN + 1,
                        0,
                    );
                };
                let after = parent.advanced().rest(grammar);
                if !waiting {
                    push(false, self.shortest.length(after));
                    continue;
                }
                if let Some((length, _)) = leading.of(after) {
                    push(false, length);
                }
                if sets.all_nullable(after) {
                    push(true, 0);
                }
            }
        }
        None
    }
}

impl Ladder {
    /// The innermost item.
    pub fn foot(&self) -> Item {
        self.0[0].0
    }

    /// Wraps `derivation`, which stands for the foot, in all the other items.
    ///
    /// With `cover`, its scope grows to include the terminal and to start no later than that
    /// position in the path. Returns where the scope then starts.
    pub fn enclose(
        &self,
        shortest: &Shortest,
        derivation: &mut Derivation,
        leading: &Leading,
        cover: Option<usize>,
    ) -> usize {
        let mut start = self.0[0].1.position;
        for [(_, inner), (parent, outer)] in self.0.array_windows() {
            let leaves = derivation.wrap(*parent);
            if outer.waiting {
                derivation.erase(&leaves);
            } else if inner.waiting
                && let Some((_, supplier)) = leading.of(parent.advanced().rest(shortest.grammar))
            {
                derivation.erase(&leaves[..supplier]);
                derivation.lead(leaves[supplier], leading);
            }
            if cover.is_some_and(|cover| inner.waiting || inner.position > cover) {
                derivation.widen_scope();
                start = outer.position;
            }
        }
        start
    }
}

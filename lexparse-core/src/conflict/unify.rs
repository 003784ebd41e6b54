//! The search for one phrase with two derivations, after Isradisaikul and Myers, "Finding
//! Counterexamples from Parsing Conflicts".
//!
//! Two derivations grow outwards from the conflict, one for each action, and must keep spelling the
//! same symbols. They succeed on becoming the same rule over the same stretch. The paper walks the
//! automaton's states, which repeats the work in each of the many states where a rule can start.
//! This walks the grammar, and the caller checks each find against the automaton.

use super::derivation::Derivation;
use super::search::{Place, Search, Visit};
use super::shortest::Shortest;
use crate::bitset::BitSet;
use crate::budget::Budget;
use crate::digraph::Relation;
use crate::grammar::{ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use crate::id::{Id, IdVec};
use crate::lr::Item;

/// What a token adds to the cost of an example. Each production in it adds one.
const TOKEN: u64 = 3;

crate::id_type! {
    /// A terminal, or a rule numbered after all the terminals.
    struct SymbolId;
}

/// What is still unmatched of one derivation.
#[derive(Clone)]
struct Side {
    /// Its outermost item. The symbols before the dot are unmatched.
    outer: Item,
    /// The unmatched symbols on the right, the nearest last.
    pending: Vec<Symbol>,
}

#[derive(Clone)]
struct Pair {
    sides: [Side; 2],
    /// Whether the conflict's terminal, which must come first on the right, has been matched.
    past_terminal: bool,
}

impl Place for Pair {
    fn key(&self) -> Vec<u64> {
        let mut key = vec![
            u64::from(self.past_terminal),
            self.sides[0].pending.len() as u64,
        ];
        for side in &self.sides {
            key.push(side.outer.key());
            for symbol in &side.pending {
                key.push(match symbol {
                    Symbol::Terminal(terminal) => terminal.index() as u64,
                    Symbol::Rule(rule) => !(rule.index() as u64),
                });
            }
        }
        key
    }
}

/// A step of the search. The number says which derivation it changes.
#[derive(Clone, Copy)]
enum Move {
    Begin([Item; 2]),
    /// Both have the same next symbol.
    Match,
    Expand(usize, ProductionId),
    Erase(usize),
    Wrap(usize, Item),
}

/// Two derivations of the same symbols from the same rule.
pub(super) struct Ambiguity<'a> {
    pub derivations: [Derivation<'a>; 2],
    /// The start of a production of that rule.
    pub root: Item,
    /// The symbols before the point of decision.
    pub prefix: Vec<Symbol>,
    /// Whether the conflict's terminal is among the symbols, rather than just after them.
    pub past_terminal: bool,
}

/// Finds ambiguities in one grammar.
pub(super) struct Unifier<'a> {
    shortest: &'a Shortest<'a>,
    /// The symbols that can be on top of the stack when each rule starts, or the end for none.
    preceding: IdVec<RuleId, BitSet<SymbolId>>,
}

/// One search in progress.
struct Attempt<'a, 'b> {
    unifier: &'b Unifier<'a>,
    terminal: TerminalId,
    search: Search<Pair, Move>,
    steps: usize,
}

impl<'a> Unifier<'a> {
    pub fn new(shortest: &'a Shortest<'a>) -> Self {
        let grammar = shortest.grammar;
        let none = BitSet::new(grammar.terminals.len() + grammar.rules.len());
        let mut unifier = Self {
            shortest,
            preceding: IdVec::filled(none, grammar.rules.len()),
        };
        let mut starts = Relation::new(grammar.rules.len());
        for &entry in &grammar.entries {
            let nothing = unifier.number(Symbol::Terminal(TerminalId::END));
            unifier.preceding[grammar.productions[entry].rule].insert(nothing);
        }
        for (rule, uses) in shortest.uses.entries() {
            for &item in uses {
                match item
                    .read(grammar)
                    .last()
                    .map(|&symbol| unifier.number(symbol))
                {
                    Some(symbol) => _ = unifier.preceding[rule].insert(symbol),
                    None => starts.add(rule, item.rule(grammar)),
                }
            }
        }
        starts.close(&mut unifier.preceding);
        unifier
    }

    fn number(&self, symbol: Symbol) -> SymbolId {
        SymbolId::new(match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Rule(rule) => self.shortest.grammar.terminals.len() + rule.index(),
        })
    }

    /// The first ambiguity that `accept` takes, between `reduce` and one of `rivals` on `terminal`.
    pub fn find<T>(
        &self,
        reduce: Item,
        rivals: &[Item],
        terminal: TerminalId,
        budget: &mut Budget,
        mut accept: impl FnMut(Ambiguity<'a>, &mut Budget) -> Option<T>,
    ) -> Option<T> {
        let grammar = self.shortest.grammar;
        let mut attempt = Attempt {
            unifier: self,
            terminal,
            search: Search::new(),
            steps: 0,
        };
        for &rival in rivals {
            let sides = [reduce, rival].map(|outer| Side {
                outer,
                pending: outer.rest(grammar).iter().rev().copied().collect(),
            });
            attempt.offer(
                None,
                Move::Begin([reduce, rival]),
                Pair {
                    sides,
                    past_terminal: false,
                },
                0,
            );
        }
        while budget.spend(std::mem::take(&mut attempt.steps)) {
            let (visit, pair) = attempt.search.pop()?;
            let [first, second] = &pair.sides;
            if pair
                .sides
                .iter()
                .all(|side| side.outer.dot == 0 && side.pending.is_empty())
                && first.outer.rule(grammar) == second.outer.rule(grammar)
                && let Some(found) = accept(attempt.replay(visit, &pair)?, budget)
            {
                return Some(found);
            }
            attempt.explore(visit, &pair);
        }
        None
    }

    /// The terminals that can come next on `side`.
    fn upcoming(&self, side: &Side) -> TerminalSet {
        let Shortest { grammar, sets, .. } = self.shortest;
        let (mut upcoming, mut pending) = (grammar.no_terminals(), side.pending.as_slice());
        while let [rest @ .., symbol] = pending {
            match *symbol {
                Symbol::Terminal(terminal) => upcoming.insert(terminal),
                Symbol::Rule(rule) => upcoming.union_with(sets.first(rule)),
            };
            if !sets.all_nullable(&[*symbol]) {
                return upcoming;
            }
            pending = rest;
        }
        upcoming.union_with(sets.follow(side.outer.rule(grammar)));
        upcoming
    }
}

impl<'a> Attempt<'a, '_> {
    /// Offers every move from `pair`. A side grows outwards only when one has run out of symbols.
    fn explore(&mut self, visit: Visit, pair: &Pair) {
        let Shortest {
            grammar,
            sets,
            uses,
            ..
        } = self.unifier.shortest;
        let next = pair
            .sides
            .each_ref()
            .map(|side| side.pending.last().copied());
        if let [Some(first), Some(second)] = next
            && first == second
            && (pair.past_terminal || first == Symbol::Terminal(self.terminal))
        {
            self.apply(visit, pair, Move::Match);
        }
        for (index, other) in [(0, 1), (1, 0)] {
            if let Some(Symbol::Rule(rule)) = next[index] {
                if sets.nullable(rule) {
                    self.apply(visit, pair, Move::Erase(index));
                }
                for &production in next[other].map_or(&[][..], |_| sets.productive(rule)) {
                    let symbols = &grammar.productions[production].symbols;
                    let fits = match next[other] {
                        _ if !pair.past_terminal => sets.can_start(symbols, self.terminal),
                        Some(Symbol::Terminal(terminal)) => sets.can_start(symbols, terminal),
                        _ => !symbols.is_empty(),
                    };
                    if fits {
                        self.apply(visit, pair, Move::Expand(index, production));
                    }
                }
            }
            let outer = pair.sides[index].outer;
            let blocks_other = next[other].is_none() && pair.sides[other].outer.dot > 0;
            if outer.dot == 0 && (next[index].is_none() || blocks_other) {
                for &parent in &uses[outer.rule(grammar)] {
                    self.apply(visit, pair, Move::Wrap(index, parent));
                }
            }
        }
        self.steps += 1;
    }

    fn apply(&mut self, from: Visit, pair: &Pair, step: Move) {
        let shortest = self.unifier.shortest;
        let (mut pair, mut cost) = (pair.clone(), 1);
        match step {
            Move::Begin(_) => {}
            Move::Match => {
                let [symbol, _] = pair.sides.each_mut().map(|side| side.pending.pop());
                cost = shortest.length(symbol.as_slice()) * TOKEN;
                pair.past_terminal = true;
            }
            Move::Expand(side, production) => {
                let pending = &mut pair.sides[side].pending;
                pending.pop();
                pending.extend(
                    shortest.grammar.productions[production]
                        .symbols
                        .iter()
                        .rev(),
                );
            }
            Move::Erase(side) => _ = pair.sides[side].pending.pop(),
            Move::Wrap(side, outer) => {
                let mut pending = outer.advanced().rest(shortest.grammar).to_vec();
                pending.reverse();
                pending.extend_from_slice(&pair.sides[side].pending);
                pair.sides[side] = Side { outer, pending };
            }
        }
        self.offer(Some(from), step, pair, cost);
    }

    /// Matches what it can on the left, and queues `pair` unless its sides can no longer agree.
    fn offer(&mut self, from: Option<Visit>, step: Move, mut pair: Pair, mut cost: u64) {
        let Unifier {
            shortest,
            preceding,
        } = self.unifier;
        let grammar = shortest.grammar;
        self.steps += 1;
        let [first, second] = &mut pair.sides;
        loop {
            let viable = match (first.outer.read(grammar), second.outer.read(grammar)) {
                ([.., ours], [.., theirs]) if ours == theirs => {
                    cost += shortest.length(&[*ours]) * TOKEN;
                    (first.outer, second.outer) =
                        (first.outer.retreated(), second.outer.retreated());
                    continue;
                }
                ([_, ..], [_, ..]) => false,
                ([.., symbol], []) => {
                    preceding[second.outer.rule(grammar)].contains(self.unifier.number(*symbol))
                }
                ([], [.., symbol]) => {
                    preceding[first.outer.rule(grammar)].contains(self.unifier.number(*symbol))
                }
                ([], []) => preceding[first.outer.rule(grammar)]
                    .intersects(&preceding[second.outer.rule(grammar)]),
            };
            if !viable {
                return;
            }
            break;
        }
        let (ours, theirs) = (self.unifier.upcoming(first), self.unifier.upcoming(second));
        let viable = match pair.past_terminal {
            true => ours.intersects(&theirs),
            false => ours.contains(self.terminal) && theirs.contains(self.terminal),
        };
        if viable {
            let left = |side: &Side| shortest.length(side.outer.read(grammar));
            let right = |side: &Side| shortest.length(&side.pending);
            let estimate = left(first).max(left(second)) + right(first).max(right(second));
            self.steps += 1 + (first.pending.len() + second.pending.len()) / 8;
            self.search.push(from, step, pair, cost, estimate * TOKEN);
        }
    }

    /// Builds the derivations, which the search itself has no need to carry.
    fn replay(&self, visit: Visit, pair: &Pair) -> Option<Ambiguity<'a>> {
        let grammar = self.unifier.shortest.grammar;
        let trail = self.search.trail(visit);
        let Move::Begin(items) = *trail.first()?.0 else {
            return None;
        };
        let mut prefix = items[0].read(grammar).to_vec();
        // Each tree with its unmatched leaves, the nearest first.
        let mut trees = items.map(|item| Derivation::new(grammar, item));
        for (step, _) in trail {
            match *step {
                Move::Begin(_) => {}
                Move::Match => trees
                    .iter_mut()
                    .for_each(|(_, leaves)| _ = leaves.remove(0)),
                Move::Expand(side, production) => {
                    let (tree, leaves) = &mut trees[side];
                    leaves.splice(..1, tree.expand(leaves[0], production));
                }
                Move::Erase(side) => {
                    let (tree, leaves) = &mut trees[side];
                    tree.erase(&[leaves.remove(0)]);
                }
                Move::Wrap(side, parent) => {
                    let (tree, leaves) = &mut trees[side];
                    leaves.extend(tree.wrap(parent));
                    tree.widen_scope();
                    if side == 0 {
                        prefix.splice(..0, parent.read(grammar).iter().copied());
                    }
                }
            }
        }
        Some(Ambiguity {
            derivations: trees.map(|(tree, _)| tree),
            root: pair.sides[0].outer,
            prefix,
            past_terminal: pair.past_terminal,
        })
    }
}

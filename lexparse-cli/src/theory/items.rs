//! The full item sets of an automaton, as a textbook prints them.
//!
//! The core keeps only kernels and the lookaheads of reductions. The lookaheads of the other items
//! follow from the transitions: those of the item before the dot moved, or of the items that call.

use lexparse_core::digraph::Relation;
use lexparse_core::grammar::{Grammar, RuleId, Sets, Symbol, TerminalId, TerminalSet};
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lr::{Algorithm, Item, State, StateId, Table};

lexparse_core::id_type! {
    /// A kernel item of a state, or all the items that the state adds for one rule.
    struct Node;
}

/// The items of every state.
#[derive(Debug)]
pub struct ItemSets<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    sets: Sets,
    first_nodes: IdVec<StateId, usize>,
    /// LR(0) and SLR items have none.
    lookaheads: Option<IdVec<Node, TerminalSet>>,
}

impl<'a> ItemSets<'a> {
    /// The item sets of `table`.
    pub fn new(grammar: &'a Grammar, table: &'a Table) -> Self {
        let (mut first_nodes, mut nodes) = (IdVec::default(), 0);
        for state in table.automaton.states.iter() {
            first_nodes.push(nodes);
            nodes += state.kernel.len() + state.gotos.len();
        }
        let sets = Sets::new(grammar);
        let mut item_sets = Self {
            grammar,
            table,
            sets,
            first_nodes,
            lookaheads: None,
        };
        if !matches!(table.algorithm, Algorithm::Lr0 | Algorithm::Slr) {
            item_sets.lookaheads = Some(item_sets.find_lookaheads(nodes));
        }
        item_sets
    }

    /// The kernel of `state` and then its closure, each item with its lookahead if it has one.
    pub fn of(&self, state: StateId) -> impl Iterator<Item = (Item, Option<&TerminalSet>)> {
        let lookahead = |node| self.lookaheads.as_ref().map(|lookaheads| &lookaheads[node]);
        self.nodes(state)
            .map(move |(item, node)| (item, lookahead(node)))
    }

    fn state(&self, state: StateId) -> &'a State {
        &self.table.automaton.states[state]
    }

    fn nodes(&self, id: StateId) -> impl Iterator<Item = (Item, Node)> {
        let (state, first) = (self.state(id), self.first_nodes[id]);
        let kernel = state
            .kernel
            .iter()
            .zip(first..)
            .map(|(&item, node)| (item, Node::new(node)));
        let added = state
            .gotos
            .iter()
            .zip(first + state.kernel.len()..)
            .flat_map(|(&(rule, _), node)| {
                let productions = self.sets.productive(rule).iter();
                productions.map(move |&production| (Item { production, dot: 0 }, Node::new(node)))
            });
        kernel.chain(added)
    }

    fn rule_node(&self, id: StateId, rule: RuleId) -> Option<Node> {
        let state = self.state(id);
        let index = state
            .gotos
            .binary_search_by_key(&rule, |goto| goto.0)
            .ok()?;
        Some(Node::new(self.first_nodes[id] + state.kernel.len() + index))
    }

    fn find_lookaheads(&self, nodes: usize) -> IdVec<Node, TerminalSet> {
        let (grammar, automaton) = (self.grammar, &self.table.automaton);
        let mut lookaheads = IdVec::filled(grammar.no_terminals(), nodes);
        let mut includes = Relation::new(nodes);
        for &start in &automaton.starts {
            lookaheads[Node::new(self.first_nodes[start])].insert(TerminalId::END);
        }
        for (id, state) in automaton.states.entries() {
            for (item, node) in self.nodes(id) {
                let [next, after @ ..] = item.rest(grammar) else {
                    continue;
                };
                if let Some(target) = state.successor(*next)
                    && let Ok(index) = self.state(target).kernel.binary_search(&item.advanced())
                {
                    includes.add(Node::new(self.first_nodes[target] + index), node);
                }
                if let Symbol::Rule(rule) = *next
                    && let Some(called) = self.rule_node(id, rule)
                {
                    lookaheads[called].union_with(&super::first(grammar, &self.sets, after));
                    if self.sets.all_nullable(after) {
                        includes.add(called, node);
                    }
                }
            }
        }
        includes.close(&mut lookaheads);
        lookaheads
    }
}

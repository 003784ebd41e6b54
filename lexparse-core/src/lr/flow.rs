//! How lookaheads flow through an automaton: the graph that LALR, IELR and LR(1) share.
//!
//! A lookahead set lives at each kernel item and at each goto. The set of the goto on `A` serves
//! every item `A -> • γ` of that state, so closure items need none of their own.

use super::{Automaton, Item, StateId};
use crate::bitset::BitSet;
use crate::digraph::Relation;
use crate::grammar::{Grammar, Sets, TerminalSet};
use crate::id::{Id, IdVec};

crate::id_type! {
    /// A kernel item or a goto of some state.
    pub(super) struct Node;
}
crate::id_type! {
    /// A position in a state's kernel.
    pub(super) struct KernelIndex;
}

/// The nodes of an automaton. Those of a state are consecutive: its kernel, then its gotos.
pub(super) struct Flow<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    sets: &'a Sets,
    first_nodes: IdVec<StateId, usize>,
    pub node_count: usize,
}

/// The lookahead of each node in terms of its own state's kernel alone.
pub(super) struct LocalFlow {
    /// The terminals that it has whatever the kernel's lookaheads are.
    pub always: IdVec<Node, TerminalSet>,
    /// The kernel items whose lookaheads it has too.
    pub inherits: IdVec<Node, Vec<KernelIndex>>,
}

impl<'a> Flow<'a> {
    pub fn new(grammar: &'a Grammar, sets: &'a Sets, automaton: &'a Automaton) -> Self {
        let (mut first_nodes, mut node_count) = (IdVec::default(), 0);
        for state in automaton.states.iter() {
            first_nodes.push(node_count);
            node_count += state.kernel.len() + state.gotos.len();
        }
        Self {
            grammar,
            automaton,
            sets,
            first_nodes,
            node_count,
        }
    }

    /// The node of the kernel item at `index`.
    #[inline(always)]
    pub fn kernel_node(&self, state: StateId, index: usize) -> Node {
        Node::new(self.first_nodes[state] + index)
    }

    /// The node that holds the lookahead of `item`, which must be in the closure of `state`.
    pub fn node(&self, id: StateId, item: Item) -> Node {
        let state = &self.automaton.states[id];
        let kernel = state.kernel.as_slice();
        if item.dot == 0 {
            let rule = item.rule(self.grammar).index();
            let gotos = state.gotos.as_slice();
            let index = search(gotos.len(), |index| gotos[index].0.index() <= rule);
            // Only the item of an entry point starts a production and is in a kernel.
            let is_goto = index < gotos.len() && gotos[index].0.index() == rule;
            return self.kernel_node(id, if is_goto { kernel.len() + index } else { 0 });
        }
        let wanted = item.key();
        self.kernel_node(
            id,
            search(kernel.len(), |index| kernel[index].key() <= wanted),
        )
    }

    /// The node in `from` whose lookahead passes to the kernel item `item` of a successor.
    #[inline(always)]
    pub fn source(&self, from: StateId, item: Item) -> Node {
        self.node(from, item.retreated())
    }

    /// DeRemer and Pennello's Read sets: for each goto, the terminals that can be shifted next
    /// without reducing anything but empty rules. They depend on the goto's target alone.
    pub fn read_sets(&self) -> IdVec<Node, TerminalSet> {
        let states = &self.automaton.states;
        let empty = self.grammar.no_terminals();
        let mut read = IdVec::<StateId, _>::filled(empty.clone(), states.len());
        let mut reads = Relation::new(states.len());
        for (id, state) in states.entries() {
            let (direct, mut shifts) = (&mut read[id], state.shifts.as_slice());
            while let [(terminal, _), rest @ ..] = shifts {
                direct.insert(*terminal);
                shifts = rest;
            }
            for &(rule, target) in &state.gotos {
                if self.sets.nullable(rule) {
                    reads.add(id, target);
                }
            }
        }
        reads.close(&mut read);
        let mut sets = Vec::with_capacity(self.node_count);
        for state in states.iter() {
            sets.resize(sets.len() + state.kernel.len(), empty.clone());
            sets.extend(state.gotos.iter().map(|goto| read[goto.1].clone()));
        }
        sets.into()
    }

    /// The edges within each state: the goto on `B` includes each item `A -> α • B γ` whose `γ`
    /// is nullable. Those items are found, one symbol on, in the kernel of the goto's target.
    pub fn closure_edges(&self) -> Relation<Node> {
        let states = &self.automaton.states;
        let mut includes = Relation::new(self.node_count);
        let ending = |state: &super::State| -> Vec<Item> {
            let kernel = state.kernel.iter().copied();
            kernel
                .filter(|item| self.sets.all_nullable(item.rest(self.grammar)))
                .collect()
        };
        let ending: IdVec<StateId, _> = states.iter().map(ending).collect();
        for (id, state) in states.entries() {
            for (index, goto) in state.gotos.iter().enumerate() {
                let node = self.kernel_node(id, state.kernel.len() + index);
                for &item in &ending[goto.1] {
                    includes.add(node, self.source(id, item));
                }
            }
        }
        includes
    }

    /// The edges between states: a kernel item includes the item before it in each predecessor.
    pub fn add_transition_edges(&self, includes: &mut Relation<Node>) {
        for (id, state) in self.automaton.states.entries() {
            let targets = state.targets();
            let mut targets = targets.as_slice();
            while let [target, rest @ ..] = targets {
                let (kernel, mut index) = (self.automaton.states[*target].kernel.as_slice(), 0);
                while index < kernel.len() {
                    includes.add(
                        self.kernel_node(*target, index),
                        self.source(id, kernel[index]),
                    );
                    index += 1;
                }
                targets = rest;
            }
        }
    }

    /// Denny and Malloy's `always_follows` and `follow_kernel_items`.
    pub fn local(&self) -> LocalFlow {
        let mut inherits = IdVec::<Node, BitSet<KernelIndex>>::default();
        for state in self.automaton.states.iter() {
            for index in 0..state.kernel.len() + state.gotos.len() {
                let node = inherits.push(BitSet::new(state.kernel.len()));
                if index < state.kernel.len() {
                    inherits[node].insert(KernelIndex::new(index));
                }
            }
        }
        let (mut always, edges) = (self.read_sets(), self.closure_edges());
        edges.close(&mut always);
        edges.close(&mut inherits);
        let inherits = inherits.iter().map(|set| set.iter().collect()).collect();
        LocalFlow { always, inherits }
    }
}

impl LocalFlow {
    /// The lookahead of `node`, given those of its state's kernel.
    pub fn lookahead<'k>(
        &self,
        node: Node,
        kernel: impl Fn(KernelIndex) -> &'k TerminalSet,
    ) -> TerminalSet {
        let mut lookahead = self.always[node].clone();
        for &index in &self.inherits[node] {
            lookahead.union_with(kernel(index));
        }
        lookahead
    }
}

/// The last index below `len` that is `at_most` what is sought, or 0. The standard binary search
/// is several times slower in an unoptimised macro.
#[inline(always)]
fn search(len: usize, at_most: impl Fn(usize) -> bool) -> usize {
    let (mut low, mut high) = (0, len);
    while high - low > 1 {
        let middle = (low + high) / 2;
        if at_most(middle) {
            low = middle
        } else {
            high = middle
        }
    }
    low
}

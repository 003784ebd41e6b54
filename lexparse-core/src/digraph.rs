//! The one fixed-point routine: DeRemer and Pennello's Digraph.
//!
//! FIRST, FOLLOW and every kind of lookahead have the form "the set of `x` holds some initial
//! members, and the set of each `y` that `x` is related to". Tarjan's search for strongly connected
//! components solves that with one union per edge, as the nodes of a component share one set.

use std::marker::PhantomData;

use crate::bitset::BitSet;
use crate::id::{Id, IdVec};

/// Ends a list of edges.
const NO_EDGE: u32 = u32::MAX;
/// The depth of a node whose component is complete.
const DONE: u32 = u32::MAX;

/// A directed graph over the ids below a bound.
#[derive(Clone, Debug)]
pub struct Relation<N> {
    /// The latest edge out of each node. Lists are threaded through `edges` to spare allocations.
    heads: Vec<u32>,
    /// Each edge's target, and the edge before it out of the same node.
    edges: Vec<(u32, u32)>,
    node: PhantomData<N>,
}

/// What the search tells its caller.
enum Step {
    /// All that `to` reaches outside the current component is known, and `from` has an edge to it.
    Edge { from: usize, to: usize },
    /// `member` is in the completed component of `root`.
    Member { member: usize, root: usize },
}

impl<N: Id> Relation<N> {
    /// A graph with `nodes` nodes and no edges.
    pub fn new(nodes: usize) -> Self {
        Self {
            heads: vec![NO_EDGE; nodes],
            edges: Vec::new(),
            node: PhantomData,
        }
    }

    /// Adds an edge: the set of `from` includes that of `to`.
    #[inline(always)]
    pub fn add(&mut self, from: N, to: N) {
        let head = &mut self.heads.as_mut_slice()[from.index()];
        let edge = (to.index() as u32, *head);
        *head = self.edges.len() as u32;
        self.edges.push(edge);
    }

    /// Adds to each node's set the sets of all the nodes that it reaches.
    pub fn close<I: Id>(&self, sets: &mut IdVec<N, BitSet<I>>) {
        let sets: &mut [BitSet<I>] = sets;
        self.search(|step| {
            let (Step::Edge { from, to }
            | Step::Member {
                member: from,
                root: to,
            }) = step;
            if from < to {
                let (low, high) = sets.split_at_mut(to);
                low[from].union_with(&high[0]);
            } else if to < from {
                let (low, high) = sets.split_at_mut(from);
                high[0].union_with(&low[to]);
            }
        });
    }

    /// For each node, a representative that it shares with just the nodes on a cycle with it.
    pub fn components(&self) -> IdVec<N, N> {
        let mut roots: Vec<N> = (0..self.heads.len()).map(N::new).collect();
        self.search(|step| {
            if let Step::Member { member, root } = step {
                roots[member] = N::new(root);
            }
        });
        roots.into()
    }

    /// Tarjan's search, with its own stack so that a long chain cannot overflow the thread's.
    fn search(&self, mut visit: impl FnMut(Step)) {
        let (heads, edges) = (self.heads.as_slice(), self.edges.as_slice());
        let mut depths = vec![0; heads.len()];
        let depths = depths.as_mut_slice();
        let (mut open, mut callers) = (Vec::new(), Vec::new());
        for start in 0..heads.len() {
            if depths[start] != 0 {
                continue;
            }
            open.push(start);
            depths[start] = 1;
            let (mut node, mut edge, mut depth) = (start, heads[start], 1);
            loop {
                if edge != NO_EDGE {
                    let to = edges[edge as usize].0 as usize;
                    if depths[to] == 0 {
                        callers.push((node, edge, depth));
                        open.push(to);
                        (node, edge, depth) = (to, heads[to], open.len() as u32);
                        depths[node] = depth;
                        continue;
                    }
                    if depths[to] < depths[node] {
                        depths[node] = depths[to];
                    }
                    visit(Step::Edge { from: node, to });
                    edge = edges[edge as usize].1;
                    continue;
                }
                if depths[node] == depth {
                    while let Some(member) = open.pop() {
                        depths[member] = DONE;
                        if member == node {
                            break;
                        }
                        visit(Step::Member { member, root: node });
                    }
                }
                match callers.pop() {
                    Some(caller) => (node, edge, depth) = caller,
                    None => break,
                }
            }
        }
    }
}

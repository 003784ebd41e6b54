//! How the blocks nest in a language without `goto`.
//!
//! In `loop { match state }` every transition is an indirect jump. Nested labelled blocks do
//! better: `'b: { 'a: { … } A } B` lets anything in the middle go straight on to `A` or `B`. So
//! blocks are ordered with as many edges forwards as a depth-first search finds, and only the
//! edges that close a cycle go round the loop.
//!
//! rustc's own parser overflows its stack at some 700 nested blocks, so a long order is cut into
//! several nests, and edges between those go round the loop too.

use super::blocks::{BlockId, Flow};
use crate::bitset::BitSet;
use crate::id::IdVec;

const MAX_LABELS_IN_NEST: usize = 320;
const MAX_INLINE_DEPTH: usize = 24;

/// How one block reaches another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    /// Nothing else leads there, so its code goes here.
    Inline,
    /// By `break`.
    Forward,
    /// Through the `match` at the head of the loop.
    Dispatch,
}

/// An order for the blocks of a [`Flow`].
#[derive(Clone, Debug)]
pub struct Layout {
    /// The blocks that have a label, in each nest from the innermost outwards.
    pub nests: Vec<Vec<BlockId>>,
    /// The blocks that the `match` reaches other than after reading a token.
    pub dispatched: BitSet<BlockId>,
    rank: IdVec<BlockId, usize>,
    nest_of: IdVec<BlockId, usize>,
    has_label: BitSet<BlockId>,
}

impl Layout {
    /// Orders the blocks of `flow`.
    pub fn new(flow: &Flow) -> Self {
        let count = flow.blocks.len();
        let successors = (flow.blocks.iter()).map(|block| block.exit.successors());
        let successors: IdVec<BlockId, _> = successors.collect();
        let roots = || flow.resumes.iter().map(|it| it.1);
        let order = reverse_postorder(&successors, roots());
        let mut rank = IdVec::filled(0, count);
        (order.iter().enumerate()).for_each(|(position, &block)| rank[block] = position);

        let (mut has_label, mut reached) = (BitSet::new(count), BitSet::new(count));
        roots().for_each(|root| _ = has_label.insert(root));
        for (from, targets) in successors.entries() {
            for &to in targets {
                if !reached.insert(to) || rank[to] <= rank[from] {
                    has_label.insert(to);
                }
            }
        }

        // A block without a label comes after the only one that leads to it, and goes where that is.
        let (mut labelled, mut nest_of) = (Vec::new(), IdVec::filled(0, count));
        let mut depth = IdVec::<BlockId, usize>::filled(0, count);
        for block in order {
            if has_label.contains(block) || depth[block] > MAX_INLINE_DEPTH {
                has_label.insert(block);
                (nest_of[block], depth[block]) = (labelled.len() / MAX_LABELS_IN_NEST, 0);
                labelled.push(block);
            }
            for &next in successors[block]
                .iter()
                .filter(|&&it| !has_label.contains(it))
            {
                (nest_of[next], depth[next]) = (nest_of[block], depth[block] + 1);
            }
        }

        let mut layout = Self {
            nests: labelled.chunks(MAX_LABELS_IN_NEST).map(Vec::from).collect(),
            dispatched: BitSet::new(count),
            rank,
            nest_of,
            has_label,
        };
        for (from, targets) in successors.entries() {
            for &to in targets {
                if layout.jump(from, to) == Jump::Dispatch {
                    layout.dispatched.insert(to);
                }
            }
        }
        layout
    }

    /// How `from` reaches `to`.
    pub fn jump(&self, from: BlockId, to: BlockId) -> Jump {
        if !self.has_label.contains(to) {
            Jump::Inline
        } else if self.rank[to] > self.rank[from] && self.nest_of[to] == self.nest_of[from] {
            Jump::Forward
        } else {
            Jump::Dispatch
        }
    }
}

fn reverse_postorder(
    successors: &IdVec<BlockId, Vec<BlockId>>,
    roots: impl Iterator<Item = BlockId>,
) -> Vec<BlockId> {
    let mut seen = BitSet::new(successors.len());
    let (mut order, mut path) = (Vec::new(), Vec::new());
    for root in roots {
        path.extend(seen.insert(root).then(|| (root, successors[root].iter())));
        while let Some((block, rest)) = path.last_mut() {
            match rest.find(|&&next| seen.insert(next)) {
                Some(&next) => path.push((next, successors[next].iter())),
                None => {
                    order.push(*block);
                    path.pop();
                }
            }
        }
    }
    order.reverse();
    order
}

//! Single stacks, out of the graph of all.

use alloc::vec::Vec;

use super::Readings;
use super::graph::{Body, EdgeId, NodeId};
use crate::parser::input::TokenId;
use crate::parser::tables::State;

/// A stack: the real one without its top `popped` symbols, and then some edges.
#[derive(Clone, Debug, Default)]
pub(in crate::parser) struct Path {
    pub popped: usize,
    /// From the top down.
    pub(super) edges: Vec<EdgeId>,
}

impl Readings {
    /// Fills `path` with the stack below `node` that was found first.
    pub fn path_from(&self, node: NodeId, path: &mut Path) {
        path.edges.clear();
        self.complete(node, path);
    }

    /// A node's oldest edge leads to an older node, so this meets no cycle of empty edges.
    fn complete(&self, mut node: NodeId, path: &mut Path) {
        while let Some(oldest) = self.edges(node).last() {
            path.edges.push(oldest);
            node = self.graph[oldest].lower;
        }
        if let NodeId::Real(depth) = node {
            path.popped = depth as usize;
        }
    }

    fn edges(&self, node: NodeId) -> impl Iterator<Item = EdgeId> {
        core::iter::successors(self.graph.newest_edge(node), |&edge| self.graph[edge].older)
    }

    /// Up to `most` stacks: one for each head, and then those that part from them nearest the top.
    pub fn paths(&self, most: usize) -> Vec<Path> {
        let mut paths = Vec::new();
        for head in self.heads.iter().take(most) {
            let mut path = Path::default();
            self.complete(head.node, &mut path);
            paths.push(path);
        }
        let (firsts, longest) = (paths.len(), paths.iter().map(|it| it.edges.len()).max());
        for depth in 0..longest.unwrap_or(0) {
            for first in 0..firsts {
                let Some(&taken) = paths[first].edges.get(depth) else {
                    continue;
                };
                for other in self
                    .edges(self.graph[taken].upper)
                    .filter(|&it| it != taken)
                {
                    if paths.len() == most {
                        return paths;
                    }
                    let edges = [&paths[first].edges[..depth], &[other]].concat();
                    let mut path = Path { popped: 0, edges };
                    self.complete(self.graph[other].lower, &mut path);
                    paths.push(path);
                }
            }
        }
        paths
    }

    /// The state after each edge of `path` from the bottom up, with its token if it is one.
    pub fn symbols(
        &self,
        path: &Path,
    ) -> impl DoubleEndedIterator<Item = (State, Option<TokenId>)> {
        path.edges
            .iter()
            .rev()
            .map(|&edge| match self.graph[edge].body {
                Body::Token(leaf) => (self.graph.state_after(edge), Some(leaf.token)),
                Body::Rule(_) => (self.graph.state_after(edge), None),
            })
    }
}

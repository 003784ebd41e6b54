//! The graph-structured stack, whose edges are also the nodes of the parse forest.

use alloc::vec::Vec;
use core::iter::successors;
use core::ops::{Index, IndexMut, Range};

use crate::parser::input::TokenId;
use crate::parser::stack::StateStack;
use crate::parser::tables::{Chain, Production, State, Terminal};

/// A state on some stacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::parser) enum NodeId {
    /// On the real stack, this far below its top.
    Real(u32),
    Made(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct EdgeId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct DerivationId(u32);

/// A symbol on some stacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Link {
    /// On the real stack, this far below its top.
    Real(u32),
    Made(EdgeId),
}

/// A token, as a reading takes it.
#[derive(Clone, Copy, Debug)]
pub(in crate::parser) struct Leaf {
    pub token: TokenId,
    /// Whether a contextual token gave way to it.
    pub gave_way: bool,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    state: State,
    /// Whether there is just one path down from it, once that is known.
    is_single: Option<bool>,
    /// How many places the readings had been at when it was on top.
    position: u32,
    newest_edge: Option<EdgeId>,
    /// The newest edge that leads down to it. It may have been taken back.
    newest_above: Option<EdgeId>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Body {
    Token(Leaf),
    /// The newest of its derivations.
    Rule(DerivationId),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub upper: NodeId,
    pub lower: NodeId,
    pub body: Body,
    /// An older edge from the same upper node, and one in the same level to the same lower node.
    pub older: Option<EdgeId>,
    older_above: Option<EdgeId>,
}

/// A reduction on `lookahead`, with the chain that followed it.
#[derive(Clone, Debug)]
pub(super) struct Derivation {
    pub production: Production,
    pub chain: Option<Chain>,
    pub lookahead: Terminal,
    children: Range<u32>,
    /// Another derivation of the same edge.
    rival: Option<DerivationId>,
}

/// How much of each thing a graph has.
#[derive(Clone, Copy, Debug)]
pub(super) struct Size([usize; 4]);

#[derive(Clone, Debug, Default)]
pub(super) struct Graph {
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    derivations: Vec<Derivation>,
    children: Vec<Link>,
    /// As [`Node::newest_above`], for the real stack.
    above_real: Vec<Option<EdgeId>>,
    position: u32,
    /// Whether any edge has had a second derivation.
    pub has_rivals: bool,
}

impl EdgeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn next(self) -> Self {
        Self(self.0 + 1)
    }
}

impl Index<EdgeId> for Graph {
    type Output = Edge;

    fn index(&self, id: EdgeId) -> &Edge {
        &self.edges[id.index()]
    }
}

impl IndexMut<EdgeId> for Graph {
    fn index_mut(&mut self, id: EdgeId) -> &mut Edge {
        &mut self.edges[id.index()]
    }
}

impl Index<DerivationId> for Graph {
    type Output = Derivation;

    fn index(&self, id: DerivationId) -> &Derivation {
        &self.derivations[id.0 as usize]
    }
}

impl Graph {
    pub fn clear(&mut self) {
        self.truncate(Size([0; 4]));
        self.above_real.clear();
        (self.position, self.has_rivals) = (0, false);
    }

    pub fn size(&self) -> Size {
        Size([
            self.nodes.len(),
            self.edges.len(),
            self.derivations.len(),
            self.children.len(),
        ])
    }

    /// Takes back a level. A level changes nothing older than itself.
    pub fn truncate(&mut self, Size([nodes, edges, derivations, children]): Size) {
        self.nodes.truncate(nodes);
        self.edges.truncate(edges);
        self.derivations.truncate(derivations);
        self.children.truncate(children);
    }

    pub fn node_count(&self) -> u32 {
        self.nodes.len() as u32
    }

    /// The id that the next edge gets.
    pub fn next_edge(&self) -> EdgeId {
        EdgeId(self.edges.len() as u32)
    }

    pub fn begin_place(&mut self, heads: impl Iterator<Item = NodeId>) {
        self.position += 1;
        for head in heads {
            if let NodeId::Made(index) = head {
                self.nodes[index as usize].position = self.position;
            }
        }
    }

    #[inline]
    pub fn state(&self, node: NodeId, real: &StateStack) -> State {
        match node {
            NodeId::Real(depth) => real.state_at(real.position.len - depth as usize),
            NodeId::Made(index) => self.nodes[index as usize].state,
        }
    }

    /// The state that `edge` leads to.
    pub fn state_after(&self, edge: EdgeId) -> State {
        match self[edge].upper {
            NodeId::Made(index) => self.nodes[index as usize].state,
            NodeId::Real(_) => unreachable!("the real stack gains no edges"),
        }
    }

    /// Orders symbols by where they end.
    pub fn end(&self, link: Link) -> i64 {
        match link {
            Link::Real(depth) => 1 - i64::from(depth),
            Link::Made(edge) => match self[edge].upper {
                NodeId::Made(index) => self.nodes[index as usize].position.into(),
                NodeId::Real(_) => 1,
            },
        }
    }

    #[inline]
    pub fn newest_edge(&self, node: NodeId) -> Option<EdgeId> {
        match node {
            NodeId::Real(_) => None,
            NodeId::Made(index) => self.nodes[index as usize].newest_edge,
        }
    }

    /// The first of the ways down from `node`.
    #[inline(always)]
    pub fn newest_link(&self, node: NodeId) -> Link {
        match (node, self.newest_edge(node)) {
            (NodeId::Real(depth), _) => Link::Real(depth),
            (_, edge) => Link::Made(edge.expect("a node is made together with an edge")),
        }
    }

    #[inline]
    pub fn add_node(&mut self, state: State) -> NodeId {
        self.nodes.push(Node {
            state,
            is_single: None,
            position: self.position,
            newest_edge: None,
            newest_above: None,
        });
        NodeId::Made(self.nodes.len() as u32 - 1)
    }

    pub fn add_leaf(&mut self, upper: NodeId, lower: NodeId, leaf: Leaf) {
        if let NodeId::Made(index) = upper {
            self.nodes[index as usize].position = self.position + 1;
        }
        self.add_edge(upper, lower, Body::Token(leaf), None);
    }

    #[inline(always)]
    fn add_edge(&mut self, upper: NodeId, lower: NodeId, body: Body, older_above: Option<EdgeId>) {
        let (id, older) = (self.next_edge(), self.newest_edge(upper));
        if let NodeId::Made(index) = upper {
            self.nodes[index as usize].newest_edge = Some(id);
        }
        self.edges.push(Edge {
            upper,
            lower,
            body,
            older,
            older_above,
        });
    }

    /// Notes that `children`, from the top down, derive the edge from `upper` to `lower`. If there
    /// is one, it is no older than `level`.
    #[inline]
    pub fn derive(
        &mut self,
        (upper, lower): (NodeId, NodeId),
        level: EdgeId,
        (production, chain, lookahead): (Production, Option<Chain>, Terminal),
        children: &[Link],
    ) {
        let (id, next_edge) = (
            DerivationId(self.derivations.len() as u32),
            self.next_edge(),
        );
        let newest = *self.newest_above(lower);
        let newest =
            newest.filter(|&it| (level..next_edge).contains(&it) && self[it].lower == lower);
        let known =
            successors(newest, |&it| self[it].older_above).find(|&it| self[it].upper == upper);
        let mut rival = None;
        if let Some(edge) = known {
            if let Body::Rule(older) = core::mem::replace(&mut self[edge].body, Body::Rule(id)) {
                rival = Some(older);
            }
            self.has_rivals = true;
        } else {
            self.add_edge(upper, lower, Body::Rule(id), newest);
            *self.newest_above(lower) = Some(next_edge);
        }
        let start = self.children.len() as u32;
        for &child in children.iter().rev() {
            self.children.push(child);
        }
        self.derivations.push(Derivation {
            production,
            chain,
            lookahead,
            children: start..self.children.len() as u32,
            rival,
        });
    }

    #[inline(always)]
    fn newest_above(&mut self, node: NodeId) -> &mut Option<EdgeId> {
        match node {
            NodeId::Made(index) => &mut self.nodes[index as usize].newest_above,
            NodeId::Real(depth) => {
                if self.above_real.len() <= depth as usize {
                    self.above_real.resize(depth as usize + 1, None);
                }
                &mut self.above_real[depth as usize]
            }
        }
    }

    /// The symbols of a derivation, from left to right.
    pub fn children(&self, id: DerivationId) -> &[Link] {
        let Range { start, end } = self[id].children;
        &self.children[start as usize..end as usize]
    }

    /// `newest`, and the other derivations of its edge.
    pub fn rivals(&self, newest: DerivationId) -> impl Iterator<Item = DerivationId> + Clone {
        successors(Some(newest), |&id| self[id].rival)
    }

    /// Whether there is just one path down from `top`. It and all below it must be complete.
    pub fn is_single(&mut self, top: NodeId) -> bool {
        let mut node = top;
        let verdict = loop {
            let NodeId::Made(index) = node else {
                break true;
            };
            let Node {
                is_single,
                newest_edge,
                ..
            } = self.nodes[index as usize];
            match (is_single, newest_edge) {
                (Some(known), _) => break known,
                (None, Some(only)) if self[only].older.is_none() => node = self[only].lower,
                _ => break false,
            }
        };
        let (last, mut node) = (node, top);
        while let (NodeId::Made(index), Some(edge)) = (node, self.newest_edge(node))
            && node != last
        {
            self.nodes[index as usize].is_single = Some(verdict);
            node = self[edge].lower;
        }
        verdict
    }
}

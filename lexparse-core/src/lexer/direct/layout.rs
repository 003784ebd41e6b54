//! Arranges nodes as nested blocks and loops, since Rust has no `goto`.
//!
//! `loop { match state }` would cost an indirect jump for each step. This follows Ramsey ("Beyond
//! Relooper", 2022) instead: a node with one way in is placed at that jump, a node with several
//! follows a block within its dominator, and the target of a backward jump is a loop. Only a
//! backward jump to a node that does not dominate it needs the outer `loop { match }`.

use super::{Jump, NodeId, Plan};
use crate::id::IdVec;
use crate::lexer::ModeId;

/// The nodes in reverse postorder, and their dominators.
struct Order {
    nodes: Vec<NodeId>,
    rank: IdVec<NodeId, usize>,
    /// `None` for a node that only the choice of root dominates.
    dominator: IdVec<NodeId, Option<NodeId>>,
    forward_jumps: IdVec<NodeId, usize>,
}

impl Order {
    fn new(plan: &Plan) -> Self {
        fn visit(plan: &Plan, jump: Jump, seen: &mut IdVec<NodeId, bool>, done: &mut Vec<NodeId>) {
            if let Jump::Inline(node) = jump
                && !std::mem::replace(&mut seen[node], true)
            {
                for edge in &plan.nodes[node].edges {
                    visit(plan, edge.jump, seen, done);
                }
                done.push(node);
            }
        }
        let len = plan.nodes.len();
        let (mut seen, mut nodes) = (IdVec::filled(false, len), Vec::new());
        for &root in &plan.roots {
            visit(plan, root, &mut seen, &mut nodes);
        }
        nodes.reverse();
        let mut order = Self {
            nodes: nodes.clone(),
            rank: IdVec::filled(0, len),
            dominator: IdVec::filled(None, len),
            forward_jumps: IdVec::filled(0, len),
        };
        for (rank, &node) in nodes.iter().enumerate() {
            order.rank[node] = rank;
        }
        for &root in &plan.roots {
            order.add_jump(None, root);
        }
        // Backward jumps are left out. Those that could change a dominator become dispatches.
        for node in nodes {
            for edge in &plan.nodes[node].edges {
                order.add_jump(Some(node), edge.jump);
            }
        }
        order
    }

    fn add_jump(&mut self, from: Option<NodeId>, jump: Jump) {
        let Jump::Inline(to) = jump else { return };
        if from.is_some_and(|from| self.is_backward(from, to)) {
            return;
        }
        self.forward_jumps[to] += 1;
        self.dominator[to] = match self.forward_jumps[to] {
            1 => from,
            _ => self.common_dominator(self.dominator[to], from),
        };
    }

    fn is_backward(&self, from: NodeId, to: NodeId) -> bool {
        self.rank[to] <= self.rank[from]
    }

    fn common_dominator(&self, a: Option<NodeId>, b: Option<NodeId>) -> Option<NodeId> {
        let (mut a, mut b) = (a?, b?);
        while a != b {
            let later = if self.rank[a] > self.rank[b] {
                &mut a
            } else {
                &mut b
            };
            *later = self.dominator[*later]?;
        }
        Some(a)
    }
}

impl Plan {
    pub(super) fn lay_out(&mut self, starts: &IdVec<ModeId, [Jump; 5]>) {
        self.starts = starts
            .iter()
            .map(|jumps| jumps.map(|jump| self.root(jump)))
            .collect();
        let mut order = Order::new(self);
        while self.dispatch_irreducible_jumps(&order) {
            order = Order::new(self);
        }
        let forward = |to: NodeId| match order.forward_jumps[to] {
            1 => Jump::Inline(to),
            _ => Jump::Break(to),
        };
        for root in &mut self.roots {
            if let Jump::Inline(to) = *root {
                *root = forward(to);
            }
        }
        for &from in &order.nodes {
            for index in 0..self.nodes[from].edges.len() {
                if let Jump::Inline(to) = self.nodes[from].edges[index].jump {
                    let is_backward = order.is_backward(from, to);
                    self.nodes[to].is_loop |= is_backward;
                    self.nodes[from].edges[index].jump = if is_backward {
                        Jump::Continue(to)
                    } else {
                        forward(to)
                    };
                }
            }
            match order.dominator[from] {
                _ if order.forward_jumps[from] == 1 => {}
                Some(dominator) => self.nodes[dominator].merges.push(from),
                None => self.merges.push(from),
            }
        }
    }

    /// The index of `jump` among the roots, to which it is added if it is new.
    fn root(&mut self, jump: Jump) -> usize {
        self.roots
            .iter()
            .position(|&root| root == jump)
            .unwrap_or_else(|| {
                self.roots.push(jump);
                self.roots.len() - 1
            })
    }

    /// Says whether there were any.
    fn dispatch_irreducible_jumps(&mut self, order: &Order) -> bool {
        let mut found = false;
        for &from in &order.nodes {
            for index in 0..self.nodes[from].edges.len() {
                if let jump @ Jump::Inline(to) = self.nodes[from].edges[index].jump
                    && order.is_backward(from, to)
                    && order.common_dominator(Some(from), Some(to)) != Some(to)
                {
                    self.nodes[from].edges[index].jump = Jump::Dispatch(self.root(jump));
                    found = true;
                }
            }
        }
        found
    }
}

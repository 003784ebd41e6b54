//! Making every reduction that one terminal allows.

use super::graph::{EdgeId, Link, NodeId};
use super::{Readings, TooMuchWork};
use crate::parser::stack::StateStack;
use crate::parser::tables::{Action, Column, Production, Shape, State, Terminal};

/// What a reduction counts for besides its symbols, which keeps its memory in step with the limit.
const STEPS_PER_REDUCTION: usize = 3;

/// What stays the same while a level is built.
struct Level<'a> {
    real: &'a StateStack,
    terminal: Terminal,
    first_node: u32,
    first_edge: EdgeId,
}

/// A node of the level being built.
#[derive(Clone, Copy, Debug)]
pub(super) struct Top {
    state: State,
    action: Action,
}

/// Which of a node's actions to take.
#[derive(Clone, Copy)]
enum Turn {
    /// All of them. The node is a head, so its edges are complete.
    Head,
    /// Those that follow no edge. The node is new.
    Node,
    /// The reductions along paths that start with this edge, below which all edges are complete.
    From(EdgeId),
    /// The reductions along paths whose newest edge is this one.
    Through(EdgeId),
}

impl Level<'_> {
    fn node(&self, index: usize) -> NodeId {
        NodeId::Made(self.first_node + index as u32)
    }

    /// The place of `node` in this level, if it is in it.
    #[inline(always)]
    fn index(&self, node: NodeId) -> Option<usize> {
        match node {
            NodeId::Made(index) => Some(index.checked_sub(self.first_node)? as usize),
            NodeId::Real(_) => None,
        }
    }
}

impl Readings {
    /// Builds the level above the current heads, and finds what shifts or accepts `terminal`.
    pub(super) fn reduce_all(
        &mut self,
        real: &StateStack,
        terminal: Terminal,
    ) -> Result<(), TooMuchWork> {
        let level = &Level {
            real,
            terminal,
            first_node: self.graph.node_count(),
            first_edge: self.graph.next_edge(),
        };
        self.level.clear();
        self.shifts.clear();
        self.accepted = None;
        for index in 0..self.current.len() {
            let node = self.current[index].node;
            let action = real
                .automaton
                .action(self.graph.state(node, real), terminal);
            self.act(level, node, action, Turn::Head)?;
        }
        let (mut nodes_done, mut edge, mut has_empty_edge) = (0, level.first_edge, false);
        loop {
            if let Some(top) = self.level.get(nodes_done) {
                self.act(level, level.node(nodes_done), top.action, Turn::Node)?;
                nodes_done += 1;
                continue;
            }
            if edge == self.graph.next_edge() {
                return Ok(());
            }
            let (upper, lower) = (self.graph[edge].upper, self.graph[edge].lower);
            has_empty_edge |= level.index(lower).is_some();
            if has_empty_edge {
                for index in 0..nodes_done {
                    self.act(
                        level,
                        level.node(index),
                        self.level[index].action,
                        Turn::Through(edge),
                    )?;
                }
            } else if let Some(index) = level.index(upper) {
                self.act(level, upper, self.level[index].action, Turn::From(edge))?;
            }
            edge = edge.next();
        }
    }

    #[inline(always)]
    fn act(
        &mut self,
        level: &Level,
        node: NodeId,
        action: Action,
        turn: Turn,
    ) -> Result<(), TooMuchWork> {
        let Action::Fork(fork) = action else {
            return self.take(level, node, action, turn);
        };
        for branch in level.real.automaton.branches(fork) {
            self.take(level, node, branch, turn)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn take(
        &mut self,
        level: &Level,
        node: NodeId,
        action: Action,
        turn: Turn,
    ) -> Result<(), TooMuchWork> {
        match (action, turn) {
            (Action::Shift(state), Turn::Head | Turn::Node) => self.shifts.push((node, state)),
            (Action::Accept, _) => self.accepted = Some(node),
            (Action::Reduce(production), _) => {
                let reduction = (production, level.real.automaton.shape(production));
                match (turn, reduction.1.length()) {
                    (Turn::Head, _) | (Turn::Node, 0) => {
                        self.follow_all(level, node, reduction, None)?
                    }
                    (Turn::From(edge), 1..) => {
                        self.follow_all(level, node, reduction, Some(edge))?
                    }
                    (Turn::Through(edge), 1..) => {
                        self.follow_through(level, node, reduction, edge)?
                    }
                    _ => {}
                }
            }
            _ => {}
        }
        Ok(())
    }

    /// Reduces along every path from `node`, or along those that start with `first`.
    #[inline(never)]
    fn follow_all(
        &mut self,
        level: &Level,
        mut node: NodeId,
        reduction: (Production, Shape),
        first: Option<EdgeId>,
    ) -> Result<(), TooMuchWork> {
        self.trail.clear();
        if let Some(edge) = first {
            node = self.descend(Link::Made(edge));
        }
        let (fixed, length) = (self.trail.len(), reduction.1.length());
        loop {
            while self.trail.len() < length {
                node = self.descend(self.graph.newest_link(node));
            }
            self.reduce(level, node, reduction)?;
            node = loop {
                let last = (self.trail.len() > fixed).then(|| self.trail.pop());
                let Some(last) = last.flatten() else {
                    return Ok(());
                };
                if let Some(older) = self.older(last) {
                    break self.descend(older);
                }
            };
        }
    }

    /// Reduces along each path from `top` that has `newest` as its newest edge.
    #[inline(never)]
    fn follow_through(
        &mut self,
        level: &Level,
        top: NodeId,
        reduction: (Production, Shape),
        newest: EdgeId,
    ) -> Result<(), TooMuchWork> {
        self.trail.clear();
        let (mut next, mut uses) = (Some(self.graph.newest_link(top)), 0);
        loop {
            self.spend(1)?;
            let Some(link) = next else {
                let Some(last) = self.trail.pop() else {
                    return Ok(());
                };
                uses -= usize::from(last == Link::Made(newest));
                next = self.older(last);
                continue;
            };
            let is_allowed = match link {
                Link::Made(edge) if edge >= newest => edge == newest,
                // A path that leaves the level cannot come back for the newest edge.
                Link::Made(edge) => uses > 0 || level.index(self.graph[edge].lower).is_some(),
                Link::Real(_) => true,
            };
            if !is_allowed {
                next = self.older(link);
                continue;
            }
            uses += usize::from(link == Link::Made(newest));
            let node = self.descend(link);
            next = (self.trail.len() < reduction.1.length()).then(|| self.graph.newest_link(node));
            if next.is_none() && uses > 0 {
                self.reduce(level, node, reduction)?;
            }
        }
    }

    /// Adds `link` to the trail, and gives the node below it.
    #[inline(always)]
    fn descend(&mut self, link: Link) -> NodeId {
        self.trail.push(link);
        match link {
            Link::Real(depth) => NodeId::Real(depth + 1),
            Link::Made(edge) => self.graph[edge].lower,
        }
    }

    #[inline(always)]
    fn older(&self, link: Link) -> Option<Link> {
        match link {
            Link::Real(_) => None,
            Link::Made(edge) => self.graph[edge].older.map(Link::Made),
        }
    }

    /// Reduces the trail, which ends at `origin`.
    #[inline(always)]
    fn reduce(
        &mut self,
        level: &Level,
        origin: NodeId,
        (production, shape): (Production, Shape),
    ) -> Result<(), TooMuchWork> {
        self.spend(STEPS_PER_REDUCTION + self.trail.len())?;
        let (automaton, terminal) = (level.real.automaton, level.terminal);
        let below = self.graph.state(origin, level.real);
        let (state, chain) = automaton.goto(below, shape, Column::Next(terminal));
        let node = match self.level.iter().position(|top| top.state == state) {
            Some(index) => level.node(index),
            None => match automaton.action(state, terminal) {
                Action::Error => return Ok(()),
                action => {
                    self.level.push(Top { state, action });
                    self.graph.add_node(state)
                }
            },
        };
        (self.graph).derive(
            (node, origin),
            level.first_edge,
            (production, chain, terminal),
            &self.trail,
        );
        Ok(())
    }
}

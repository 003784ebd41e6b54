//! Making every reduction that one terminal allows.

use super::graph::{EdgeId, Link, NodeId};
use super::{Readings, TooMuchWork};
use crate::parser::stack::StateStack;
use crate::parser::tables::{Action, Column, Production, Terminal};

/// What stays the same while a level is built.
#[derive(Clone, Copy)]
struct Level<'a> {
    real: &'a StateStack,
    terminal: Terminal,
    first_edge: EdgeId,
}

/// Which of a node's actions to take.
#[derive(Clone, Copy)]
enum Turn {
    /// All of them. The node is a head, so its edges are complete.
    Head,
    /// Those that follow no edge. The node is new.
    Node,
    /// The reductions along paths whose newest edge is this one.
    Edge(EdgeId),
}

impl Readings {
    /// Builds the level above the current heads, and finds what shifts or accepts `terminal`.
    pub(super) fn reduce_all(
        &mut self,
        real: &StateStack,
        terminal: Terminal,
    ) -> Result<(), TooMuchWork> {
        let first_edge = self.graph.next_edge();
        let level = Level {
            real,
            terminal,
            first_edge,
        };
        self.level.clear();
        self.shifts.clear();
        self.accepted = None;
        for index in 0..self.current.len() {
            self.act(level, self.current[index].node, Turn::Head)?;
        }
        let (mut nodes_done, mut edge, mut has_empty_edge) = (0, first_edge, false);
        loop {
            if let Some(&node) = self.level.get(nodes_done) {
                self.act(level, node, Turn::Node)?;
                nodes_done += 1;
                continue;
            }
            if edge == self.graph.next_edge() {
                return Ok(());
            }
            has_empty_edge |= self.level.contains(&self.graph[edge].lower);
            if has_empty_edge {
                for index in 0..nodes_done {
                    self.act(level, self.level[index], Turn::Edge(edge))?;
                }
            } else {
                self.act(level, self.graph[edge].upper, Turn::Edge(edge))?;
            }
            edge = edge.next();
        }
    }

    #[inline]
    fn act(&mut self, level: Level, node: NodeId, turn: Turn) -> Result<(), TooMuchWork> {
        let automaton = level.real.automaton;
        match automaton.action(self.graph.state(node, level.real), level.terminal) {
            Action::Fork(fork) => {
                (automaton.branches(fork)).try_for_each(|it| self.take(level, node, turn, it))
            }
            only => self.take(level, node, turn, only),
        }
    }

    #[inline]
    fn take(
        &mut self,
        level: Level,
        node: NodeId,
        turn: Turn,
        action: Action,
    ) -> Result<(), TooMuchWork> {
        match (action, turn) {
            (Action::Shift(state), Turn::Head | Turn::Node) => self.shifts.push((node, state)),
            (Action::Accept, _) => self.accepted = Some(node),
            (Action::Reduce(production), _) => {
                let length = level.real.automaton.shape(production).length();
                let newest = match turn {
                    Turn::Edge(_) if length == 0 => return Ok(()),
                    Turn::Node if length > 0 => return Ok(()),
                    Turn::Edge(edge) => Some(edge),
                    Turn::Head | Turn::Node => None,
                };
                return self.follow_paths(level, node, (production, length), newest);
            }
            _ => {}
        }
        Ok(())
    }

    /// Reduces along each path of `length` edges from `top` that has `newest` as its newest edge.
    fn follow_paths(
        &mut self,
        level: Level,
        top: NodeId,
        (production, length): (Production, usize),
        newest: Option<EdgeId>,
    ) -> Result<(), TooMuchWork> {
        self.trail.clear();
        let (mut node, mut uses) = (top, 0);
        loop {
            self.spend(1)?;
            let mut next = if self.trail.len() < length {
                match node {
                    NodeId::Real(depth) => Some(Link::Real(depth)),
                    NodeId::Made(_) => self.graph.newest_edge(node).map(Link::Made),
                }
            } else {
                if newest.is_none() || uses > 0 {
                    self.spend(length)?;
                    self.reduce(level, node, production);
                }
                None
            };
            // Go down by the next edge that is allowed, backing up until there is one.
            let link = loop {
                let link = match next {
                    Some(link) => link,
                    None => {
                        let Some(last) = self.trail.pop() else {
                            return Ok(());
                        };
                        uses -= usize::from(Some(last) == newest.map(Link::Made));
                        next = self.older(last);
                        continue;
                    }
                };
                match (newest, link) {
                    (Some(newest), Link::Made(edge)) if edge > newest => {}
                    // A path that leaves the level cannot come back for the newest edge.
                    (Some(newest), Link::Made(edge)) if uses == 0 && edge != newest => {
                        if self.level.contains(&self.graph[edge].lower) {
                            break link;
                        }
                    }
                    _ => break link,
                }
                self.spend(1)?;
                next = self.older(link);
            };
            uses += usize::from(Some(link) == newest.map(Link::Made));
            self.trail.push(link);
            node = match link {
                Link::Real(depth) => NodeId::Real(depth + 1),
                Link::Made(edge) => self.graph[edge].lower,
            };
        }
    }

    fn older(&self, link: Link) -> Option<Link> {
        match link {
            Link::Real(_) => None,
            Link::Made(edge) => self.graph[edge].older.map(Link::Made),
        }
    }

    /// Reduces the trail, which ends at `origin`.
    fn reduce(&mut self, level: Level, origin: NodeId, production: Production) {
        let Level {
            real,
            terminal,
            first_edge,
        } = level;
        let (automaton, graph) = (real.automaton, &mut self.graph);
        let shape = automaton.shape(production);
        let (state, chain) =
            automaton.goto(graph.state(origin, real), shape, Column::Next(terminal));
        let known = self
            .level
            .iter()
            .find(|&&it| graph.state(it, real) == state);
        let node = match known {
            Some(&node) => node,
            None if automaton.action(state, terminal) == Action::Error => return,
            None => {
                let node = graph.add_node(state);
                self.level.push(node);
                node
            }
        };
        graph.derive(
            (node, origin),
            first_edge,
            (production, chain, terminal),
            &self.trail,
        );
    }
}

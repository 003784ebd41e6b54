//! Following several readings at once.
//!
//! This is only a recogniser. It runs on a graph-structured stack above the real one (Tomita), and
//! notes how each edge was derived. Once one path is left, [`Replay`] picks the best derivation of
//! each edge, and the engine makes those shifts and reductions in the ordinary way. So actions run
//! once and in order, and trees and recovery need no second form.
//!
//! Empty rules can add an edge below a node whose reductions have been made. Each new edge
//! therefore starts a search, from every node that can reach it, for just the paths on which it is
//! the newest edge. That finds each path once, with hidden left recursion too (after Nozohoor-Farshi).

mod graph;
mod order;
mod paths;
mod reduce;
mod replay;
mod tie;

pub(super) use self::graph::Leaf;
use self::graph::{Graph, NodeId};
pub(super) use self::paths::Path;
pub(super) use self::replay::{Event, Replay};
pub(super) use self::tie::Tie;
use super::input::PlaceId;
use super::stack::StateStack;
use super::tables::{State, Terminal};
use alloc::vec::Vec;

/// The steps that one undecided stretch may take, and what each token adds to that.
const MAX_STEPS: usize = 30_000_000;
const STEPS_PER_TOKEN: usize = 500;

#[derive(Debug)]
pub(super) struct TooMuchWork;

/// The top of some stacks, and where in the input they are.
#[derive(Clone, Copy, Debug)]
struct Head {
    place: PlaceId,
    node: NodeId,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Readings {
    graph: Graph,
    heads: Vec<Head>,
    /// The heads that are being given a token.
    current: Vec<Head>,
    /// The nodes of the level being built, and the shifts that they can make.
    level: Vec<reduce::Top>,
    shifts: Vec<(NodeId, State)>,
    accepted: Option<NodeId>,
    /// The edges of the path being followed, from the top down.
    trail: Vec<graph::Link>,
    /// The steps that have been taken and not yet paid for by tokens.
    steps: usize,
}

impl Readings {
    pub fn starting_at(place: PlaceId) -> Self {
        let mut readings = Self::default();
        readings.restart(place);
        readings
    }

    /// Starts again with only the real stack. Work that is still owed carries over.
    pub fn restart(&mut self, place: PlaceId) {
        self.graph.clear();
        self.heads.clear();
        let node = NodeId::Real(0);
        self.heads.push(Head { place, node });
    }

    #[inline]
    pub fn owes_work(&self) -> bool {
        self.steps > 0
    }

    /// A copy to try tokens on.
    pub fn fresh_copy(&self) -> Self {
        Self {
            steps: 0,
            ..self.clone()
        }
    }

    /// The place to go on from: readings can only meet if those behind catch up.
    pub fn earliest_place(&self, offset: impl Fn(PlaceId) -> usize) -> PlaceId {
        let places = self.heads.iter().map(|head| head.place);
        let earlier = |a, b| {
            if a == b || (offset(a), a) < (offset(b), b) {
                a
            } else {
                b
            }
        };
        places.reduce(earlier).unwrap_or_default()
    }

    /// Moves every reading to `place`, past a token that is left out.
    pub fn move_to(&mut self, place: PlaceId) {
        self.heads.iter_mut().for_each(|head| head.place = place);
    }

    /// Sets the heads at `place` aside, to be given tokens.
    pub fn begin_place(&mut self, place: PlaceId) {
        self.current.clear();
        if self.heads.iter().all(|head| head.place == place) {
            core::mem::swap(&mut self.current, &mut self.heads);
        } else {
            (self.current).extend(self.heads.extract_if(.., |head| head.place == place));
        }
        self.graph
            .begin_place(self.current.iter().map(|head| head.node));
    }

    /// Gives one token to those heads. At the end of the input, gives the node that accepts.
    pub fn advance(
        &mut self,
        real: &StateStack,
        terminal: Terminal,
        leaf: Leaf,
        place: PlaceId,
    ) -> Result<Option<NodeId>, TooMuchWork> {
        let before = self.graph.size();
        if let Err(refusal) = self.reduce_all(real, terminal) {
            // A tree still needs some reading of what came before.
            self.graph.truncate(before);
            self.heads.clone_from(&self.current);
            return Err(refusal);
        }
        if self.shifts.is_empty() && self.accepted.is_none() {
            self.graph.truncate(before);
        }
        for &(from, state) in &self.shifts {
            let is_same =
                |it: &&Head| it.place == place && self.graph.state(it.node, real) == state;
            let node = match self.heads.iter().find(is_same) {
                Some(head) => head.node,
                None => {
                    let node = self.graph.add_node(state);
                    self.heads.push(Head { place, node });
                    node
                }
            };
            self.graph.add_leaf(node, from, leaf);
        }
        Ok(self.accepted)
    }

    /// Says whether any reading is left. If not, those that have just failed are kept.
    pub fn end_place(&mut self) -> bool {
        let has_survivors = !self.heads.is_empty();
        if has_survivors {
            self.steps = self.steps.saturating_sub(STEPS_PER_TOKEN);
        } else {
            self.heads.extend_from_slice(&self.current);
        }
        has_survivors
    }

    /// The state in which some reading takes `terminal`, if any does. Nothing changes.
    pub fn taker(&mut self, real: &StateStack, terminal: Terminal) -> Option<State> {
        let before = self.graph.size();
        self.current.clone_from(&self.heads);
        // Past the limit, the parse is about to be refused anyway.
        let _ = self.reduce_all(real, terminal);
        let node = self.shifts.first().map(|shift| shift.0).or(self.accepted);
        let state = node.map(|node| self.graph.state(node, real));
        self.graph.truncate(before);
        state
    }

    /// If only one stack is left, fills `path` with it and gives its place.
    pub fn sole_path(&mut self, path: &mut Path) -> Option<PlaceId> {
        let [Head { place, node }] = self.heads[..] else {
            return None;
        };
        self.graph.is_single(node).then(|| {
            self.path_from(node, path);
            place
        })
    }

    #[inline(always)]
    fn spend(&mut self, steps: usize) -> Result<(), TooMuchWork> {
        self.steps += steps;
        if self.steps > MAX_STEPS {
            Err(TooMuchWork)
        } else {
            Ok(())
        }
    }
}

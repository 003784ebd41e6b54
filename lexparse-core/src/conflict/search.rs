//! Best-first search, which all the examples come from.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::id::{Id, IdVec};
use crate::word_interner::WordInterner;

crate::id_type! {
    /// A place that a search has arrived at, by one particular way.
    pub(super) struct Visit;
}
crate::id_type! {
    /// A place, by whatever way.
    struct PlaceId;
}

/// A node of the graph being searched.
pub(super) trait Place: Clone {
    /// Words that are equal for just the equal places.
    fn key(&self) -> Vec<u64>;
}

struct Arrival<P, M> {
    from: Option<Visit>,
    step: M,
    place: P,
    cost: u64,
}

/// The frontier of an A* search over places `P`, which remembers the moves `M` that led to each.
pub(super) struct Search<P, M> {
    visits: IdVec<Visit, Arrival<P, M>>,
    /// The priority, then the visit: one integer compares far faster than a pair when unoptimised.
    queue: BinaryHeap<Reverse<u128>>,
    settled: WordInterner<PlaceId>,
}

impl<P: Place, M> Search<P, M> {
    pub fn new() -> Self {
        Self {
            visits: IdVec::default(),
            queue: BinaryHeap::new(),
            settled: WordInterner::default(),
        }
    }

    /// Offers `place`, reached by a `step` of the given `cost` and at least `estimate` from a goal.
    pub fn push(&mut self, from: Option<Visit>, step: M, place: P, cost: u64, estimate: u64) {
        let cost = cost + from.map_or(0, |from| self.visits[from].cost);
        let visit = self.visits.push(Arrival {
            from,
            step,
            place,
            cost,
        });
        self.queue.push(Reverse(
            u128::from(cost + estimate) << 32 | visit.index() as u128,
        ));
    }

    /// The most promising place that has not been taken before.
    pub fn pop(&mut self) -> Option<(Visit, P)> {
        loop {
            let visit = Visit(self.queue.pop()?.0 as u32);
            let place = &self.visits[visit].place;
            if self.settled.intern(&place.key()).1 {
                return Some((visit, place.clone()));
            }
        }
    }

    /// The moves that led to `visit`, in order, each with where it arrived.
    pub fn trail(&self, visit: Visit) -> Vec<(&M, &P)> {
        let visits = std::iter::successors(Some(visit), |&visit| self.visits[visit].from);
        let arrivals = visits.map(|visit| &self.visits[visit]);
        let mut trail: Vec<_> = arrivals
            .map(|arrival| (&arrival.step, &arrival.place))
            .collect();
        trail.reverse();
        trail
    }
}

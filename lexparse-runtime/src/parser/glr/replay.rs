//! Choosing one derivation of each edge on a path, and listing the moves that make it.

use alloc::vec::Vec;
use core::cmp::Ordering;

use super::graph::{Body, DerivationId, EdgeId, Graph, Link};
use super::{MAX_STEPS, Path, Readings, Tie, TooMuchWork};
use crate::parser::input::TokenId;
use crate::parser::stack::StateStack;
use crate::parser::tables::{Automaton, ParseTables, Production, State, Terminal};

#[derive(Clone, Copy, Debug)]
pub(in crate::parser) enum Event {
    Shift(TokenId, State),
    /// With the terminal that came next, which decides the chain that follows.
    Reduce(Production, Terminal),
}

/// The greater wins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Score {
    rank: i64,
    /// Minus the number of contextual tokens that gave way.
    lexing: i64,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Choice {
    Unseen,
    /// Its children are being chosen for.
    Open,
    Made {
        score: Score,
        best: DerivationId,
        /// Another with the same score.
        equal: Option<DerivationId>,
    },
}

#[derive(Debug, Default)]
pub(in crate::parser) struct Replay {
    /// The moves, from the last to the first.
    pub events: Vec<Event>,
    /// The outermost ties that nothing settles, from left to right.
    pub ties: Vec<Tie>,
    /// For each edge, if any has several derivations.
    pub(super) choices: Vec<Choice>,
    /// Each with whether it is inside a tie.
    pending: Vec<(EdgeId, bool)>,
    pub(super) steps: usize,
}

impl Replay {
    /// Lists the moves that turn the real stack into `path`.
    pub fn plan(
        &mut self,
        readings: &Readings,
        tables: &ParseTables,
        real: &StateStack,
        path: &Path,
    ) -> Result<(), TooMuchWork> {
        let graph = &readings.graph;
        self.events.clear();
        self.ties.clear();
        self.choices.clear();
        if graph.has_rivals {
            self.choose_all(graph, tables, real, path)?;
        }
        self.pending
            .extend(path.edges.iter().rev().map(|&edge| (edge, false)));
        while let Some((edge, mut is_in_tie)) = self.pending.pop() {
            let chosen = match (graph[edge].body, self.choices.get(edge.index())) {
                (Body::Token(leaf), _) => {
                    self.events
                        .push(Event::Shift(leaf.token, graph.state_after(edge)));
                    let waiting = self
                        .ties
                        .iter_mut()
                        .rev()
                        .take_while(|it| it.previous.is_none());
                    waiting.for_each(|tie| tie.previous = Some(leaf.token));
                    continue;
                }
                (_, Some(&Choice::Made { best, equal, .. })) => {
                    if let Some(other) =
                        equal.filter(|_| !tables.choices.prefers_first && !is_in_tie)
                    {
                        let (pair, previous) = ([best, other], None);
                        self.ties.push(Tie { pair, previous });
                        is_in_tie = true;
                    }
                    best
                }
                (Body::Rule(only), _) => only,
            };
            self.events.push(Event::Reduce(
                graph[chosen].production,
                graph[chosen].lookahead,
            ));
            for child in made_children(graph, chosen) {
                self.pending.push((child, is_in_tie));
            }
        }
        self.ties.reverse();
        Ok(())
    }

    /// Children are chosen for before their parents. The grammar has no cycle, so neither has this.
    fn choose_all(
        &mut self,
        graph: &Graph,
        tables: &ParseTables,
        real: &StateStack,
        path: &Path,
    ) -> Result<(), TooMuchWork> {
        self.choices
            .resize(graph.next_edge().index(), Choice::Unseen);
        self.steps = 0;
        let mut pending = path.edges.clone();
        while let Some(edge) = pending.pop() {
            let Body::Rule(newest) = graph[edge].body else {
                continue;
            };
            match self.choices[edge.index()] {
                Choice::Unseen => {
                    self.choices[edge.index()] = Choice::Open;
                    pending.push(edge);
                    for rival in graph.rivals(newest) {
                        for child in made_children(graph, rival) {
                            if let Choice::Unseen = self.choices[child.index()] {
                                pending.push(child);
                            }
                        }
                    }
                }
                Choice::Open => {
                    self.choices[edge.index()] = self.choose(graph, tables, real, newest)
                }
                Choice::Made { .. } => {}
            }
            if self.steps > MAX_STEPS {
                return Err(TooMuchWork);
            }
        }
        Ok(())
    }

    fn choose(
        &mut self,
        graph: &Graph,
        tables: &ParseTables,
        real: &StateStack,
        newest: DerivationId,
    ) -> Choice {
        let (mut score, mut best, mut equal) = (self.score(graph, tables, newest), newest, None);
        for other in graph.rivals(newest).skip(1) {
            let its = self.score(graph, tables, other);
            match its.cmp(&score) {
                Ordering::Greater => (score, best, equal) = (its, other, None),
                Ordering::Equal if self.compare(graph, real, [other, best]) == Ordering::Less => {
                    (best, equal) = (other, Some(best));
                }
                Ordering::Equal => equal = Some(other),
                Ordering::Less => {}
            }
        }
        Choice::Made { score, best, equal }
    }

    fn score(&self, graph: &Graph, tables: &ParseTables, id: DerivationId) -> Score {
        let rank = tables
            .choices
            .ranks
            .get(usize::from(graph[id].production.0));
        let mut sum = Score {
            rank: rank.map_or(0, |&rank| rank.into()),
            lexing: 0,
        };
        for child in made_children(graph, id) {
            match (graph[child].body, self.choices[child.index()]) {
                (Body::Token(leaf), _) => sum.lexing -= i64::from(leaf.gave_way),
                (_, Choice::Made { score, .. }) => {
                    (sum.rank, sum.lexing) = (sum.rank + score.rank, sum.lexing + score.lexing);
                }
                _ => {}
            }
        }
        sum
    }
}

fn made_children(graph: &Graph, id: DerivationId) -> impl Iterator<Item = EdgeId> {
    graph.children(id).iter().filter_map(|link| match *link {
        Link::Made(edge) => Some(edge),
        Link::Real(_) => None,
    })
}

/// The productions of a derivation, from the outermost of its chain inwards.
pub(super) fn downwards(
    graph: &Graph,
    automaton: &'static Automaton,
    id: DerivationId,
) -> impl Iterator<Item = Production> + use<> {
    let links = move |chain| {
        (0..automaton.chain_length(chain))
            .rev()
            .map(move |at| automaton.link(chain, at))
    };
    graph[id]
        .chain
        .into_iter()
        .flat_map(links)
        .chain([graph[id].production])
}

pub(super) fn symbol(
    graph: &Graph,
    real: &StateStack,
    link: Link,
) -> crate::parser::tables::Symbol {
    match link {
        Link::Real(depth) => real.symbol(real.position.len - 1 - depth as usize),
        Link::Made(edge) => real.automaton.symbol(graph.state_after(edge)),
    }
}

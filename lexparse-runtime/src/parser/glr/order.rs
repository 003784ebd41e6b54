//! Which of two derivations of one edge comes first, for when their ranks tie.

use core::cmp::Ordering;

use super::graph::{DerivationId, Graph, Link};
use super::replay::{Choice, Replay, downwards, symbol};
use crate::parser::stack::StateStack;

impl Replay {
    /// `Less` if the first comes first: at the topmost, leftmost difference it has the earlier
    /// alternative, or else the longer child.
    pub(super) fn compare(
        &mut self,
        graph: &Graph,
        real: &StateStack,
        pair: [DerivationId; 2],
    ) -> Ordering {
        let (automaton, first, second) = (real.automaton, &graph[pair[0]], &graph[pair[1]]);
        let is_list = automaton.shape(first.production).is_list()
            && automaton.rule(first.production) == automaton.rule(second.production);
        let by_items = match is_list {
            true => self.compare_lists(graph, real, pair),
            false => Ordering::Equal,
        };
        if by_items.is_ne() {
            return by_items;
        }
        if (first.production, first.chain) == (second.production, second.chain) {
            for (&a, &b) in graph.children(pair[0]).iter().zip(graph.children(pair[1])) {
                if graph.end(a) != graph.end(b) {
                    return graph.end(b).cmp(&graph.end(a));
                }
            }
            return Ordering::Equal;
        }
        let [a, b] = pair.map(|it| downwards(graph, automaton, it));
        match a.zip(b).enumerate().find(|(_, it)| it.0 != it.1) {
            Some((depth, (a, b))) if automaton.shape(a).is_form_of(automaton.shape(b)) => {
                compare_forms(graph, real, pair, depth).then(a.cmp(&b))
            }
            Some((_, (a, b))) => a.cmp(&b),
            None => Ordering::Equal,
        }
    }

    /// A repetition is built from the left, but the user sees its items as children side by side.
    fn compare_lists(
        &mut self,
        graph: &Graph,
        real: &StateStack,
        pair: [DerivationId; 2],
    ) -> Ordering {
        let automaton = real.automaton;
        let shorter = |id: DerivationId| {
            let first = *graph.children(id).first()?;
            let is_list = symbol(graph, real, first) == automaton.rule_symbol(graph[id].production);
            is_list.then_some(first)
        };
        let end = |list: Option<Link>| list.map_or(i64::MIN, |it| graph.end(it));
        // Each is a shorter list, and the end of the item after it.
        let mut sides = pair.map(|id| (shorter(id), i64::MAX));
        while end(sides[0].0) != end(sides[1].0) {
            self.steps += 1;
            let side = &mut sides[usize::from(end(sides[1].0) > end(sides[0].0))];
            let chosen = match side.0 {
                Some(Link::Made(edge)) => match self.choices[edge.index()] {
                    Choice::Made { best, .. } => Some(best),
                    _ => None,
                },
                _ => None,
            };
            *side = (chosen.and_then(shorter), end(side.0));
        }
        sides[1].1.cmp(&sides[0].1)
    }
}

/// An alternative with `?`, `*` or a group has several productions, and those that have more come
/// first. Of two at `depth` in their chains, a longer child before they part counts for more than that.
fn compare_forms(
    graph: &Graph,
    real: &StateStack,
    pair: [DerivationId; 2],
    depth: usize,
) -> Ordering {
    let automaton = real.automaton;
    let last_children = pair.iter().filter_map(|&it| graph.children(it).last());
    let whole = last_children.map(|&it| graph.end(it)).max().unwrap_or(0);
    let [left, right] = pair.map(|id| {
        let inner = downwards(graph, automaton, id).nth(depth + 1);
        let own = graph.children(id).iter().filter(move |_| inner.is_none());
        let own = own.map(|&child| (symbol(graph, real, child), graph.end(child)));
        own.chain(inner.map(|it| (automaton.rule_symbol(it), whole)))
    });
    let mut shared = left.zip(right).take_while(|(a, b)| a.0 == b.0);
    let difference = shared.find(|(a, b)| a.1 != b.1);
    difference.map_or(Ordering::Equal, |(a, b)| b.1.cmp(&a.1))
}

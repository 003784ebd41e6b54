//! Phase 2 of IELR: how each state's kernel lookaheads bear on the contests further on.

use super::Criterion;
use crate::budget::Budget;
use crate::digraph::Relation;
use crate::grammar::{Grammar, ProductionId, TerminalId, TerminalSet};
use crate::id::{Id, IdVec};
use crate::lr::contest::Contest;
use crate::lr::flow::{Flow, KernelIndex, LocalFlow, Node};
use crate::lr::{Item, StateId, TooLarge};
use crate::word_interner::WordInterner;

crate::id_type! {
    /// An annotation of some state.
    struct AnnotationId;
}

/// When a reduction enters a contest.
#[derive(Clone, Debug)]
enum Condition {
    Always,
    /// When one of these kernel items has the contested terminal in its lookahead.
    AnyOf(Vec<KernelIndex>),
}

/// A contest in this state or a later one, in terms of this state's kernel.
#[derive(Clone, Debug)]
pub(super) struct Annotation {
    pub terminal: TerminalId,
    shift: bool,
    /// Reductions that cannot enter by way of this state are left out.
    reductions: Vec<(ProductionId, Condition)>,
}

impl Annotation {
    /// Whether one state can serve for two, whose kernels have these lookaheads.
    pub fn allows_merging(
        &self,
        grammar: &Grammar,
        criterion: Criterion,
        kernels: [&[TerminalSet]; 2],
    ) -> bool {
        let contests = kernels.map(|kernel| {
            let has_terminal = |index: &KernelIndex| kernel[index.index()].contains(self.terminal);
            self.contest(|_, items| items.iter().any(has_terminal))
        });
        criterion.allows_merging(grammar, contests)
    }

    /// The kernel items whose lookaheads matter.
    pub fn items(&self) -> impl Iterator<Item = KernelIndex> {
        self.reductions
            .iter()
            .flat_map(|(_, condition)| match condition {
                Condition::Always => [].iter().copied(),
                Condition::AnyOf(items) => items.iter().copied(),
            })
    }

    /// Roughly the steps that it takes to use this once.
    pub fn size(&self) -> usize {
        2 + self.reductions.len() + self.items().count()
    }

    fn contest(&self, enters: impl Fn(ProductionId, &[KernelIndex]) -> bool) -> Contest {
        let mut reductions = Vec::new();
        for (production, condition) in &self.reductions {
            match condition {
                Condition::AnyOf(items) if !enters(*production, items) => {}
                _ => reductions.push(*production),
            }
        }
        Contest {
            terminal: self.terminal,
            shift: self.shift,
            reductions,
        }
    }

    /// Whether the outcome is the same however the state is split. Trying the reductions one at a
    /// time is enough, since the union of two contests with the same outcome has that outcome too.
    fn is_split_stable(&self, grammar: &Grammar, criterion: Criterion) -> bool {
        let certain = self.contest(|_, _| false);
        let mut uncertain = self
            .reductions
            .iter()
            .filter(|(_, condition)| !matches!(condition, Condition::Always));
        if criterion == Criterion::Language
            && !(uncertain.clone()).any(|(one, _)| certain.is_threatened_by(grammar, *one))
        {
            return true;
        }
        let outcome = criterion.outcome(grammar, certain);
        uncertain.all(|(one, _)| {
            criterion.outcome(grammar, self.contest(|other, _| other == *one)) == outcome
        })
    }

    fn key(&self, state: StateId, key: &mut Vec<u64>) {
        key.clear();
        key.push(
            (state.index() as u64) << 32 | (self.terminal.index() as u64) << 1 | self.shift as u64,
        );
        for (production, condition) in &self.reductions {
            key.push(1 << 32 | production.index() as u64);
            if let Condition::AnyOf(items) = condition {
                for item in items {
                    key.push(item.index() as u64);
                }
            }
        }
    }
}

/// The contests of the LALR automaton, but for those that the shift wins against every reduction.
pub(super) fn undecided_contests(flow: &Flow, criterion: Criterion) -> Vec<(StateId, Contest)> {
    let mut undecided = Vec::new();
    for (id, state) in flow.automaton.states.entries() {
        for contest in Contest::all_in(flow.grammar, state) {
            let outcome = criterion.outcome(flow.grammar, contest.clone());
            if !outcome.shift || !outcome.reductions.is_empty() {
                undecided.push((id, contest));
            }
        }
    }
    undecided
}

/// Adds to what each kernel item always has the terminals that every way into its state gives it.
///
/// The paper finds out that a lookahead is certain by tracing it to every state where the production
/// starts, once for each contest. With many operators that is cubic, and this one pass is not.
pub(super) fn add_certain_lookaheads(flow: &Flow, local: &mut LocalFlow) {
    let (all, none) = (flow.grammar.all_terminals(), flow.grammar.no_terminals());
    let mut uncertain = IdVec::<Node, _>::default();
    for state in flow.automaton.states.iter() {
        for item in &state.kernel {
            uncertain.push(if item.dot == 0 { &all } else { &none }.clone());
        }
        for _ in &state.gotos {
            let node = uncertain.push(all.clone());
            uncertain[node].subtract(&local.always[node]);
        }
    }
    let mut transitions = Relation::new(flow.node_count);
    flow.add_transition_edges(&mut transitions);
    transitions.close(&mut uncertain);
    for (always, uncertain) in local.always.iter_mut().zip(uncertain) {
        always.union_with(&all);
        always.subtract(&uncertain);
    }
}

/// Annotates the state of each contest, then its predecessors for as long as they have a say.
pub(super) fn annotate(
    flow: &Flow,
    local: &LocalFlow,
    lookaheads: &IdVec<Node, TerminalSet>,
    contests: Vec<(StateId, Contest)>,
    criterion: Criterion,
    budget: &mut Budget,
) -> Result<IdVec<StateId, Vec<Annotation>>, TooLarge> {
    let Flow {
        grammar, automaton, ..
    } = *flow;

    // When one of `nodes` of `state` has `terminal` in its lookahead, if ever.
    let condition = |state, terminal, nodes: &[Node], budget: &mut Budget| {
        let mut items = Vec::new();
        for &node in nodes {
            if local.always[node].contains(terminal) {
                return Some(Condition::Always);
            }
            for &index in &local.inherits[node] {
                if lookaheads[flow.kernel_node(state, index.index())].contains(terminal) {
                    items.push(index);
                }
            }
        }
        if nodes.len() > 1 {
            let found = items.len();
            items.sort_unstable();
            items.dedup();
            items.shrink_to_fit();
            // The size of an annotation leaves out the repeats, which can be most of the work.
            budget.spend(found - items.len());
        }
        (!items.is_empty()).then_some(Condition::AnyOf(items))
    };
    let (mut seen, mut key) = (WordInterner::<AnnotationId>::default(), Vec::new());
    let mut is_news = |state, annotation: &Annotation| {
        annotation.key(state, &mut key);
        seen.intern(&key).1 && !annotation.is_split_stable(grammar, criterion)
    };

    let mut pending = Vec::new();
    for (
        state,
        Contest {
            terminal,
            shift,
            reductions,
        },
    ) in contests
    {
        let entering = |production| {
            let node = flow.node(state, Item::completed(grammar, production));
            Some((production, condition(state, terminal, &[node], budget)?))
        };
        let reductions = reductions.into_iter().filter_map(entering).collect();
        let annotation = Annotation {
            terminal,
            shift,
            reductions,
        };
        if is_news(state, &annotation) {
            pending.push((state, annotation));
        }
    }

    let predecessors = automaton.predecessors();
    let mut annotations = IdVec::filled(Vec::new(), automaton.states.len());
    let mut nodes = Vec::new();
    while let Some((state, later)) = pending.pop() {
        let (kernel, size) = (automaton.states[state].kernel.as_slice(), later.size());
        for &from in &predecessors[state] {
            let mut earlier = Annotation {
                reductions: Vec::new(),
                ..later
            };
            for (production, later_condition) in &later.reductions {
                let Condition::AnyOf(items) = later_condition else {
                    earlier.reductions.push((*production, Condition::Always));
                    continue;
                };
                nodes.clear();
                for index in items {
                    nodes.push(flow.source(from, kernel[index.index()]));
                }
                nodes.dedup();
                if let Some(condition) = condition(from, later.terminal, &nodes, budget) {
                    earlier.reductions.push((*production, condition));
                }
            }
            if is_news(from, &earlier) {
                pending.push((from, earlier));
            }
            if !budget.spend(size) {
                return Err(TooLarge);
            }
        }
        annotations[state].push(later);
    }
    Ok(annotations)
}

//! Phase 3 of IELR: passes lookaheads forward, and copies a state when they cannot be merged.

use super::Criterion;
use super::annotate::Annotation;
use crate::budget::Budget;
use crate::grammar::{TerminalId, TerminalSet};
use crate::id::{Id, IdVec};
use crate::lr::flow::{Flow, LocalFlow};
use crate::lr::{Automaton, StateId, TooLarge};

struct Splitter<'a> {
    flow: &'a Flow<'a>,
    local: &'a LocalFlow,
    /// By core, which is the LALR state that a state is a copy of.
    annotations: &'a IdVec<StateId, Vec<Annotation>>,
    /// By core and kernel item, the terminals that annotations ask about. Only these are tracked.
    filters: IdVec<StateId, Vec<TerminalSet>>,
    /// By core, its copies, itself first.
    isocores: IdVec<StateId, Vec<StateId>>,
    cores: IdVec<StateId, StateId>,
    /// The filtered kernel lookaheads of each state that a transition has reached so far.
    lookaheads: IdVec<StateId, Option<Vec<TerminalSet>>>,
    automaton: Automaton,
    criterion: Criterion,
    budget: &'a mut Budget,
}

/// The automaton with its states split. The lookaheads of its reductions are stale.
pub(super) fn split(
    flow: &Flow,
    local: &LocalFlow,
    annotations: &IdVec<StateId, Vec<Annotation>>,
    criterion: Criterion,
    budget: &mut Budget,
) -> Result<Automaton, TooLarge> {
    let states = &flow.automaton.states;
    let filter = |(state, annotations): (StateId, &Vec<Annotation>)| {
        let mut filter = vec![flow.grammar.no_terminals(); states[state].kernel.len()];
        for annotation in annotations {
            for item in annotation.items() {
                filter[item.index()].insert(annotation.terminal);
            }
        }
        filter
    };
    let mut splitter = Splitter {
        flow,
        local,
        annotations,
        filters: annotations.entries().map(filter).collect(),
        isocores: states.ids().map(|state| vec![state]).collect(),
        cores: states.ids().collect(),
        lookaheads: IdVec::filled(None, states.len()),
        automaton: flow.automaton.clone(),
        criterion,
        budget,
    };
    for &start in &flow.automaton.starts {
        let mut end = flow.grammar.no_terminals();
        end.insert(TerminalId::END);
        splitter.lookaheads[start] = Some(vec![end]);
    }
    // States are numbered breadth first, so each has been reached by the time that its turn comes.
    let mut next = 0;
    while next < splitter.cores.len() {
        splitter.propagate(StateId::new(next))?;
        next += 1;
    }
    Ok(splitter.automaton)
}

impl Splitter<'_> {
    /// Follows every transition of `first`, and again those of any state whose lookaheads grow.
    fn propagate(&mut self, first: StateId) -> Result<(), TooLarge> {
        let cores = &self.flow.automaton.states;
        let most_states = self.criterion.most_states(cores.len());
        let mut stack = vec![(first, cores[self.cores[first]].targets(), 0)];
        while let Some((from, targets, next)) = stack.last_mut() {
            let (from, targets) = (*from, targets.as_slice());
            while *next < targets.len() && self.annotations[targets[*next]].is_empty() {
                *next += 1;
            }
            let transition = *next;
            *next += 1;
            let Some(&core) = targets.get(transition) else {
                stack.pop();
                continue;
            };
            let (target, grew) = self.place(core, self.passed_on(from, core));
            *self.automaton.states[from].target_mut(transition) = target;
            // A state whose turn is yet to come passes on its lookaheads then.
            if grew && target <= first {
                stack.push((target, cores[core].targets(), 0));
            }
            if self.cores.len() > most_states || !self.budget.spend(2 * cores[core].kernel.len()) {
                return Err(TooLarge);
            }
        }
        Ok(())
    }

    /// The kernel lookaheads that `from` gives to its successor with the given core.
    fn passed_on(&self, from: StateId, core: StateId) -> Vec<TerminalSet> {
        let kernel = &self.flow.automaton.states[core].kernel;
        let lookahead = |(&item, filter): (_, &TerminalSet)| {
            let node = self.flow.source(self.cores[from], item);
            let mut lookahead = match &self.lookaheads[from] {
                Some(sets) => self.local.lookahead(node, |index| &sets[index.index()]),
                None => self.local.always[node].clone(),
            };
            lookahead.intersect_with(filter);
            lookahead
        };
        kernel
            .iter()
            .zip(&self.filters[core])
            .map(lookahead)
            .collect()
    }

    /// Merges `new` into the first copy of `core` that it agrees with, or else into a fresh copy.
    /// Returns that state, and whether it had lookaheads that have now grown.
    fn place(&mut self, core: StateId, new: Vec<TerminalSet>) -> (StateId, bool) {
        let grammar = self.flow.grammar;
        for &state in &self.isocores[core] {
            let Some(old) = &mut self.lookaheads[state] else {
                self.lookaheads[state] = Some(new);
                return (state, false);
            };
            if *old == new {
                return (state, false);
            }
            let agrees = |annotation: &Annotation| {
                self.budget.spend(annotation.size());
                annotation.allows_merging(grammar, self.criterion, [old, &new])
            };
            if self.annotations[core].iter().all(agrees) {
                let sets = old.iter_mut().zip(&new);
                return (
                    state,
                    sets.fold(false, |grew, (old, new)| old.union_with(new) | grew),
                );
            }
        }
        let state = self
            .automaton
            .states
            .push(self.flow.automaton.states[core].clone());
        self.isocores[core].push(state);
        self.cores.push(core);
        self.lookaheads.push(Some(new));
        (state, false)
    }
}

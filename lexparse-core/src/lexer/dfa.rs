//! The deterministic automaton, and ways to walk it.

use super::{ClassId, EntryId, ModeId, Neighbours, RuleId, Spec};
use crate::id::{Id, IdVec};

crate::id_type! {
    /// A state of a [`Dfa`].
    pub struct StateId;
}

/// A rule whose pattern has matched. Its trailing context is still to be checked.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Match {
    /// The rule.
    pub rule: RuleId,
    /// What may come next: less than everything after `$` or `\b`.
    pub next: Neighbours,
    /// Whether what has matched is not the rule's pattern but a trailing context of it.
    pub is_context: bool,
}

impl Match {
    /// Whether it stands whatever follows.
    pub fn is_certain(self, spec: &Spec) -> bool {
        self.next == Neighbours::ALL && (self.is_context || !spec.rules[self.rule].has_context())
    }
}

/// A state of a [`Dfa`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DfaState {
    /// Where each class leads. There is no dead state.
    pub next: IdVec<ClassId, Option<StateId>>,
    /// What has matched here, the winner first.
    pub matches: Vec<Match>,
}

impl DfaState {
    /// The best rule that matches here whatever follows.
    pub fn certain_match(&self, spec: &Spec) -> Option<RuleId> {
        let found = self.matches.iter().find(|found| found.is_certain(spec));
        found.map(|found| found.rule)
    }

    /// The target of each edge.
    pub fn successors(&self) -> impl Iterator<Item = StateId> {
        self.next.iter().flatten().copied()
    }

    /// The edges grouped by target, for drawing.
    pub fn edges(&self) -> Vec<(StateId, Vec<ClassId>)> {
        let mut edges: Vec<(StateId, Vec<ClassId>)> = Vec::new();
        for (class, target) in self.next.entries() {
            let Some(target) = *target else { continue };
            match edges.iter_mut().find(|edge| edge.0 == target) {
                Some((_, classes)) => classes.push(class),
                None => edges.push((target, vec![class])),
            }
        }
        edges
    }
}

/// A deterministic automaton over the classes of an [`Alphabet`](super::Alphabet).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dfa {
    /// The states.
    pub states: IdVec<StateId, DfaState>,
    /// The first state of each entry, by the [`Neighbour`](super::Neighbour) before it.
    pub starts: IdVec<EntryId, [StateId; 5]>,
}

impl Dfa {
    /// The first states of `mode`.
    pub fn mode_starts(&self, mode: ModeId) -> [StateId; 5] {
        self.starts[EntryId::new(mode.index())]
    }

    /// The states that `roots` reach, nearest first, each with the edge that first led to it.
    pub fn search(
        &self,
        roots: impl IntoIterator<Item = StateId>,
    ) -> Vec<(StateId, Option<(StateId, ClassId)>)> {
        let mut seen = IdVec::filled(false, self.states.len());
        let mut is_new = |state: StateId| !std::mem::replace(&mut seen[state], true);
        let roots = roots.into_iter().filter(|&root| is_new(root));
        let mut order: Vec<_> = roots.map(|root| (root, None)).collect();
        let mut done = 0;
        while let Some(&(from, _)) = order.get(done) {
            let (row, mut class) = (&*self.states[from].next, 0);
            while class < row.len() {
                match row[class] {
                    Some(to) if is_new(to) => order.push((to, Some((from, ClassId::new(class))))),
                    _ => {}
                }
                class += 1;
            }
            done += 1;
        }
        order
    }

    /// Forgets the matches that can never win where they are, so that more states can merge.
    pub fn winners_only(mut self, spec: &Spec) -> Self {
        for state in self.states.iter_mut() {
            if let Some(last) = state.matches.iter().position(|m| m.is_certain(spec)) {
                state.matches.truncate(last + 1);
            }
        }
        self
    }
}

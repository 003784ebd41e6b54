//! Classes of characters in a lexer over bytes.

use regex_syntax::hir::ClassUnicode;
use regex_syntax::utf8::{Utf8Sequence, Utf8Sequences};

use super::nfa::{Builder, TooLarge};
use super::{NfaId, NfaState, SymbolRange};
use crate::id::{Id, IdVec};
use crate::word_interner::WordInterner;

crate::id_type! {
    struct NodeId;
}

/// The nodes of a trie that are built already, so that equal suffixes are shared.
#[derive(Default)]
struct Shared {
    nodes: WordInterner<NodeId>,
    states: IdVec<NodeId, NfaId>,
}

impl Builder {
    /// A state that reads the UTF-8 of one character of `class` and goes on to `next`.
    pub(super) fn encoded(&mut self, class: &ClassUnicode, next: NfaId) -> Result<NfaId, TooLarge> {
        let ranges = class.iter();
        let sequences = ranges.flat_map(|range| Utf8Sequences::new(range.start(), range.end()));
        self.trie(&Vec::from_iter(sequences), 0, next, &mut Shared::default())
    }

    /// The node for `sequences`, which are sorted and agree in their first `depth` bytes.
    fn trie(
        &mut self,
        sequences: &[Utf8Sequence],
        depth: usize,
        next: NfaId,
        shared: &mut Shared,
    ) -> Result<NfaId, TooLarge> {
        if sequences.first().is_some_and(|first| first.len() == depth) {
            return Ok(next);
        }
        let mut edges: Vec<(NfaId, Vec<SymbolRange>)> = Vec::new();
        let mut key = Vec::new();
        for group in sequences.chunk_by(|a, b| a.as_slice()[depth] == b.as_slice()[depth]) {
            let target = self.trie(group, depth + 1, next, shared)?;
            let bytes = group[0].as_slice()[depth];
            let range = (bytes.start.into(), bytes.end.into());
            key.extend([target.index() as u64, bytes.start.into(), bytes.end.into()]);
            match edges.iter_mut().find(|edge| edge.0 == target) {
                Some((_, set)) => set.push(range),
                None => edges.push((target, vec![range])),
            }
        }
        let (node, is_new) = shared.nodes.intern(&key);
        if is_new {
            let steps = edges.iter().map(|(target, set)| self.step(set, *target));
            let state = match &steps.collect::<Result<Vec<_>, _>>()?[..] {
                &[only] => only,
                steps => self.add(NfaState::Fork(steps.to_vec()))?,
            };
            shared.states.push(state);
        }
        Ok(shared.states[node])
    }
}

//! Hopcroft's minimisation ("An n log n algorithm for minimizing states in a finite automaton",
//! 1971).
//!
//! Missing edges stay missing rather than lead to a dead state, so the work follows the number of
//! edges. For that to be right, states from which nothing can match go first, and every initial
//! block is a splitter (Valmari and Lehtinen, 2008).

use super::{ClassId, Dfa, DfaState, StateId};
use crate::id::{Id, IdVec};
use crate::sorted::Order;
use crate::word_interner::WordInterner;

crate::id_type! {
    struct BlockId;
}

/// A stretch of [`Partition::states`], whose first `marked` states are about to be split off.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    marked: usize,
}

struct Partition {
    /// The states, those of a block together.
    states: Vec<StateId>,
    place: IdVec<StateId, usize>,
    block_of: IdVec<StateId, BlockId>,
    blocks: IdVec<BlockId, Block>,
    touched: Vec<BlockId>,
}

impl Partition {
    /// States are together if they have the same matches.
    fn by_matches(dfa: &Dfa) -> Self {
        let mut lists = WordInterner::default();
        let mut block = |state: &DfaState| {
            let matches = state.matches.iter().map(|found| {
                let rule = found.rule.index() as u64;
                rule << 16 | u64::from(found.next.0) << 1 | u64::from(found.is_context)
            });
            lists.intern(&Vec::from_iter(matches)).0
        };
        let block_of: IdVec<StateId, BlockId> = dfa.states.iter().map(&mut block).collect();
        let mut states: Vec<StateId> = dfa.states.ids().collect();
        states.order_by(|&state| block_of[state]);
        let (mut place, mut blocks) = (IdVec::filled(0, states.len()), IdVec::default());
        for (start, &state) in states.iter().enumerate() {
            if block_of[state] == blocks.next_id() {
                let (end, marked) = (start, 0);
                blocks.push(Block { start, end, marked });
            }
            place[state] = start;
            blocks[block_of[state]].end += 1;
        }
        Self {
            states,
            place,
            block_of,
            blocks,
            touched: Vec::new(),
        }
    }

    fn mark(&mut self, state: StateId) {
        let id = self.block_of[state];
        let block = &mut self.blocks[id];
        if block.end - block.start == 1 {
            return;
        }
        if block.marked == 0 {
            self.touched.push(id);
        }
        let (from, to) = (self.place[state], block.start + block.marked);
        block.marked += 1;
        let states = self.states.as_mut_slice();
        let other = states[to];
        (states[from], states[to]) = (other, state);
        (self.place[other], self.place[state]) = (from, to);
    }

    /// Parts the marked states of each block from the others. The smaller half gets a new number.
    fn split(&mut self) {
        while let Some(id) = self.touched.pop() {
            let old = &mut self.blocks[id];
            let middle = old.start + std::mem::take(&mut old.marked);
            let mut new = *old;
            if middle == old.end {
                continue;
            } else if middle - old.start <= old.end - middle {
                (new.end, old.start) = (middle, middle);
            } else {
                (old.end, new.start) = (middle, middle);
            }
            let new_id = self.blocks.push(new);
            for &state in &self.states[new.start..new.end] {
                self.block_of[state] = new_id;
            }
        }
    }
}

impl Dfa {
    /// The automaton with the fewest states that has the same matches on every input.
    pub fn minimised(mut self) -> Self {
        let incoming = self.drop_hopeless_edges();
        let mut partition = Partition::by_matches(&self);
        let classes = self.states.first().map_or(0, |state| state.next.len());
        let mut sources: IdVec<ClassId, Vec<StateId>> = IdVec::filled(Vec::new(), classes);
        let mut used = Vec::new();
        // Blocks split others in order of number, so a new one always gets its turn.
        let mut turn = 0;
        while let Some(&Block { start, end, .. }) = partition.blocks.get(turn) {
            for &state in &partition.states[start..end] {
                for &(class, from) in &incoming[state] {
                    if sources[class].is_empty() {
                        used.push(class);
                    }
                    sources[class].push(from);
                }
            }
            while let Some(class) = used.pop() {
                for &from in &sources[class] {
                    partition.mark(from);
                }
                sources[class].clear();
                partition.split();
            }
            turn += 1;
        }
        self.merged(&partition)
    }

    /// Removes the edges after which nothing can match, and returns the others by target.
    fn drop_hopeless_edges(&mut self) -> IdVec<StateId, Vec<(ClassId, StateId)>> {
        let mut incoming = IdVec::filled(Vec::new(), self.states.len());
        for (from, state) in self.states.entries() {
            let (row, mut class) = (&*state.next, 0);
            while class < row.len() {
                if let Some(to) = row[class] {
                    incoming[to].push((ClassId::new(class), from));
                }
                class += 1;
            }
        }
        let mut is_hopeful: IdVec<StateId, bool> = self
            .states
            .iter()
            .map(|state| !state.matches.is_empty())
            .collect();
        let mut pending: Vec<_> = self.states.ids().filter(|&s| is_hopeful[s]).collect();
        while let Some(state) = pending.pop() {
            for &(_, from) in &incoming[state] {
                if !is_hopeful[from] {
                    is_hopeful[from] = true;
                    pending.push(from);
                }
            }
        }
        for state in self.states.ids().filter(|&state| !is_hopeful[state]) {
            for (class, from) in std::mem::take(&mut incoming[state]) {
                self.states[from].next[class] = None;
            }
        }
        incoming
    }

    /// One state for each block that a start reaches, numbered breadth first.
    fn merged(&self, partition: &Partition) -> Self {
        let mut numbers = IdVec::filled(None, partition.blocks.len());
        let mut members = Vec::new();
        let mut number = |state: StateId, members: &mut Vec<StateId>| {
            *numbers[partition.block_of[state]].get_or_insert_with(|| {
                members.push(state);
                StateId::new(members.len() - 1)
            })
        };
        let starts = self.starts.iter();
        let starts = starts
            .map(|s| s.map(|start| number(start, &mut members)))
            .collect();
        let mut states = IdVec::default();
        while let Some(&member) = members.get(states.len()) {
            let mut state = self.states[member].clone();
            for target in state.next.iter_mut().flatten() {
                *target = number(*target, &mut members);
            }
            states.push(state);
        }
        Self { states, starts }
    }
}

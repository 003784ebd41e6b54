//! Packs an automaton into the byte strings of the runtime's `Tables`, which documents them.

use super::{Alphabet, Automaton, DfaState, Neighbours, Spec};
use crate::id::{Id, IdVec};
use crate::word_interner::WordInterner;

const NONE: u16 = u16::MAX;

/// With more cells than this, states share rows that are nearly right for them.
const MAX_PLAIN_CELLS: usize = 8 << 10;
const MAX_EXCEPTIONS: usize = 6;

/// Up to this many ranges beyond ASCII, a search is as good as a table of blocks.
const MAX_SEARCHED_RANGES: usize = 16;
const BLOCK_LEN: u32 = 64;
const BLOCKS_END: u32 = 0x1_0000;

/// The fields of the runtime's `Tables` that are byte strings, by name.
pub fn pack(spec: &Spec, automaton: &Automaton) -> Vec<(&'static str, Vec<u8>)> {
    let Automaton { alphabet, dfa, .. } = automaton;
    let classes = alphabet.classes.len();
    let (mut rows, mut lists) = (Pool::default(), Pool::default());
    rows.add(&vec![NONE.into(); classes]);
    lists.add(&[0, 0]);
    let shares_rows = dfa.states.len() * classes > MAX_PLAIN_CELLS;
    let all_rows: Vec<_> = dfa.states.iter().map(row).collect();
    let mut states = Vec::new();
    for (state, own) in dfa.states.iter().zip(&all_rows) {
        let shared = shares_rows.then(|| share(own, &all_rows)).flatten();
        let (row, exceptions) = shared.unwrap_or((Some(own), vec![0, 0]));
        let row = row.map_or(0, |row| rows.add(row));
        for offset in [
            row,
            lists.add(&exceptions),
            lists.add(&matches(spec, automaton, state)),
        ] {
            states.extend((offset as u32).to_le_bytes());
        }
    }
    let starts = dfa.starts.iter().flatten().map(|start| start.index());
    let kinds = spec
        .rules
        .iter()
        .map(|rule| rule.kind.map_or(NONE.into(), Id::index));
    let byte_classes = (0..256).map(|byte| alphabet.class(byte).index());
    let mut fields = vec![
        ("byte_classes", words(byte_classes)),
        ("kinds", words(kinds)),
        (
            "literals",
            Vec::from_iter(spec.rules.iter().map(|rule| u8::from(rule.is_literal))),
        ),
        ("starts", words(starts)),
        ("states", states),
        ("rows", rows.bytes),
        ("lists", lists.bytes),
    ];
    fields.extend(wide_classes(alphabet));
    fields
}

fn words(values: impl Iterator<Item = usize>) -> Vec<u8> {
    values
        .flat_map(|value| (value as u16).to_le_bytes())
        .collect()
}

fn row(state: &DfaState) -> Vec<u64> {
    let (next, mut row) = (&*state.next, vec![NONE.into(); state.next.len()]);
    let (cells, mut class) = (row.as_mut_slice(), 0);
    while class < next.len() {
        if let Some(target) = next[class] {
            cells[class] = target.index() as u64;
        }
        class += 1;
    }
    row
}

/// A row that differs little from `own` (`None` is the dead row), and the list of differences.
///
/// A state inside a keyword is like the identifier state to which most of its edges lead.
fn share<'a>(own: &[u64], rows: &'a [Vec<u64>]) -> Option<(Option<&'a Vec<u64>>, Vec<u64>)> {
    let (mut majority, mut lead) = (u64::from(NONE), 0);
    for &target in own {
        if target == u64::from(NONE) {
            continue;
        } else if lead == 0 {
            majority = target;
        }
        lead += if target == majority { 1 } else { -1 };
    }
    [None, rows.get(majority as usize)]
        .into_iter()
        .find_map(|shared| {
            let (cells, mut list) = (shared.map_or(&[][..], Vec::as_slice), vec![0]);
            let mut class = 0;
            while class < own.len() && list[0] as usize <= MAX_EXCEPTIONS {
                if own[class]
                    != if cells.is_empty() {
                        NONE as u64
                    } else {
                        cells[class]
                    }
                {
                    list[0] += 1;
                    list.extend([class as u64, own[class]]);
                }
                class += 1;
            }
            list.resize(list.len().max(2), 0);
            (list[0] as usize <= MAX_EXCEPTIONS).then_some((shared, list))
        })
}

fn matches(spec: &Spec, automaton: &Automaton, state: &DfaState) -> Vec<u64> {
    let optional = |value: Option<usize>| value.map_or(NONE.into(), |value| value as u64);
    let is_conditional = state.matches.iter().any(|found| !found.is_certain(spec));
    let mut list = vec![state.matches.len() as u64, is_conditional.into()];
    for found in &state.matches {
        let next = (found.next != Neighbours::ALL).then_some(found.next.0.into());
        list.extend([Some(found.rule.index()), next].map(optional));
        let contexts = automaton.nfa.contexts[found.rule];
        list.extend(
            contexts.map(|entry| optional(entry.filter(|_| !found.is_context).map(Id::index))),
        );
    }
    list
}

/// The tables that classify characters beyond ASCII.
fn wide_classes(alphabet: &Alphabet) -> [(&'static str, Vec<u8>); 3] {
    let ranges_from = |symbol: u32| {
        let first = alphabet.ranges.partition_point(|range| range.0 <= symbol) - 1;
        if alphabet.utf8 {
            &alphabet.ranges[first..]
        } else {
            &[]
        }
    };
    let (mut blocks, mut index) = (Pool::default(), Vec::new());
    let mut ranges = ranges_from(0x80);
    if ranges.len() > MAX_SEARCHED_RANGES {
        for first in (0..BLOCKS_END).step_by(BLOCK_LEN as usize) {
            let mut block = [0; BLOCK_LEN as usize];
            for &(start, class) in ranges_from(first)
                .iter()
                .take_while(|r| r.0 < first + BLOCK_LEN)
            {
                block[start.saturating_sub(first) as usize..].fill(class.index() as u64);
            }
            index.push(blocks.add(&block));
        }
        ranges = ranges_from(BLOCKS_END);
    }
    let mut searched = Vec::new();
    for &(first, class) in ranges {
        searched.extend(first.to_le_bytes());
        searched.extend((class.index() as u16).to_le_bytes());
    }
    [
        ("block_index", words(index.into_iter())),
        ("blocks", blocks.bytes),
        ("ranges", searched),
    ]
}

crate::id_type! {
    struct ListId;
}

/// Lists of 16-bit words end to end, each stored once.
#[derive(Default)]
struct Pool {
    lists: WordInterner<ListId>,
    offsets: IdVec<ListId, usize>,
    bytes: Vec<u8>,
}

impl Pool {
    /// Where `list` starts, in words.
    fn add(&mut self, list: &[u64]) -> usize {
        let (id, is_new) = self.lists.intern(list);
        if is_new {
            self.offsets.push(self.bytes.len() / 2);
            for &word in list {
                self.bytes.extend_from_slice(&(word as u16).to_le_bytes());
            }
        }
        self.offsets[id]
    }
}

//! Longest match on the tables, with trailing context, in linear time.

use alloc::vec::Vec;
use core::mem;

use super::memo::{Checkpoint, Match, Memo, Outcome, STRIDE};
use super::source::BYTE_ORDER_MARK;
use super::tables::{Candidate, MatchList, Neighbour, State, StateId, Tables};

/// Says whether a rule may compete here.
pub(super) type Competes<'a> = &'a mut dyn FnMut(u16) -> bool;

/// What is at the start of the remaining input.
#[derive(Clone, Copy, Debug)]
pub(super) struct Found {
    pub what: What,
    pub end: usize,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum What {
    Rule(u16),
    ByteOrderMark,
    Nothing { cut_short: bool },
}

/// A scan that ran into the end of the bytes, so that more of them could change the result.
#[derive(Clone, Copy, Debug)]
pub(super) struct Starved {
    state: StateId,
    pub offset: usize,
}

impl Starved {
    /// Follows the scan over new `bytes`, and says whether it has ended. Waiting for that, rather
    /// than matching again after each chunk, keeps a long token in small chunks linear.
    pub fn resume(&mut self, tables: &Tables, bytes: &[u8]) -> bool {
        while let Some((class, width)) = tables.class(bytes, self.offset) {
            match tables.next(tables.state(self.state), class) {
                Some(next) if !tables.state(next).is_final() => self.state = next,
                _ => return true,
            }
            self.offset += width;
        }
        false
    }
}

/// The memo, and buffers that are reused from one token to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Matcher {
    pub memo: Memo,
    outcome: Outcome,
    trail: Vec<Checkpoint>,
    /// Set by [`find`](Self::find) if its result holds only if the input ends with the bytes.
    pub starved: Option<Starved>,
    /// How many bytes have been read, counting each time again.
    pub steps: usize,
    /// The greatest offset at which a scan has stopped.
    pub furthest: usize,
}

/// The automaton and the bytes that it runs on.
#[derive(Clone, Copy)]
pub(super) struct Input<'a> {
    pub tables: &'a Tables,
    pub bytes: &'a [u8],
}

impl Matcher {
    /// The winning match in `mode` at `start`, which is before the end of the input.
    pub fn find(
        &mut self,
        input: Input,
        mode: u16,
        start: usize,
        competes: Option<Competes>,
    ) -> Found {
        if start >= self.memo.horizon {
            self.memo.clear();
        }
        self.starved = None;
        let memoise = input.tables.rescans || competes.is_some();
        self.scan(input, mode, start, memoise);

        let mut matches = self.outcome.matches.iter().rev();
        let best = matches.clone().next();
        let is_whole = |found: &Match| {
            best.is_some_and(|best| best.end == found.end) || !splits_word(input, start, *found)
        };
        let chosen = competes
            .and_then(|competes| matches.find(|found| is_whole(found) && competes(found.rule)));
        let (what, end) = match chosen.or(best) {
            Some(found) => (What::Rule(found.rule), found.end),
            None if start == 0 && input.bytes.starts_with(BYTE_ORDER_MARK) => {
                (What::ByteOrderMark, BYTE_ORDER_MARK.len())
            }
            None => {
                let width = input.tables.class(input.bytes, start).map_or(0, |c| c.1);
                let cut_short = self.outcome.cut_short;
                let end = self.outcome.stuck.max(start + width);
                (What::Nothing { cut_short }, end)
            }
        };
        if !self.trail.is_empty() {
            self.memo.record(&self.trail, &self.outcome, end);
        }
        Found { what, end }
    }

    /// Fills `outcome` with the furthest match of each rule.
    fn scan(&mut self, input: Input, mode: u16, start: usize, memoise: bool) {
        let Input { tables, bytes } = input;
        self.outcome.matches.clear();
        self.outcome.cut_short = false;
        self.trail.clear();
        let mut state = tables.start(mode, Neighbour::before(bytes, start));
        let mut offset = start;
        let mut checkpoint = if memoise {
            next_checkpoint(start)
        } else {
            usize::MAX
        };
        // Most steps only extend the same matches, which are noted once they change.
        let (mut pending, mut pending_end) = (MatchList::EMPTY, start);
        let mut recalled = None;
        loop {
            let Some((class, width)) = tables.class(bytes, offset) else {
                self.outcome.cut_short = self.starve(state, offset);
                break;
            };
            match tables.next(state, class) {
                Some(next) if next == state.id => {}
                Some(next) => state = tables.state(next),
                None => break,
            }
            offset += width;
            if offset >= checkpoint {
                if self.memo.recall((offset, state.id)).is_some() {
                    recalled = Some((offset, state.id));
                    break;
                }
                self.trail.push((offset, state.id));
                checkpoint = next_checkpoint(offset);
            }
            if state.matches == pending {
                pending_end = offset;
            } else if state.matches != MatchList::EMPTY {
                self.note(
                    input,
                    mem::replace(&mut pending, state.matches),
                    pending_end,
                );
                pending_end = offset;
                if tables.is_conditional(pending) {
                    self.note(input, mem::replace(&mut pending, MatchList::EMPTY), offset);
                    self.await_neighbour(input, state, offset);
                }
            }
        }
        self.note(input, pending, pending_end);
        self.steps += offset - start;
        self.furthest = self.furthest.max(offset);
        self.outcome.stuck = offset;
        if let Some(earlier) = recalled.and_then(|checkpoint| self.memo.recall(checkpoint)) {
            for &found in earlier.matches.iter().filter(|found| found.end >= offset) {
                promote(&mut self.outcome.matches, found);
            }
            self.outcome.stuck = earlier.stuck;
            self.outcome.cut_short = earlier.cut_short;
        }
    }

    #[inline]
    fn note(&mut self, input: Input, list: MatchList, end: usize) {
        if list == MatchList::EMPTY {
            return;
        }
        for candidate in input.tables.candidates(list).rev() {
            if self.holds(input, candidate, end) {
                let rule = candidate.rule;
                promote(&mut self.outcome.matches, Match { rule, end });
            }
        }
    }

    /// Whether what follows `end` suits `candidate`.
    #[inline]
    fn holds(&mut self, input: Input, candidate: Candidate, end: usize) -> bool {
        (candidate.next).is_none_or(|set| Neighbour::after(input.bytes, end).is_in(set))
            && (candidate.followed_by).is_none_or(|entry| self.is_at(input, entry, end))
            && !(candidate.not_followed_by).is_some_and(|entry| self.is_at(input, entry, end))
    }

    /// Whether the trailing context `entry` matches at `start`.
    #[inline(never)]
    fn is_at(&mut self, input: Input, entry: u16, start: usize) -> bool {
        let Input { tables, bytes } = input;
        let mut state = tables.start(entry, Neighbour::before(bytes, start));
        let (mut offset, mut trail, mut outcome) = (start, Vec::new(), Outcome::default());
        let mut checkpoint = next_checkpoint(start);
        let mut found = None;
        loop {
            if offset >= checkpoint {
                if let Some(earlier) = self.memo.recall((offset, state.id)) {
                    (found, outcome.stuck) = (earlier.matches.first().copied(), earlier.stuck);
                    break;
                }
                trail.push((offset, state.id));
                checkpoint = next_checkpoint(offset);
            }
            outcome.stuck = offset;
            self.await_neighbour(input, state, offset);
            let mut candidates = tables.candidates(state.matches);
            if let Some(Candidate { rule, .. }) =
                candidates.find(|&candidate| self.holds(input, candidate, offset))
            {
                let end = offset;
                found = Some(Match { rule, end });
                break;
            }
            let Some((class, width)) = tables.class(bytes, offset) else {
                self.starve(state, offset);
                break;
            };
            let Some(next) = tables.next(state, class) else {
                break;
            };
            (state, offset) = (tables.state(next), offset + width);
        }
        self.steps += offset - start;
        self.furthest = self.furthest.max(offset);
        if !trail.is_empty() {
            outcome.matches.extend(found);
            self.memo.record(&trail, &outcome, start);
        }
        found.is_some()
    }

    /// Notes that a scan is in `state` at the end of the bytes, and says whether it could go on.
    fn starve(&mut self, state: State, offset: usize) -> bool {
        if !state.is_final() {
            let state = state.id;
            self.starved = Some(Starved { state, offset });
        }
        !state.is_final()
    }

    /// Notes if a match in `state` depends on a neighbour beyond the end of the bytes.
    fn await_neighbour(&mut self, input: Input, state: State, offset: usize) {
        let mut candidates = input.tables.candidates(state.matches);
        if offset == input.bytes.len() && candidates.any(|candidate| candidate.next.is_some()) {
            let state = state.id;
            self.starved.get_or_insert(Starved { state, offset });
        }
    }
}

/// Whether `found` is a keyword with more of a word after it. Under contextual lexing, `letx` would
/// otherwise be `let x` wherever a name cannot come.
fn splits_word(input: Input, start: usize, found: Match) -> bool {
    let is_in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
    input.tables.literals[usize::from(found.rule)] == 1
        && matches!(&input.bytes[start..found.end], [.., a, b] if is_in_word(a) && b.is_ascii_alphabetic())
        && input.bytes.get(found.end).is_some_and(is_in_word)
}

fn next_checkpoint(offset: usize) -> usize {
    (offset / STRIDE + 1) * STRIDE
}

/// Makes `found` the best of `matches`, in place of any shorter match of its rule.
#[inline]
fn promote(matches: &mut Vec<Match>, found: Match) {
    if let Some(index) = matches.iter().position(|other| other.rule == found.rule) {
        matches.remove(index);
    }
    matches.push(found);
}

//! The slips that people make, as edits to try, and how likely each is.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::ops::Range;

use super::insertions::{Harm, Insertions};
use super::patch::Patch;
use super::tape::{Move, Tape};
use crate::parser::error::{Letters, Likeness, is_word, likeness};
use crate::parser::stack::StackId;
use crate::parser::tables::Terminal;

/// How unlikely each slip is. Only the order, and the distances beside a flaw's weight, matter.
pub(super) mod cost {
    pub const MISSPELT: usize = 4;
    pub const TRAILING_SEPARATOR: usize = 7;
    pub const DOUBLED: usize = 8;
    /// A separator, a terminator, a closer, or the opener of an empty pair.
    pub const LOST_PUNCTUATION: usize = 10;
    pub const SIMILAR: usize = 11;
    pub const EXTRA_PUNCTUATION: usize = 12;
    pub const LOST_OPENER: usize = 13;
    pub const MISTAKEN_PUNCTUATION: usize = 14;
    /// An operator or a keyword.
    pub const LOST_OTHER: usize = 15;
    pub const UNFINISHED_LINE: usize = 16;
    pub const EXTRA_WORD: usize = 17;
    pub const LOST_VALUE: usize = 20;
    pub const EXTRA_LINE: usize = 26;
    pub const ANY: usize = usize::MAX;
    /// Added for removing from the last line of a text that may only be cut short.
    pub const AT_END: usize = 10;
}

/// How many stacks the search for the rest of a line extends, and how many endings it gives.
const MAX_EXTENDED: usize = 80;
const MAX_ENDINGS: usize = 6;

/// Some tokens in place of others.
#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub replaced: Range<usize>,
    /// Each with its text, unless that is made up.
    pub inserted: Vec<(Terminal, Option<&'static str>)>,
    /// The stack after them.
    pub stack: StackId,
    pub cost: usize,
    pub is_spelling: bool,
    pub opens_bracket: bool,
}

impl Candidate {
    pub fn patches(&self, tape: &mut Tape) -> Vec<Patch> {
        let removed = self.replaced.clone().map(|it| tape.item(it));
        let mut patches: Vec<_> = removed
            .map(|it| Patch::removing(it.span, it.terminal))
            .collect();
        if let ([patch], &[(terminal, spelling)]) = (&mut patches[..], &self.inserted[..]) {
            (patch.inserted, patch.spelling) = (Some(terminal), spelling);
        } else if let Some(at) = tape.gap(self.replaced.start) {
            patches.extend(
                self.inserted
                    .iter()
                    .map(|it| Patch::inserting(at, it.0, it.1)),
            );
        }
        patches
    }
}

pub(super) fn is_opener(text: &[u8]) -> bool {
    matches!(text, [.., b'(' | b'[' | b'{'])
}

pub(super) fn is_closer(text: &[u8]) -> bool {
    matches!(text, [b')' | b']' | b'}', ..])
}

/// By how much `text` deepens the brackets.
pub(super) fn nesting(text: &[u8]) -> isize {
    isize::from(is_opener(text)) - isize::from(is_closer(text))
}

fn is_stop(text: &[u8]) -> bool {
    matches!(text, b"," | b";" | b":" | b"." | b"=" | b"\n")
}

fn is_delimiter(text: &[u8]) -> bool {
    is_stop(text) || is_opener(text) || is_closer(text)
}

fn is_punctuation(text: &[u8]) -> bool {
    !text.is_empty() && text.iter().all(u8::is_ascii_punctuation)
}

/// The cost of having written the punctuation `old` for `new`, if people do that.
fn confusion(old: &[u8], new: &[u8]) -> Option<usize> {
    let both = |is: &dyn Fn(&[u8]) -> bool| is(old) && is(new);
    if old == new {
        return None;
    }
    let (short, long) = if old.len() < new.len() {
        (old, new)
    } else {
        (new, old)
    };
    if long.strip_prefix(short) == Some(short) || old.iter().rev().eq(new) {
        return Some(cost::SIMILAR);
    }
    let is_part = long.starts_with(short) || long.ends_with(short);
    (is_part || both(&is_stop) || both(&is_opener) || both(&is_closer))
        .then_some(cost::MISTAKEN_PUNCTUATION)
}

pub(super) struct Candidates<'t, 'a> {
    pub tape: &'t mut Tape<'a>,
    insertions: &'t mut Insertions,
    /// The fixed texts that are words, and those that are punctuation.
    keywords: Vec<(Terminal, &'static str, Letters)>,
    marks: Vec<(Terminal, &'static str)>,
    /// The terminals whose loss costs [`cost::SIMILAR`] or less.
    delimiters: Vec<Terminal>,
    pub found: Vec<Candidate>,
}

impl<'t, 'a> Candidates<'t, 'a> {
    pub fn new(tape: &'t mut Tape<'a>, insertions: &'t mut Insertions) -> Self {
        let (mut keywords, mut marks, mut delimiters) = (Vec::new(), Vec::new(), Vec::new());
        let spellings = tape.stacks.tables.spellings();
        for (terminal, spelling) in spellings.filter(|it| insertions.can_insert(it.0)) {
            let text = spelling.as_bytes();
            if is_word(text) {
                keywords.push((terminal, spelling, Letters::of(text)));
            } else if is_punctuation(text) {
                marks.push((terminal, spelling));
            }
            if is_delimiter(text) && delimiters.last() != Some(&terminal) {
                delimiters.push(terminal);
            }
        }
        Self {
            tape,
            insertions,
            keywords,
            marks,
            delimiters,
            found: Vec::new(),
        }
    }

    fn add(&mut self, replaced: Range<usize>, stack: StackId, cost: usize) -> &mut Candidate {
        self.found.push(Candidate {
            replaced,
            inserted: Vec::new(),
            stack,
            cost,
            is_spelling: false,
            opens_bracket: false,
        });
        let last = self.found.len() - 1;
        &mut self.found[last]
    }

    /// Adds each single edit at the token `index` that costs at `most` so much.
    pub fn at(&mut self, index: usize, most: usize) {
        if most >= cost::LOST_PUNCTUATION && self.tape.gap(index).is_some() {
            self.insert(index, most);
        }
        let item = self.tape.item(index);
        if let Some(terminal) = item
            .terminal
            .filter(|&it| it != Terminal::END && self.tape.is_editable(index))
        {
            self.delete(index, terminal, most);
            self.replace(index, terminal, most);
        }
    }

    fn insert(&mut self, index: usize, most: usize) {
        let (tables, mut found) = (self.tape.stacks.tables, Vec::new());
        let terminals = (most < cost::LOST_OTHER).then_some(&self.delimiters[..]);
        let before = self.tape.before[index];
        (self.insertions).among(terminals, &mut self.tape.stacks, before, &mut found);
        let next = self.tape.item(index);
        let is_closed = is_closer(self.tape.written(index)) && next.indent.is_none();
        for (terminal, harm, stack) in found {
            // Most fail at once, and are not worth a place in the race.
            if matches!(self.tape.shift(stack, index), Move::Refused) {
                continue;
            }
            let spelling = harm.spelling(tables, terminal);
            let cost = match spelling.map(str::as_bytes) {
                None => cost::LOST_VALUE,
                Some(_) if harm == Harm::InsertOpener && next.indent > Some(0) => cost::SIMILAR,
                Some(_) if harm == Harm::InsertOpener && !is_closed => cost::LOST_OPENER,
                Some(b";") if next.indent.is_none() => cost::SIMILAR,
                Some(text) if is_delimiter(text) => cost::LOST_PUNCTUATION,
                Some(_) => cost::LOST_OTHER,
            };
            if cost > most {
                continue;
            }
            let candidate = self.add(index..index, stack, cost);
            candidate.inserted.push((terminal, spelling));
            candidate.opens_bracket = harm == Harm::InsertOpener;
        }
    }

    fn delete(&mut self, index: usize, terminal: Terminal, most: usize) {
        let (error, tape) = (self.tape.error(), &mut *self.tape);
        let is_at_end = tape.item(error).terminal == Some(Terminal::END);
        let is_on_last_line = tape
            .line_start(error, error - index)
            .is_none_or(|it| it.0 == index);
        let (next, spelling) = (tape.item(index + 1), tape.stacks.tables.spelling(terminal));
        let is_split = tape.item(index).indent.is_some() || next.indent.is_some();
        let text = tape.written(index);
        let is_doubled = (next.terminal == Some(terminal) && tape.written(index + 1) == text)
            || index
                .checked_sub(1)
                .is_some_and(|it| tape.written(it) == text && !text.is_empty());
        let cost = match spelling.map(str::as_bytes) {
            Some(b"," | b";") if is_closer(tape.written(index + 1)) => cost::TRAILING_SEPARATOR,
            Some(text) if is_doubled && !(is_word(text) && is_split) => cost::DOUBLED,
            Some(text) if !is_word(text) => cost::EXTRA_PUNCTUATION,
            _ => cost::EXTRA_WORD,
        };
        let cost = cost
            + if is_at_end && is_on_last_line {
                cost::AT_END
            } else {
                0
            };
        if cost <= most {
            self.add(index..index + 1, self.tape.before[index], cost);
        }
    }

    fn replace(&mut self, index: usize, old: Terminal, most: usize) {
        let (tables, written) = (self.tape.stacks.tables, self.tape.written(index));
        let is_spelling = is_word(written);
        let mut others = Vec::new();
        if is_spelling && (tables.spelling(old).is_none() || tables.is_contextual(old)) {
            let letters = Letters::of(written);
            for &(terminal, keyword, _) in self.keywords.iter().filter(|it| it.2.are_near(letters))
            {
                others.extend(likeness(written, keyword.as_bytes()).map(|it| match it {
                    Likeness::Close => (terminal, keyword, cost::MISSPELT),
                    Likeness::Loose => (terminal, keyword, cost::SIMILAR),
                }));
            }
        } else if most >= cost::SIMILAR && is_punctuation(written) {
            for &(terminal, mark) in &self.marks {
                others.extend(confusion(written, mark.as_bytes()).map(|it| (terminal, mark, it)));
            }
        }
        for (terminal, spelling, cost) in others.into_iter().filter(|it| it.2 <= most) {
            if let Some(stack) = self.tape.feed(self.tape.before[index], terminal).stack() {
                let candidate = self.add(index..index + 1, stack, cost);
                candidate.inserted.push((terminal, Some(spelling)));
                candidate.is_spelling = is_spelling;
            }
        }
    }

    /// Adds the ways to be rid of the half-typed `line`: to finish it, or to leave it out.
    pub fn half_typed(&mut self, line: Range<usize>) {
        if line.clone().all(|it| self.tape.is_editable(it)) {
            self.add(line.clone(), self.tape.before[line.start], cost::EXTRA_LINE);
        }
        if self.tape.gap(line.end).is_none() {
            return;
        }
        let (tables, start) = (self.tape.stacks.tables, self.tape.before[line.end]);
        let mut reached = vec![(start, Vec::new())];
        let mut queue = BinaryHeap::from([Reverse((0, 0))]);
        let (mut found, mut endings) = (Vec::new(), 0);
        let floor = self.tape.stacks.height(self.tape.before[line.start]) + 1;
        let opened: isize = line.clone().map(|it| nesting(self.tape.written(it))).sum();
        for _ in 0..MAX_EXTENDED {
            let Some(Reverse((_, index))) = queue.pop().filter(|_| endings < MAX_ENDINGS) else {
                break;
            };
            let (stack, inserted) = reached[index].clone();
            if inserted.len() > 1 && self.tape.shift(stack, line.end).stack().is_some() {
                let candidate = self.add(line.end..line.end, stack, cost::UNFINISHED_LINE);
                (candidate.inserted, endings) = (inserted.clone(), endings + 1);
                if self.tape.stacks.height(stack) <= floor {
                    break;
                }
            }
            self.insertions.on(&mut self.tape.stacks, stack, &mut found);
            let added = inserted
                .iter()
                .filter_map(|it| Some(nesting(it.1?.as_bytes())));
            let open = opened + added.sum::<isize>();
            for &(terminal, harm, next) in &found {
                // What earlier lines opened is not this one's to close.
                let is_outer = tables
                    .spelling(terminal)
                    .is_some_and(|it| open <= 0 && is_closer(it.as_bytes()));
                if !is_outer && reached.iter().all(|it| it.0 != next) {
                    let longer = [
                        &inserted[..],
                        &[(terminal, harm.spelling(tables, terminal))],
                    ]
                    .concat();
                    // The lowest stack first, so that what is open is closed.
                    let rank = 2 * self.tape.stacks.height(next) + longer.len();
                    queue.push(Reverse((rank, reached.len())));
                    reached.push((next, longer));
                }
            }
        }
    }
}

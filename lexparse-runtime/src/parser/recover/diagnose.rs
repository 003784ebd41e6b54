//! Finding the one mistake behind an error, which may lie before it.

use alloc::vec;
use alloc::vec::Vec;

use super::candidate::is_closer;
use super::insertions::Insertions;
use super::layout::Level;
use super::look_back::{self, Base};
use super::patch::Patch;
use super::tape::{Move, Tape};
use super::view::Ahead;
use super::{Recoverer, RecoveringSink, slip, stand_in};
use crate::lexer::Span;
use crate::parser::error::{Reading, is_word};
use crate::parser::input::{Lookahead, TokenSource};
use crate::parser::stack::TrialStacks;
use crate::parser::tables::{Grammar, Terminal};

/// Looking back has a budget of its own, in table lookups: to start with, for each token passed,
/// and the least that a search needs. Parsing a byte again is reckoned at so many.
const STEPS_AT_START: usize = 8_000_000;
const STEPS_PER_TOKEN: usize = 400;
const MIN_STEPS: usize = 50_000;
const STEPS_PER_BYTE: usize = 2;

pub(super) enum Cause {
    Tokens,
    /// The one patch puts a keyword in place of a word.
    Spelling,
    /// The one patch covers this mistake.
    Lexical(Reading),
}

pub(super) struct Diagnosis {
    pub cause: Cause,
    pub patches: Vec<Patch>,
    /// Where the search began, if that was before the error.
    pub base: Option<Base>,
    /// Whether the parse goes on well enough that no other repair is worth looking for.
    pub is_enough: bool,
    /// Whether no cause further back can be better.
    is_final: bool,
}

/// The error to find the cause of.
pub(super) struct Symptom {
    pub span: Span,
    pub terminal: Option<Terminal>,
    /// What the text alone says of it.
    pub reading: Option<Reading>,
    pub can_seek: bool,
}

impl Diagnosis {
    pub fn lexical(reading: Reading, is_enough: bool) -> Self {
        let mut patch = Patch::removing(reading.cover.clone(), None);
        patch.inserted = reading.terminal;
        Self {
            cause: Cause::Lexical(reading),
            patches: vec![patch],
            base: None,
            is_enough,
            is_final: true,
        }
    }
}

/// The diagnosis on one tape, and how far the text was read for it.
fn search(
    tape: &mut Tape,
    (insertions, levels): (&mut Insertions, Vec<Option<Level>>),
    symptom: &Symptom,
    limit: usize,
) -> (Option<Diagnosis>, usize) {
    let reading = symptom.reading.as_ref();
    let (found, read) = stand_in::find(tape, insertions, reading, (symptom.can_seek, limit));
    if found.is_some() || reading.is_some() {
        return (
            found.map(|it| Diagnosis::lexical(it.reading, it.succeeds)),
            read,
        );
    }
    let found = slip::find(tape, insertions, levels, limit).map(|slip| Diagnosis {
        cause: if slip.is_spelling {
            Cause::Spelling
        } else {
            Cause::Tokens
        },
        patches: slip.patches,
        base: None,
        // To fail at the end of the input costs one more error at most.
        is_enough: slip.lasts || slip.is_at_end,
        is_final: slip.is_final,
    });
    (found, read)
}

impl<G: Grammar, S: TokenSource, K: RecoveringSink<Token = S::Token>> Recoverer<'_, G, S, K> {
    fn look_back_budget(&self) -> usize {
        let earned = self.passed().saturating_mul(STEPS_PER_TOKEN);
        (earned.saturating_add(STEPS_AT_START)).saturating_sub(self.memory.counts.look_back_steps)
    }

    pub(super) fn diagnose(&mut self, symptom: &Symptom, may_look_back: bool) -> Option<Diagnosis> {
        let (at, barrier) = (symptom.span.start, self.memory.counts.barrier);
        let is_boundary = &|offset| self.engine.source.is_boundary(offset);
        let may_look_back = may_look_back && symptom.can_seek;
        let bases = match may_look_back {
            true => look_back::bases(&self.engine.progress.stack, barrier, is_boundary),
            false => Vec::new(),
        };
        let near = look_back::near(&bases, at);
        let far = (self.engine.source.text().filter(|_| may_look_back)).and_then(|text| {
            let written = text.slice(&symptom.span);
            let is_closer =
                is_closer(written) || (is_word(written) && text.ends_line(symptom.span.end));
            let is_closing = written.is_empty() || (is_closer && text.indent(at).is_some());
            look_back::far((&bases, self.memory.end()), text, (at, is_closing), near)
        });
        let first = match near.and_then(|base| self.search_from(Some(base), symptom)) {
            Some(found) => found,
            None => self.search_from(None, symptom).flatten(),
        };
        if far.is_none()
            || first
                .as_ref()
                .is_some_and(|it| it.is_final && (near.is_some() || symptom.terminal.is_none()))
        {
            return first;
        }
        match (self.search_from(far, symptom).flatten(), first) {
            (Some(far), Some(near)) if near.is_enough && !far.is_enough => Some(near),
            (far, near) => far.or(near),
        }
    }

    /// Nothing if there is no time, or if the text does not parse again as it did.
    fn search_from(&mut self, base: Option<Base>, symptom: &Symptom) -> Option<Option<Diagnosis>> {
        let at = symptom.span.start;
        let to_replay = STEPS_PER_BYTE * base.map_or(0, |it| at.saturating_sub(it.offset));
        let limit = self.look_back_budget().checked_sub(to_replay)?;
        limit.checked_sub(MIN_STEPS)?;
        let stack = &self.engine.progress.stack;
        let depth = base.map_or(stack.position.len, |it| it.depth);
        let text = self.engine.source.text();
        let levels = text.map_or(Vec::new(), |text| look_back::levels(stack, depth, text));
        let mut insertions = self.insertions();
        let (found, steps) = self.on_tape(base, &[], at, &mut |tape| {
            let (error, stack) = (tape.error(), tape.before[tape.error()]);
            let is_same = tape.item(error).span.start == at
                && matches!(tape.shift(stack, error), Move::Refused);
            let tools = (&mut insertions, levels.clone());
            is_same.then(|| search(tape, tools, symptom, limit))
        });
        self.memory.counts.look_back_steps += steps + to_replay;
        let (mut found, read) = found?;
        self.examined(base.map_or(at, |it| it.offset)..read);
        found.iter_mut().for_each(|it| it.base = base);
        Some(found)
    }

    /// Whether the text from `base` parses with `patches`, to beyond the error at the offset `at`.
    pub(super) fn parses_from(&mut self, base: Base, patches: &[Patch], at: usize) -> bool {
        let passes = &mut |tape: &mut Tape| {
            let moved = tape.shift(tape.before[tape.error()], tape.error());
            (!matches!(moved, Move::Refused)).then_some(())
        };
        self.on_tape(Some(base), patches, at, passes).0.is_some()
    }

    /// Does `work` on the tape from `base` to the offset `at`. Also gives the steps taken.
    fn on_tape<R>(
        &mut self,
        base: Option<Base>,
        new: &[Patch],
        at: usize,
        work: &mut dyn FnMut(&mut Tape) -> Option<R>,
    ) -> (Option<R>, usize) {
        let end = self.end();
        let Some(base) = base else {
            let (mut stacks, starts, mut ahead) = self.trial();
            let start = stacks.union(starts);
            let mut tape = Tape::new(stacks, &mut ahead, start, Some(end));
            return (work(&mut tape), tape.stacks.steps);
        };
        let (grammar, source) = (self.engine.grammar, &mut *self.engine.source);
        let Some(mark) = source.begin_trial() else {
            return (None, 0);
        };
        let real = &self.engine.progress.stack;
        let mut stacks = TrialStacks::new(grammar.tables(), real);
        let start = stacks.replace_top(real.position.len - base.depth, &[]);
        let is_first = real.frames()[..base.depth]
            .iter()
            .all(|it| it.start().is_none());
        source.seek(base.offset);
        let mut ahead = Ahead {
            grammar,
            source,
            lookahead: &mut Lookahead::new(),
        };
        let mut tape = Tape::new(stacks, &mut ahead, start, is_first.then_some(base.offset));
        let is_replayed = tape.replay(&self.memory.patches_after(base.offset, new), at);
        let found = (
            is_replayed.then(|| work(&mut tape)).flatten(),
            tape.stacks.steps,
        );
        self.engine.source.rewind(&mark);
        found
    }
}

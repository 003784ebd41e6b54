//! Choosing between the readings of a lexical mistake, by how well the text after each parses.
//!
//! A string that lost a quote may end at many places, and the tokens after it are not those that the
//! lexer gave. So each reading is tried on the patterns alone, from where it ends.

use alloc::vec::Vec;

use super::insertions::Insertions;
use super::tape::{Move, Tape};
use super::unclosed::{find as find_in, mirror};
use crate::lexer::Lexeme;
use crate::parser::error::{Proofreader, Reading};
use crate::parser::stack::{StackId, TrialStacks};
use crate::parser::tables::Terminal;

/// So many tokens after the error make a reading sure, and so many make it good.
pub(super) const TOKENS_TO_BE_SURE: usize = 16;
pub(super) const TOKENS_TO_SUCCEED: usize = 3;
/// How many tokens back an opener may be.
const TOKENS_BACK: usize = 48;
/// Shorter trivia hides no code.
const MIN_GAP: usize = 12;
const MAX_COMMENT: usize = 4_000;

pub(super) struct StandIn {
    pub reading: Reading,
    /// Whether the parse goes on after it with no repair.
    pub succeeds: bool,
}

/// How far a reading gets: the tokens past the error, and then the offset.
type Score = (usize, usize);

pub(super) struct Trials<'t, 'a> {
    pub reader: Proofreader<'t>,
    pub stacks: &'t mut TrialStacks<'a>,
    insertions: &'t Insertions,
    /// Tokens count from here on.
    pub horizon: usize,
    pub best: Option<(Score, Reading)>,
    pub furthest: usize,
}

/// The best reading of the error on `tape`. `first` is what the text alone suggests, if anything.
/// Text is cut where the lexer did not only if it `can_cut`. Also gives how far the text was read.
pub(super) fn find(
    tape: &mut Tape,
    insertions: &Insertions,
    first: Option<&Reading>,
    (can_cut, limit): (bool, usize),
) -> (Option<StandIn>, usize) {
    let error = tape.error();
    let indices = (error.saturating_sub(TOKENS_BACK)..=error).rev();
    let tokens = indices.map(|it| (tape.item(it), tape.before[it]));
    let tokens = tokens.take_while(|it| it.0.is_written());
    let tokens: Vec<_> = tokens.map(|(item, stack)| (item.span, stack)).collect();
    let gaps = (1..=error).rev().filter_map(|index| {
        let (previous, next) = (tape.item(index - 1), tape.item(index));
        let gap = previous.span.end..next.span.start;
        (gap.len() >= MIN_GAP && previous.is_written() && !next.follows_patch)
            .then_some((gap, tape.before[index]))
    });
    let gaps: Vec<_> = gaps.filter(|_| can_cut).collect();
    let tables = tape.stacks.tables;
    let Some(reader) = tape
        .view
        .text()
        .and_then(|text| Proofreader::new(text, tables))
    else {
        return (None, 0);
    };
    let mut trials = Trials {
        reader,
        stacks: &mut tape.stacks,
        insertions,
        horizon: tokens[0].0.start,
        best: None,
        furthest: reader.text.line_end(tokens[0].0.end),
    };
    let stack_at = |it: &Reading| tokens.iter().find(|token| token.0.start == it.cover.start);
    let first = first.and_then(|it| Some((it, stack_at(it)?.1)));
    if let Some((reading, stack)) = first {
        trials.horizon = reading.cover.end.min(trials.furthest);
        match reading.is_unclosed && can_cut {
            true => trials.close(reading.cover.start, stack),
            false => trials.consider(reading.clone(), stack),
        }
        let mut skipped = reading.clone();
        if !reading.is_unclosed || trials.best.is_none() {
            if skipped.terminal.take().is_some() {
                skipped.fix = None;
            }
            trials.consider(skipped, stack);
        }
    }
    if can_cut {
        trials.look_for_lost_quote(&tokens, first.is_some());
    }
    for (gap, stack) in &gaps {
        if !trials.is_sure() && trials.stacks.steps < limit {
            trials.look_in(gap, *stack);
        }
    }
    let found = trials.best.map(|((tokens, _), reading)| StandIn {
        reading,
        succeeds: tokens >= TOKENS_TO_SUCCEED,
    });
    (found, trials.furthest)
}

impl Trials<'_, '_> {
    pub fn is_sure(&self) -> bool {
        (self.best.as_ref()).is_some_and(|it| it.0.0 == TOKENS_TO_BE_SURE)
    }

    pub fn consider(&mut self, reading: Reading, mut stack: StackId) {
        if self.is_sure() {
            return;
        }
        if let Some(terminal) = reading.terminal {
            match Move::of(self.stacks, stack, terminal) {
                Move::Shifted(shift) if self.insertions.can_insert(terminal) => stack = shift.stack,
                _ => return,
            }
        }
        let score = self.score(stack, reading.cover.end);
        if (self.best.as_ref()).is_none_or(|best| score > best.0) {
            self.best = Some((score, reading));
        }
    }

    fn score(&mut self, mut stack: StackId, mut at: usize) -> Score {
        let Proofreader { text, lexicon, .. } = self.reader;
        let is_all_contextual = self
            .stacks
            .tables
            .contextual
            .iter()
            .filter(|&&it| it == 0)
            .count()
            <= 2;
        let mut tokens = 0;
        while tokens < TOKENS_TO_BE_SURE {
            let scan = lexicon.scan(text.bytes, at);
            self.stacks.steps += scan.stuck - at;
            self.furthest = self.furthest.max(scan.stuck);
            let (terminal, end) = match scan.longest {
                Some((Lexeme::Skipped, end)) => {
                    // A callback would read on to the closer.
                    let closer = mirror(text.slice(&(at..end))).filter(|_| scan.stuck == end);
                    at = closer.map_or(end, |closer| {
                        let rest = text.slice(&(end..text.bytes.len().min(end + MAX_COMMENT)));
                        find_in(rest, closer.as_bytes()).map_or(end, |it| end + it + closer.len())
                    });
                    continue;
                }
                Some((Lexeme::Token(kind), end)) => (kind.into(), end),
                None if at == text.bytes.len() => (Terminal::END, at),
                None => break,
            };
            match Move::of(self.stacks, stack, terminal) {
                Move::Shifted(shift) => stack = shift.stack,
                Move::Accepted => return (TOKENS_TO_BE_SURE, 0),
                // The patterns alone cannot say what it would be instead.
                Move::Refused
                    if tokens > 0
                        && self.stacks.tables.is_contextual(terminal)
                        && !is_all_contextual =>
                {
                    return (TOKENS_TO_BE_SURE, 0);
                }
                Move::Refused => break,
            }
            (tokens, at) = (tokens + usize::from(at >= self.horizon), end);
        }
        (tokens, if tokens == TOKENS_TO_BE_SURE { 0 } else { at })
    }
}

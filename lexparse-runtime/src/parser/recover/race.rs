//! Finding which candidates let the parse go furthest.

use alloc::vec;
use alloc::vec::Vec;

use super::candidate::Candidate;
use super::rank::sort_by_rank;
use super::repair::{RACE_LENGTH, TOKENS_TO_LAST};
use super::tape::{Move, Tape};
use crate::parser::stack::StackId;
use crate::parser::tables::Terminal;

/// How many tokens from the refused one must parse, unless the input ends first.
const TOKENS_TO_SUCCEED: usize = 3;

pub(super) struct Finish {
    /// The candidates that got furthest, in their old order.
    pub winners: Vec<usize>,
    /// The first token that they did not pass.
    pub reach: usize,
    /// Whether they got so far that whatever stops them is another mistake.
    pub lasts: bool,
    pub is_at_end: bool,
}

/// Runs all `candidates` in step, so that those that reach the same stack become one.
pub(super) fn race(tape: &mut Tape, candidates: &[Candidate], limit: usize) -> Option<Finish> {
    let error = tape.error();
    let mut waiting: Vec<_> = (0..candidates.len()).collect();
    sort_by_rank(&mut waiting, |&it| {
        (usize::MAX - candidates[it].replaced.end, 0)
    });
    let mut groups: Vec<(StackId, Vec<usize>)> = Vec::new();
    let (mut index, mut moves) = (0, Vec::new());
    let (mut winners, is_clear) = loop {
        if groups.is_empty() {
            index = candidates[*waiting.last()?].replaced.end;
        }
        while let Some(next) = waiting.pop_if(|it| candidates[*it].replaced.end == index) {
            groups.push((candidates[next].stack, vec![next]));
        }
        merge(&mut groups);
        // One that is back on the parser's own path will meet the same error.
        groups.retain(|it| tape.before.get(index) != Some(&it.0));
        if tape.stacks.steps > limit {
            return None;
        }
        let passed = index.saturating_sub(error);
        // A bracket that nothing closes is not refused until the end.
        let is_sure = |ids: &[usize]| ids.iter().any(|&it| !candidates[it].opens_bracket);
        let is_decided = matches!(&groups[..], [(_, ids)] if is_sure(ids));
        if (is_decided && passed > TOKENS_TO_LAST as usize)
            || passed > RACE_LENGTH as usize
            || (passed > 0 && tape.item(index).terminal.is_none())
        {
            break (members(&groups), true);
        }
        moves.clear();
        moves.extend(groups.iter().map(|it| tape.shift(it.0, index)));
        let with = |is: fn(&Move) -> bool| groups.iter().zip(&moves).filter(move |it| is(it.1));
        let accepted = with(|it| matches!(it, Move::Accepted)).map(|it| it.0);
        if accepted.clone().next().is_some() {
            break (members(accepted), true);
        }
        if waiting.is_empty() && with(|it| it.stack().is_some()).next().is_none() {
            break (members(&groups), false);
        }
        let mut moves = moves.iter();
        groups.retain_mut(|group| {
            (moves.next().and_then(|it| it.stack()))
                .map(|it| group.0 = it)
                .is_some()
        });
        index += 1;
    };
    sort_by_rank(&mut winners, |&it| (it, 0));
    let shifted = |&it: &usize| index.saturating_sub(candidates[it].replaced.end.max(error));
    winners.retain(|it| is_clear || shifted(it) >= TOKENS_TO_SUCCEED);
    let is_at_end = tape.item(index).terminal == Some(Terminal::END);
    let is_open = is_at_end && winners.iter().all(|&it| candidates[it].opens_bracket);
    (!winners.is_empty()).then_some(Finish {
        winners,
        reach: index,
        lasts: is_clear || (index > error + TOKENS_TO_LAST as usize && !is_open),
        is_at_end,
    })
}

fn merge(groups: &mut Vec<(StackId, Vec<usize>)>) {
    if groups.len() < 2 {
        return;
    }
    groups.sort_unstable_by_key(|it| it.0);
    groups.dedup_by(|later, earlier| {
        let is_same = later.0 == earlier.0;
        if is_same {
            earlier.1.append(&mut later.1);
        }
        is_same
    });
}

fn members<'a>(groups: impl IntoIterator<Item = &'a (StackId, Vec<usize>)>) -> Vec<usize> {
    groups.into_iter().flat_map(|it| &it.1).copied().collect()
}

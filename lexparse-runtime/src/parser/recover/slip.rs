//! The one slip that best explains a syntax error.
//!
//! Candidates are made near the error, and wherever the indentation is at odds with the parse. Those
//! that parse furthest are equally right by the grammar. Of them, the likeliest wins: the one with
//! the cheapest edit and the fewest flaws of layout left.
//!
//! Most slips are common ones, close by. So the search widens in [`Scope`]s, and stops at the first
//! that leaves nothing to explain.

use alloc::vec::Vec;

use super::candidate::{Candidate, Candidates, cost, is_closer, is_opener, nesting};
use super::insertions::Insertions;
use super::layout::{Flaw, FlawKind, Layout, Level};
use super::patch::Patch;
use super::race::{Finish, race};
use super::rank::sort_by_rank;
use super::tape::Tape;
use crate::parser::error::is_word;
use crate::parser::tables::Terminal;

/// How many tokens before the error are all tried, and how many are so near that any slip is likely.
const TOKENS_BACK: usize = 24;
const TOKENS_NEAR: usize = 3;
/// How many flaws are followed up, how many lines may be half typed, and how long a line may be.
const MAX_FLAWS: usize = 24;
const MAX_LINES: usize = 3;
const MAX_LINE: usize = 48;
/// How many winners have their layout judged, and over how many tokens past the error.
const MAX_JUDGED: usize = 48;
const TOKENS_JUDGED: usize = 200;

pub(super) struct Slip {
    pub patches: Vec<Patch>,
    pub is_spelling: bool,
    /// Whether the parse then goes on for long, and whether it gets to the end.
    pub lasts: bool,
    pub is_at_end: bool,
    /// Whether no slip further back can be better.
    pub is_final: bool,
}

/// Which candidates are tried.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    /// The likeliest edits near the error, and those further back that are likelier still.
    Likely,
    /// Every edit on the error's line and the one before.
    Lines,
    /// Every edit at every site.
    All,
}

struct Judged {
    candidate: Candidate,
    finish: Finish,
    /// Whether flaws are left around the error.
    is_flawed: bool,
}

fn weight(flaw: &Flaw) -> usize {
    match flaw.kind {
        FlawKind::Misplaced | FlawKind::RunsOn => 12,
        FlawKind::ClosedInLine => 3,
    }
}

/// The best slip on `tape`, within `limit` steps. `levels` is the top of the stack before it.
pub(super) fn find(
    tape: &mut Tape,
    insertions: &mut Insertions,
    levels: Vec<Option<Level>>,
    limit: usize,
) -> Option<Slip> {
    let (error, start) = (tape.error(), Layout::new(tape, levels));
    tape.item(error);
    let mut as_parsed = start.clone();
    as_parsed.run(tape, error);
    // Text with flaws all over is not laid out, and says nothing.
    let is_indented = (0..=error).any(|it| tape.item(it).indent > Some(0));
    let most_flaws = if is_indented {
        4 + as_parsed.lines / 3
    } else {
        2
    };
    let start = Some(start).filter(|_| as_parsed.flaws.len() <= most_flaws);
    let flaws = if start.is_some() {
        &as_parsed.flaws[..]
    } else {
        &[]
    };
    let mut candidates = Candidates::new(tape, insertions);
    // Only the layout can vouch for a change of nesting.
    let can_vouch =
        is_indented && start.is_some() && flaws.iter().all(|it| it.token + MAX_LINE > error);
    let mut best = None;
    for scope in [Scope::Likely, Scope::Lines, Scope::All] {
        let found = best_in(scope, &mut candidates, (start.as_ref(), flaws), limit);
        let is_settled = found.as_ref().is_some_and(|it| {
            it.finish.lasts && !it.is_flawed && (can_vouch || is_plain(candidates.tape, it))
        });
        best = found.or(best);
        if is_settled {
            break;
        }
    }
    let best = best?;
    let is_vouched = can_vouch && !best.is_flawed && closes_nearby(tape, &best.candidate);
    Some(Slip {
        patches: best.candidate.patches(tape),
        is_spelling: best.candidate.is_spelling,
        lasts: best.finish.lasts,
        is_at_end: best.finish.is_at_end,
        is_final: best.finish.lasts && (is_vouched || is_plain(tape, &best)),
    })
}

/// Whether the edit only finishes what its line, or the one before, began.
fn closes_nearby(tape: &Tape, candidate: &Candidate) -> bool {
    let before = two_lines_back(tape)..candidate.replaced.start;
    let open = before.fold(0, |open, it| (open + nesting(tape.written(it))).max(0));
    let texts = || (candidate.inserted.iter()).filter_map(|it| Some(it.1?.as_bytes()));
    candidate.replaced.is_empty()
        && !texts().any(is_word)
        && (-open..=0).contains(&texts().map(nesting).sum())
}

/// Whether the edit is of spelling, or else touches no bracket and no keyword.
fn is_plain(tape: &mut Tape, Judged { candidate, .. }: &Judged) -> bool {
    let tables = tape.stacks.tables;
    let removed = (candidate.replaced.clone()).filter_map(|it| tape.item(it).terminal);
    let texts = removed.map(|it| tables.spelling(it));
    let mut texts = texts
        .chain(candidate.inserted.iter().map(|it| it.1))
        .flatten();
    let is_structural = |text: &[u8]| is_opener(text) || is_closer(text) || is_word(text);
    candidate.cost == cost::MISSPELT || !texts.any(|it| is_structural(it.as_bytes()))
}

/// The best candidate in `scope`. The tape has the layout `start`, and `flaws` as it was parsed.
fn best_in(
    scope: Scope,
    candidates: &mut Candidates,
    (start, flaws): (Option<&Layout>, &[Flaw]),
    limit: usize,
) -> Option<Judged> {
    let error = candidates.tape.error();
    let recent = error.saturating_sub(TOKENS_BACK)..=error;
    candidates.found.clear();
    if scope == Scope::All {
        for site in sites(candidates.tape, flaws) {
            candidates.at(site, cost::ANY);
        }
    } else {
        let first = two_lines_back(candidates.tape);
        let mut earlier = doubled_brackets(candidates.tape);
        earlier.retain(|it| !recent.contains(it));
        for site in recent.rev().chain(earlier) {
            let most = match scope {
                Scope::Lines if site >= first => cost::ANY,
                Scope::Likely if error - site <= TOKENS_NEAR => cost::SIMILAR,
                _ => cost::DOUBLED,
            };
            candidates.at(site, most);
        }
    }
    let best = judge(candidates.tape, &candidates.found, start, limit);
    let is_clean =
        |it: &Judged| it.finish.lasts && !it.is_flawed && it.candidate.cost < cost::UNFINISHED_LINE;
    if scope == Scope::Likely || best.as_ref().is_some_and(is_clean) {
        return best;
    }
    let count = candidates.found.len();
    let lines = if scope == Scope::All { MAX_LINES } else { 1 };
    for line in unfinished_lines(candidates.tape, lines) {
        candidates.half_typed(line);
    }
    if candidates.found.len() == count {
        return best;
    }
    judge(candidates.tape, &candidates.found, start, limit).or(best)
}

/// The first token of the line before the error's, or the first of all.
fn two_lines_back(tape: &Tape) -> usize {
    let own = tape.line_start(tape.error(), TOKENS_BACK);
    let above = own.and_then(|it| tape.line_start(it.0.checked_sub(1)?, TOKENS_BACK));
    above.map_or(0, |it| it.0)
}

/// The tokens at which to try edits, the last first.
fn sites(tape: &mut Tape, flaws: &[Flaw]) -> Vec<usize> {
    let error = tape.error();
    let mut sites: Vec<_> = (error.saturating_sub(TOKENS_BACK)..=error).collect();
    let mut flaws = flaws.to_vec();
    flaws.dedup_by_key(|it| (it.kind, it.other));
    let (early, late) = flaws.split_at(flaws.len().saturating_sub(MAX_FLAWS));
    for flaw in early.iter().take(MAX_FLAWS / 2).chain(late) {
        sites.extend(flaw.token.saturating_sub(2)..=flaw.token + 1);
        if is_closer(tape.written(flaw.token)) || is_word(tape.written(flaw.token)) {
            sites.extend(
                flaw.other
                    .iter()
                    .flat_map(|&it| it.saturating_sub(1)..=it + 1),
            );
            heading(tape, flaw.token, &mut sites);
        }
    }
    heading(tape, error, &mut sites);
    sites.extend(doubled_brackets(tape));
    sites.retain(|&it| it <= error);
    sort_by_rank(&mut sites, |&it| (error - it, 0));
    sites.dedup();
    sites
}

/// The last few brackets before the error that seem to be typed twice.
fn doubled_brackets(tape: &Tape) -> Vec<usize> {
    let is_doubled = |&it: &usize| {
        let text = tape.written(it);
        (is_opener(text) || is_closer(text)) && text == tape.written(it - 1)
    };
    // Closers are often doubled rightly, but seldom at the start of a line.
    let is_odd = |&it: &usize| is_opener(tape.written(it)) || tape.line_start(it, 1).is_some();
    let doubled = (1..tape.error()).rev().filter(is_doubled);
    doubled.filter(is_odd).take(MAX_FLAWS).collect()
}

/// Adds where an opener for `closer` would be, by its column: on the line above the deeper ones.
fn heading(tape: &mut Tape, closer: usize, sites: &mut Vec<usize>) {
    let (Some(column), mut line) = (tape.item(closer).indent, closer) else {
        return;
    };
    let mut body = closer;
    while let Some((start, indent)) = line.checked_sub(1).and_then(|it| tape.line_start(it, it)) {
        if indent <= column {
            if body != closer {
                let ends = (start..closer)
                    .take(4 * MAX_LINE)
                    .filter(|&it| tape.item(it).indent.is_some());
                sites.extend(ends.take(6));
                sites.extend((start..=body).take(MAX_LINE / 2));
            }
            return;
        }
        (line, body) = (start, start);
    }
}

/// Those of `count` lines before the error that the next line does not seem to continue.
fn unfinished_lines(tape: &mut Tape, count: usize) -> Vec<core::ops::Range<usize>> {
    let (mut lines, error) = (Vec::new(), tape.error());
    let is_at_end = tape.item(error).terminal == Some(Terminal::END);
    let mut next = tape.line_start(error, MAX_LINE).filter(|_| !is_at_end);
    for _ in 0..count {
        let Some((end, column)) = next else { break };
        next = end
            .checked_sub(1)
            .and_then(|it| tape.line_start(it, MAX_LINE));
        lines.extend(next.filter(|it| it.1 >= column).map(|it| it.0..end));
    }
    lines
}

fn judge(
    tape: &mut Tape,
    candidates: &[Candidate],
    start: Option<&Layout>,
    limit: usize,
) -> Option<Judged> {
    let (mut finish, error) = (race(tape, candidates, limit)?, tape.error());
    let rank = |index: usize, flaws: usize| {
        let Candidate { replaced, cost, .. } = &candidates[index];
        let is_far = error - replaced.start > TOKENS_NEAR;
        (
            cost + usize::from(is_far) + flaws,
            error - replaced.start,
            index,
        )
    };
    sort_by_rank(&mut finish.winners, |&it| (rank(it, 0).0, rank(it, 0).1));
    finish.winners.truncate(MAX_JUDGED);
    let mut best = (rank(finish.winners[0], 0), false);
    if let Some(mut shared) = start.cloned() {
        let earliest = finish
            .winners
            .iter()
            .map(|&it| candidates[it].replaced.start);
        shared.run(tape, earliest.min()?);
        // Of the flaws that all share, only those near the error matter.
        shared.flaws.retain(|it| it.token + MAX_LINE > error);
        best.0.0 = usize::MAX;
        for &index in &finish.winners {
            if rank(index, 0) > best.0 || (tape.stacks.steps > limit && best.0.0 < usize::MAX) {
                break;
            }
            let mut layout = shared.clone();
            layout.edit(tape, &candidates[index]);
            layout.run(tape, finish.reach.min(error + TOKENS_JUDGED));
            let is_flawed = layout
                .flaws
                .iter()
                .any(|it| it.token.abs_diff(error) < MAX_LINE);
            best = best.min((
                rank(index, layout.flaws.iter().map(weight).sum()),
                is_flawed,
            ));
        }
    }
    Some(Judged {
        candidate: candidates[best.0.2].clone(),
        finish,
        is_flawed: best.1,
    })
}

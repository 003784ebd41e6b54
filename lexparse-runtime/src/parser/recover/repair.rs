//! The cheapest edits that let a parse go on: CPCT+, from Diekmann and Tratt, "Don't Panic! Better,
//! Fewer, Syntax Errors for LR Parsers".
//!
//! An insertion or a deletion costs one and a shift nothing, so the search goes level by level. A
//! repair succeeds when three tokens shift after its last edit, or the input is accepted. All the
//! cheapest then race over the input, and the one that gets furthest wins.
//!
//! Levels grow exponentially. Where the paper gives up at a time limit, this search narrows: of a
//! level too wide for what is left of the budget, it extends only the most promising candidates. So
//! a repair of a few edits is the cheapest there is, and a longer one is the cheapest found.
//!
//! Three shifts are weak evidence: a cheap repair often just opens a bracket that makes the rest of
//! the file an error. So if a repair soon fails again, a dearer one in the same place that lasts is
//! taken instead.

use alloc::vec;
use alloc::vec::Vec;

use super::insertions::{Harm, Insertions};
use super::rank::sort_by_rank;
use super::view::{Sight, View};
use crate::parser::input::PlaceId;
use crate::parser::stack::{StackId, Taken, TrialStacks};
use crate::parser::tables::Terminal;

const SHIFTS_TO_SUCCEED: u8 = 3;
/// How many tokens the race runs for at most.
pub(super) const RACE_LENGTH: u32 = 2_000;
/// A repair is doubted if the parse fails again within so many tokens. One that lasts is then
/// preferred if it takes at most so many more edits, or one more after a single plain edit.
pub(super) const TOKENS_TO_LAST: u32 = 40;
const MAX_EDITS_TO_LAST: usize = 6;
/// Panic mode is better than a repair of more edits than this that does not last.
const MAX_DOUBTFUL_EDITS: usize = 3;
/// With fewer steps than this for each terminal, the first repair found stands, which keeps the rest
/// of the budget for later errors.
const STEPS_TO_DOUBT: usize = 5_000;
/// A longer repair is no better than panic mode.
const MAX_EDITS: usize = 24;
/// A level is extended by at most the steps left, divided by this and by the number of terminals.
const WIDTH_DIVISOR: usize = 20;
const MIN_WIDTH: usize = 8;
/// What a new candidate counts for in the budget, beside its table lookups.
const STEPS_PER_CANDIDATE: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operation {
    Insert(Terminal, Harm),
    Delete,
    Shift,
}

pub(super) struct Repair {
    pub operations: Vec<Operation>,
    pub lasts: bool,
}

impl Repair {
    /// Whether it is over before the tokens that show a single slip to be right. If not, it may
    /// only last because it swallows the next mistake.
    pub fn is_in_one_place(&self) -> bool {
        let is_insertion = |it: &&Operation| matches!(it, Operation::Insert(..));
        let consumed = self.operations.iter().filter(|it| !is_insertion(it));
        consumed.count() < SHIFTS_TO_SUCCEED.into()
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct CandidateId(u32);

/// A parser configuration, and the last operation on the way to it.
#[derive(Clone, Copy)]
struct Candidate {
    stack: StackId,
    place: PlaceId,
    /// The tokens shifted or deleted.
    consumed: u32,
    /// The shifts since the last edit.
    shifts: u8,
    harm: u32,
    opens_bracket: bool,
    last: Option<(CandidateId, Operation)>,
    /// The previous candidate with the same stack.
    namesake: Option<CandidateId>,
}

impl Candidate {
    /// The tokens up to its last edit.
    fn edited(&self) -> u32 {
        self.consumed - u32::from(self.shifts)
    }

    fn follows_delete(&self) -> bool {
        matches!(self.last, Some((_, Operation::Delete)))
    }
}

struct Search<'a, 'f> {
    stacks: &'a mut TrialStacks<'f>,
    view: &'a mut dyn View,
    limit: usize,
    candidates: Vec<Candidate>,
    /// The latest candidate with each stack.
    by_stack: Vec<Option<CandidateId>>,
}

/// The best repair within `limit` steps of `stacks`, without its final shifts.
pub(super) fn find(
    stacks: &mut TrialStacks,
    start: StackId,
    view: &mut dyn View,
    insertions: &mut Insertions,
    limit: usize,
) -> Option<Repair> {
    let first = Candidate {
        stack: start,
        place: view.here(),
        consumed: 0,
        shifts: 0,
        harm: 0,
        opens_bracket: false,
        last: None,
        namesake: None,
    };
    let mut search = Search {
        stacks,
        view,
        limit,
        candidates: vec![first],
        by_stack: vec![None; start.index() + 1],
    };
    search.by_stack[start.index()] = Some(CandidateId(0));
    // Candidates are stored by cost, so a level is a range.
    let mut level = 0;
    let can_doubt = limit >= STEPS_TO_DOUBT * search.stacks.tables.names.len();
    let (mut best, mut max_edits, mut is_lasting) = (None, MAX_EDITS, false);
    for edits in 0.. {
        let mut successes = search.shift_level(level);
        // To edit much further on than the doubted repair is to delete a second error unreported.
        let reach = best.map_or(u32::MAX, |doubted| search.candidate(doubted).edited() + 1);
        successes.retain(|&id| search.candidate(id).edited() <= reach);
        if !successes.is_empty() {
            let (winner, lasts) = search.race(successes);
            if lasts || edits == 0 || !can_doubt {
                (best, is_lasting) = (Some(winner), lasts);
                break;
            }
            best = best.or((edits <= MAX_DOUBTFUL_EDITS).then_some(winner));
            let is_plain = edits <= 1 && !search.candidate(winner).opens_bracket;
            max_edits = max_edits.min(edits + if is_plain { 1 } else { MAX_EDITS_TO_LAST });
        }
        if edits == max_edits {
            break;
        }
        let next_level = search.candidates.len();
        search.edit_level(level, insertions);
        level = next_level;
    }
    best.map(|winner| Repair {
        operations: search.operations(winner),
        lasts: is_lasting,
    })
}

impl Search<'_, '_> {
    fn has_time(&self) -> bool {
        self.stacks.steps < self.limit
    }

    fn candidate(&self, id: CandidateId) -> Candidate {
        self.candidates[id.0 as usize]
    }

    fn peek(&mut self, stack: StackId, place: PlaceId) -> Sight {
        let accepts = &mut |terminal| self.stacks.take(stack, terminal).is_some();
        let sight = self.view.peek(place, accepts);
        self.stacks.steps += sight.cost;
        sight
    }

    /// Adds what `operation` makes of `from`, unless that was reached as cheaply already.
    fn add(&mut self, from: CandidateId, operation: Operation, harm: Harm, to: (StackId, PlaceId)) {
        let (earlier, (stack, place)) = (self.candidate(from), to);
        if self.by_stack.len() <= stack.index() {
            self.by_stack.resize(stack.index() + 1, None);
        }
        let new = Candidate {
            stack,
            place,
            consumed: earlier.consumed + u32::from(!matches!(operation, Operation::Insert(..))),
            shifts: if operation == Operation::Shift {
                earlier.shifts + 1
            } else {
                0
            },
            harm: earlier.harm + harm as u32,
            opens_bracket: earlier.opens_bracket || harm == Harm::InsertOpener,
            last: Some((from, operation)),
            namesake: self.by_stack[stack.index()],
        };
        self.stacks.steps += STEPS_PER_CANDIDATE;
        let key = |it: &Candidate| (it.place, it.shifts, it.follows_delete());
        let mut next = new.namesake;
        while let Some(other) = next.map(|id| self.candidate(id)) {
            if key(&other) == key(&new) {
                return;
            }
            self.stacks.steps += 1;
            next = other.namesake;
        }
        self.by_stack[stack.index()] = Some(CandidateId(self.candidates.len() as u32));
        self.candidates.push(new);
    }

    /// Adds the shifts from each candidate of the last level, and gives those that succeed.
    fn shift_level(&mut self, level: usize) -> Vec<CandidateId> {
        let mut successes = Vec::new();
        let mut id = CandidateId(level as u32);
        while let Some(&candidate) = self.candidates.get(id.0 as usize)
            && self.has_time()
        {
            let sight = self.peek(candidate.stack, candidate.place);
            match sight.terminal {
                Some(terminal) if candidate.shifts < SHIFTS_TO_SUCCEED => {
                    let taken = self.stacks.take(candidate.stack, terminal);
                    match taken.map(|it| self.stacks.after(it)) {
                        Some(Some(stack)) => {
                            self.add(id, Operation::Shift, Harm::None, (stack, sight.next));
                        }
                        Some(None) => successes.push(id),
                        None => {}
                    }
                }
                // Text that is no token is an error of its own, with its own repair.
                _ => successes.push(id),
            }
            id.0 += 1;
        }
        successes
    }

    /// All of the last level if the budget allows, or else those that have closed and consumed most.
    fn most_promising(&self, level: usize) -> Vec<CandidateId> {
        let steps_left = self.limit.saturating_sub(self.stacks.steps);
        let width = steps_left / (WIDTH_DIVISOR * self.stacks.tables.names.len());
        let width = width.max(MIN_WIDTH);
        let ids = (level as u32..self.candidates.len() as u32).map(CandidateId);
        let mut ids: Vec<_> = ids
            .filter(|&id| self.candidate(id).shifts < SHIFTS_TO_SUCCEED)
            .collect();
        if ids.len() > width {
            sort_by_rank(&mut ids, |&id| {
                let candidate = self.candidate(id);
                let ahead = RACE_LENGTH.saturating_sub(candidate.consumed) as usize;
                (self.stacks.height(candidate.stack) + ahead, 0)
            });
            ids.truncate(width);
        }
        ids
    }

    /// Adds the next level: one more edit after each candidate of the last.
    fn edit_level(&mut self, level: usize, insertions: &mut Insertions) {
        let mut found = Vec::new();
        for id in self.most_promising(level) {
            if !self.has_time() {
                return;
            }
            let candidate = self.candidate(id);
            let sight = self.peek(candidate.stack, candidate.place);
            if sight.terminal != Some(Terminal::END) {
                self.add(
                    id,
                    Operation::Delete,
                    Harm::Delete,
                    (candidate.stack, sight.next),
                );
            }
            // To delete and then insert is the same as to insert and then delete.
            if candidate.follows_delete() {
                continue;
            }
            insertions.on(self.stacks, candidate.stack, &mut found);
            for &(terminal, harm, stack) in &found {
                self.add(
                    id,
                    Operation::Insert(terminal, harm),
                    harm,
                    (stack, candidate.place),
                );
            }
        }
    }

    /// The least harmful of the repairs that parse furthest. They go in step, so that those that
    /// reach the same stack become one, which usually ends the race within a few tokens. Also
    /// says whether the winner lasts.
    fn race(&mut self, mut successes: Vec<CandidateId>) -> (CandidateId, bool) {
        sort_by_rank(&mut successes, |&id| (self.candidate(id).harm as usize, 0));
        let mut leader = successes[0];
        let mut runners: Vec<_> = successes
            .iter()
            .map(|&id| (id, self.candidate(id)))
            .collect();
        // To fail at the end of the input costs one more error at most, so it counts as lasting.
        let mut is_at_end = false;
        let mut arrivals: Vec<Option<PlaceId>> = Vec::new();
        for round in 0..RACE_LENGTH {
            if runners.is_empty()
                || (runners.len() == 1 && round > TOKENS_TO_LAST)
                || !self.has_time()
            {
                return (leader, round > TOKENS_TO_LAST || is_at_end);
            }
            let mut finisher = None;
            runners.retain_mut(|(id, runner)| {
                if runner.consumed == round {
                    let sight = self.peek(runner.stack, runner.place);
                    // Nothing can be told beyond text that is no token.
                    match sight.terminal.map(|it| self.stacks.take(runner.stack, it)) {
                        Some(Some(taken @ (Taken::Shift(..) | Taken::Forked(..)))) => {
                            runner.stack = self.stacks.after(taken).unwrap_or(runner.stack);
                        }
                        Some(None) => {
                            is_at_end |= sight.terminal == Some(Terminal::END);
                            return false;
                        }
                        Some(Some(Taken::Accept(_))) | None => {
                            finisher.get_or_insert(*id);
                            return false;
                        }
                    }
                    (runner.place, runner.consumed) = (sight.next, round + 1);
                }
                if runner.consumed != round + 1 {
                    return true;
                }
                arrivals.resize(arrivals.len().max(runner.stack.index() + 1), None);
                arrivals[runner.stack.index()].replace(runner.place) != Some(runner.place)
            });
            if let Some(finisher) = finisher {
                return (finisher, true);
            }
            leader = runners.first().map_or(leader, |&(id, _)| id);
        }
        (leader, true)
    }

    fn operations(&self, last: CandidateId) -> Vec<Operation> {
        let back = |&(id, _): &(CandidateId, Operation)| self.candidate(id).last;
        let steps = core::iter::successors(self.candidate(last).last, back);
        let steps = steps.map(|(_, operation)| operation);
        let mut operations: Vec<_> = steps.skip_while(|&it| it == Operation::Shift).collect();
        operations.reverse();
        operations
    }
}

//! The engine at a fork: it looks ahead until one reading is left, and then replays that.

use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec;
use alloc::vec::Vec;

use super::{Engine, Obstacle, Outcome, Progress, Sink, Step, Stepped};
use crate::parser::error::ParseError;
use crate::parser::glr::{Event, Leaf, Path, Readings, Replay, Tie, TooMuchWork};
use crate::parser::input::{TokenId, TokenSource};
use crate::parser::tables::{Column, Grammar, State, Terminal};

/// How many of the readings recovery tries to mend.
const MAX_READINGS_MENDED: usize = 8;

/// The stretch of input since a fork. Its buffers are used again at the next.
#[derive(Default)]
pub(super) struct Undecided {
    pub is_active: bool,
    pub readings: Readings,
    /// The tokens that recovery left out, of which the sink has yet to hear.
    skipped: VecDeque<TokenId>,
    /// Whether recovery has edited the stretch, so that a tie may not be in what the user wrote.
    is_edited: bool,
    /// The end of the last token that the readings took, and how many they took.
    end: usize,
    taken: usize,
    candidates: Vec<TokenId>,
    path: Path,
    replay: Replay,
}

impl<S: TokenSource> Progress<S> {
    fn active(&self) -> Option<&Undecided> {
        self.undecided.as_deref().filter(|it| it.is_active)
    }

    /// Where the last token that was taken ends.
    pub fn end(&self) -> usize {
        self.active().map_or(self.stack.position.end, |it| it.end)
    }

    /// Whether following readings has taken steps that later tokens have yet to pay for.
    pub fn owes_work(&self) -> bool {
        (self.undecided.as_ref()).is_some_and(|it| it.readings.owes_work())
    }

    /// How many tokens have been taken.
    pub fn taken(&self) -> usize {
        self.stack.position.shifted + self.active().map_or(0, |it| it.taken)
    }

    /// The parser's stack or, after a fork, the first few that it may turn out to be. Each is a
    /// number of states to pop, and then the states to push.
    pub fn trial_paths<G: Grammar>(&self) -> Vec<(usize, Vec<State>)> {
        if const { G::FORKS }
            && let Some(Undecided { readings, .. }) = self.active()
        {
            let states = |path: &Path| readings.symbols(path).map(|it| it.0).collect();
            let paths = readings.paths(MAX_READINGS_MENDED);
            return paths.iter().map(|it| (it.popped, states(it))).collect();
        }
        vec![(0, Vec::new())]
    }
}

impl<G: Grammar, S: TokenSource, K: Sink<Token = S::Token>> Engine<'_, G, S, K> {
    /// Whether several readings are being followed.
    #[inline(always)]
    pub fn is_undecided(&self) -> bool {
        (const { G::FORKS }) && self.progress.active().is_some()
    }

    /// Settles for one of [`Progress::trial_paths`], so that the parser's stack is that one.
    pub fn settle_for(&mut self, index: usize) -> Outcome<K> {
        self.with_undecided(Ok(()), |engine, undecided| {
            undecided.path = undecided.readings.paths(index + 1).remove(index);
            undecided.is_edited = true;
            engine.replay(undecided)
        })
    }

    pub(super) fn fork(&mut self) {
        let undecided = self.progress.undecided.get_or_insert_with(Box::default);
        undecided.readings.restart(self.progress.lookahead.here);
        (undecided.is_active, undecided.is_edited) = (true, false);
        (undecided.end, undecided.taken) = (self.progress.stack.position.end, 0);
    }

    /// Follows the readings until one is left, or until the next token is past the offset `limit`.
    pub(super) fn step_readings(&mut self, limit: usize) -> Step<K> {
        self.with_undecided(Ok(Stepped::Shifted), |engine, undecided| {
            loop {
                let lookahead = &mut engine.progress.lookahead;
                lookahead.here = undecided.readings.earliest_place(|it| lookahead.offset(it));
                let input = (engine.grammar, &mut *engine.source);
                lookahead.candidates(input, lookahead.here, &mut undecided.candidates);
                if lookahead[undecided.candidates[0]].span.start >= limit {
                    return Ok(Stepped::Shifted);
                }
                let stepped = engine.advance_readings(undecided)?;
                if !undecided.is_active {
                    return Ok(stepped);
                }
            }
        })
    }

    pub(super) fn feed_readings(&mut self, token: TokenId) -> Step<K> {
        self.with_undecided(Ok(Stepped::Shifted), |engine, undecided| {
            undecided.candidates.clear();
            undecided.candidates.push(token);
            undecided.is_edited |= K::RECOVERS && engine.token(token).is_inserted;
            let stepped = engine.advance_readings(undecided)?;
            engine.progress.lookahead.here = engine.token(token).next;
            Ok(stepped)
        })
    }

    pub(super) fn skip_in_readings(&mut self, token: TokenId) {
        self.with_undecided((), |engine, undecided| {
            undecided.readings.move_to(engine.progress.lookahead.here);
            undecided.skipped.push_back(token);
            undecided.is_edited = true;
        });
    }

    /// Runs `work` if there is an undecided stretch. This is the only way in, so a grammar without
    /// forks links none of it.
    #[inline(always)]
    fn with_undecided<R>(
        &mut self,
        otherwise: R,
        work: impl FnOnce(&mut Self, &mut Undecided) -> R,
    ) -> R {
        if const { G::FORKS }
            && let Some(mut undecided) = self.progress.undecided.take_if(|it| it.is_active)
        {
            let result = work(self, &mut undecided);
            self.progress.undecided = Some(undecided);
            return result;
        }
        otherwise
    }

    /// Gives the candidates to the readings at the parser's place.
    fn advance_readings(&mut self, undecided: &mut Undecided) -> Step<K> {
        let Progress {
            stack, lookahead, ..
        } = &mut *self.progress;
        let readings = &mut undecided.readings;
        readings.begin_place(lookahead.here);
        let mut accepted = None;
        for (index, &id) in undecided.candidates.iter().enumerate() {
            let token = &lookahead[id];
            let Some(terminal) = token
                .terminal
                .filter(|&it| K::ACCEPTS || it != Terminal::END)
            else {
                continue;
            };
            let leaf = Leaf {
                token: id,
                gave_way: index > 0,
            };
            match readings.advance(stack, terminal, leaf, token.next) {
                Ok(None) => {}
                Ok(Some(node)) => accepted = Some((node, id)),
                Err(TooMuchWork) => {
                    return Err(ParseError::too_much_work(token.span.clone()).into());
                }
            }
        }
        let first = undecided.candidates[0];
        if let Some((node, end)) = accepted {
            readings.path_from(node, &mut undecided.path);
            self.replay(undecided)?;
            return Ok(self.accept(end));
        }
        if !readings.end_place() {
            return Err(Obstacle::Refused(first));
        }
        if !lookahead[first].is_inserted {
            (undecided.end, undecided.taken) = (lookahead[first].span.end, undecided.taken + 1);
        }
        if let Some(place) = readings.sole_path(&mut undecided.path) {
            lookahead.here = place;
            self.replay(undecided)?;
        }
        Ok(Stepped::Shifted)
    }

    /// Makes the shifts and reductions of the chosen path.
    fn replay(&mut self, undecided: &mut Undecided) -> Outcome<K> {
        let Undecided {
            readings,
            path,
            replay,
            skipped,
            ..
        } = undecided;
        undecided.is_active = false;
        let tables = self.grammar.tables();
        let mut span = undecided.end..undecided.end;
        if replay
            .plan(readings, tables, &self.progress.stack, path)
            .is_err()
        {
            return Err(ParseError::too_much_work(span));
        }
        let describe = |tie: &Tie| {
            tie.error(
                readings,
                tables,
                &self.progress.stack,
                &self.progress.lookahead,
            )
        };
        let ties = replay.ties.iter().filter(|_| !undecided.is_edited);
        let errors: Vec<_> = ties.map(describe).collect();
        errors
            .into_iter()
            .try_for_each(|error| self.sink.ambiguous(error))?;
        for &event in replay.events.iter().rev() {
            match event {
                Event::Shift(token, state) => {
                    span = self.token(token).span.clone();
                    let is_before =
                        |it: &mut TokenId| self.progress.lookahead[*it].span.start < span.start;
                    let count = skipped
                        .iter_mut()
                        .position(|it| !is_before(it))
                        .unwrap_or(skipped.len());
                    skipped.drain(..count).for_each(|it| self.tell_skipped(it));
                    self.shift(token, state);
                }
                Event::Reduce(production, terminal) => {
                    self.reduce(production, Column::Next(terminal))?
                }
            }
            if self.progress.stack.is_too_deep() {
                return Err(self.too_deep(span));
            }
        }
        self.settle(span)?;
        skipped.drain(..).for_each(|it| self.tell_skipped(it));
        Ok(())
    }
}

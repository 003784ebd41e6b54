//! Going on after errors.
//!
//! The engine runs at full speed until it meets an error. Then four layers are tried in turn: the
//! grammar's `error` productions, the one mistake that a person is likely to have made ([`diagnose`]),
//! the cheapest [`repair`] at the error, and panic mode. Each plans on trial stacks, so no action runs
//! for what is only being tried. Searching is paid for from budgets that each token adds to, and
//! panic mode only ever moves forwards, so the whole is deterministic and linear in the input.

mod candidate;
mod diagnose;
mod finish;
mod insertions;
mod judge;
mod layout;
mod look_back;
mod memory;
mod mend;
mod patch;
mod race;
mod rank;
mod repair;
mod resume;
mod search;
mod skip;
mod slip;
mod stand_in;
mod tape;
mod unclosed;
mod verdict;
mod view;

use alloc::vec::Vec;

use self::diagnose::{Cause, Diagnosis, Symptom};
use self::judge::Judgement;
use self::look_back::Base;
pub(super) use self::memory::{Mark, Memory};
use self::mend::{Work, recurs};
use self::verdict::Verdict;
use super::engine::{Engine, Obstacle, Sink};
use super::error::{ParseError, ParseErrorKind, Reading, Recovery};
use super::input::{TokenId, TokenSource};
use super::stack::StateStack;
use super::tables::{Grammar, Terminal};
use crate::lexer::{Lexeme, Span};

/// With `error` productions no repair says which bracket is open. The text is then read for that:
/// so many bytes for the first few errors, and so many for the rest.
const ERRORS_READ_FAR: usize = 16;
const BRACKET_REACH: [usize; 2] = [256 << 10, 1 << 10];
/// No reading of a line or of a foreign comment goes further than this past where it is asked for.
const LINE_REACH: usize = 8 << 10;

/// A [`Sink`] for a parse that goes on after errors.
pub(super) trait RecoveringSink: Sink {
    /// Whether any symbol can be dropped and parsed again.
    const CUTS_BACK: bool = false;

    /// Drops the symbols that are about to be popped, to leave `stack` with `height` states.
    fn discard(&mut self, stack: &StateStack, height: usize);
    /// As [`discard`](Self::discard), for text that will be parsed again.
    fn cut_back(&mut self, stack: &StateStack, height: usize) {
        self.discard(stack, height);
    }
    /// Hears that recovery depends on this text, apart from the tokens that it read.
    fn examined(&mut self, _span: Span) {}
    /// The errors so far.
    fn errors(&mut self) -> &mut Vec<ParseError<Self::Error>>;
}

/// What recovery needs to know of the user's types.
pub(super) struct Hooks<S: TokenSource, E> {
    /// The lexer's error as the grammar's, if it converts.
    pub convert: fn(S::Error) -> Option<E>,
    /// A token with a default value, for a repair to insert.
    pub placeholder: fn(Terminal) -> Option<S::Token>,
}

/// The parse cannot go on.
struct Stop;

pub(super) struct Recoverer<'a, G, S: TokenSource, K: Sink> {
    engine: Engine<'a, G, S, K>,
    hooks: Hooks<S, K::Error>,
    pub memory: Memory,
    /// Whether to do more than give syntax errors to the `error` productions.
    pub may_repair: bool,
    /// Whether the source could move at the present error.
    can_seek: bool,
    judgement: Option<Judgement<K::Error>>,
}

impl<'a, G: Grammar, S: TokenSource, K: RecoveringSink<Token = S::Token>> Recoverer<'a, G, S, K> {
    pub fn new(engine: Engine<'a, G, S, K>, hooks: Hooks<S, K::Error>) -> Self {
        Self {
            engine,
            hooks,
            memory: Memory::default(),
            may_repair: true,
            can_seek: false,
            judgement: None,
        }
    }

    /// Parses as much as can be, and says whether the input was accepted in the end.
    #[inline]
    pub fn run(&mut self) -> bool {
        let is_accepted = loop {
            match self
                .engine
                .run()
                .map_err(|obstacle| self.get_past(obstacle))
            {
                Ok(()) => break true,
                Err(Ok(())) => {}
                Err(Err(Stop)) => break false,
            }
        };
        if let Some(judgement) = self.judgement.take() {
            judgement.overrule(self.engine.sink.errors());
        }
        is_accepted
    }

    /// After a parse that did not reach the end, leaves out the rest and all that was parsed.
    pub fn abandon(&mut self) {
        let _ = self.engine.settle_for(0);
        loop {
            let token = self.token_to_skip();
            if self.engine.token(token).terminal == Some(Terminal::END) {
                let trivia = self.engine.progress.lookahead.with_trivia(token).1;
                self.engine.sink.trivia(trivia);
                return self.unwind(1);
            }
            self.skip(token, Recovery::Panic);
            self.engine.catch_up();
        }
    }

    #[cold]
    #[inline(never)]
    fn get_past(&mut self, obstacle: Obstacle<K::Error>) -> Result<(), Stop> {
        let Obstacle::Refused(token) = obstacle else {
            return Err(self.stop(obstacle));
        };
        let (mut error, symptom) = self.symptom(token);
        let at = symptom.span.start;
        // What a search planned can fail in earnest, where a lexer keeps state. Skipping the token
        // then makes sure that the parse moves on.
        let is_stuck = self.memory.counts.passed_at_error == Some(self.passed());
        let is_new_ground = at >= self.memory.counts.frontier;
        self.memory.counts.frontier = self.memory.counts.frontier.max(at + 1);
        // The error for an unclosed mode covers no text of its own.
        let is_mode = symptom.terminal.is_none() && symptom.reading.is_none();
        if is_stuck && symptom.terminal == Some(Terminal::END) {
            self.engine.sink.errors().push(error);
            return Err(Stop);
        } else if is_stuck || is_mode {
            self.pass_over(token);
            self.memory.counts.barrier = self.memory.counts.frontier;
        }
        self.memory.counts.passed_at_error = (!is_mode).then(|| self.passed());
        let is_fatal = !self.may_repair && error.kind() == ParseErrorKind::Lexical;
        if self.engine.grammar.tables().error_terminal().is_some() && !is_fatal {
            let reading = symptom.reading.as_ref().filter(|_| !is_stuck);
            reading.inspect(|it| self.cut(token, &(at..it.cover.end)));
            error.set_recovery(Recovery::ErrorProduction, Vec::new());
            let index = self.engine.sink.errors().len();
            self.engine.sink.errors().push(error);
            if self.use_error_production(at)? {
                self.memory.counts.barrier = self.memory.counts.frontier;
                return Ok(());
            }
            error = self.engine.sink.errors().remove(index);
            error.forget_recovery();
        }
        if !self.may_repair {
            self.engine.sink.errors().push(error);
            return Err(Stop);
        }
        if is_stuck || is_mode {
            let index = self.engine.sink.errors().len();
            let treated = self.treat(error, None, None);
            self.engine.sink.errors()[index].set_fix(None);
            return treated;
        }
        self.diagnose_and_treat(error, &symptom, is_new_ground)
    }

    fn symptom(&mut self, token: TokenId) -> (ParseError<K::Error>, Symptom) {
        let reach = match self.engine.grammar.tables().error_terminal() {
            Some(_) => BRACKET_REACH[usize::from(self.memory.counts.errors >= ERRORS_READ_FAR)],
            None => 0,
        };
        self.memory.counts.errors += 1;
        self.can_seek = self.engine.source.can_seek();
        let (error, mut reading) = self.engine.refusal(token, self.hooks.convert, reach);
        let (terminal, span) = (
            self.engine.token(token).terminal,
            self.engine.token(token).span.clone(),
        );
        let has_patterns = self
            .engine
            .source
            .text()
            .is_some_and(|it| it.lexicon.is_some());
        if terminal.is_none() && !has_patterns && !span.is_empty() && span.start >= self.end() {
            reading = Some(Reading::new(span.clone(), Lexeme::Skipped));
        }
        let end = reading.as_ref().map_or(span.end, |it| it.cover.end);
        self.memory.counts.reported = end;
        self.examined(span.start..end + reach);
        let can_seek = self.can_seek;
        (
            error,
            Symptom {
                span,
                terminal,
                reading,
                can_seek,
            },
        )
    }

    fn diagnose_and_treat(
        &mut self,
        mut error: ParseError<K::Error>,
        symptom: &Symptom,
        may_look_back: bool,
    ) -> Result<(), Stop> {
        let mut diagnosis = self.diagnose(symptom, may_look_back);
        if let Some(found) = diagnosis.as_ref().filter(|it| !it.is_enough)
            && !matches!(found.cause, Cause::Lexical(_))
            && self
                .find_repair()
                .is_some_and(|it| it.lasts && it.is_in_one_place())
        {
            diagnosis = None;
        }
        let is_behind = |it: &&Diagnosis| {
            it.patches
                .first()
                .is_some_and(|it| it.span.start < self.end())
        };
        let mut base = diagnosis.as_ref().filter(is_behind).and_then(|it| it.base);
        if const { !K::CUTS_BACK }
            && let (Some(found), Some(deep)) = (&diagnosis, base)
        {
            if self.judgement.is_none() {
                let copy = error.as_caught();
                self.judge(core::mem::replace(&mut error, copy), found, deep);
            }
            base = self.shallow_base(found, symptom.span.start);
            if base.is_none() {
                diagnosis = self.diagnose(symptom, false).filter(|it| it.is_enough);
            }
        }
        let diagnosis = diagnosis.or_else(|| {
            let mut reading = symptom.reading.clone()?;
            reading.cover.start = symptom.span.start;
            reading.fix.take_if(|_| reading.terminal.is_some());
            reading.terminal = None;
            Some(Diagnosis::lexical(reading, false))
        });
        self.treat(error, diagnosis.as_ref(), base)
    }

    /// Goes back to `base`, makes the patches of `diagnosis` and what more it takes, and reports.
    fn treat(
        &mut self,
        error: ParseError<K::Error>,
        diagnosis: Option<&Diagnosis>,
        base: Option<Base>,
    ) -> Result<(), Stop> {
        if let Some(base) = base {
            self.go_back(base);
            let errors = self.engine.sink.errors();
            let is_earlier = |it: &ParseError<_>| {
                it.span().start < base.offset && it.kind() != ParseErrorKind::Action
            };
            let mut recent =
                errors.split_off(errors.iter().rposition(is_earlier).map_or(0, |it| it + 1));
            recent.retain(|it| !(K::CUTS_BACK && recurs(it, base.offset)));
            errors.append(&mut recent);
        }
        let index = self.engine.sink.errors().len();
        self.engine.sink.errors().push(error);
        let mut work = Work::default();
        let cause = diagnosis.map_or(&Cause::Tokens, |it| &it.cause);
        let mut recovery = Recovery::Repair;
        if let Some(diagnosis) = diagnosis {
            self.follow(base, &diagnosis.patches, &mut work)?;
        }
        if diagnosis.is_none_or(|it| !it.is_enough && matches!(cause, Cause::Lexical(_))) {
            match self.find_repair() {
                Some(repair) => self.apply(&repair.operations, &mut work)?,
                None => recovery = self.panic(&mut work)?,
            }
        }
        let error = &mut self.engine.sink.errors()[index];
        if recovery == Recovery::Panic {
            error.set_recovery(recovery, Vec::new());
            self.memory.counts.barrier = self.memory.counts.frontier;
        } else {
            let (tables, text) = (self.engine.grammar.tables(), self.engine.source.text());
            Verdict {
                tables,
                text,
                memory: &self.memory,
                cause,
                work: &work,
            }
            .record(error);
        }
        work.patches.into_iter().for_each(|it| self.memory.add(it));
        Ok(())
    }

    fn examined(&mut self, span: Span) {
        self.engine
            .sink
            .examined(span.start..span.end.saturating_add(LINE_REACH));
    }

    /// Where a token that is inserted now goes.
    fn end(&self) -> usize {
        self.engine.progress.end().max(self.memory.end())
    }

    fn stop(&mut self, obstacle: Obstacle<K::Error>) -> Stop {
        let error = self.engine.report(obstacle, self.hooks.convert);
        self.engine.sink.errors().push(error);
        Stop
    }

    /// Feeds `token` to the engine, and says whether that took it.
    fn feed(&mut self, token: TokenId) -> Result<bool, Stop> {
        match self.engine.feed(token) {
            Ok(_) => Ok(true),
            Err(Obstacle::Refused(_)) => Ok(false),
            Err(obstacle) => Err(self.stop(obstacle)),
        }
    }

    fn settle_for(&mut self, reading: usize) -> Result<(), Stop> {
        (self.engine.settle_for(reading)).map_err(|error| self.stop(error.into()))
    }
}

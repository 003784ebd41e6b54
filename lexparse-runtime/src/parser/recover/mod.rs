//! Going on after errors.
//!
//! The engine runs at full speed until it meets an error. Then three layers are tried in turn: the
//! grammar's `error` productions, a [`repair`], and panic mode. Each plans on [`TrialStacks`], so no
//! action runs for what is only being tried. Searching is paid for from a budget that each token
//! adds to, and panic mode only ever moves forwards, so the whole is deterministic and linear in the
//! input.

mod finish;
mod insertions;
mod repair;
mod resume;
mod view;

use alloc::vec::Vec;

use self::insertions::Insertions;
use self::repair::Operation;
use self::resume::Resumption;
use self::view::Ahead;
use super::engine::{Engine, Obstacle, Sink};
use super::error::{Edit, ParseError, Recovery};
use super::input::{TokenId, TokenSource};
use super::stack::{StackId, StateStack, TrialStacks};
use super::tables::{Grammar, Terminal};

// A search branches on every kind of token, so budgets are in steps per kind.
/// What one search may take.
const STEPS_PER_SEARCH: usize = 15_000;
/// What an input starts with.
const STEPS_AT_START: usize = 3 * STEPS_PER_SEARCH;
/// What each token adds.
const STEPS_PER_TOKEN: usize = 10;

/// A [`Sink`] for a parse that goes on after errors.
pub(super) trait RecoveringSink: Sink {
    /// Drops the symbols that are about to be popped, to leave `stack` with `height` states.
    fn discard(&mut self, stack: &StateStack, height: usize);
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
}

/// What recovery carries from one error to the next.
#[derive(Clone, Default)]
pub(super) struct Memory {
    skipped: usize,
    /// How many tokens had been passed at the last error.
    passed_at_error: Option<usize>,
    repair_steps: usize,
    error_production_steps: usize,
}

/// A moment that a [`Memory`] can go back to.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark(usize, Option<usize>, usize, usize);

impl Memory {
    pub fn mark(&self) -> Mark {
        Mark(
            self.skipped,
            self.passed_at_error,
            self.repair_steps,
            self.error_production_steps,
        )
    }

    pub fn rewind(&mut self, mark: Mark) {
        Mark(
            self.skipped,
            self.passed_at_error,
            self.repair_steps,
            self.error_production_steps,
        ) = mark;
    }
}

impl<'a, G: Grammar, S: TokenSource, K: RecoveringSink<Token = S::Token>> Recoverer<'a, G, S, K> {
    pub fn new(engine: Engine<'a, G, S, K>, hooks: Hooks<S, K::Error>) -> Self {
        Self {
            engine,
            hooks,
            memory: Memory::default(),
        }
    }

    /// Parses as much as can be, and says whether the input was accepted in the end.
    #[inline]
    pub fn run(&mut self) -> bool {
        loop {
            match self.engine.run() {
                Ok(()) => return true,
                Err(obstacle) => {
                    if self.get_past(obstacle).is_err() {
                        return false;
                    }
                }
            }
        }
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
            self.skip(token, None);
            self.engine.catch_up();
        }
    }

    #[cold]
    #[inline(never)]
    fn get_past(&mut self, obstacle: Obstacle<K::Error>) -> Result<(), Stop> {
        let Obstacle::Refused(token) = obstacle else {
            return Err(self.stop(obstacle));
        };
        let error = self.engine.report(obstacle, self.hooks.convert);
        let at = error.span().start;
        let index = self.engine.sink.errors().len();
        self.engine.sink.errors().push(error);
        // What a search planned can fail in earnest, where a lexer keeps state. Skipping the token
        // then makes sure that the parse moves on.
        let is_stuck = self.memory.passed_at_error == Some(self.passed());
        match self.engine.token(token).terminal {
            Some(Terminal::END) if is_stuck => return Err(Stop),
            Some(_) if !is_stuck => {}
            _ => self.skip(token, None),
        }
        self.memory.passed_at_error =
            Some(self.passed()).filter(|_| self.engine.token(token).terminal.is_some());
        let (recovery, edits) = if self.use_error_production(at)? {
            (Recovery::ErrorProduction, Vec::new())
        } else if let Some(operations) = self.find_repair() {
            (Recovery::Repair, self.apply(&operations)?)
        } else {
            self.panic()?
        };
        self.engine.sink.errors()[index].set_recovery(recovery, edits);
        Ok(())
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

    /// How many tokens of the input have been taken or skipped.
    fn passed(&self) -> usize {
        self.engine.progress.taken() + self.memory.skipped
    }

    /// What is left of a budget from which `spent` steps were taken.
    fn budget(&self, spent: usize) -> usize {
        let earned = self.passed().saturating_mul(STEPS_PER_TOKEN);
        let left = self
            .scaled(earned.saturating_add(STEPS_AT_START))
            .saturating_sub(spent);
        left.min(self.scaled(STEPS_PER_SEARCH))
    }

    fn scaled(&self, steps: usize) -> usize {
        steps.saturating_mul(self.engine.grammar.tables().names.len())
    }

    /// What a search needs: stacks to try tokens on, those that the parser may have, and the input.
    fn trial(&mut self) -> (TrialStacks<'_>, Vec<StackId>, Ahead<'_, G, S>) {
        let Engine {
            grammar,
            ref mut source,
            ref mut progress,
            ..
        } = self.engine;
        let starts = progress.trial_paths::<G>();
        let mut stacks = TrialStacks::new(grammar.tables(), &progress.stack);
        let starts = starts
            .iter()
            .map(|(popped, states)| stacks.replace_top(*popped, states))
            .collect();
        let lookahead = &mut progress.lookahead;
        (
            stacks,
            starts,
            Ahead {
                grammar,
                source,
                lookahead,
            },
        )
    }

    fn use_error_production(&mut self, at: usize) -> Result<bool, Stop> {
        let Some(error) = self.engine.grammar.tables().error_terminal() else {
            return Ok(false);
        };
        let mut reading = 0;
        let (height, skipped) = loop {
            if self.budget(self.memory.error_production_steps) == 0 {
                return Ok(false);
            }
            let is_undecided = self.engine.is_undecided();
            let (stacks, starts, mut ahead) = self.trial();
            let Some(&start) = starts.get(reading) else {
                return Ok(false);
            };
            match Resumption::new(stacks, start, Some(error)).find(&mut ahead) {
                (Some(height), skipped) if !is_undecided => break (height, skipped),
                (Some(_), _) => self.settle_for(core::mem::take(&mut reading))?,
                // A search that succeeds pays for itself, since the tokens that it passed are skipped.
                (None, skipped) => {
                    self.memory.error_production_steps += self.scaled(skipped);
                    reading += 1;
                }
            }
        };
        self.unwind(height);
        for _ in 0..skipped {
            let token = self.token_to_skip();
            self.skip(token, Some(Recovery::ErrorProduction));
        }
        let token = (self.engine.progress.lookahead).invent(error, None, at..at);
        self.feed(token).map(|_| true)
    }

    fn find_repair(&mut self) -> Option<Vec<Operation>> {
        let (limit, mut insertions) = (self.budget(self.memory.repair_steps), self.insertions());
        let (mut stacks, starts, mut ahead) = self.trial();
        let start = stacks.union(starts);
        let found = repair::find(&mut stacks, start, &mut ahead, &mut insertions, limit);
        let steps = stacks.steps;
        self.memory.repair_steps += steps;
        found
    }

    /// The end comes once, so this search has a budget of its own.
    fn find_finish(&mut self) -> Option<Vec<Operation>> {
        let stack = &self.engine.progress.stack;
        let for_depth = stack.height().saturating_mul(STEPS_PER_TOKEN);
        let limit = self.scaled(STEPS_PER_SEARCH.saturating_add(for_depth));
        let mut stacks = TrialStacks::new(self.engine.grammar.tables(), stack);
        finish::find(&mut stacks, StackId::REAL, &mut self.insertions(), limit)
    }

    fn insertions(&self) -> Insertions {
        let tables = self.engine.grammar.tables();
        Insertions::new(tables, |it| (self.hooks.placeholder)(it).is_some())
    }

    fn apply(&mut self, operations: &[Operation]) -> Result<Vec<Edit>, Stop> {
        let tables = self.engine.grammar.tables();
        let mut edits = Vec::new();
        for &operation in operations {
            if let Operation::Insert(terminal) = operation {
                let (at, value) = (
                    self.engine.progress.end(),
                    (self.hooks.placeholder)(terminal),
                );
                let inserted = (self.engine.progress.lookahead).invent(terminal, value, at..at);
                let token = tables.name(terminal);
                edits.extend(self.feed(inserted)?.then_some(Edit::Insert { token, at }));
                continue;
            }
            let next = self.engine.next_token();
            let (terminal, span) = (
                self.engine.token(next).terminal,
                self.engine.token(next).span.clone(),
            );
            if terminal == Some(Terminal::END)
                || (operation == Operation::Shift && self.feed(next)?)
            {
                continue;
            }
            let token = terminal.map(|terminal| tables.name(terminal));
            edits.extend(token.map(|token| Edit::Delete { token, span }));
            self.skip(next, Some(Recovery::Repair));
        }
        Ok(edits)
    }

    /// Skips to a token that some lower part of the stack takes. If the grammar declares `sync`
    /// tokens, that has to be one of them, or follow one. At the end of the input it inserts what is
    /// missing if it can, which is no panic at all if nothing was skipped.
    fn panic(&mut self) -> Result<(Recovery, Vec<Edit>), Stop> {
        self.settle_for(0)?;
        let (skipped, height, is_end) = self.find_resumption();
        (skipped.iter()).for_each(|&token| self.skip(token, Some(Recovery::Panic)));
        if let Some(operations) = is_end.then(|| self.find_finish()).flatten() {
            let edits = self.apply(&operations)?;
            if skipped.is_empty() {
                return Ok((Recovery::Repair, edits));
            }
        } else {
            self.unwind(height.ok_or(Stop)?);
        }
        Ok((Recovery::Panic, Vec::new()))
    }

    /// The tokens to skip, the height of the stack that takes the next, and whether that is the end.
    fn find_resumption(&mut self) -> (Vec<TokenId>, Option<usize>, bool) {
        let tables = self.engine.grammar.tables();
        let (
            stacks,
            _,
            Ahead {
                grammar,
                source,
                lookahead,
            },
        ) = self.trial();
        let mut resumption = Resumption::new(stacks, StackId::REAL, None);
        let (mut skipped, mut place, mut follows_sync) = (Vec::new(), lookahead.here, false);
        loop {
            let accepts = &mut |terminal| resumption.height(terminal).is_some();
            let token = lookahead.choose((grammar, source), place, accepts);
            let terminal = lookahead[token].terminal;
            let is_sync = terminal.is_some_and(|it| tables.sync.contains(it.0));
            let is_end = terminal == Some(Terminal::END);
            let may_resume = tables.sync.is_empty() || is_sync || follows_sync || is_end;
            let height = terminal
                .filter(|_| may_resume)
                .and_then(|it| resumption.height(it));
            if height.is_some() || is_end {
                return (skipped, height, is_end);
            }
            (place, follows_sync) = (lookahead[token].next, is_sync);
            skipped.push(token);
        }
    }

    fn unwind(&mut self, height: usize) {
        self.engine
            .sink
            .discard(&self.engine.progress.stack, height);
        self.engine.progress.stack.unwind(height);
    }

    /// The next token, as a search lexes it where nothing is accepted.
    fn token_to_skip(&mut self) -> TokenId {
        let here = self.engine.progress.lookahead.here;
        self.engine.token_at(here, &mut |_| false)
    }

    /// Leaves `token` out. A lexical error is still reported.
    fn skip(&mut self, token: TokenId, recovery: Option<Recovery>) {
        self.memory.skipped += 1;
        self.engine.skip(token);
        if let Some(mut error) =
            (self.engine.progress.lookahead).take_error(token, self.hooks.convert)
        {
            recovery.inspect(|&recovery| error.set_recovery(recovery, Vec::new()));
            self.engine.sink.errors().push(error);
        }
    }
}

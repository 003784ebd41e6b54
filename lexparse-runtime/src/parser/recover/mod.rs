//! Going on after errors.
//!
//! Three layers are tried in turn: the grammar's `error` productions, a [`repair`], and panic mode.
//! Each plans on a [`Forest`], so no action runs for what is only being tried. Searching is paid
//! for from a budget that each token adds to, and panic mode only ever moves forwards, so the whole
//! is deterministic and linear in the input.

mod finish;
mod insertions;
mod repair;
mod resume;
mod values;
mod window;

use alloc::vec::Vec;

use self::insertions::Insertions;
use self::repair::Operation;
use self::resume::Resumption;
pub(super) use self::values::values;
pub(super) use self::window::Window;
use super::driver::{Driver, Verdict};
use super::error::{Edit, ParseError, Recovery};
use super::forest::{Forest, Frame};
use super::sink::Sink;
use super::tables::Terminal;
use super::tokens::{Item, Lexed, Tokens};
use crate::lexer::private::TokenKind;
use crate::lexer::{LexError, Lexer, Span};

// A search branches on every kind of token, so budgets are in steps per kind.
/// What one search may take.
const STEPS_PER_SEARCH: usize = 15_000;
/// What an input starts with.
const STEPS_AT_START: usize = 3 * STEPS_PER_SEARCH;
/// What each token adds.
const STEPS_PER_TOKEN: usize = 10;

/// The result of [`Parser::parse_recover`](crate::Parser::parse_recover).
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use = "this holds the errors"]
pub struct Recovered<T, E = LexError> {
    /// The value, unless an action failed, the input nests too deeply, or no way to its end was
    /// found. If there are errors, it is the value of the input as mended.
    pub value: Option<T>,
    /// The errors, in the order found. The input is valid if there are none.
    pub errors: Vec<ParseError<E>>,
}

/// A [`Sink`] that can also be told of damage. Its reductions never fail.
pub(super) trait Mender: Sink {
    /// Drops the symbol on top of the stack.
    fn discard(&mut self);
    /// Leaves out a token, or text that is no token.
    fn skip(&mut self, terminal: Option<Terminal>, span: Span);
    /// Shifts a token that is not in the input.
    fn insert(&mut self, terminal: Terminal, token: Option<Self::Token>, at: usize);
    /// Shifts `error`, which covers what was discarded and skipped since the last shift.
    fn shift_error(&mut self, terminal: Terminal, at: usize);
    /// The errors so far.
    fn errors(&mut self) -> &mut Vec<ParseError<Self::Error>>;
}

/// The parse cannot go on.
struct Stop;

pub(super) struct Recoverer<'a, 'w, 's, Tok: Lexer<'s>, S: Mender> {
    driver: Driver,
    window: &'a mut Window<'w, 's, Tok, S::Error>,
    sink: &'a mut S,
    placeholder: fn(u16) -> Option<Tok>,
    /// The end of the last token shifted.
    end: usize,
    repair_steps: usize,
    error_production_steps: usize,
}

impl<'a, 'w, 's, Tok: Lexer<'s>, S: Mender<Token = Tok>> Recoverer<'a, 'w, 's, Tok, S> {
    /// Parses as much as can be, and says whether the input was accepted in the end.
    pub fn run(
        driver: Driver,
        window: &'a mut Window<'w, 's, Tok, S::Error>,
        sink: &'a mut S,
        placeholder: fn(u16) -> Option<Tok>,
    ) -> bool {
        let mut recoverer = Self {
            driver,
            window,
            sink,
            placeholder,
            end: 0,
            repair_steps: 0,
            error_production_steps: 0,
        };
        loop {
            match recoverer.step() {
                Ok(Verdict::Accept) => return true,
                Ok(_) => {}
                Err(Stop) => return false,
            }
        }
    }

    /// Takes the next token, or recovers from it.
    #[inline]
    fn step(&mut self) -> Result<Verdict, Stop> {
        let lexed = self.driver.next(self.window);
        let span = lexed.span.clone();
        let error = match lexed.item {
            Item::Invalid(error) => {
                self.sink.skip(None, span.clone());
                self.driver.snapshot().with_expected(error)
            }
            ref item => {
                let terminal = item.terminal().unwrap_or(Terminal::END);
                match self.driver.probe(terminal, span.start) {
                    Verdict::Error => self.window.put_back(lexed),
                    verdict => return self.take(verdict, lexed),
                }
                self.driver.snapshot().unexpected(terminal, span.clone())
            }
        };
        self.recover(error, span.start)?;
        Ok(Verdict::Error)
    }

    /// Commits the probe of a real token.
    #[inline]
    fn take(&mut self, verdict: Verdict, lexed: Lexed<Tok, S::Error>) -> Result<Verdict, Stop> {
        let span = lexed.span.clone();
        if verdict == Verdict::TooDeep {
            self.window.put_back(lexed);
            return self.commit(verdict, span, |_| {});
        }
        self.end = span.end;
        self.commit(verdict, span, |sink| {
            if let Item::Token(terminal, token) = lexed.item {
                sink.shift(terminal, Some(token), lexed.span);
            }
        })
    }

    #[inline]
    fn commit(
        &mut self,
        verdict: Verdict,
        span: Span,
        shift: impl FnOnce(&mut S),
    ) -> Result<Verdict, Stop> {
        let error = match verdict {
            Verdict::TooDeep => self.driver.too_deep(span),
            Verdict::Error => return Ok(verdict),
            Verdict::Shift | Verdict::Accept => match self.driver.commit(self.sink, shift) {
                Ok(()) => return Ok(verdict),
                Err(error) => error,
            },
        };
        self.sink.errors().push(error);
        Err(Stop)
    }

    #[cold]
    fn recover(&mut self, error: ParseError<S::Error>, at: usize) -> Result<(), Stop> {
        let index = self.sink.errors().len();
        self.sink.errors().push(error);
        let (recovery, edits) = if self.use_error_production(at)? {
            (Recovery::ErrorProduction, Vec::new())
        } else if let Some(operations) = self.find_repair() {
            (Recovery::Repair, self.apply(&operations)?)
        } else {
            self.panic()?
        };
        self.sink.errors()[index].set_recovery(recovery, edits);
        Ok(())
    }

    /// What is left of a budget from which `spent` steps were taken.
    fn budget(&self, spent: usize) -> usize {
        let earned = self.window.taken().saturating_mul(STEPS_PER_TOKEN);
        let left = self
            .scaled(earned.saturating_add(STEPS_AT_START))
            .saturating_sub(spent);
        left.min(self.scaled(STEPS_PER_SEARCH))
    }

    fn scaled(&self, steps: usize) -> usize {
        steps.saturating_mul(self.driver.tables.names.len())
    }

    fn use_error_production(&mut self, at: usize) -> Result<bool, Stop> {
        let Some(error) = self.driver.tables.error_terminal() else {
            return Ok(false);
        };
        if self.budget(self.error_production_steps) == 0 {
            return Ok(false);
        }
        let mut resumption = Resumption::new(Forest::new(self.driver.snapshot()), Some(error));
        let (found, skipped) = self.window.search(|view| resumption.find(view));
        let Some(height) = found else {
            // A search that succeeds pays for itself, since the tokens that it passed are skipped.
            self.error_production_steps += self.scaled(skipped);
            return Ok(false);
        };
        self.unwind(height);
        for _ in 0..skipped {
            let lexed = self.window.next(None);
            self.skip(lexed, Recovery::ErrorProduction);
        }
        let verdict = self.driver.probe(error, at);
        self.commit(verdict, at..at, |sink| sink.shift_error(error, at))?;
        Ok(true)
    }

    fn find_repair(&mut self) -> Option<Vec<Operation>> {
        let limit = self.budget(self.repair_steps);
        let mut insertions = self.insertions();
        let mut forest = Forest::new(self.driver.snapshot());
        let found =
            (self.window).search(|view| repair::find(&mut forest, view, &mut insertions, limit));
        self.repair_steps += forest.steps;
        found
    }

    /// The end comes once, so this search has a budget of its own.
    fn find_finish(&mut self) -> Option<Vec<Operation>> {
        let mut forest = Forest::new(self.driver.snapshot());
        let for_depth = forest.height(forest.real()).saturating_mul(STEPS_PER_TOKEN);
        let limit = self.scaled(STEPS_PER_SEARCH.saturating_add(for_depth));
        finish::find(&mut forest, &mut self.insertions(), limit)
    }

    fn insertions(&self) -> Insertions {
        Insertions::new(self.driver.tables, |terminal| {
            (self.placeholder)(terminal.0).is_some()
        })
    }

    fn apply(&mut self, operations: &[Operation]) -> Result<Vec<Edit>, Stop> {
        let tables = self.driver.tables;
        let mut edits = Vec::new();
        for &operation in operations {
            if let Operation::Insert(terminal) = operation {
                let (at, token) = (self.end, tables.name(terminal));
                let verdict = self.driver.probe(terminal, Frame::INSERTED);
                let value = (self.placeholder)(terminal.0);
                self.commit(verdict, at..at, |sink| sink.insert(terminal, value, at))?;
                edits.push(Edit::Insert { token, at });
                continue;
            }
            let lexed = self.driver.next(self.window);
            let (terminal, span) = (lexed.item.terminal(), lexed.span.clone());
            // Under contextual lexing, a callback with state could now lex otherwise than it did
            // in the search. Then the token is skipped, so that the parse still moves on.
            if operation == Operation::Shift
                && let Some(terminal) = terminal.filter(|&it| it != Terminal::END)
                && let verdict @ (Verdict::Shift | Verdict::TooDeep) =
                    self.driver.probe(terminal, span.start)
            {
                self.take(verdict, lexed)?;
                continue;
            }
            let token = terminal.map(|terminal| tables.name(terminal));
            edits.extend(token.map(|token| Edit::Delete { token, span }));
            self.skip(lexed, Recovery::Repair);
        }
        Ok(edits)
    }

    /// Skips to a token that some lower part of the stack takes. If the grammar declares `sync`
    /// tokens, that has to be one of them, or follow one. At the end of the input it inserts what is
    /// missing if it can, which is no panic at all if nothing was skipped.
    fn panic(&mut self) -> Result<(Recovery, Vec<Edit>), Stop> {
        let taken = self.window.taken();
        let (height, is_end) = self.skip_to_resumption();
        if let Some(operations) = is_end.then(|| self.find_finish()).flatten() {
            let is_repair = self.window.taken() == taken;
            let edits = self.apply(&operations)?;
            if is_repair {
                return Ok((Recovery::Repair, edits));
            }
        } else {
            self.unwind(height.ok_or(Stop)?);
        }
        Ok((Recovery::Panic, Vec::new()))
    }

    /// The height of the stack that takes the next token, and whether that is the end of input.
    fn skip_to_resumption(&mut self) -> (Option<usize>, bool) {
        let tables = self.driver.tables;
        let mut resumption = Resumption::new(Forest::new(self.driver.snapshot()), None);
        let mut follows_sync = false;
        loop {
            let mut accepts = |kind: TokenKind| resumption.height(kind.into()).is_some();
            let lexed = (self.window).next(tables.is_contextual.then_some(&mut accepts));
            let terminal = lexed.item.terminal();
            let is_sync = terminal.is_some_and(|it| tables.sync.contains(it.0));
            let is_end = terminal == Some(Terminal::END);
            let may_resume = tables.sync.is_empty() || is_sync || follows_sync || is_end;
            let height = terminal
                .filter(|_| may_resume)
                .and_then(|it| resumption.height(it));
            if height.is_some() || is_end {
                self.window.put_back(lexed);
                return (height, is_end);
            }
            follows_sync = is_sync;
            skip(self.sink, lexed, Some(Recovery::Panic));
        }
    }

    fn unwind(&mut self, height: usize) {
        (0..self.driver.unwind(height)).for_each(|_| self.sink.discard());
    }

    fn skip(&mut self, lexed: Lexed<Tok, S::Error>, recovery: Recovery) {
        skip(self.sink, lexed, Some(recovery));
    }
}

/// Leaves `lexed` out. A lexical error is still reported.
pub(super) fn skip<S: Mender>(
    sink: &mut S,
    lexed: Lexed<S::Token, S::Error>,
    recovery: Option<Recovery>,
) {
    sink.skip(lexed.item.terminal(), lexed.span);
    if let Item::Invalid(mut error) = lexed.item {
        recovery.inspect(|&recovery| error.set_recovery(recovery, Vec::new()));
        sink.errors().push(error);
    }
}

//! Going on by dropping input: through the grammar's `error` productions, or in panic mode.

use alloc::vec::Vec;

use super::mend::Work;
use super::resume::Resumption;
use super::view::Ahead;
use super::{Recoverer, RecoveringSink, Stop};
use crate::parser::error::Recovery;
use crate::parser::input::{TokenId, TokenSource};
use crate::parser::stack::StackId;
use crate::parser::tables::{Grammar, Terminal};

impl<G: Grammar, S: TokenSource, K: RecoveringSink<Token = S::Token>> Recoverer<'_, G, S, K> {
    pub(super) fn use_error_production(&mut self, at: usize) -> Result<bool, Stop> {
        let Some(error) = self.engine.grammar.tables().error_terminal() else {
            return Ok(false);
        };
        let mut reading = 0;
        let (height, skipped) = loop {
            if self.budget(self.memory.counts.error_production_steps) == 0 {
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
                    self.memory.counts.error_production_steps += self.scaled(skipped);
                    reading += 1;
                }
            }
        };
        self.unwind(height);
        for _ in 0..skipped {
            let token = self.token_to_skip();
            self.skip(token, Recovery::ErrorProduction);
        }
        let token = (self.engine.progress.lookahead).invent(error, None, at..at);
        self.feed(token).map(|_| true)
    }

    /// Skips to a token that some lower part of the stack takes. If the grammar declares `sync`
    /// tokens, that has to be one of them, or follow one. At the end of the input it inserts what is
    /// missing if it can, which is no panic at all if nothing was skipped.
    pub(super) fn panic(&mut self, work: &mut Work) -> Result<Recovery, Stop> {
        self.settle_for(0)?;
        let (skipped, height, is_end) = self.find_resumption();
        (skipped.iter()).for_each(|&token| self.skip(token, Recovery::Panic));
        if let Some(operations) = is_end.then(|| self.find_finish()).flatten() {
            self.apply(&operations, work)?;
            if skipped.is_empty() {
                return Ok(Recovery::Repair);
            }
        } else if height.is_none() && self.judgement.is_some() {
            self.finish_from_below(work)?;
        } else {
            self.unwind(height.ok_or(Stop)?);
        }
        Ok(Recovery::Panic)
    }

    /// Drops ever more symbols until the rest can be finished. The errors that are reported say that
    /// the input was mended, so there has to be a value even if this parse met a dead end.
    fn finish_from_below(&mut self, work: &mut Work) -> Result<(), Stop> {
        let mut dropped = 1;
        while let height @ 2.. = self.engine.progress.stack.height() {
            self.unwind(height.saturating_sub(dropped).max(1));
            if let Some(operations) = self.find_finish() {
                return self.apply(&operations, work);
            }
            dropped *= 2;
        }
        Err(Stop)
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

    pub(super) fn unwind(&mut self, height: usize) {
        self.engine
            .sink
            .discard(&self.engine.progress.stack, height);
        self.engine.progress.stack.unwind(height);
    }

    /// The next token, as a search lexes it where nothing is accepted.
    pub(super) fn token_to_skip(&mut self) -> TokenId {
        let here = self.engine.progress.lookahead.here;
        self.engine.token_at(here, &mut |_| false)
    }

    /// Leaves `token` out. A lexical mistake is still reported, once.
    pub(super) fn skip(&mut self, token: TokenId, recovery: Recovery) {
        let start = self.engine.token(token).span.start;
        if start >= self.memory.counts.reported
            && let Some((mut error, reading)) =
                self.engine
                    .lexical_error(token, self.hooks.convert, &|_| true)
        {
            let end = reading.map_or(error.span().end, |it| it.cover.end);
            self.memory.counts.reported = end;
            self.examined(start..end);
            error.set_recovery(recovery, Vec::new());
            self.engine.sink.errors().push(error);
        }
        self.pass_over(token);
    }

    pub(super) fn pass_over(&mut self, token: TokenId) {
        self.memory.counts.skipped += 1;
        self.engine.skip(token);
    }
}

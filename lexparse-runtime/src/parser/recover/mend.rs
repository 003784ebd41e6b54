//! Carrying out a repair on the real parser.

use alloc::vec::Vec;

use super::look_back::Base;
use super::patch::Patch;
use super::repair::Operation;
use super::{Recoverer, RecoveringSink, Stop};
use crate::lexer::Span;
use crate::parser::engine::Obstacle;
use crate::parser::error::{OpenBracket, ParseError, ParseErrorKind, Recovery};
use crate::parser::input::{TokenId, TokenSource};
use crate::parser::tables::{Grammar, Terminal};

/// What has been done about one error.
#[derive(Default)]
pub(super) struct Work {
    pub patches: Vec<Patch>,
    /// The first bracket of the text that an inserted token closed.
    pub closed: Option<OpenBracket>,
    /// Whether the parser did not do as planned, so that the patches are no fix.
    pub has_failed: bool,
}

/// Whether parsing again from `offset` will find `error` again, if it is still there.
pub(super) fn recurs<E>(error: &ParseError<E>, offset: usize) -> bool {
    matches!(
        error.kind(),
        ParseErrorKind::Ambiguous | ParseErrorKind::Mistake
    ) && error.span().start >= offset
}

impl<G: Grammar, S: TokenSource, K: RecoveringSink<Token = S::Token>> Recoverer<'_, G, S, K> {
    /// Takes the parser back to where `base` starts.
    pub(super) fn go_back(&mut self, base: Base) {
        let (progress, sink) = (&mut *self.engine.progress, &mut *self.engine.sink);
        sink.cut_back(&progress.stack, base.depth + 1);
        (self.engine.source).give_back(progress.lookahead.take_values());
        progress.go_back(base.depth + 1, base.offset);
        self.engine.source.seek(base.offset);
    }

    /// Parses on through the `new` patches, and through the old ones if it is from `base`.
    pub(super) fn follow(
        &mut self,
        base: Option<Base>,
        new: &[Patch],
        work: &mut Work,
    ) -> Result<(), Stop> {
        let patches = match base {
            Some(base) => self.memory.patches_after(base.offset, new),
            None => new.to_vec(),
        };
        let mut new = new.iter().peekable();
        for patch in patches {
            if !self.parse_to(patch.span.start)? {
                work.has_failed = true;
                self.memory.counts.barrier = self.memory.counts.frontier;
                break;
            }
            if patch.removes() {
                work.has_failed |= !self.remove(&patch.span);
            }
            let is_new = new.next_if_eq(&&patch).is_some();
            match patch.inserted {
                Some(terminal) if is_new => self.insert(terminal, patch.span.start, work)?,
                Some(terminal) => self.insert(terminal, patch.span.start, &mut Work::default())?,
                None => {}
            }
            work.patches.extend(is_new.then_some(patch));
        }
        Ok(())
    }

    /// Takes the tokens that start before `offset`, and says whether that worked.
    fn parse_to(&mut self, offset: usize) -> Result<bool, Stop> {
        loop {
            let token = self.engine.next_token();
            let token = self.engine.token(token);
            if token.span.start >= offset || token.terminal == Some(Terminal::END) {
                return Ok(true);
            }
            match self.engine.step_before(offset) {
                Ok(_) => self.engine.catch_up(),
                Err(Obstacle::Refused(_)) => return Ok(false),
                Err(obstacle) => return Err(self.stop(obstacle)),
            }
        }
    }

    /// Leaves out the text at `span`, which is next. Says whether that is exactly what was left out.
    fn remove(&mut self, span: &Span) -> bool {
        loop {
            let mut token = self.engine.next_token();
            if self.engine.token(token).span != *span {
                token = self
                    .engine
                    .token_at(self.engine.progress.lookahead.here, &mut |_| true);
            }
            self.cut(token, span);
            let next = self.engine.token(token);
            let end = next.span.end;
            if next.terminal == Some(Terminal::END)
                || next.span.start >= span.end.max(span.start + 1)
            {
                return true;
            }
            self.pass_over(token);
            if end >= span.end {
                return end == span.end;
            }
        }
    }

    /// Makes `token` the text at `span`, which is then no token, if the lexer can go on after that.
    pub(super) fn cut(&mut self, token: TokenId, span: &Span) {
        if S::LEXES_AGAIN && self.can_seek && self.engine.token(token).span != *span {
            (self.engine.progress.lookahead).cut::<G>(self.engine.source, token, span.clone());
        }
    }

    fn insert(&mut self, terminal: Terminal, at: usize, work: &mut Work) -> Result<(), Stop> {
        if work.closed.is_none() && self.engine.grammar.tables().is_closer(terminal) {
            work.closed = self
                .engine
                .open_bracket()
                .filter(|it| it.closer == terminal);
        }
        let value = (self.hooks.placeholder)(terminal);
        let token = (self.engine.progress.lookahead).invent(terminal, value, at..at);
        work.has_failed |= !self.feed(token)?;
        Ok(())
    }

    pub(super) fn apply(&mut self, operations: &[Operation], work: &mut Work) -> Result<(), Stop> {
        let tables = self.engine.grammar.tables();
        for &operation in operations {
            if let Operation::Insert(terminal, harm) = operation {
                let at = work
                    .patches
                    .last()
                    .map_or(0, |it| it.span.end)
                    .max(self.end());
                self.insert(terminal, at, work)?;
                (work.patches).push(Patch::inserting(
                    at,
                    terminal,
                    harm.spelling(tables, terminal),
                ));
                continue;
            }
            let next = self.engine.next_token();
            let token = self.engine.token(next);
            let patch = Patch::removing(token.span.clone(), token.terminal);
            if patch.removed == Some(Terminal::END)
                || (operation == Operation::Shift && self.feed(next)?)
            {
                continue;
            }
            work.patches.push(patch);
            self.skip(next, Recovery::Repair);
        }
        Ok(())
    }
}

//! Looking back in a parse that runs actions.
//!
//! What actions have built cannot be taken back, so such a parse may not be able to make the repair
//! that a tree would. A second parse that builds nothing then makes it, and goes on to the end. Its
//! errors are the ones reported, and the first parse only finds some way to a value.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::diagnose::Diagnosis;
use super::look_back::Base;
use super::mend::recurs;
use super::{Hooks, Recoverer, RecoveringSink};
use crate::lexer::Span;
use crate::parser::engine::{Engine, Outcome, Progress, Sink};
use crate::parser::error::{ParseError, ParseErrorKind};
use crate::parser::input::{TokenSource, Trivia};
use crate::parser::stack::StateStack;
use crate::parser::tables::{Grammar, Production, Shape, Terminal};

/// The errors that the second parse found.
pub(super) struct Judgement<E> {
    /// How many the first had found, and the offset from which the second parsed.
    earlier: usize,
    offset: usize,
    errors: Vec<ParseError<E>>,
}

impl<E> Judgement<E> {
    /// Puts its errors in place of those of the first parse, but for the failures of actions.
    pub fn overrule(self, errors: &mut Vec<ParseError<E>>) {
        let later = errors.split_off(self.earlier).into_iter();
        let mut failures = later
            .filter(|it| it.kind() == ParseErrorKind::Action)
            .peekable();
        errors.retain(|it| !recurs(it, self.offset));
        for error in self.errors {
            while let Some(failure) = failures.next_if(|it| it.span().end <= error.span().start) {
                errors.push(failure);
            }
            errors.push(error);
        }
        errors.extend(failures);
    }
}

/// The sink that keeps only errors.
struct Errors<Tok, E>(Vec<ParseError<E>>, PhantomData<Tok>);

impl<Tok, E> Sink for Errors<Tok, E> {
    type Token = Tok;
    type Error = E;
    const RECOVERS: bool = true;

    #[inline(always)]
    fn shift(&mut self, _: Terminal, slot: &mut Option<Tok>, _: Span, _: &[Trivia]) {
        *slot = None;
    }

    #[inline(always)]
    fn reduce(&mut self, _: Production, _: Shape) -> Outcome<Self> {
        Ok(())
    }

    fn collected(&mut self) -> Option<&mut Vec<ParseError<E>>> {
        Some(&mut self.0)
    }

    fn ambiguous(&mut self, error: ParseError<E>) -> Outcome<Self> {
        self.0.push(error);
        Ok(())
    }
}

impl<Tok, E> RecoveringSink for Errors<Tok, E> {
    const CUTS_BACK: bool = true;

    fn discard(&mut self, _: &StateStack, _: usize) {}

    fn errors(&mut self) -> &mut Vec<ParseError<E>> {
        &mut self.0
    }
}

impl<G: Grammar, S: TokenSource, K: RecoveringSink<Token = S::Token>> Recoverer<'_, G, S, K> {
    /// Has the second parse mend `error` as `diagnosis` says, from `base`.
    pub(super) fn judge(&mut self, error: ParseError<K::Error>, diagnosis: &Diagnosis, base: Base) {
        let mark = self.engine.source.begin_trial();
        let mut sink = Errors(Vec::new(), PhantomData);
        let engine = Engine {
            grammar: self.engine.grammar,
            source: &mut *self.engine.source,
            sink: &mut sink,
            progress: &mut Progress::on(self.engine.progress.stack.clone()),
        };
        let mut second = Recoverer::new(engine, Hooks { ..self.hooks });
        (second.memory, second.can_seek) = (self.memory.clone(), true);
        if second.treat(error, Some(diagnosis), Some(base)).is_ok() {
            second.run();
        }
        mark.inspect(|mark| self.engine.source.rewind(mark));
        self.judgement = Some(Judgement {
            earlier: self.engine.sink.errors().len(),
            offset: base.offset,
            errors: sink.0,
        });
    }

    /// Where to go back to for `diagnosis`, if that drops nothing but tokens and what it removes.
    pub(super) fn shallow_base(&mut self, diagnosis: &Diagnosis, error: usize) -> Option<Base> {
        let (stack, first) = (&self.engine.progress.stack, diagnosis.patches.first()?);
        let (mut base, mut end) = (None, stack.position.end);
        if first.span.start >= end && self.memory.end() < end {
            base = Some(Base {
                depth: stack.position.len,
                offset: end,
            });
        }
        for (depth, frame) in stack.frames().iter().enumerate().rev() {
            let Some(offset) = frame.start().filter(|&it| it >= first.span.start) else {
                break;
            };
            let rest = self.engine.source.text()?.slice(&(first.span.end..end));
            let is_removed = offset == first.span.start && rest.trim_ascii().is_empty();
            let symbol = stack.symbol(depth).0;
            let is_token = usize::from(symbol) < stack.automaton.terminals
                && (S::LEXES_AGAIN || !self.engine.grammar.tables().valued.contains(symbol));
            if frame.is_inserted() || !(is_token || is_removed) {
                return None;
            }
            (base, end) = (Some(Base { depth, offset }), offset);
        }
        // The edit must not be inside the symbol below.
        let gap = self
            .engine
            .source
            .text()?
            .slice(&(first.span.start..base?.offset));
        base = base.filter(|_| gap.trim_ascii().is_empty());
        // The value of what an earlier repair left out is gone.
        base = base.filter(|it| S::LEXES_AGAIN || self.memory.end() <= it.offset);
        base = base.filter(|it| self.engine.source.is_boundary(it.offset));
        base.filter(|&base| self.parses_from(base, &diagnosis.patches, error))
    }
}

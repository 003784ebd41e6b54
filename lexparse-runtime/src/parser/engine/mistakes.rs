//! Reporting the alternatives that the grammar marks as `#[mistake]`s.

use super::{Engine, Outcome, Sink};
use crate::parser::error::{ParseError, ParseErrorKind, Recovery};
use crate::parser::input::TokenSource;
use crate::parser::tables::{Grammar, Production};

impl<G: Grammar, S: TokenSource, K: Sink<Token = S::Token>> Engine<'_, G, S, K> {
    /// Reports those in `production`, which is about to be reduced.
    pub(super) fn report_mistakes(&mut self, production: Production) -> Outcome<K> {
        let (tables, stack) = (self.grammar.tables(), &self.progress.stack);
        for mistake in tables.mistakes.of(production) {
            let base = stack.position.len - tables.automaton.shape(production).length();
            let [first, after] =
                [mistake.symbols.0, mistake.symbols.1].map(|it| base + usize::from(it));
            let start_from =
                |index: usize| stack.frames()[index..].iter().find_map(|it| it.start());
            let start = start_from(first).unwrap_or(stack.position.end);
            let mut end = start_from(after).unwrap_or(stack.position.end).max(start);
            if let Some(text) = self.source.text().filter(|_| end < stack.position.end) {
                end = text.last_token_end(start..end);
            }
            let error =
                ParseError::new(ParseErrorKind::Mistake, start..end, mistake.message.into());
            let Some(errors) = self.sink.collected() else {
                // A prefix with a mistake in it goes on like any other.
                return if K::ACCEPTS { Err(error) } else { Ok(()) };
            };
            let Some(caught) = mistake.error else {
                errors.push(error);
                continue;
            };
            // An `error` starts where the token that it caught does.
            let at = start_from(base + usize::from(caught)).unwrap_or(start);
            let since = errors.iter_mut().rev().take_while(|it| it.span().end >= at);
            let generic = since.filter(|it| it.recovery() == Some(Recovery::ErrorProduction));
            if let Some(generic) = generic.last() {
                generic.set_message(mistake.message.into());
            }
        }
        Ok(())
    }
}

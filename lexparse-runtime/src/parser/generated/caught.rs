//! The errors that `error` symbols stand for, which an action asks for with `error!`.

use alloc::vec::Vec;

use super::{Extent, out_of_step};
use crate::lexer::Span;
use crate::parser::error::ParseError;

/// A copy of the error behind each `error` symbol, by that symbol's span.
#[derive(Debug)]
pub struct Caught<E>(Vec<(Span, ParseError<E>)>);

impl<E> Default for Caught<E> {
    #[inline]
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<E> Caught<E> {
    /// Notes that the symbol at `span` stands for `error`.
    pub fn add(&mut self, error: &ParseError<E>, span: Span) {
        // Those that start inside it have been discarded, and without them the rest stay in order.
        while self
            .0
            .pop_if(|(earlier, _)| earlier.start > span.start)
            .is_some()
        {}
        self.0.push((span, error.as_caught()));
    }

    /// The error of the symbol at `extent`.
    pub fn at(&self, extent: Extent) -> &ParseError<E> {
        let span = extent.range();
        let earlier = &self.0[..self.0.partition_point(|(it, _)| it.start <= span.start)];
        let found = earlier.iter().rfind(|(it, _)| *it == span);
        &found.or(earlier.last()).unwrap_or_else(|| out_of_step()).1
    }
}

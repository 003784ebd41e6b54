//! Finding how far to pop the stack so that a token fits, for `error` productions and panic mode.

use alloc::vec;
use alloc::vec::Vec;

use super::window::{Place, View};
use crate::parser::forest::{Forest, StackId, Taken};
use crate::parser::tables::Terminal;

/// How hard to look for one token. The end of input has no token after it to fall back on.
const MAX_STEPS: usize = 2_000;
const MAX_STEPS_AT_END: usize = 1_000_000;

pub(super) struct Resumption<'a> {
    forest: Forest<'a>,
    /// What to shift after popping, if anything.
    error: Option<Terminal>,
    /// The answer for each terminal asked about so far.
    heights: Vec<Option<Option<usize>>>,
}

impl<'a> Resumption<'a> {
    pub fn new(forest: Forest<'a>, error: Option<Terminal>) -> Self {
        Self {
            heights: vec![None; forest.tables().names.len()],
            forest,
            error,
        }
    }

    /// The greatest height of the stack from which the parse can go on with `terminal`.
    pub fn height(&mut self, terminal: Terminal) -> Option<usize> {
        let index = usize::from(terminal.0);
        if self.heights[index].is_none() {
            let allowed = if terminal == Terminal::END {
                MAX_STEPS_AT_END
            } else {
                MAX_STEPS
            };
            let takes = |forest: &mut Forest, stack| forest.take(stack, terminal).is_some();
            self.heights[index] = Some(self.highest(allowed, takes));
        }
        self.heights[index].flatten()
    }

    fn highest(
        &mut self,
        allowed_steps: usize,
        is_good: impl Fn(&mut Forest, StackId) -> bool,
    ) -> Option<usize> {
        let forest = &mut self.forest;
        let limit = forest.steps + allowed_steps;
        let mut stack = forest.real();
        loop {
            let height = forest.height(stack);
            let resumed = match self.error.map(|error| forest.take(stack, error)) {
                None => Some(stack),
                Some(Some(Taken::Shift(from, state))) => Some(forest.shift(from, state)),
                Some(_) => None,
            };
            if resumed.is_some_and(|resumed| is_good(forest, resumed)) {
                return Some(height);
            }
            if height == 1 || forest.steps > limit {
                return None;
            }
            stack = forest.pop(stack);
        }
    }

    /// The height for the first token ahead that has one, and how many tokens come before it.
    pub fn find(&mut self, view: &mut dyn View) -> (Option<usize>, usize) {
        let (mut place, mut skipped) = (Place::default(), 0);
        if self.highest(MAX_STEPS, |_, _| true).is_none() {
            return (None, skipped);
        }
        loop {
            let sight = view.peek(place, &mut |terminal| self.height(terminal).is_some());
            let height = sight.terminal.and_then(|terminal| self.height(terminal));
            if height.is_some() || sight.terminal == Some(Terminal::END) {
                return (height, skipped);
            }
            (place, skipped) = (sight.next, skipped + 1);
        }
    }
}

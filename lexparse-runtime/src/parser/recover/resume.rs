//! Finding how far to pop the stack so that a token fits, for `error` productions and panic mode.

use alloc::vec;
use alloc::vec::Vec;

use super::view::View;
use crate::parser::stack::{StackId, TrialStacks};
use crate::parser::tables::Terminal;

/// How hard to look for one token. The end of input has no token after it to fall back on.
const MAX_STEPS: usize = 2_000;
const MAX_STEPS_AT_END: usize = 1_000_000;

pub(super) struct Resumption<'a> {
    stacks: TrialStacks<'a>,
    start: StackId,
    /// What to shift after popping, if anything.
    error: Option<Terminal>,
    /// The answer for each terminal asked about so far.
    heights: Vec<Option<Option<usize>>>,
}

impl<'a> Resumption<'a> {
    pub fn new(stacks: TrialStacks<'a>, start: StackId, error: Option<Terminal>) -> Self {
        Self {
            heights: vec![None; stacks.tables.names.len()],
            stacks,
            start,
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
            let takes = |stacks: &mut TrialStacks, stack| stacks.take(stack, terminal).is_some();
            self.heights[index] = Some(self.highest(allowed, takes));
        }
        self.heights[index].flatten()
    }

    fn highest(
        &mut self,
        allowed_steps: usize,
        is_good: impl Fn(&mut TrialStacks, StackId) -> bool,
    ) -> Option<usize> {
        let stacks = &mut self.stacks;
        let limit = stacks.steps + allowed_steps;
        let mut stack = self.start;
        loop {
            let height = stacks.height(stack);
            let resumed = match self.error.map(|error| stacks.take(stack, error)) {
                None => Some(stack),
                Some(taken) => taken.and_then(|taken| stacks.after(taken)),
            };
            if resumed.is_some_and(|resumed| is_good(stacks, resumed)) {
                return Some(height);
            }
            if height == 1 || stacks.steps > limit {
                return None;
            }
            stack = stacks.pop(stack);
        }
    }

    /// The height for the first token ahead that has one, and how many tokens come before it.
    pub fn find(&mut self, view: &mut dyn View) -> (Option<usize>, usize) {
        let (mut place, mut skipped) = (view.here(), 0);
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

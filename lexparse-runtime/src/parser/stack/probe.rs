//! Working out what one token would do, without doing it.

use super::{Frame, Position, Shallow, StateStack};
use crate::parser::tables::{Action, Automaton, Column, Grammar, Production, State, Terminal};

/// What a token would do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::parser) enum Verdict {
    /// It is shifted, or the input is accepted.
    Taken,
    Refused,
    TooDeep,
    /// It leads to a fork.
    Undecided,
}

/// A stack that is the lowest `shared` frames of the real one, and then some of its own.
struct Probe {
    shared: usize,
    pushed: Shallow<State, 8>,
    pushed_len: usize,
    state: State,
}

impl Probe {
    #[inline(always)]
    fn new(shared: usize, state: State) -> Self {
        Self {
            shared,
            pushed: Shallow::default(),
            pushed_len: 0,
            state,
        }
    }

    #[inline(always)]
    fn push(&mut self) {
        self.pushed.set(self.pushed_len, self.state);
        self.pushed_len += 1;
    }

    #[inline(always)]
    fn reduce(&mut self, automaton: &Automaton, frames: &[Frame], id: Production, column: Column) {
        let shape = automaton.shape(id);
        match shape.length().checked_sub(1) {
            None => self.push(),
            Some(pops) => {
                self.shared -= pops.saturating_sub(self.pushed_len);
                self.pushed_len = self.pushed_len.saturating_sub(pops);
            }
        }
        let origin = match self.pushed_len.checked_sub(1) {
            Some(last) => self.pushed.get(last),
            None => frames[self.shared - 1].state(),
        };
        self.state = automaton.goto(origin, shape, column).0;
    }
}

/// Whether `terminal` is sure to be taken in `state`, above `frames`, with no fork on the way.
#[inline(never)]
pub(in crate::parser) fn takes<G: Grammar>(
    grammar: G,
    mut frames: &[Frame],
    mut state: State,
    terminal: Terminal,
) -> bool {
    let automaton = &grammar.tables().automaton;
    loop {
        let shape = match automaton.action(state, terminal) {
            Action::Shift(_) | Action::Accept => return true,
            Action::Reduce(production) => automaton.shape(production),
            Action::Error | Action::Fork(_) => return false,
        };
        if shape.length() == 0 {
            return takes_after_empty(automaton, frames, state, terminal);
        }
        let first = frames.len() - shape.length();
        state = (automaton.goto(frames[first].state(), shape, Column::Next(terminal))).0;
        frames = &frames[..first + 1];
    }
}

#[inline(never)]
fn takes_after_empty(automaton: &Automaton, frames: &[Frame], state: State, on: Terminal) -> bool {
    let mut probe = Probe::new(frames.len(), state);
    loop {
        match automaton.action(probe.state, on) {
            Action::Shift(_) | Action::Accept => return true,
            Action::Reduce(id) => probe.reduce(automaton, frames, id, Column::Next(on)),
            Action::Error | Action::Fork(_) => return false,
        }
    }
}

impl StateStack {
    /// What `terminal` would do, with the reductions that its shift forces.
    pub fn probe(&mut self, terminal: Terminal) -> Verdict {
        let (automaton, Position { len, state, .. }) = (self.automaton, self.position);
        let (mut probe, mut column) = (Probe::new(len, state), Column::Next(terminal));
        let mut is_shifted = false;
        loop {
            let action = match automaton.forced(probe.state) {
                Some(production) => Action::Reduce(production),
                None if is_shifted => return Verdict::Taken,
                None => automaton.action(probe.state, terminal),
            };
            // A state that a chain passes through may be the one that is too many.
            let is_high = probe.shared + probe.pushed_len + 2 > self.max_depth;
            match action {
                Action::Shift(next) => {
                    probe.push();
                    (probe.state, column, is_shifted) = (next, Column::Unread, true);
                }
                Action::Reduce(id) if is_high => {
                    probe.reduce(automaton, self.frames(), id, Column::Plain);
                }
                Action::Reduce(id) => probe.reduce(automaton, self.frames(), id, column),
                Action::Accept => return Verdict::Taken,
                Action::Error => return Verdict::Refused,
                Action::Fork(_) => return Verdict::Undecided,
            }
            if is_high && self.depth_of(&probe) > self.max_depth {
                return Verdict::TooDeep;
            }
        }
    }

    #[cold]
    fn depth_of(&mut self, probe: &Probe) -> usize {
        let own = (0..probe.pushed_len).map(|index| probe.pushed.get(index));
        let own = own
            .chain([probe.state])
            .filter(|&it| self.automaton.is_kept(it));
        own.count() + self.kept_in(probe.shared)
    }
}

//! The stack of states.
//!
//! The current state is not on it. An entry holds the state *before* a symbol, so a reduction
//! only shortens the stack, and leaves the entry of its first symbol to stand for the rule. That
//! makes the reductions for a refused token easy to undo: the old length and state are enough.

mod probe;
mod shallow;
mod trial;

use alloc::vec::Vec;

pub(super) use self::probe::{Verdict, takes};
pub(super) use self::shallow::Shallow;
pub(super) use self::trial::{StackId, Taken, TrialStacks};
use super::tables::{Automaton, Chain, Column, Production, State, Symbol};

/// A stack this short needs no allocation.
const INLINE_DEPTH: usize = 32;

const INSERTED: u64 = 1 << 16;
const START_SHIFT: u32 = 17;
const NO_START: u64 = u64::MAX << START_SHIFT;

/// A symbol on the stack: the state before it, and where its first token starts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Frame(u64);

impl Frame {
    #[inline(always)]
    pub(super) fn token(before: State, start: usize) -> Self {
        Self((start as u64) << START_SHIFT | before.0 as u64)
    }

    /// For a token that a repair put `at` that offset.
    pub(super) fn inserted(before: State, at: usize) -> Self {
        Self(Self::token(before, at).0 | INSERTED)
    }

    /// For a symbol with no tokens.
    #[inline(always)]
    pub(super) fn empty(before: State) -> Self {
        Self(NO_START | before.0 as u64)
    }

    #[inline(always)]
    pub(super) fn state(self) -> State {
        State(self.0 as u16)
    }

    #[inline]
    pub(super) fn start(self) -> Option<usize> {
        (self.0 & NO_START != NO_START).then_some((self.0 >> START_SHIFT) as usize)
    }

    /// The same, with its start where `to` puts it.
    #[inline]
    pub(super) fn moved(self, to: impl Fn(usize) -> usize) -> Self {
        let moved = |start| Self((to(start) as u64) << START_SHIFT | self.0 & !NO_START);
        self.start().map_or(self, moved)
    }

    /// Whether its first token is not in the input.
    pub(super) fn is_inserted(self) -> bool {
        self.0 & INSERTED != 0
    }

    /// Gives the first of `symbols` the start of the first that has one.
    #[inline]
    pub(super) fn join(symbols: &mut [Self]) {
        if let Some(solid) = symbols.iter().find(|it| it.start().is_some()) {
            symbols[0] = Self(solid.0 >> 16 << 16 | symbols[0].state().0 as u64);
        }
    }
}

/// How far a parse has come.
#[derive(Clone, Copy, Debug)]
pub struct Position {
    /// The symbols on the stack.
    pub(super) len: usize,
    pub(super) state: State,
    /// Where the last token shifted ends, and how many there were. Only recovery asks, so other
    /// parses need not keep these true.
    pub(super) end: usize,
    pub(super) shifted: usize,
}

#[derive(Clone, Debug)]
pub(super) struct StateStack {
    pub automaton: &'static Automaton,
    pub position: Position,
    pub max_depth: usize,
    inline: [Frame; INLINE_DEPTH],
    /// All the frames, once they have outgrown `inline`. Its length is its capacity.
    spilled: Vec<Frame>,
    /// For the lowest frames, how many kept states there are up to each. They are counted only when
    /// the stack is high enough to be past the limit.
    kept: Vec<usize>,
}

impl StateStack {
    #[inline]
    pub fn new(automaton: &'static Automaton, start: State, max_depth: usize) -> Self {
        Self {
            automaton,
            position: Position {
                len: 0,
                state: start,
                end: 0,
                shifted: 0,
            },
            max_depth,
            inline: [Frame(0); INLINE_DEPTH],
            spilled: Vec::new(),
            kept: Vec::new(),
        }
    }

    pub fn frames(&self) -> &[Frame] {
        match self.spilled.is_empty() {
            true => &self.inline[..self.position.len],
            false => &self.spilled[..self.position.len],
        }
    }

    #[inline]
    fn storage(&mut self) -> &mut [Frame] {
        match self.spilled.is_empty() {
            true => &mut self.inline,
            false => &mut self.spilled,
        }
    }

    /// Frames that can all be filled without passing the limit, if some are still free. Once states
    /// have been counted, none are given until the stack is low again, so counting stays linear.
    #[inline]
    pub fn room(&mut self) -> Option<&mut [Frame]> {
        let (len, most) = (self.position.len, self.max_depth - 1);
        if !self.kept.is_empty() && len > most / 2 {
            return None;
        }
        self.kept.clear();
        let storage = self.storage();
        let most = most.min(storage.len());
        (len < most).then(|| &mut storage[..most])
    }

    /// How many states there are, with the current one.
    pub fn height(&self) -> usize {
        self.position.len + 1
    }

    /// The state that would be current if there were only `len` symbols.
    #[inline]
    pub fn state_at(&self, len: usize) -> State {
        (self.frames().get(len)).map_or(self.position.state, |frame| frame.state())
    }

    /// The symbol of the frame at `index`.
    pub fn symbol(&self, index: usize) -> Symbol {
        self.automaton.symbol(self.state_at(index + 1))
    }

    /// The lowest `len` frames from the top down, each with the state after its symbol.
    pub fn downwards(&self, len: usize) -> impl Iterator<Item = (State, Frame)> {
        (0..len)
            .rev()
            .map(|index| (self.state_at(index + 1), self.frames()[index]))
    }

    /// Adds a symbol that leads to `next`.
    pub fn push(&mut self, frame: Frame, next: State) {
        let len = self.position.len;
        if len + 1 >= self.storage().len() {
            if self.spilled.is_empty() {
                self.spilled.extend_from_slice(&self.inline);
            }
            self.spilled.resize(4 * len, Frame(0));
        }
        self.storage()[len] = frame;
        (self.position.len, self.position.state) = (len + 1, next);
    }

    /// Replaces the symbols of `production` with its rule, and gives the chain that was skipped.
    pub fn reduce(&mut self, production: Production, column: Column) -> Option<Chain> {
        let (shape, Position { len, state, .. }) =
            (self.automaton.shape(production), self.position);
        let first = len - shape.length();
        let (next, chain) = self.automaton.goto(self.state_at(first), shape, column);
        if first == len {
            self.push(Frame::empty(state), next);
        } else {
            Frame::join(&mut self.storage()[first..len]);
            (self.position.len, self.position.state) = (first + 1, next);
            self.kept.truncate(first + 1);
        }
        chain
    }

    /// Pops symbols until there are `height` states.
    pub fn unwind(&mut self, height: usize) {
        (self.position.state, self.position.len) = (self.state_at(height - 1), height - 1);
        self.kept.truncate(height - 1);
    }

    /// How many of the states in the lowest `len` frames are kept.
    fn kept_in(&mut self, len: usize) -> usize {
        for index in self.kept.len()..len {
            let own = self.automaton.is_kept(self.frames()[index].state());
            self.kept
                .push(self.kept.last().unwrap_or(&0) + usize::from(own));
        }
        len.checked_sub(1).map_or(0, |last| self.kept[last])
    }

    pub fn is_too_deep(&mut self) -> bool {
        let own = || usize::from(self.automaton.is_kept(self.position.state));
        self.height() > self.max_depth && own() + self.kept_in(self.position.len) > self.max_depth
    }
}

//! Trying tokens out, on stacks that share their lower parts and leave the real one alone.
//!
//! Equal stacks are one node, so comparing two is comparing two numbers. The real stack's nodes
//! are made from the top down as reductions reach them, so a try costs nothing for its depth.

use alloc::vec;
use alloc::vec::Vec;

use super::tables::{Action, ParseTables, Production, State, Terminal};

/// An entry of the real stack.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub state: State,
    /// The kept states up to and including this one.
    pub depth: usize,
    /// The offset of the token that led here, if it is a bracket.
    pub start: usize,
}

impl Frame {
    /// The `start` of a token that is not in the input.
    pub const INSERTED: usize = usize::MAX;
}

/// Which states a stack holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Layout {
    Full,
    /// The kept ones and the current one. Enough to reduce and to see shifts, but not to make them.
    Kept,
}

/// A real stack between two tokens.
#[derive(Clone, Copy)]
pub(super) struct Snapshot<'a> {
    pub tables: &'static ParseTables,
    pub frames: &'a [Frame],
    layout: Layout,
}

impl<'a> Snapshot<'a> {
    pub fn new(tables: &'static ParseTables, frames: &'a [Frame], layout: Layout) -> Self {
        Self {
            tables,
            frames,
            layout,
        }
    }
}

/// A whole stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct StackId(u32);

impl StackId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The real stack is the first node.
const REAL: StackId = StackId(0);

struct Node {
    state: State,
    height: u32,
    parent: Option<StackId>,
    first_child: Option<StackId>,
    next_sibling: Option<StackId>,
}

/// How a token is taken.
#[derive(Clone, Copy, Debug)]
pub(super) enum Taken {
    /// By a shift from this stack to this state.
    Shift(StackId, State),
    /// By accepting on this stack.
    Accept(StackId),
}

impl Taken {
    /// The stack after the reductions.
    pub fn stack(self) -> StackId {
        let (Self::Shift(stack, _) | Self::Accept(stack)) = self;
        stack
    }
}

pub(super) struct Forest<'a> {
    real: Snapshot<'a>,
    nodes: Vec<Node>,
    undecided: Vec<Terminal>,
    /// The table lookups so far.
    pub steps: usize,
}

impl<'a> Forest<'a> {
    pub fn new(real: Snapshot<'a>) -> Self {
        let top = Node {
            state: real.frames[real.frames.len() - 1].state,
            height: real.frames.len() as u32,
            parent: None,
            first_child: None,
            next_sibling: None,
        };
        Self {
            real,
            nodes: vec![top],
            undecided: Vec::new(),
            steps: 0,
        }
    }

    pub fn tables(&self) -> &'static ParseTables {
        self.real.tables
    }

    pub fn real(&self) -> StackId {
        REAL
    }

    pub fn height(&self, stack: StackId) -> usize {
        self.nodes[stack.index()].height as usize
    }

    pub fn state(&self, stack: StackId) -> State {
        self.nodes[stack.index()].state
    }

    /// `stack` without its top, which must not be its only state.
    pub fn pop(&mut self, stack: StackId) -> StackId {
        if let Some(parent) = self.nodes[stack.index()].parent {
            return parent;
        }
        let height = self.nodes[stack.index()].height - 1;
        let parent = self.add(Node {
            state: self.real.frames[height as usize - 1].state,
            height,
            parent: None,
            first_child: Some(stack),
            next_sibling: None,
        });
        self.nodes[stack.index()].parent = Some(parent);
        parent
    }

    pub fn push(&mut self, stack: StackId, state: State) -> StackId {
        let first_child = self.nodes[stack.index()].first_child;
        let mut next = first_child;
        while let Some(child) = next {
            if self.state(child) == state {
                return child;
            }
            next = self.nodes[child.index()].next_sibling;
        }
        let child = self.add(Node {
            state,
            height: self.nodes[stack.index()].height + 1,
            parent: Some(stack),
            first_child: None,
            next_sibling: first_child,
        });
        self.nodes[stack.index()].first_child = Some(child);
        child
    }

    fn add(&mut self, node: Node) -> StackId {
        self.nodes.push(node);
        StackId(self.nodes.len() as u32 - 1)
    }

    fn reduce(&mut self, mut stack: StackId, production: Production) -> StackId {
        let tables = self.real.tables;
        let production = tables.production(production);
        let pops = match (self.real.layout, production.length()) {
            (Layout::Full, length) => length,
            (Layout::Kept, 0) => usize::from(!tables.is_kept(self.state(stack))),
            (Layout::Kept, _) => production.kept_inside() + 1,
        };
        for _ in 0..pops {
            stack = self.pop(stack);
        }
        self.push(stack, tables.goto(|| self.state(stack), production))
    }

    /// How `stack` takes `terminal`, after any reductions, if it can.
    pub fn take(&mut self, mut stack: StackId, terminal: Terminal) -> Option<Taken> {
        loop {
            self.steps += 1;
            match self.real.tables.action(self.state(stack), terminal) {
                Action::Shift(state) => return Some(Taken::Shift(stack, state)),
                Action::Reduce(production) => stack = self.reduce(stack, production),
                Action::Accept => return Some(Taken::Accept(stack)),
                Action::Error => return None,
            }
        }
    }

    /// The stack after a shift and the reductions that it forces.
    pub fn shift(&mut self, from: StackId, state: State) -> StackId {
        let mut stack = self.push(from, state);
        while let Some(production) = self.real.tables.forced(self.state(stack)) {
            self.steps += 1;
            stack = self.reduce(stack, production);
        }
        stack
    }

    /// Fills `found` with every terminal that `stack` can take, those after fewer reductions first. Terminals
    /// that cause the same reduction share it.
    pub fn takers(&mut self, mut stack: StackId, found: &mut Vec<(Terminal, Taken)>) {
        let tables = self.real.tables;
        let mut undecided = core::mem::take(&mut self.undecided);
        undecided.extend(tables.terminals());
        found.clear();
        loop {
            let (state, mut shared) = (self.state(stack), None);
            self.steps += undecided.len();
            undecided.retain(|&terminal| {
                let taken = match tables.action(state, terminal) {
                    Action::Error => None,
                    Action::Reduce(it) if *shared.get_or_insert(it) == it => return true,
                    Action::Shift(next) => Some(Taken::Shift(stack, next)),
                    Action::Reduce(_) | Action::Accept => self.take(stack, terminal),
                };
                found.extend(taken.map(|taken| (terminal, taken)));
                false
            });
            match shared {
                Some(production) => stack = self.reduce(stack, production),
                None => break,
            }
        }
        self.undecided = undecided;
    }
}

//! Trying many tokens out, on stacks that share their lower parts and leave the real one alone.
//!
//! Equal stacks are one node, so comparing two is comparing two numbers. The real stack's nodes
//! are made from the top down as reductions reach them, so a try costs nothing for its depth.
//!
//! Where the automaton forks, a node stands for a few stacks at once. Any further ones are dropped,
//! so what is taken here the parser takes too, but not always the other way round.

use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;

use super::StateStack;
use crate::parser::tables::{Action, Column, ParseTables, Production, State, Terminal};

/// How many stacks a node stands for at most, and how many one token may pass through.
const MAX_MEMBERS: usize = 12;
const MAX_BRANCHES: usize = 200;

/// A whole stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::parser) struct StackId(u32);

impl StackId {
    /// The real stack.
    pub const REAL: Self = Self(0);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

struct Node {
    state: State,
    /// For a union, its place in `members`.
    union: Option<u32>,
    height: u32,
    parent: Option<StackId>,
    first_child: Option<StackId>,
    next_sibling: Option<StackId>,
    /// The [`bit`] of each child's state. Most pushes are new, and this says so without a search.
    child_states: u128,
}

fn bit(state: State) -> u128 {
    1 << (state.0 % 128)
}

/// How a token is taken.
#[derive(Clone, Copy, Debug)]
pub(in crate::parser) enum Taken {
    /// By a shift from this stack to this state.
    Shift(StackId, State),
    /// Through a fork, which leaves this stack. The first of its shifts was to this state.
    Forked(StackId, State),
    /// By accepting on this stack.
    Accept(StackId),
}

impl Taken {
    /// The stack after the reductions.
    pub fn stack(self) -> StackId {
        let (Self::Shift(stack, _) | Self::Forked(stack, _) | Self::Accept(stack)) = self;
        stack
    }
}

pub(in crate::parser) struct TrialStacks<'a> {
    pub tables: &'static ParseTables,
    real: &'a StateStack,
    nodes: Vec<Node>,
    unions: BTreeMap<Vec<StackId>, StackId>,
    members: Vec<Vec<StackId>>,
    undecided: Vec<Terminal>,
    /// The table lookups so far.
    pub steps: usize,
}

impl<'a> TrialStacks<'a> {
    pub fn new(tables: &'static ParseTables, real: &'a StateStack) -> Self {
        let mut stacks = Self {
            tables,
            real,
            nodes: Vec::new(),
            unions: BTreeMap::new(),
            members: Vec::new(),
            undecided: Vec::new(),
            steps: 0,
        };
        stacks.add(real.position.state, real.height(), None);
        stacks
    }

    pub fn height(&self, stack: StackId) -> usize {
        self.nodes[stack.index()].height as usize
    }

    pub fn state(&self, stack: StackId) -> State {
        self.nodes[stack.index()].state
    }

    /// `stack` without its top. It must be a single stack of more than one state.
    pub fn pop(&mut self, stack: StackId) -> StackId {
        if let Some(parent) = self.nodes[stack.index()].parent {
            return parent;
        }
        let height = self.height(stack) - 1;
        let parent = self.add(self.real.state_at(height - 1), height, None);
        self.nodes[parent.index()].first_child = Some(stack);
        self.nodes[parent.index()].child_states = bit(self.state(stack));
        self.nodes[stack.index()].parent = Some(parent);
        parent
    }

    fn push(&mut self, stack: StackId, state: State) -> StackId {
        let first_child = self.nodes[stack.index()].first_child;
        let states = self.nodes[stack.index()].child_states;
        let mut next = first_child.filter(|_| states & bit(state) != 0);
        while let Some(child) = next {
            if self.state(child) == state {
                return child;
            }
            next = self.nodes[child.index()].next_sibling;
        }
        let child = self.add(state, self.height(stack) + 1, Some(stack));
        self.nodes[child.index()].next_sibling = first_child;
        self.nodes[stack.index()].first_child = Some(child);
        self.nodes[stack.index()].child_states |= bit(state);
        child
    }

    /// The real stack, with `states` in place of its top `popped`.
    pub fn replace_top(&mut self, popped: usize, states: &[State]) -> StackId {
        let base = (0..popped).fold(StackId::REAL, |stack, _| self.pop(stack));
        states
            .iter()
            .fold(base, |stack, &state| self.push(stack, state))
    }

    fn add(&mut self, state: State, height: usize, parent: Option<StackId>) -> StackId {
        self.nodes.push(Node {
            state,
            union: None,
            height: height as u32,
            parent,
            first_child: None,
            next_sibling: None,
            child_states: 0,
        });
        StackId(self.nodes.len() as u32 - 1)
    }

    /// One node for all of `stacks`, which are single and at least one.
    pub fn union(&mut self, mut stacks: Vec<StackId>) -> StackId {
        stacks.sort_unstable();
        stacks.dedup();
        stacks.truncate(MAX_MEMBERS);
        if let [only] = stacks[..] {
            return only;
        }
        if let Some(&known) = self.unions.get(&stacks) {
            return known;
        }
        let union = self.add(self.state(stacks[0]), self.height(stacks[0]), None);
        self.nodes[union.index()].union = Some(self.members.len() as u32);
        self.members.push(stacks.clone());
        self.unions.insert(stacks, union);
        union
    }

    /// What `stack` stands for, if it is a union.
    #[inline]
    fn members(&self, stack: StackId) -> Option<Vec<StackId>> {
        let place = self.nodes[stack.index()].union?;
        Some(self.members[place as usize].clone())
    }

    /// One node for all that `a` and `b` stand for.
    pub fn either(&mut self, a: StackId, b: StackId) -> StackId {
        let members = |it| self.members(it).unwrap_or_else(|| vec![it]);
        self.union([members(a), members(b)].concat())
    }

    fn reduce(&mut self, mut stack: StackId, production: Production, column: Column) -> StackId {
        let automaton = &self.tables.automaton;
        let shape = automaton.shape(production);
        for _ in 0..shape.length() {
            stack = self.pop(stack);
        }
        self.push(stack, automaton.goto(self.state(stack), shape, column).0)
    }

    /// How `stack` takes `terminal`, after any reductions, if it can.
    pub fn take(&mut self, mut stack: StackId, terminal: Terminal) -> Option<Taken> {
        if let Some(members) = self.members(stack) {
            return self.take_each(members, terminal);
        }
        loop {
            self.steps += 1;
            match self.tables.automaton.action(self.state(stack), terminal) {
                Action::Shift(state) => return Some(Taken::Shift(stack, state)),
                Action::Reduce(id) => stack = self.reduce(stack, id, Column::Next(terminal)),
                Action::Accept => return Some(Taken::Accept(stack)),
                Action::Error => return None,
                Action::Fork(_) => return self.take_each(vec![stack], terminal),
            }
        }
    }

    /// Breadth first, because hidden left recursion makes some branches endless.
    fn take_each(&mut self, mut stacks: Vec<StackId>, terminal: Terminal) -> Option<Taken> {
        let automaton = &self.tables.automaton;
        let (mut shifted, mut first_state, mut actions) = (Vec::new(), None, Vec::new());
        for index in 0..MAX_BRANCHES {
            let Some(&stack) = stacks.get(index) else {
                break;
            };
            match automaton.action(self.state(stack), terminal) {
                Action::Fork(fork) => actions.extend(automaton.branches(fork)),
                only => actions.push(only),
            }
            for action in actions.drain(..) {
                self.steps += 1;
                match action {
                    Action::Shift(state) => {
                        first_state.get_or_insert(state);
                        shifted.push(self.shift(stack, state));
                    }
                    Action::Reduce(id) => {
                        let next = self.reduce(stack, id, Column::Next(terminal));
                        stacks.extend((!stacks.contains(&next)).then_some(next));
                    }
                    Action::Accept => return Some(Taken::Accept(stack)),
                    Action::Error | Action::Fork(_) => {}
                }
            }
        }
        first_state.map(|state| Taken::Forked(self.union(shifted), state))
    }

    /// The stack after a shift and the reductions that it forces.
    fn shift(&mut self, from: StackId, state: State) -> StackId {
        let mut stack = self.push(from, state);
        while let Some(production) = self.tables.automaton.forced(self.state(stack)) {
            self.steps += 1;
            stack = self.reduce(stack, production, Column::Unread);
        }
        stack
    }

    /// The stack that `taken` leaves, unless the input is accepted.
    pub fn after(&mut self, taken: Taken) -> Option<StackId> {
        match taken {
            Taken::Shift(from, state) => Some(self.shift(from, state)),
            Taken::Forked(stack, _) => Some(stack),
            Taken::Accept(_) => None,
        }
    }

    /// Fills `found` with those of `among` that `stack` can take, those after fewer reductions first.
    pub fn takers(
        &mut self,
        stack: StackId,
        among: &[Terminal],
        found: &mut Vec<(Terminal, Taken)>,
    ) {
        if self.nodes[stack.index()].union.is_none() {
            self.undecided.extend(among);
            return self.takers_with(stack, found, Self::take);
        }
        found.clear();
        for &terminal in among {
            found.extend(self.take(stack, terminal).map(|taken| (terminal, taken)));
        }
    }

    /// As [`takers`](Self::takers) for the real stack of a parser that never forks, and without
    /// the code for forks.
    pub fn real_takers(&mut self) -> Vec<(Terminal, Taken)> {
        let mut found = Vec::new();
        self.undecided.extend(self.tables.terminals());
        self.takers_with(StackId::REAL, &mut found, |stacks, mut stack, terminal| {
            loop {
                match stacks
                    .tables
                    .automaton
                    .action(stacks.state(stack), terminal)
                {
                    Action::Shift(state) => return Some(Taken::Shift(stack, state)),
                    Action::Reduce(id) => stack = stacks.reduce(stack, id, Column::Plain),
                    Action::Accept => return Some(Taken::Accept(stack)),
                    Action::Error | Action::Fork(_) => return None,
                }
            }
        });
        found
    }

    /// The `undecided` terminals that cause the same reduction share it, and `take` follows the others.
    fn takers_with(
        &mut self,
        mut stack: StackId,
        found: &mut Vec<(Terminal, Taken)>,
        take: fn(&mut Self, StackId, Terminal) -> Option<Taken>,
    ) {
        let tables = self.tables;
        let mut undecided = core::mem::take(&mut self.undecided);
        found.clear();
        loop {
            let (state, mut shared) = (self.state(stack), None);
            self.steps += undecided.len();
            undecided.retain(|&terminal| {
                let taken = match tables.automaton.action(state, terminal) {
                    Action::Error => None,
                    Action::Reduce(it) if *shared.get_or_insert(it) == it => return true,
                    Action::Shift(next) => Some(Taken::Shift(stack, next)),
                    _ => take(self, stack, terminal),
                };
                found.extend(taken.map(|taken| (terminal, taken)));
                false
            });
            match shared {
                Some(production) => stack = self.reduce(stack, production, Column::Plain),
                None => break,
            }
        }
        self.undecided = undecided;
    }
}

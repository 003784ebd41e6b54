//! The direct-coded parser as a graph of blocks.
//!
//! A state that always reduces does so before the next token is read. So a block runs either
//! with a token in hand or without, and a goto exists in a version for each, which keeps that
//! question out of the running parser.

use std::collections::{BTreeMap, HashMap};

use super::Plan;
use super::rows::{Move, Row};
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId};
use crate::id::IdVec;
use crate::interner::Interner;
use crate::lr::StateId;

/// A state with more shifts than this is not worth testing byte by byte.
const MAX_PEEKS: usize = 3;

crate::id_type! {
    /// A block of the direct parser.
    pub struct BlockId;
}

/// Straight-line work, and where to go after it.
#[derive(Clone, Debug)]
pub struct Block {
    /// The work.
    pub steps: Vec<Step>,
    /// Where to go.
    pub exit: Exit,
}

/// One piece of straight-line work.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// Saves the value and span of the token in hand, where they are needed.
    Take(TerminalId),
    /// As `Take` and then `Reduce`, for a token that ends the production, so its value needs no stack.
    TakeAndReduce(TerminalId, ProductionId),
    /// Pushes a kept state.
    Push(StateId),
    /// Pushes a kept state with a token in hand, so that an error can undo it.
    PushTentatively(StateId),
    /// Pops this many kept states.
    Pop(usize),
    /// Runs the production's action.
    Reduce(ProductionId),
}

/// How a block ends.
#[derive(Clone, Debug)]
pub enum Exit {
    /// Goes on with another block.
    Jump(BlockId),
    /// Reads a token for this state, unless one of these bytes comes next and is that token.
    Read(StateId, Vec<(u8, BlockId)>),
    /// Chooses by the token in hand.
    OnToken(Vec<(Vec<TerminalId>, BlockId)>, BlockId),
    /// Chooses by the state on top of the stack.
    OnStack(Vec<(Vec<StateId>, BlockId)>, BlockId),
    /// The parse is complete.
    Accept,
    /// A syntax error.
    Error,
}

impl Exit {
    /// The blocks that can come next without the lexer running.
    pub fn successors(&self) -> Vec<BlockId> {
        match self {
            Self::Jump(next) => vec![*next],
            Self::Read(_, peeks) => peeks.iter().map(|peek| peek.1).collect(),
            Self::OnToken(cases, other) => cases.iter().map(|it| it.1).chain([*other]).collect(),
            Self::OnStack(cases, other) => cases.iter().map(|it| it.1).chain([*other]).collect(),
            Self::Accept | Self::Error => Vec::new(),
        }
    }
}

/// The whole graph.
#[derive(Clone, Debug)]
pub struct Flow {
    /// The blocks.
    pub blocks: IdVec<BlockId, Block>,
    /// Where each state that reads a token goes on with it.
    pub resumes: BTreeMap<StateId, BlockId>,
    /// The first block of each entry point.
    pub starts: Vec<BlockId>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Hand {
    Empty,
    Token,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Enter(StateId, Hand),
    /// Shared by all the states that act alike.
    Decide(StateId),
    /// With the number of kept states to pop.
    Reduce(ProductionId, usize, Hand),
    Goto(RuleId, Hand),
    Accept,
    Error,
}

struct Builder<'a> {
    grammar: &'a Grammar,
    plan: &'a Plan,
    sole_bytes: &'a IdVec<TerminalId, Option<u8>>,
    keys: Interner<BlockId, Key>,
    alike: HashMap<(&'a Row, bool), StateId>,
    resumes: BTreeMap<StateId, BlockId>,
}

impl Flow {
    /// `sole_bytes` holds, for each terminal, a byte that is always that whole token.
    pub fn new(grammar: &Grammar, plan: &Plan, sole_bytes: &IdVec<TerminalId, Option<u8>>) -> Self {
        let mut builder = Builder {
            grammar,
            plan,
            sole_bytes,
            keys: Interner::default(),
            alike: HashMap::new(),
            resumes: BTreeMap::new(),
        };
        let enter = |&start| builder.keys.intern(Key::Enter(start, Hand::Empty));
        let starts = plan.starts.iter().map(enter).collect();
        let mut blocks = IdVec::default();
        while let Some(&key) = builder.keys.get(blocks.len()) {
            blocks.push(builder.block(key));
        }
        Self {
            blocks,
            resumes: builder.resumes,
            starts,
        }
    }

    /// A measure of the work for the compiler: the blocks, and the cases at sixteen to a block.
    pub fn size(&self) -> usize {
        let cases = self.blocks.iter().map(|block| match &block.exit {
            Exit::OnToken(cases, _) => cases.iter().map(|case| case.0.len()).sum(),
            _ => 0,
        });
        self.blocks.len() + cases.sum::<usize>() / 16
    }
}

impl Builder<'_> {
    fn block(&mut self, key: Key) -> Block {
        let mut steps = Vec::new();
        let exit = match key {
            Key::Enter(state, hand) if let Some((terminal, production)) = self.ending(state) => {
                let pops = self.plan.frames.inside[production];
                steps.extend((pops > 0).then_some(Step::Pop(pops)));
                steps.push(Step::TakeAndReduce(terminal, production));
                let rule = self.grammar.productions[production].rule;
                Exit::Jump(self.keys.intern(Key::Goto(rule, hand)))
            }
            Key::Enter(state, hand) => {
                if let Some(Symbol::Terminal(terminal)) = self.plan.symbols[state] {
                    steps.push(Step::Take(terminal));
                }
                steps.extend(self.plan.frames.kept.contains(state).then_some(match hand {
                    Hand::Empty => Step::Push(state),
                    Hand::Token => Step::PushTentatively(state),
                }));
                match (self.plan.rows[state].forced(), hand) {
                    (Some(production), _) => Exit::Jump(self.reduce(state, production, hand)),
                    (None, Hand::Token) => Exit::Jump(self.decide(state)),
                    (None, Hand::Empty) => self.read(state),
                }
            }
            Key::Decide(state) => {
                let row = &self.plan.rows[state];
                // Only recovery shifts `error`, and that runs on the tables.
                let cases = (row.cases.iter()).filter(|(on, _)| Some(*on) != self.grammar.error);
                let cases = grouped(cases.map(|&(on, action)| (on, self.act(state, action))));
                Exit::OnToken(cases, self.act(state, row.default))
            }
            Key::Reduce(production, pops, hand) => {
                steps.extend((pops > 0).then_some(Step::Pop(pops)));
                steps.push(Step::Reduce(production));
                let rule = self.grammar.productions[production].rule;
                Exit::Jump(self.keys.intern(Key::Goto(rule, hand)))
            }
            Key::Goto(rule, hand) => {
                let gotos = &self.plan.gotos[rule];
                let mut enter = |to| self.keys.intern(Key::Enter(to, hand));
                let cases = grouped(gotos.cases.iter().map(|&(from, to)| (from, enter(to))));
                match gotos.default.map(enter) {
                    Some(only) if cases.is_empty() => Exit::Jump(only),
                    Some(other) => Exit::OnStack(cases, other),
                    None => unreachable!("a rule that is reduced was predicted in some state"),
                }
            }
            Key::Accept => Exit::Accept,
            Key::Error => Exit::Error,
        };
        Block { steps, exit }
    }

    /// The token that leads to `state` and the production that it ends, if that is all there is to do.
    fn ending(&self, state: StateId) -> Option<(TerminalId, ProductionId)> {
        let production = self.plan.rows[state].forced()?;
        match self.grammar.productions[production].symbols.last()? {
            Symbol::Terminal(last) if !self.plan.frames.kept.contains(state) => {
                Some((*last, production))
            }
            _ => None,
        }
    }

    fn read(&mut self, state: StateId) -> Exit {
        let decide = self.decide(state);
        self.resumes.insert(state, decide);
        let cases = self.plan.rows[state].cases.iter();
        let shifts: Vec<_> = cases.filter(|it| matches!(it.1, Move::Shift(_))).collect();
        let mut peeks = Vec::new();
        for &&(terminal, shift) in shifts.iter().filter(|_| shifts.len() <= MAX_PEEKS) {
            peeks.extend(self.sole_bytes[terminal].map(|byte| (byte, self.act(state, shift))));
        }
        Exit::Read(state, peeks)
    }

    fn decide(&mut self, state: StateId) -> BlockId {
        let row = &self.plan.rows[state];
        let is_kept = self.plan.frames.kept.contains(state);
        let model = *self.alike.entry((row, is_kept)).or_insert(state);
        self.keys.intern(Key::Decide(model))
    }

    fn act(&mut self, state: StateId, action: Move) -> BlockId {
        match action {
            Move::Shift(to) => self.keys.intern(Key::Enter(to, Hand::Empty)),
            Move::Reduce(production) => self.reduce(state, production, Hand::Token),
            Move::Accept => self.keys.intern(Key::Accept),
            Move::Error => self.keys.intern(Key::Error),
        }
    }

    fn reduce(&mut self, state: StateId, production: ProductionId, hand: Hand) -> BlockId {
        let frames = &self.plan.frames;
        let leaves_state = !self.grammar.productions[production].symbols.is_empty();
        let own = usize::from(leaves_state && frames.kept.contains(state));
        let pops = frames.inside[production] + own;
        self.keys.intern(Key::Reduce(production, pops, hand))
    }
}

fn grouped<T>(cases: impl Iterator<Item = (T, BlockId)>) -> Vec<(Vec<T>, BlockId)> {
    let mut groups = BTreeMap::<BlockId, Vec<T>>::new();
    cases.for_each(|(on, to)| groups.entry(to).or_default().push(on));
    groups.into_iter().map(|(to, on)| (on, to)).collect()
}

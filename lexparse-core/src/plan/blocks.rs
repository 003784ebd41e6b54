//! The direct-coded parser as a graph of blocks.
//!
//! A state that always reduces does so before the next token is read. So a block runs either
//! with a token in hand or without, and a goto exists in a version for each, which keeps that
//! question out of the running parser.
//!
//! Likewise, the value of the top symbol is *held* in a local for as long as one forced reduction
//! follows another. It goes on its stack only when the parser has to read or choose.

use std::collections::HashMap;

use super::Plan;
use super::rows::Move;
use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId};
use crate::id::IdVec;
use crate::interner::Interner;
use crate::lr::StateId;
use crate::sorted::SortedMap;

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
    Take(TerminalId, Top),
    /// Moves the held value of this symbol to its stack.
    Release(Symbol),
    /// Pushes the current state, for this terminal to be shifted into this state.
    Shift(TerminalId, StateId),
    /// Makes this the current state.
    Enter(StateId),
    /// Stops unless the token in hand will be shifted, before this production is reduced on it.
    Verify(ProductionId),
    /// Runs the production's action, with its last value from the one place and its result to the
    /// other, and leaves one entry on the stack in place of its symbols.
    Reduce(ProductionId, Lookahead, Top, Top),
}

/// Where the value of the top symbol is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Top {
    /// On its stack, if there is a value at all.
    Stacked,
    /// In a local.
    Held,
}

/// How the code for a production treats the top of the stacks.
#[derive(Clone, Copy, Debug, Default)]
pub struct Effect {
    /// There is any code at all.
    pub has_work: bool,
    /// It is given the value of its last symbol.
    pub takes_last: bool,
    /// It returns its result for the caller to store.
    pub returns: bool,
    /// The value of its last symbol is its result, and it leaves that alone.
    pub passes_last: bool,
}

/// What the direct parser can use of a terminal.
#[derive(Clone, Copy, Debug)]
pub struct Traits {
    /// Whether its token has a value.
    pub has_value: bool,
    /// A byte that is always that whole token.
    pub sole_byte: Option<u8>,
}

/// How a block ends.
#[derive(Clone, Debug)]
pub enum Exit {
    /// Goes on with another block.
    Jump(BlockId),
    /// Reads a token, unless one of these bytes comes next and is that token.
    Read(Vec<(u8, BlockId)>),
    /// Chooses by the token in hand.
    OnToken(Vec<(Vec<TerminalId>, BlockId)>, BlockId),
    /// Chooses by the state on top of the stack.
    OnStack(Vec<(Vec<StateId>, BlockId)>, BlockId),
    /// Chooses by the state that the parser is in.
    OnState(Vec<(Vec<StateId>, BlockId)>, BlockId),
    /// The parse is complete.
    Accept,
    /// A syntax error or a fork, which the engine takes over.
    Error,
}

impl Exit {
    /// The blocks that can come next without the lexer running.
    pub fn successors(&self) -> Vec<BlockId> {
        match self {
            Self::Jump(next) => vec![*next],
            Self::Read(peeks) => peeks.iter().map(|peek| peek.1).collect(),
            Self::OnToken(cases, other) => cases.iter().map(|it| it.1).chain([*other]).collect(),
            Self::OnStack(cases, other) | Self::OnState(cases, other) => {
                cases.iter().map(|it| it.1).chain([*other]).collect()
            }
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
    pub resumes: SortedMap<StateId, BlockId>,
}

/// Whether a token has been read and not yet shifted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lookahead {
    /// None has.
    Unread,
    /// One has.
    Read,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Enter(StateId, Lookahead, Top),
    /// Shared by all the states that have the same cases, so that a branch predictor sees one choice.
    Decide(StateId),
    /// What those states do on other tokens, where they differ in it.
    Default(StateId),
    Reduce(ProductionId, Lookahead, Top),
    Goto(RuleId, Lookahead, Top),
    Accept,
    Error,
}

struct Builder<'a> {
    grammar: &'a Grammar,
    plan: &'a Plan,
    terminals: &'a IdVec<TerminalId, Traits>,
    effects: &'a IdVec<ProductionId, Effect>,
    keys: Interner<BlockId, Key>,
    /// For each state, the first that has the same cases.
    models: IdVec<StateId, StateId>,
    /// For each such first state, all of them.
    alike: IdVec<StateId, Vec<StateId>>,
}

impl Flow {
    /// The blocks that `plan` needs.
    pub fn new(
        grammar: &Grammar,
        plan: &Plan,
        terminals: &IdVec<TerminalId, Traits>,
        effects: &IdVec<ProductionId, Effect>,
    ) -> Self {
        let mut alike = IdVec::<StateId, _>::filled(Vec::new(), plan.rows.len());
        let mut first_with = HashMap::new();
        let models = plan.rows.entries().map(|(state, row)| {
            let model = *first_with.entry(&row.cases).or_insert(state);
            alike[model].push(state);
            model
        });
        let models = models.collect();
        let mut builder = Builder {
            grammar,
            plan,
            terminals,
            effects,
            keys: Interner::default(),
            models,
            alike,
        };
        // The engine may hand the parse back in any state that waits for a token.
        let waiting = plan
            .rows
            .entries()
            .filter(|(_, row)| row.forced().is_none());
        let resumes = waiting
            .map(|(state, _)| (state, builder.decide(state)))
            .collect();
        let mut blocks = IdVec::default();
        while let Some(&key) = builder.keys.get(blocks.len()) {
            blocks.push(builder.block(key));
        }
        Self { blocks, resumes }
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
            Key::Enter(state, lookahead, top) => self.enter(state, lookahead, top, &mut steps),
            Key::Decide(state) => {
                let row = &self.plan.rows[state];
                // Only recovery shifts `error`, and that runs on the tables.
                let cases = (row.cases.iter()).filter(|(on, _)| Some(*on) != self.grammar.error);
                let cases = grouped(cases.map(|&(on, action)| (on, self.act(action))));
                let other = match self.defaults_differ(state) {
                    true => self.keys.intern(Key::Default(state)),
                    false => self.act(row.default),
                };
                Exit::OnToken(cases, other)
            }
            Key::Default(model) => {
                let other = self.act(self.plan.rows[model].default);
                let states = self.alike[model].clone().into_iter();
                let cases = states.map(|state| (state, self.act(self.plan.rows[state].default)));
                Exit::OnState(grouped(cases.filter(|case| case.1 != other)), other)
            }
            Key::Reduce(production, lookahead, last) => {
                let (rule, effect) = (
                    self.grammar.productions[production].rule,
                    self.effects[production],
                );
                let can_hold = effect.returns || (effect.passes_last && last == Top::Held);
                let gotos = &self.plan.gotos[rule];
                let mut targets = gotos.cases.iter().map(|case| case.1).chain(gotos.default);
                let holds = can_hold
                    && lookahead == Lookahead::Unread
                    && targets.any(|it| self.uses_held(it));
                let result = if holds { Top::Held } else { Top::Stacked };
                let is_empty = self.grammar.productions[production].symbols.is_empty();
                let is_mistake = self.grammar.productions[production].mistake.is_some();
                if lookahead == Lookahead::Read && (effect.has_work || is_empty || is_mistake) {
                    steps.push(Step::Verify(production));
                }
                steps.push(Step::Reduce(production, lookahead, last, result));
                if effect.passes_last && last == Top::Held && !holds {
                    steps.push(Step::Release(Symbol::Rule(rule)));
                }
                Exit::Jump(self.keys.intern(Key::Goto(rule, lookahead, result)))
            }
            Key::Goto(rule, lookahead, top) => {
                let gotos = &self.plan.gotos[rule];
                let mut enter = |to| self.keys.intern(Key::Enter(to, lookahead, top));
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

    fn enter(
        &mut self,
        state: StateId,
        lookahead: Lookahead,
        mut top: Top,
        steps: &mut Vec<Step>,
    ) -> Exit {
        match self.plan.symbols[state] {
            Some(Symbol::Terminal(terminal)) => {
                if self.terminals[terminal].has_value && self.uses_held(state) {
                    top = Top::Held;
                }
                steps.extend([Step::Shift(terminal, state), Step::Take(terminal, top)]);
            }
            Some(symbol) if top == Top::Held && !self.uses_held(state) => {
                steps.push(Step::Release(symbol));
                return Exit::Jump(self.keys.intern(Key::Enter(state, lookahead, Top::Stacked)));
            }
            _ => {}
        }
        steps.push(Step::Enter(state));
        match (self.plan.rows[state].forced(), lookahead) {
            (Some(production), _) => {
                Exit::Jump(self.keys.intern(Key::Reduce(production, lookahead, top)))
            }
            (None, Lookahead::Read) => Exit::Jump(self.decide(state)),
            (None, Lookahead::Unread) => self.read(state),
        }
    }

    /// Whether `state` goes straight on to a reduction that can use a held value.
    fn uses_held(&self, state: StateId) -> bool {
        let effect = self.plan.rows[state]
            .forced()
            .filter(|&production| self.grammar.productions[production].mistake.is_none())
            .map(|production| self.effects[production]);
        effect.is_some_and(|effect| effect.takes_last || effect.passes_last)
    }

    fn read(&mut self, state: StateId) -> Exit {
        let cases = self.plan.rows[state].cases.iter();
        let shifts: Vec<_> = cases.filter(|it| matches!(it.1, Move::Shift(_))).collect();
        let mut peeks = Vec::new();
        for &&(terminal, shift) in shifts.iter().filter(|_| shifts.len() <= MAX_PEEKS) {
            peeks.extend(
                self.terminals[terminal]
                    .sole_byte
                    .map(|byte| (byte, self.act(shift))),
            );
        }
        Exit::Read(peeks)
    }

    fn decide(&mut self, state: StateId) -> BlockId {
        self.keys.intern(Key::Decide(self.models[state]))
    }

    fn defaults_differ(&self, model: StateId) -> bool {
        let default = |state: StateId| self.plan.rows[state].default;
        (self.alike[model].iter()).any(|&state| default(state) != default(model))
    }

    fn act(&mut self, action: Move) -> BlockId {
        self.keys.intern(match action {
            Move::Shift(to) => Key::Enter(to, Lookahead::Unread, Top::Stacked),
            Move::Reduce(production) => Key::Reduce(production, Lookahead::Read, Top::Stacked),
            Move::Accept => Key::Accept,
            Move::Error | Move::Fork(_) => Key::Error,
        })
    }
}

fn grouped<T>(cases: impl Iterator<Item = (T, BlockId)>) -> Vec<(Vec<T>, BlockId)> {
    let mut groups = SortedMap::<BlockId, Vec<T>>::default();
    cases.for_each(|(on, to)| groups.get_or(to, Vec::new()).push(on));
    groups.into_iter().map(|(to, on)| (on, to)).collect()
}

//! The direct-coded parser as a graph of blocks.
//!
//! A state that always reduces does so before the next token is read. So a block runs either
//! with a token in hand or without, and a goto exists in a version for each, which keeps that
//! question out of the running parser.
//!
//! Likewise, the value of the top symbol is *held* in a local for as long as one forced reduction
//! follows another. It goes on its stack only when the parser has to read or choose.

use std::collections::{BTreeMap, HashMap};

use super::Plan;
use super::rows::Move;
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
    Take(TerminalId, Top),
    /// Moves the held value of this symbol to its stack.
    Release(Symbol),
    /// Notes the state for a later [`Exit::OnState`], as reading a token also does.
    Note(StateId),
    /// Pushes a kept state.
    Push(StateId),
    /// Pushes a kept state with a token in hand, so that an error can undo it.
    PushTentatively(StateId),
    /// Pops this many kept states.
    Pop(usize),
    /// Runs the production's action, with its last value from the one place and its result to the
    /// other.
    Reduce(ProductionId, Top, Top),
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
    /// Reads a token for this state, unless one of these bytes comes next and is that token.
    Read(StateId, Vec<(u8, BlockId)>),
    /// Chooses by the token in hand.
    OnToken(Vec<(Vec<TerminalId>, BlockId)>, BlockId),
    /// Chooses by the state on top of the stack.
    OnStack(Vec<(Vec<StateId>, BlockId)>, BlockId),
    /// Chooses by the state that the parser is in.
    OnState(Vec<(Vec<StateId>, BlockId)>, BlockId),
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
    Enter(StateId, Hand, Top),
    /// Shared by all the states that have the same cases, so that a branch predictor sees one choice.
    Decide(StateId),
    /// What those states do on other tokens, where they differ in it.
    Default(StateId),
    /// With the number of kept states to pop.
    Reduce(ProductionId, usize, Hand, Top),
    Goto(RuleId, Hand, Top),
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
    resumes: BTreeMap<StateId, BlockId>,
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
            // What a reduction pops depends on whether the state is kept.
            let reduces = row
                .cases
                .iter()
                .any(|case| matches!(case.1, Move::Reduce(_)));
            let key = (&row.cases, reduces && plan.frames.kept.contains(state));
            let model = *first_with.entry(key).or_insert(state);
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
            resumes: BTreeMap::new(),
        };
        let enter = |&start| {
            builder
                .keys
                .intern(Key::Enter(start, Hand::Empty, Top::Stacked))
        };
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
            Key::Enter(state, hand, top) => self.enter(state, hand, top, &mut steps),
            Key::Decide(state) => {
                let row = &self.plan.rows[state];
                // Only recovery shifts `error`, and that runs on the tables.
                let cases = (row.cases.iter()).filter(|(on, _)| Some(*on) != self.grammar.error);
                let cases = grouped(cases.map(|&(on, action)| (on, self.act(state, action))));
                let other = match self.defaults_differ(state) {
                    true => self.keys.intern(Key::Default(state)),
                    false => self.act(state, row.default),
                };
                Exit::OnToken(cases, other)
            }
            Key::Default(model) => {
                let other = self.act(model, self.plan.rows[model].default);
                let states = self.alike[model].clone().into_iter();
                let cases =
                    states.map(|state| (state, self.act(state, self.plan.rows[state].default)));
                Exit::OnState(grouped(cases.filter(|case| case.1 != other)), other)
            }
            Key::Reduce(production, pops, hand, last) => {
                let (rule, effect) = (
                    self.grammar.productions[production].rule,
                    self.effects[production],
                );
                let can_hold = effect.returns || (effect.passes_last && last == Top::Held);
                let gotos = &self.plan.gotos[rule];
                let mut targets = gotos.cases.iter().map(|case| case.1).chain(gotos.default);
                let holds = can_hold && hand == Hand::Empty && targets.any(|it| self.uses_held(it));
                let result = if holds { Top::Held } else { Top::Stacked };
                steps.extend((pops > 0).then_some(Step::Pop(pops)));
                steps.push(Step::Reduce(production, last, result));
                if effect.passes_last && last == Top::Held && !holds {
                    steps.push(Step::Release(Symbol::Rule(rule)));
                }
                Exit::Jump(self.keys.intern(Key::Goto(rule, hand, result)))
            }
            Key::Goto(rule, hand, top) => {
                let gotos = &self.plan.gotos[rule];
                let mut enter = |to| self.keys.intern(Key::Enter(to, hand, top));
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

    fn enter(&mut self, state: StateId, hand: Hand, mut top: Top, steps: &mut Vec<Step>) -> Exit {
        match self.plan.symbols[state] {
            Some(Symbol::Terminal(terminal)) => {
                if self.terminals[terminal].has_value && self.uses_held(state) {
                    top = Top::Held;
                }
                steps.push(Step::Take(terminal, top));
            }
            Some(symbol) if top == Top::Held && !self.uses_held(state) => {
                steps.push(Step::Release(symbol));
                return Exit::Jump(self.keys.intern(Key::Enter(state, hand, Top::Stacked)));
            }
            _ => {}
        }
        steps.extend(self.plan.frames.kept.contains(state).then_some(match hand {
            Hand::Empty => Step::Push(state),
            Hand::Token => Step::PushTentatively(state),
        }));
        match (self.plan.rows[state].forced(), hand) {
            (Some(production), _) => Exit::Jump(self.reduce(state, production, hand, top)),
            (None, Hand::Token) => {
                steps.extend(
                    self.defaults_differ(self.models[state])
                        .then_some(Step::Note(state)),
                );
                Exit::Jump(self.decide(state))
            }
            (None, Hand::Empty) => self.read(state),
        }
    }

    /// Whether `state` goes straight on to a reduction that can use a held value.
    fn uses_held(&self, state: StateId) -> bool {
        let effect = self.plan.rows[state]
            .forced()
            .map(|production| self.effects[production]);
        effect.is_some_and(|effect| effect.takes_last || effect.passes_last)
    }

    fn read(&mut self, state: StateId) -> Exit {
        let decide = self.decide(state);
        self.resumes.insert(state, decide);
        let cases = self.plan.rows[state].cases.iter();
        let shifts: Vec<_> = cases.filter(|it| matches!(it.1, Move::Shift(_))).collect();
        let mut peeks = Vec::new();
        for &&(terminal, shift) in shifts.iter().filter(|_| shifts.len() <= MAX_PEEKS) {
            peeks.extend(
                self.terminals[terminal]
                    .sole_byte
                    .map(|byte| (byte, self.act(state, shift))),
            );
        }
        Exit::Read(state, peeks)
    }

    fn decide(&mut self, state: StateId) -> BlockId {
        self.keys.intern(Key::Decide(self.models[state]))
    }

    fn defaults_differ(&self, model: StateId) -> bool {
        let default = |state| {
            (
                self.plan.rows[state].default,
                self.plan.frames.kept.contains(state),
            )
        };
        self.alike[model]
            .iter()
            .any(|&state| default(state) != default(model))
    }

    fn act(&mut self, state: StateId, action: Move) -> BlockId {
        match action {
            Move::Shift(to) => self.keys.intern(Key::Enter(to, Hand::Empty, Top::Stacked)),
            Move::Reduce(production) => self.reduce(state, production, Hand::Token, Top::Stacked),
            Move::Accept => self.keys.intern(Key::Accept),
            Move::Error => self.keys.intern(Key::Error),
        }
    }

    fn reduce(
        &mut self,
        state: StateId,
        production: ProductionId,
        hand: Hand,
        top: Top,
    ) -> BlockId {
        let frames = &self.plan.frames;
        let leaves_state = !self.grammar.productions[production].symbols.is_empty();
        let own = usize::from(leaves_state && frames.kept.contains(state));
        let pops = frames.inside[production] + own;
        self.keys.intern(Key::Reduce(production, pops, hand, top))
    }
}

fn grouped<T>(cases: impl Iterator<Item = (T, BlockId)>) -> Vec<(Vec<T>, BlockId)> {
    let mut groups = BTreeMap::<BlockId, Vec<T>>::new();
    cases.for_each(|(on, to)| groups.entry(to).or_default().push(on));
    groups.into_iter().map(|(to, on)| (on, to)).collect()
}

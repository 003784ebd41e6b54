//! Looking up actions and gotos. `lexparse_core::plan::Tables` writes what this reads.

use super::words::{Record, Words};
use super::{Production, State, Symbol, Terminal};

const USE_DEFAULT: u16 = 0;
const ACCEPT: u16 = 2;
const FIRST_SHIFT: u16 = 3;

const IS_KEPT: u16 = 1;
const IS_FORCED: u16 = 2;

const HAS_WORK: u16 = 1;
const MAY_START_LATER: u16 = 2;
const IS_LIST: u16 = 4;
const IS_NAMED: u16 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::parser) enum Action {
    Shift(State),
    Reduce(Production),
    Accept,
    Error,
    /// Several of the others, which [`Automaton::branches`] lists.
    Fork(Fork),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::parser) struct Fork(u16);

/// A run of reductions that only pass a value on, and that a goto has skipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::parser) struct Chain(pub u16);

/// What a goto knows of the input, which decides the chain that it skips.
#[derive(Clone, Copy, Debug)]
pub(in crate::parser) enum Column {
    /// This terminal comes next.
    Next(Terminal),
    /// No token has been read, so only what is forced can be skipped.
    Unread,
    /// Skip nothing.
    Plain,
}

/// What the tables hold about a production.
#[derive(Clone, Copy, Debug)]
pub(in crate::parser) struct Shape(Record<4>);

impl Shape {
    #[inline(always)]
    pub fn length(self) -> usize {
        self.0.word(2).into()
    }

    /// Whether reducing it runs any code.
    #[inline(always)]
    pub fn has_work(self) -> bool {
        self.0.word(3) & HAS_WORK != 0
    }

    /// Whether its first token may belong to a later symbol than its first.
    #[inline(always)]
    pub fn may_start_later(self) -> bool {
        self.0.word(3) & MAY_START_LATER != 0
    }

    /// Whether the user wrote its rule, so that it is a node in a tree.
    #[inline(always)]
    pub fn is_named(self) -> bool {
        self.0.word(3) & IS_NAMED != 0
    }

    /// Whether it begins or extends a repetition.
    pub fn is_list(self) -> bool {
        self.0.word(3) & IS_LIST != 0
    }
}

/// An LR automaton, which may fork.
///
/// An action is 1 for an error, 2 to accept, then one number to shift to each state, one to reduce
/// each production, and one for each place in `forks`.
#[derive(Debug)]
pub struct Automaton {
    /// How many terminals there are, with `error` if any production uses it.
    pub terminals: usize,
    /// The action that reduces the first production.
    pub first_reduce: u16,
    /// The action for the start of `forks`.
    pub first_fork: u16,
    /// How many terminals a page of `actions` holds.
    pub page_size: usize,
    /// How many pages make a state's row.
    pub pages_per_row: usize,
    /// The page numbers of each row, if it has more than one.
    pub pages: Words,
    /// The distinct pages. A cell of 0 stands for the state's default.
    pub actions: Words,
    /// Lists of actions, each after its length.
    pub forks: Words,
    /// Four words for each state: its default action, the symbol that leads to it, its flags, and
    /// its first page.
    pub states: Words,
    /// Four words for each production: two for where its rule's gotos start, its length, and its
    /// flags.
    pub productions: Words,
    /// The rule of each production.
    pub rules: Words,
    /// Two words for each goto, by the state that the rule began in: the next state, and 0 or one
    /// more than the number of a row in `chain_rows`.
    pub gotos: Words,
    /// Rows of a chain for each terminal, and then one for when no token has been read.
    pub chain_rows: Words,
    /// Four words for each chain: two for where the gotos of its last rule start, its length, and
    /// where it starts in `links`.
    pub chains: Words,
    /// The productions of each chain, from the innermost outwards.
    pub links: Words,
}

impl Automaton {
    #[inline(always)]
    pub(in crate::parser) fn action(&self, state: State, terminal: Terminal) -> Action {
        let (record, column) = (self.state(state), usize::from(terminal.0));
        let (page, column) = match self.pages_per_row {
            1 => (record.word(3), column),
            width => (
                (self.pages).get(usize::from(state.0) * width + column / self.page_size),
                column % self.page_size,
            ),
        };
        let code = (self.actions).get(usize::from(page) * self.page_size + column);
        if code.wrapping_sub(FIRST_SHIFT) < self.first_reduce - FIRST_SHIFT {
            return Action::Shift(State(code - FIRST_SHIFT));
        }
        self.decode_other(core::hint::select_unpredictable(
            code == USE_DEFAULT,
            record.word(0),
            code,
        ))
    }

    /// The action for `code`, which is no shift.
    #[inline(always)]
    fn decode_other(&self, code: u16) -> Action {
        if code.wrapping_sub(self.first_reduce) < self.first_fork - self.first_reduce {
            return Action::Reduce(Production(code - self.first_reduce));
        }
        match code {
            ACCEPT => Action::Accept,
            _ if code >= self.first_fork => Action::Fork(Fork(code - self.first_fork)),
            _ => Action::Error,
        }
    }

    pub(in crate::parser) fn branches(&self, fork: Fork) -> impl Iterator<Item = Action> {
        let start = usize::from(fork.0);
        let codes = self.forks.slice(start + 1, self.forks.get(start).into());
        codes.iter().map(|code| match code {
            FIRST_SHIFT.. if code < self.first_reduce => Action::Shift(State(code - FIRST_SHIFT)),
            _ => self.decode_other(code),
        })
    }

    /// What `state` does whatever comes next, if there is such a thing.
    #[inline(always)]
    pub(in crate::parser) fn forced(&self, state: State) -> Option<Production> {
        let record = self.state(state);
        match record.word(2) & IS_FORCED {
            0 => None,
            _ => Some(Production(record.word(0) - self.first_reduce)),
        }
    }

    /// The state after a production that began in `origin`, and after the chain that follows it.
    #[inline(always)]
    pub(in crate::parser) fn goto(
        &self,
        origin: State,
        shape: Shape,
        column: Column,
    ) -> (State, Option<Chain>) {
        let goto = self.goto_at(shape.0.first_two(), origin);
        let column = match column {
            Column::Next(terminal) => terminal.0.into(),
            Column::Unread => self.terminals,
            Column::Plain => return (State(goto.word(0)), None),
        };
        if self.chain_rows.is_empty() || goto.word(1) == 0 {
            return (State(goto.word(0)), None);
        }
        let row = usize::from(goto.word(1) - 1);
        let chain = Chain(self.chain_rows.get(row * (self.terminals + 1) + column));
        let last = self.goto_at(self.chain(chain).first_two(), origin);
        (State(last.word(0)), Some(chain))
    }

    #[inline(always)]
    fn goto_at(&self, base: u32, origin: State) -> Record<2> {
        self.gotos
            .record(base.wrapping_add(origin.0 as u32) as usize)
    }

    #[inline(always)]
    fn chain(&self, chain: Chain) -> Record<4> {
        self.chains.record(chain.0.into())
    }

    /// How many productions `chain` has. There may be none.
    #[inline(always)]
    pub(in crate::parser) fn chain_length(&self, chain: Chain) -> usize {
        self.chain(chain).word(2).into()
    }

    /// The production of `chain` at `index`, counted from the innermost.
    pub(in crate::parser) fn link(&self, chain: Chain, index: usize) -> Production {
        Production(
            self.links
                .get(usize::from(self.chain(chain).word(3)) + index),
        )
    }

    #[inline(always)]
    fn state(&self, state: State) -> Record<4> {
        self.states.record(state.0.into())
    }

    #[inline(always)]
    pub(in crate::parser) fn shape(&self, production: Production) -> Shape {
        Shape(self.productions.record(production.0.into()))
    }

    /// The symbol that leads to `state`.
    pub(in crate::parser) fn symbol(&self, state: State) -> Symbol {
        Symbol(self.state(state).word(1))
    }

    /// Whether `state` counts towards the limit on depth.
    pub(in crate::parser) fn is_kept(&self, state: State) -> bool {
        self.state(state).word(2) & IS_KEPT != 0
    }

    /// The place of the rule of `production` among the rules.
    #[inline(always)]
    pub(in crate::parser) fn rule(&self, production: Production) -> usize {
        self.rules.get(production.0.into()).into()
    }

    pub(in crate::parser) fn rule_symbol(&self, production: Production) -> Symbol {
        Symbol((self.terminals + self.rule(production)) as u16)
    }
}

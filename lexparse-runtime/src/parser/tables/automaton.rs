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
const FAMILY_SHIFT: u16 = 8;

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

/// What the tables hold about a state.
#[derive(Clone, Copy, Debug)]
pub(in crate::parser) struct Row(u64);

/// What a row has for one terminal.
#[derive(Clone, Copy, Debug)]
pub(in crate::parser) struct Cell(u16);

impl Row {
    #[inline(always)]
    fn default(self) -> u16 {
        (self.0 >> 32) as u16
    }

    #[inline(always)]
    fn flags(self) -> u16 {
        (self.0 >> 48) as u16
    }

    #[inline(always)]
    fn or_default(self, Cell(code): Cell) -> u16 {
        if code == USE_DEFAULT {
            return self.default();
        }
        // As a branch, this lets the reduction start before the cell has been loaded.
        core::hint::cold_path();
        code
    }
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

    /// Whether it is a node in a tree: the user wrote its rule, and it is not transparent.
    #[inline(always)]
    pub fn is_named(self) -> bool {
        self.0.word(3) & IS_NAMED != 0
    }

    /// Whether it and `other`, which is of the same rule, are two forms of one alternative.
    pub fn is_form_of(self, other: Self) -> bool {
        let [ours, theirs] = [self, other].map(|it| it.0.word(3) >> FAMILY_SHIFT);
        ours == theirs && ours != 0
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
    /// The page numbers of each row, or nothing if a page is a whole row.
    pub pages: Words,
    /// The distinct pages. A cell of 0 stands for the state's default.
    pub actions: Words,
    /// Lists of actions, each after its length.
    pub forks: Words,
    /// Four words for each state: two for where its row starts in `pages` or else in `actions`, its
    /// default action, and its flags.
    pub states: Words,
    /// The symbol that leads to each state.
    pub symbols: Words,
    /// Four words for each production: two for where its rule's gotos start, its length, and its
    /// flags.
    pub productions: Words,
    /// The rule of each production.
    pub rules: Words,
    /// Four words for each goto, by the state that the rule began in. Two are 0, or one more than
    /// where its row starts in `chain_rows`. Then come the next state, and the state after the chain
    /// for when no token has been read.
    pub gotos: Words,
    /// Rows of a chain for each terminal, and then one for when no token has been read.
    pub chain_rows: Words,
    /// Two words for each cell of those: where the gotos of the chain's last rule start.
    pub chain_ends: Words,
    /// Two words for each chain: a byte each for its length and its nodes, and where it starts in `links`.
    pub chains: Words,
    /// The productions of each chain, from the innermost outwards. If some leave no node, the others
    /// then come again.
    pub links: Words,
}

impl Automaton {
    #[inline(always)]
    pub(in crate::parser) fn action(&self, state: State, terminal: Terminal) -> Action {
        let row = self.row(state);
        let cell = self.cell(row, terminal);
        match self.shift(cell) {
            Some(next) => Action::Shift(next),
            None => self.other(row, cell),
        }
    }

    #[inline(always)]
    pub(in crate::parser) fn row(&self, state: State) -> Row {
        Row(self.states.record::<4>(state.0.into()).all_four())
    }

    /// As [`action`](Self::action), in steps that the inner loop can branch on one by one.
    #[inline(always)]
    pub(in crate::parser) fn cell(&self, row: Row, terminal: Terminal) -> Cell {
        let (start, column) = (row.0 as u32 as usize, usize::from(terminal.0));
        if self.pages.is_empty() {
            return Cell(self.actions.get(start + column));
        }
        let page = usize::from(self.pages.get(start + column / self.page_size));
        Cell(
            self.actions
                .get(page * self.page_size + column % self.page_size),
        )
    }

    #[inline(always)]
    pub(in crate::parser) fn shift(&self, Cell(code): Cell) -> Option<State> {
        let next = code.wrapping_sub(FIRST_SHIFT);
        if next < self.first_reduce - FIRST_SHIFT {
            Some(State(next))
        } else {
            None
        }
    }

    /// What `cell`, which is no shift, does in `row`.
    #[inline(always)]
    pub(in crate::parser) fn other(&self, row: Row, cell: Cell) -> Action {
        self.decode_other(row.or_default(cell))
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
        self.forced_in(self.row(state))
    }

    #[inline(always)]
    pub(in crate::parser) fn forced_in(&self, row: Row) -> Option<Production> {
        match row.flags() & IS_FORCED {
            0 => None,
            _ => Some(Production(row.default() - self.first_reduce)),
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
        let chains = if self.chain_rows.is_empty() {
            0
        } else {
            goto.first_two() as usize
        };
        // These lookups cannot fail, and do not say so, so that they vanish if no one asks.
        let chain = |column| self.chain_rows.try_get(chains - 1 + column).map(Chain);
        match column {
            Column::Next(Terminal(next)) if chains != 0 => {
                let last = self.chain_ends.record::<2>(chains - 1 + usize::from(next));
                (
                    State(self.goto_at(last.first_two(), origin).word(2)),
                    chain(next.into()),
                )
            }
            Column::Unread => (
                State(goto.word(3)),
                if chains != 0 {
                    chain(self.terminals)
                } else {
                    None
                },
            ),
            _ => (State(goto.word(2)), None),
        }
    }

    #[inline(always)]
    fn goto_at(&self, base: u32, origin: State) -> Record<4> {
        self.gotos
            .record(base.wrapping_add(origin.0 as u32) as usize)
    }

    #[inline(always)]
    fn chain(&self, chain: Chain) -> Record<2> {
        self.chains.record(chain.0.into())
    }

    /// How many productions `chain` has. There may be none.
    #[inline(always)]
    pub(in crate::parser) fn chain_length(&self, chain: Chain) -> usize {
        (self.chain(chain).word(0) & 0xFF).into()
    }

    /// How many of them leave a node in a tree.
    #[inline(always)]
    pub(in crate::parser) fn chain_nodes(&self, chain: Chain) -> usize {
        (self.chain(chain).word(0) >> 8).into()
    }

    /// The one of those at `index`, counted from the innermost.
    #[inline]
    pub(in crate::parser) fn node(&self, chain: Chain, index: usize) -> Production {
        let length = self.chain_length(chain);
        let skipped = if self.chain_nodes(chain) < length {
            length
        } else {
            0
        };
        self.link(chain, skipped + index)
    }

    /// The production of `chain` at `index`, counted from the innermost.
    pub(in crate::parser) fn link(&self, chain: Chain, index: usize) -> Production {
        Production(
            self.links
                .get(usize::from(self.chain(chain).word(1)) + index),
        )
    }

    #[inline(always)]
    pub(in crate::parser) fn shape(&self, production: Production) -> Shape {
        Shape(self.productions.record(production.0.into()))
    }

    /// The symbol that leads to `state`.
    pub(in crate::parser) fn symbol(&self, state: State) -> Symbol {
        Symbol(self.symbols.get(state.0.into()))
    }

    /// Whether `state` counts towards the limit on depth.
    pub(in crate::parser) fn is_kept(&self, state: State) -> bool {
        self.row(state).flags() & IS_KEPT != 0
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

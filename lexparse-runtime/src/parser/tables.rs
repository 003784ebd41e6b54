//! The LR tables of one grammar, as the generator writes them.
//!
//! Numbers are little-endian pairs in byte strings, because rustc takes one long literal far
//! faster than an array of many short ones.

use crate::lexer::private::TokenKind;

const PAGE_SIZE: usize = 32;

const USE_DEFAULT: u16 = 0;
const ERROR: u16 = 1;
const ACCEPT: u16 = 2;
const FIRST_SHIFT: u16 = 3;

const KEPT: u16 = 1;
const FORCED: u16 = 2;

const HAS_ACTION: u16 = 1 << 15;
const HAS_ONE_GOTO: u16 = 1 << 14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct State(pub u16);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Production(pub u16);

/// The end of input, then each variant, then `error`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Terminal(pub u16);

/// The terminals, then the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Symbol(pub u16);

impl Terminal {
    pub const END: Self = Self(0);
}

impl From<TokenKind> for Terminal {
    #[inline(always)]
    fn from(kind: TokenKind) -> Self {
        Self(kind.0 + 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    Shift(State),
    Reduce(Production),
    Accept,
    Error,
}

/// An array of `u16`.
#[derive(Clone, Copy, Debug)]
pub struct Words(&'static [[u8; 2]]);

impl Words {
    /// Reads `bytes` in pairs.
    pub const fn new(bytes: &'static [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    #[inline(always)]
    pub(super) fn get(self, index: usize) -> u16 {
        u16::from_le_bytes(self.0[index])
    }

    pub(super) fn iter(self) -> impl Iterator<Item = u16> + Clone {
        self.0.iter().map(|&word| u16::from_le_bytes(word))
    }

    /// The words must be in increasing order.
    pub(super) fn contains(self, word: u16) -> bool {
        let found = (self.0).binary_search_by_key(&word, |&pair| u16::from_le_bytes(pair));
        found.is_ok()
    }

    pub(super) fn is_empty(self) -> bool {
        self.0.is_empty()
    }
}

/// An array of four `u16` each.
#[derive(Clone, Copy, Debug)]
pub struct Records(&'static [[u8; 8]]);

impl Records {
    /// Reads `bytes` in eights.
    pub const fn new(bytes: &'static [u8]) -> Self {
        Self(bytes.as_chunks().0)
    }

    #[inline(always)]
    fn get(self, index: u16) -> Record {
        Record(&self.0[usize::from(index)])
    }
}

#[derive(Clone, Copy)]
struct Record(&'static [u8; 8]);

impl Record {
    #[inline(always)]
    fn field(self, index: usize) -> u16 {
        u16::from_le_bytes([self.0[2 * index], self.0[2 * index + 1]])
    }
}

/// What the tables hold about a production.
#[derive(Clone, Copy)]
pub(super) struct Shape(Record);

impl Shape {
    #[inline(always)]
    pub fn rule(self) -> u16 {
        self.0.field(0)
    }

    #[inline(always)]
    pub fn length(self) -> usize {
        self.0.field(1).into()
    }

    #[inline(always)]
    pub fn kept_inside(self) -> usize {
        (self.0.field(2) & !(HAS_ACTION | HAS_ONE_GOTO)).into()
    }

    #[inline(always)]
    pub fn has_action(self) -> bool {
        self.0.field(2) & HAS_ACTION != 0
    }
}

/// A table by state, whose rows share equal pages.
#[derive(Debug)]
pub struct Matrix {
    /// The width of a row, in pages.
    pub pages_per_row: usize,
    /// The page numbers of each row.
    pub pages: Words,
    /// The distinct pages.
    pub cells: Words,
}

impl Matrix {
    #[inline(always)]
    fn get(&self, row: State, column: u16) -> u16 {
        let (row, column) = (usize::from(row.0), usize::from(column));
        let page = self
            .pages
            .get(row * self.pages_per_row + column / PAGE_SIZE);
        (self.cells).get(usize::from(page) * PAGE_SIZE + column % PAGE_SIZE)
    }
}

/// A state that a bracket leads to.
#[derive(Debug)]
pub struct Bracket {
    /// The state.
    pub state: u16,
    /// For an opening bracket, the terminal that closes it and its own length in bytes.
    pub opens: Option<(u16, usize)>,
}

/// A rule's `#[name]`.
#[derive(Debug)]
pub struct Label {
    /// The name.
    pub text: &'static str,
    /// The terminals that begin the rule.
    pub first: Words,
    /// The states in which it can begin, in increasing order.
    pub states: Words,
}

/// Everything about a grammar that is not code.
#[derive(Debug)]
pub struct ParseTables {
    /// How messages call each terminal but `error`.
    pub names: &'static [&'static str],
    /// For each of those, the first that has the same name.
    pub namesakes: Words,
    /// For each, the first that can stand in all the same places.
    pub interchangeable: Words,
    /// The terminals that have a value, in increasing order.
    pub valued: Words,
    /// The `sync` terminals, in increasing order.
    pub sync: Words,
    /// Whether any production uses `error`.
    pub uses_error: bool,
    /// Whether lexing is contextual.
    pub is_contextual: bool,
    /// By terminal: 0 for the state's default, 1 for an error, 2 to accept, then one number to
    /// shift to each state, then one to reduce each production.
    pub actions: Matrix,
    /// The number that reduces the first production.
    pub first_reduce: u16,
    /// By rule: the next state, or 0 for the rule's default.
    pub gotos: Matrix,
    /// For each state: its default action, the symbol that leads to it, and its flags, which are 1
    /// if it is kept and 2 if it reduces whatever comes next.
    pub states: Records,
    /// For each production: its rule, its length, the kept states strictly inside it, and its rule's
    /// default goto. The third has bit 15 set if reducing runs code, and bit 14 if the rule has no
    /// other goto.
    pub productions: Records,
    /// By increasing state.
    pub brackets: &'static [Bracket],
    /// Those that stand for the most terminals come first.
    pub labels: &'static [Label],
}

impl ParseTables {
    #[inline(always)]
    pub(super) fn action(&self, state: State, terminal: Terminal) -> Action {
        match self.actions.get(state, terminal.0) {
            USE_DEFAULT => self.decode(self.state_field(state, 0)),
            code => self.decode(code),
        }
    }

    /// What `state` does whatever comes next, if there is such a thing.
    #[inline(always)]
    pub(super) fn forced(&self, state: State) -> Option<Production> {
        let is_forced = self.state_field(state, 2) & FORCED != 0;
        is_forced.then(|| Production(self.state_field(state, 0) - self.first_reduce))
    }

    #[inline(always)]
    fn decode(&self, code: u16) -> Action {
        match code {
            _ if code >= self.first_reduce => Action::Reduce(Production(code - self.first_reduce)),
            USE_DEFAULT | ERROR => Action::Error,
            ACCEPT => Action::Accept,
            _ => Action::Shift(State(code - FIRST_SHIFT)),
        }
    }

    /// The state after `production`. `origin` gives the one in which it began.
    #[inline(always)]
    pub(super) fn goto(&self, origin: impl FnOnce() -> State, production: Shape) -> State {
        let default = State(production.0.field(3));
        if production.0.field(2) & HAS_ONE_GOTO != 0 {
            return default;
        }
        match self.gotos.get(origin(), production.rule()) {
            USE_DEFAULT => default,
            next => State(next),
        }
    }

    #[inline(always)]
    fn state_field(&self, state: State, field: usize) -> u16 {
        self.states.get(state.0).field(field)
    }

    #[inline(always)]
    pub(super) fn production(&self, production: Production) -> Shape {
        Shape(self.productions.get(production.0))
    }

    pub(super) fn symbol(&self, state: State) -> Symbol {
        Symbol(self.state_field(state, 1))
    }

    #[inline(always)]
    pub(super) fn is_kept(&self, state: State) -> bool {
        self.state_field(state, 2) & KEPT != 0
    }

    pub(super) fn rule_symbol(&self, production: Production) -> Symbol {
        let rule = self.production(production).rule();
        Symbol(self.names.len() as u16 + u16::from(self.uses_error) + rule)
    }

    /// Every terminal that input can hold.
    pub(super) fn terminals(&self) -> impl Iterator<Item = Terminal> + use<> {
        (0..self.names.len() as u16).map(Terminal)
    }

    pub(super) fn error_terminal(&self) -> Option<Terminal> {
        self.uses_error.then_some(Terminal(self.names.len() as u16))
    }

    pub(super) fn name(&self, terminal: Terminal) -> &'static str {
        self.names[usize::from(terminal.0)]
    }

    pub(super) fn namesake(&self, terminal: Terminal) -> Terminal {
        Terminal(self.namesakes.get(terminal.0.into()))
    }

    pub(super) fn bracket(&self, state: State) -> Option<&'static Bracket> {
        let found = self.brackets.binary_search_by_key(&state.0, |it| it.state);
        found.ok().map(|index| &self.brackets[index])
    }
}

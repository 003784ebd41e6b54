//! The tables of one grammar, as the generator writes them.

mod automaton;
#[cfg(test)]
pub(super) mod tests;
mod words;

pub use automaton::Automaton;
pub(super) use automaton::{Action, Chain, Column, Shape};
pub use words::Words;

use crate::lexer::private::TokenKind;

/// A state of the automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct State(pub u16);

/// A production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Production(pub u16);

/// The end of input, then each variant, then `error`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Terminal(pub u16);

/// The terminals, then the rules.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Symbol(pub u16);

impl Terminal {
    /// The end of input.
    pub const END: Self = Self(0);
}

impl From<TokenKind> for Terminal {
    #[inline(always)]
    fn from(kind: TokenKind) -> Self {
        Self(kind.0 + 1)
    }
}

/// Leads to the tables. Generated code has an empty type for this, so that the optimiser sees the
/// tables as constants and leaves out what the grammar does not use.
pub trait Grammar: Copy {
    /// Whether the automaton may have forks.
    const FORKS: bool;
    /// Whether any terminal may be contextual.
    const IS_CONTEXTUAL: bool;
    /// The tables.
    fn tables(self) -> &'static ParseTables;
}

/// Tables that were built at run time.
impl Grammar for &'static ParseTables {
    const FORKS: bool = true;
    const IS_CONTEXTUAL: bool = true;

    #[inline(always)]
    fn tables(self) -> &'static ParseTables {
        self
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

/// What a parser that forks needs in order to choose between two readings, or to name them.
#[derive(Debug)]
pub struct Choices {
    /// The `#[rank]` of each production, or nothing if all are 0.
    pub ranks: &'static [i32],
    /// Whether `ambiguity first;` settles ties.
    pub prefers_first: bool,
    /// The name of each rule.
    pub rules: &'static [&'static str],
}

/// Everything about a grammar that is not code.
#[derive(Debug)]
pub struct ParseTables {
    /// The states and their moves.
    pub automaton: Automaton,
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
    /// For each terminal, 1 if it gives way where the parser cannot take it. It may be empty.
    pub contextual: &'static [u8],
    /// By increasing state.
    pub brackets: &'static [Bracket],
    /// Those that stand for the most terminals come first.
    pub labels: &'static [Label],
    /// Empty, unless the automaton has forks.
    pub choices: Choices,
}

impl ParseTables {
    /// Every terminal that input can hold.
    pub(super) fn terminals(&self) -> impl Iterator<Item = Terminal> + use<> {
        (0..self.names.len() as u16).map(Terminal)
    }

    pub(super) fn error_terminal(&self) -> Option<Terminal> {
        (self.automaton.terminals > self.names.len()).then_some(Terminal(self.names.len() as u16))
    }

    #[inline(always)]
    pub(super) fn is_contextual(&self, terminal: Terminal) -> bool {
        self.contextual.get(usize::from(terminal.0)) == Some(&1)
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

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
    /// Whether any alternative may be a `#[mistake]`.
    const HAS_MISTAKES: bool = false;
    /// The tables.
    fn tables(self) -> &'static ParseTables;
}

/// Tables that were built at run time.
impl Grammar for &'static ParseTables {
    const FORKS: bool = true;
    const IS_CONTEXTUAL: bool = true;
    const HAS_MISTAKES: bool = true;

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

/// An alternative that is a `#[mistake]`, as part of a production.
#[derive(Debug)]
pub struct Mistake {
    /// The production.
    pub production: u16,
    /// Its first symbol there, and the one after its last.
    pub symbols: (u16, u16),
    /// Where `error` is among them, if it is.
    pub error: Option<u16>,
    /// What to say.
    pub message: &'static str,
}

/// The known mistakes of a grammar.
#[derive(Debug, Default)]
pub struct Mistakes {
    /// By increasing production.
    pub alternatives: &'static [Mistake],
    /// The states and terminals whose shift leads only to a mistake, in increasing order.
    pub entries: &'static [(u16, u16)],
}

impl Mistakes {
    pub(super) fn of(&self, production: Production) -> &'static [Mistake] {
        let all = self.alternatives;
        let rest = &all[all.partition_point(|it| it.production < production.0)..];
        &rest[..rest.partition_point(|it| it.production == production.0)]
    }

    pub(super) fn is_entered_by(&self, state: State, terminal: Terminal) -> bool {
        self.entries.binary_search(&(state.0, terminal.0)).is_ok()
    }
}

/// Everything about a grammar that is not code.
#[derive(Debug)]
pub struct ParseTables {
    /// The states and their moves.
    pub automaton: Automaton,
    /// How messages call each terminal but `error`.
    pub names: &'static [&'static str],
    /// The text of each `#[token]`, by increasing terminal.
    pub texts: &'static [(u16, &'static str)],
    /// For each name, the first terminal that has it.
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
    /// Empty, unless some alternative is a `#[mistake]`.
    pub mistakes: Mistakes,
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

    /// Each fixed text, with its terminal.
    pub(super) fn spellings(&self) -> impl Iterator<Item = (Terminal, &'static str)> + use<> {
        self.texts
            .iter()
            .map(|&(terminal, text)| (Terminal(terminal), text))
    }

    /// The first fixed text of `terminal`.
    pub(super) fn spelling(&self, terminal: Terminal) -> Option<&'static str> {
        let first = self
            .texts
            .get(self.texts.partition_point(|it| it.0 < terminal.0))?;
        (first.0 == terminal.0).then_some(first.1)
    }

    pub(super) fn is_closer(&self, terminal: Terminal) -> bool {
        let closes = |it: &Bracket| it.opens.is_some_and(|(closer, _)| closer == terminal.0);
        self.brackets.iter().any(closes)
    }

    pub(super) fn namesake(&self, terminal: Terminal) -> Terminal {
        Terminal(self.namesakes.get(terminal.0.into()))
    }

    pub(super) fn bracket(&self, state: State) -> Option<&'static Bracket> {
        let found = self.brackets.binary_search_by_key(&state.0, |it| it.state);
        found.ok().map(|index| &self.brackets[index])
    }
}

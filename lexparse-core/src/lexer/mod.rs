//! From token rules to a minimal DFA.
//!
//! [`Automaton::new`] shows the passes: patterns to an [`Nfa`], its symbol sets to an
//! [`Alphabet`], subsets to a [`Dfa`], and Hopcroft's minimisation. [`check`] then finds rules that
//! make no sense, [`tables`] packs the automaton for the runtime, and [`direct`] plans its code.
//!
//! For text the symbols are characters, not bytes. `\p{XID_Continue}` is thus one edge, where an
//! automaton over UTF-8 needs hundreds of states for it at every place that it may occur.

mod alphabet;
mod check;
mod dfa;
pub mod direct;
mod interpret;
mod look;
mod minimise;
mod nfa;
mod pattern;
mod spec;
mod subsets;
pub mod tables;
mod utf8;

pub use alphabet::{Alphabet, ClassId, SymbolRange, show_symbols};
pub use check::check;
pub use dfa::{Dfa, DfaState, Match, StateId};
pub use interpret::{Lexeme, Outcome};
pub use look::{Look, Neighbour, Neighbours};
pub use nfa::{EntryId, Nfa, NfaId, NfaState, SetId};
pub use pattern::{Flags, Pattern, PatternError, Subpatterns, hir};
pub use spec::{KindId, Mode, ModeChange, ModeId, Rule, RuleId, Spec};
pub use subsets::MAX_STATES;

use crate::diagnostic::Diagnostic;
use crate::digraph::Relation;
use crate::id::IdVec;

/// The automata of one [`Spec`].
#[derive(Clone, Debug)]
pub struct Automaton {
    /// Thompson's construction of every pattern.
    pub nfa: Nfa,
    /// The classes of symbols that no pattern tells apart.
    pub alphabet: Alphabet,
    /// The minimal DFA whose states list every rule that matches, not only the winner.
    pub dfa: Dfa,
}

impl Automaton {
    /// Builds the automata, unless they pass a size limit.
    pub fn new(spec: &Spec) -> Result<Self, Diagnostic> {
        let nfa = Nfa::new(spec)?;
        let alphabet = Alphabet::new(&nfa);
        let dfa = Dfa::new(spec, &nfa, &alphabet)?.minimised();
        Ok(Self { nfa, alphabet, dfa })
    }

    /// Whether longest match can read without bound past the end of a token, which makes it
    /// quadratic unless scans are memoised.
    ///
    /// That takes a cycle with no certain match on it, after a match or in trailing context.
    pub fn rescans(&self, spec: &Spec) -> bool {
        let dfa = &self.dfa;
        let is_certain = |state: StateId| dfa.states[state].certain_match(spec).is_some();
        let contexts = dfa.starts.iter().skip(spec.modes.len()).flatten().copied();
        let matching = dfa
            .states
            .ids()
            .filter(|&s| !dfa.states[s].matches.is_empty());
        let mut graph = Relation::new(dfa.states.len());
        let mut edges = Vec::new();
        for (from, _) in dfa.search(contexts.chain(matching)) {
            if !is_certain(from) {
                edges.extend(dfa.states[from].successors().map(|to| (from, to)));
            }
        }
        edges.iter().for_each(|&(from, to)| graph.add(from, to));
        let components: IdVec<StateId, StateId> = graph.components();
        edges
            .iter()
            .any(|&(from, to)| components[from] == components[to])
    }
}

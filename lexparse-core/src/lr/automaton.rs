//! The shape that every LR construction produces.

use crate::grammar::{Grammar, ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use crate::id::{Id, IdVec};

crate::id_type! {
    /// A state of an LR automaton.
    pub struct StateId;
}

/// A way to build an LR automaton.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Algorithm {
    /// Reduces whatever comes next.
    Lr0,
    /// Reduces on the rule's FOLLOW set.
    Slr,
    /// The LR(0) states with the merged lookaheads of canonical LR(1).
    Lalr,
    /// LALR, with a state split only where merging would change the parser's behaviour.
    #[default]
    Ielr,
    /// Canonical LR(1).
    Lr1,
    /// IELR, whose parser follows every action of each conflict that is left.
    Glr,
}

impl Algorithm {
    /// The name by which users choose it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Ielr => "ielr",
            Self::Lr1 => "lr1",
            Self::Glr => "glr",
        }
    }
}

/// A production with a position in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// The production.
    pub production: ProductionId,
    /// How many of its symbols have been read.
    pub dot: u32,
}

impl Item {
    /// `production` with the dot at its end.
    pub fn completed(grammar: &Grammar, production: ProductionId) -> Self {
        let dot = grammar.productions[production].symbols.len() as u32;
        Self { production, dot }
    }

    /// The left-hand side.
    #[inline(always)]
    pub fn rule(self, grammar: &Grammar) -> RuleId {
        grammar.productions[self.production].rule
    }

    /// A number that orders items as they order themselves.
    #[inline(always)]
    pub(crate) fn key(self) -> u64 {
        (self.production.index() as u64) << 32 | self.dot as u64
    }

    /// The symbols before the dot.
    #[inline(always)]
    pub fn read(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.productions[self.production].symbols.as_slice()[..self.dot as usize]
    }

    /// The symbols after the dot.
    #[inline(always)]
    pub fn rest(self, grammar: &Grammar) -> &[Symbol] {
        &grammar.productions[self.production].symbols.as_slice()[self.dot as usize..]
    }

    /// The item one symbol later.
    #[inline(always)]
    pub fn advanced(self) -> Self {
        Self {
            dot: self.dot + 1,
            ..self
        }
    }

    /// The item one symbol earlier.
    #[inline(always)]
    pub fn retreated(self) -> Self {
        Self {
            dot: self.dot - 1,
            ..self
        }
    }
}

/// A production that a state can reduce.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reduction {
    /// The production. That of an entry point accepts.
    pub production: ProductionId,
    /// The terminals on which to reduce it.
    pub lookahead: TerminalSet,
}

/// A state, with each list in increasing order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct State {
    /// The items that the rest of the state is the closure of.
    pub kernel: Vec<Item>,
    /// Transitions on terminals.
    pub shifts: Vec<(TerminalId, StateId)>,
    /// Transitions on rules.
    pub gotos: Vec<(RuleId, StateId)>,
    /// The completed productions.
    pub reductions: Vec<Reduction>,
    /// Errors that a default reduction must not cover, such as those that `nonassoc` makes.
    pub forbidden: Vec<TerminalId>,
}

/// What a parser does in a state, given the next terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    /// Reads the terminal and goes to this state.
    Shift(StateId),
    /// Reduces this production, or accepts if it is that of an entry point.
    Reduce(ProductionId),
}

impl State {
    /// Where the transition on `symbol` leads.
    pub fn successor(&self, symbol: Symbol) -> Option<StateId> {
        fn find<K: Ord + Copy>(transitions: &[(K, StateId)], key: K) -> Option<StateId> {
            let position = transitions.binary_search_by_key(&key, |transition| transition.0);
            Some(transitions[position.ok()?].1)
        }
        match symbol {
            Symbol::Terminal(terminal) => find(&self.shifts, terminal),
            Symbol::Rule(rule) => find(&self.gotos, rule),
        }
    }

    /// The action on `terminal`, once conflicts are resolved. `None` is a syntax error.
    pub fn action(&self, terminal: TerminalId) -> Option<Action> {
        let shift = self.successor(Symbol::Terminal(terminal));
        shift.map(Action::Shift).or_else(|| {
            let mut reductions = self.reductions.iter();
            let reduction = reductions.find(|reduction| reduction.lookahead.contains(terminal))?;
            Some(Action::Reduce(reduction.production))
        })
    }

    /// The target of every transition, shifts first.
    pub fn targets(&self) -> Vec<StateId> {
        let (shifts, gotos) = (self.shifts.as_slice(), self.gotos.as_slice());
        let mut targets = vec![StateId(0); shifts.len() + gotos.len()];
        let (slots, mut index) = (targets.as_mut_slice(), 0);
        while index < slots.len() {
            slots[index] = match index.checked_sub(shifts.len()) {
                None => shifts[index].1,
                Some(goto) => gotos[goto].1,
            };
            index += 1;
        }
        targets
    }

    /// The target of the transition at `index` in [`targets`](Self::targets), to redirect it.
    #[inline(always)]
    pub(crate) fn target_mut(&mut self, index: usize) -> &mut StateId {
        match index.checked_sub(self.shifts.len()) {
            None => &mut self.shifts.as_mut_slice()[index].1,
            Some(goto) => &mut self.gotos.as_mut_slice()[goto].1,
        }
    }
}

/// States and transitions. Once conflicts are resolved, a state has one action per terminal at most.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Automaton {
    /// The states.
    pub states: IdVec<StateId, State>,
    /// The first state of each of the grammar's entry points.
    pub starts: Vec<StateId>,
}

impl Automaton {
    /// For each state, the states with a transition to it.
    pub fn predecessors(&self) -> IdVec<StateId, Vec<StateId>> {
        let mut predecessors = IdVec::filled(Vec::new(), self.states.len());
        for (id, state) in self.states.entries() {
            for target in state.targets() {
                predecessors[target].push(id);
            }
        }
        predecessors
    }
}

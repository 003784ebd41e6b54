//! An LR parser that builds nothing, and can be asked what it would take next.

use lexparse_core::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use lexparse_core::lr::{Action, Automaton, StateId};

/// A parser for the first entry point, between two tokens.
#[derive(Clone, Debug)]
pub struct Recogniser<'a> {
    grammar: &'a Grammar,
    automaton: &'a Automaton,
    stack: Vec<StateId>,
    contextual: &'a [TerminalId],
}

/// What taking one terminal does.
struct Move {
    kept: usize,
    pushed: Vec<StateId>,
    reduced: Vec<ProductionId>,
}

impl<'a> Recogniser<'a> {
    /// A parser that has read nothing.
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton) -> Self {
        let stack = vec![automaton.starts[0]];
        Self {
            grammar,
            automaton,
            stack,
            contextual: &[],
        }
    }

    /// The same parser, for which the `contextual` terminals give way.
    pub fn steering(self, contextual: &'a [TerminalId]) -> Self {
        Self { contextual, ..self }
    }

    /// Whether `terminal` competes for the next match.
    pub fn admits(&self, terminal: TerminalId) -> bool {
        !self.contextual.contains(&terminal) || self.accepts(terminal)
    }

    /// Whether `terminal` can come next.
    pub fn accepts(&self, terminal: TerminalId) -> bool {
        self.attempt(terminal).is_some()
    }

    /// Takes `terminal` and returns what was reduced first, or changes nothing if it cannot come next.
    pub fn feed(&mut self, terminal: TerminalId) -> Option<Vec<ProductionId>> {
        let Move {
            kept,
            pushed,
            reduced,
        } = self.attempt(terminal)?;
        self.stack.truncate(kept);
        self.stack.extend(pushed);
        Some(reduced)
    }

    /// The productions that parsing the whole of `sentence` reduces, if it is accepted.
    pub fn parse(mut self, sentence: &[TerminalId]) -> Option<Vec<ProductionId>> {
        let mut reduced = Vec::new();
        for &terminal in sentence {
            reduced.extend(self.feed(terminal)?);
        }
        // A yacc rule may spell out the end of input, which the lexer then gives again.
        for _ in 0..self.automaton.states.len() {
            reduced.extend(self.feed(TerminalId::END)?);
            if reduced
                .last()
                .is_some_and(|&last| self.grammar.accepts(last))
            {
                return Some(reduced);
            }
        }
        None
    }

    fn attempt(&self, terminal: TerminalId) -> Option<Move> {
        let states = &self.automaton.states;
        let mut step = Move {
            kept: self.stack.len(),
            pushed: Vec::new(),
            reduced: Vec::new(),
        };
        let top = |step: &Move| {
            &states[step
                .pushed
                .last()
                .copied()
                .unwrap_or(self.stack[step.kept - 1])]
        };
        // With unresolved conflicts or cycles, a table can reduce for ever.
        let mut fuel = crate::limits::STEPS;
        loop {
            fuel = fuel.checked_sub(1)?;
            let id = match top(&step).action(terminal)? {
                Action::Reduce(id) => id,
                Action::Shift(target) => {
                    step.pushed.push(target);
                    return Some(step);
                }
            };
            step.reduced.push(id);
            if self.grammar.accepts(id) {
                return Some(step);
            }
            let production = &self.grammar.productions[id];
            for _ in &production.symbols {
                if step.pushed.pop().is_none() {
                    (step.kept, fuel) = (step.kept - 1, fuel + 1);
                }
            }
            let target = top(&step).successor(Symbol::Rule(production.rule))?;
            step.pushed.push(target);
        }
    }
}

//! Which tokens a repair may insert, and which it would rather.

use alloc::vec;
use alloc::vec::Vec;

use crate::parser::error::is_word;
use crate::parser::stack::{StackId, Taken, TrialStacks};
use crate::parser::tables::{ParseTables, Terminal};

/// Breaks ties. Adding punctuation keeps all that the user wrote, and inventing a value is
/// worse than deleting. Worst is to open a bracket that nothing may close.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Harm {
    None,
    InsertPlain,
    Delete,
    InsertValue,
    InsertOpener,
}

impl Harm {
    /// How `terminal` is written, unless to insert it with this harm is to make something up.
    pub fn spelling(self, tables: &ParseTables, terminal: Terminal) -> Option<&'static str> {
        tables
            .spelling(terminal)
            .filter(|_| self != Self::InsertValue)
    }
}

pub(super) struct Insertions {
    /// For each terminal, what inserting it does, if it can be inserted.
    harms: Vec<Option<Harm>>,
    all: Vec<Terminal>,
    takers: Vec<(Terminal, Taken)>,
    /// For each set of interchangeable terminals, whether one has been tried.
    is_tried: Vec<bool>,
}

impl Insertions {
    pub fn new(tables: &ParseTables, has_placeholder: impl Fn(Terminal) -> bool) -> Self {
        let harm = |terminal: Terminal| match tables.valued.contains(terminal.0) {
            true => has_placeholder(terminal).then_some(Harm::InsertValue),
            false if tables.spelling(terminal).is_none() => Some(Harm::InsertValue),
            false => Some(Harm::InsertPlain),
        };
        Self {
            harms: tables.terminals().map(harm).collect(),
            all: tables.terminals().collect(),
            takers: Vec::new(),
            is_tried: vec![false; tables.names.len()],
        }
    }

    pub fn can_insert(&self, terminal: Terminal) -> bool {
        self.harms[usize::from(terminal.0)].is_some()
    }

    /// Fills `found` with the insertions worth trying on `stack`, and the stack after each. The
    /// least harmful come first, since of several that lead to one stack the first stands for all.
    pub fn on(
        &mut self,
        stacks: &mut TrialStacks,
        stack: StackId,
        found: &mut Vec<(Terminal, Harm, StackId)>,
    ) {
        self.among(None, stacks, stack, found);
    }

    /// As [`on`](Self::on), but of only some `terminals` if they are given.
    pub fn among(
        &mut self,
        terminals: Option<&[Terminal]>,
        stacks: &mut TrialStacks,
        stack: StackId,
        found: &mut Vec<(Terminal, Harm, StackId)>,
    ) {
        stacks.takers(stack, terminals.unwrap_or(&self.all), &mut self.takers);
        self.is_tried.fill(false);
        found.clear();
        let tables = stacks.tables;
        let is_value = |it: &(Terminal, Taken)| {
            it.0 != Terminal::END && self.harms[usize::from(it.0.0)] != Some(Harm::InsertPlain)
        };
        let takes_value = self.takers.iter().any(is_value);
        for harm in [Harm::InsertPlain, Harm::InsertValue] {
            // A token that comes after more reductions, such as a separator, adds less structure.
            let by_stack = self.takers.chunk_by(|a, b| a.1.stack() == b.1.stack());
            for &(terminal, taken) in by_stack.rev().flatten() {
                let index = usize::from(terminal.0);
                let set = usize::from(stacks.tables.interchangeable.get(index));
                if let Taken::Shift(_, state) | Taken::Forked(_, state) = taken
                    && self.harms[index] == Some(harm)
                    && !tables
                        .mistakes
                        .is_entered_by(stacks.state(taken.stack()), terminal)
                    && !core::mem::replace(&mut self.is_tried[set], true)
                {
                    let opens = stacks
                        .tables
                        .bracket(state)
                        .is_some_and(|it| it.opens.is_some());
                    // A word that is a rule all by itself, as `true` is, is as good as a value.
                    let is_alone = |it| tables.automaton.shape(it).length() == 1;
                    let is_operand = takes_value
                        && tables.automaton.forced(state).is_some_and(is_alone)
                        && tables
                            .spelling(terminal)
                            .is_some_and(|it| is_word(it.as_bytes()));
                    let harm = match (opens, is_operand) {
                        (true, _) => Harm::InsertOpener,
                        (_, true) => Harm::InsertValue,
                        _ => harm,
                    };
                    found.extend(stacks.after(taken).map(|after| (terminal, harm, after)));
                }
            }
        }
    }
}

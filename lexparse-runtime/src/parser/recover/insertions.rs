//! Which tokens a repair may insert, and which it would rather.

use alloc::vec;
use alloc::vec::Vec;

use crate::parser::stack::{StackId, Taken, TrialStacks};
use crate::parser::tables::{ParseTables, Terminal};

/// Breaks ties. Adding punctuation keeps all that the user wrote, and inventing a value is
/// worse than deleting. Worst is to open a bracket that nothing may close.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Harm {
    None,
    InsertPlain,
    Delete,
    InsertValue,
    InsertOpener,
}

pub(super) struct Insertions {
    /// For each terminal, what inserting it does, if it can be inserted.
    harms: Vec<Option<Harm>>,
    takers: Vec<(Terminal, Taken)>,
    /// For each set of interchangeable terminals, whether one has been tried.
    is_tried: Vec<bool>,
}

impl Insertions {
    pub fn new(tables: &ParseTables, has_placeholder: impl Fn(Terminal) -> bool) -> Self {
        let harm = |terminal: Terminal| match tables.valued.contains(terminal.0) {
            true => has_placeholder(terminal).then_some(Harm::InsertValue),
            false => Some(Harm::InsertPlain),
        };
        Self {
            harms: tables.terminals().map(harm).collect(),
            takers: Vec::new(),
            is_tried: vec![false; tables.names.len()],
        }
    }

    /// Fills `found` with the insertions worth trying on `stack`, and the stack after each. The
    /// least harmful come first, since of several that lead to one stack the first stands for all.
    pub fn on(
        &mut self,
        stacks: &mut TrialStacks,
        stack: StackId,
        found: &mut Vec<(Terminal, Harm, StackId)>,
    ) {
        stacks.takers(stack, &mut self.takers);
        self.is_tried.fill(false);
        found.clear();
        for harm in [Harm::InsertPlain, Harm::InsertValue] {
            // A token that comes after more reductions, such as a separator, adds less structure.
            let by_stack = self.takers.chunk_by(|a, b| a.1.stack() == b.1.stack());
            for &(terminal, taken) in by_stack.rev().flatten() {
                let index = usize::from(terminal.0);
                let set = usize::from(stacks.tables.interchangeable.get(index));
                if let Taken::Shift(_, state) | Taken::Forked(_, state) = taken
                    && self.harms[index] == Some(harm)
                    && !core::mem::replace(&mut self.is_tried[set], true)
                {
                    let opens = stacks
                        .tables
                        .bracket(state)
                        .is_some_and(|it| it.opens.is_some());
                    let harm = if opens { Harm::InsertOpener } else { harm };
                    found.extend(stacks.after(taken).map(|after| (terminal, harm, after)));
                }
            }
        }
    }
}

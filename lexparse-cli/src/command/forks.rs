//! Where a GLR parser forks, for `lexparse check`.

use std::collections::{BTreeMap, BTreeSet};

use lexparse_core::grammar::{Grammar, ProductionId, TerminalSet};
use lexparse_core::id::Id;
use lexparse_core::lr::{StateId, Table};
use serde_json::{Value, json};

use crate::text;

/// The conflicts that have the same actions.
pub struct Fork<'a> {
    grammar: &'a Grammar,
    shift: bool,
    reductions: &'a [ProductionId],
    terminals: TerminalSet,
    states: BTreeSet<StateId>,
}

/// The forks of `table`, in the order of the grammar.
pub fn of<'a>(grammar: &'a Grammar, table: &'a Table) -> Vec<Fork<'a>> {
    let mut forks = BTreeMap::new();
    for conflict in &table.conflicts {
        let (reductions, shift) = (&conflict.reductions[..], conflict.shift);
        let fork = forks.entry((reductions, shift)).or_insert_with(|| Fork {
            grammar,
            shift,
            reductions,
            terminals: grammar.no_terminals(),
            states: BTreeSet::new(),
        });
        fork.terminals.insert(conflict.terminal);
        fork.states.insert(conflict.state);
    }
    forks.into_values().collect()
}

impl Fork<'_> {
    fn productions(&self) -> impl Iterator<Item = String> {
        (self.reductions.iter()).map(|&id| text::production(self.grammar, id))
    }

    pub fn describe(&self) -> String {
        let shift = self.shift.then(|| "shift".to_owned());
        let reductions = self.productions().map(|it| format!("reduce {it}"));
        let actions: Vec<_> = shift.into_iter().chain(reductions).collect();
        let terminals = text::terminals(self.grammar, &self.terminals).join(" ");
        format!("fork on {terminals}: {}", actions.join(", or "))
    }

    pub fn json(&self) -> Value {
        json!({
            "terminals": text::terminals(self.grammar, &self.terminals),
            "shift": self.shift,
            "reductions": self.productions().collect::<Value>(),
            "states": self.states.iter().map(|state| state.index()).collect::<Value>(),
        })
    }
}

//! The shifts that lead only to a `#[mistake]`, which are never expected and never inserted.

use std::collections::HashSet;

use crate::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use crate::id::IdVec;
use crate::lr::{Automaton, StateId};
use crate::sorted::Order;

/// Each state that input without a mistake reaches, with each terminal that it shifts only for one.
pub(super) fn entries(grammar: &Grammar, automaton: &Automaton) -> Vec<(StateId, TerminalId)> {
    if grammar.productions.iter().all(|it| it.mistake.is_none()) {
        return Vec::new();
    }
    let mut sound = IdVec::filled(Vec::new(), grammar.rules.len());
    for (id, production) in grammar.productions.entries() {
        sound[production.rule].extend(production.mistake.is_none().then_some(id));
    }
    let starts = automaton.starts.iter().zip(&grammar.entries);
    let mut pending: Vec<(StateId, ProductionId)> = starts.map(|(&at, &id)| (at, id)).collect();
    let (mut reached, mut followed) = (HashSet::new(), HashSet::new());
    while let Some((mut state, production)) = pending.pop() {
        reached.insert(state);
        for &symbol in &grammar.productions[production].symbols {
            let (here, is_new) = (&automaton.states[state], followed.insert((state, symbol)));
            let next = match symbol {
                Symbol::Terminal(on) => here.shifts.iter().find(|it| it.0 == on).map(|it| it.1),
                Symbol::Rule(on) => {
                    pending.extend(sound[on].iter().filter(|_| is_new).map(|&it| (state, it)));
                    here.gotos.iter().find(|it| it.0 == on).map(|it| it.1)
                }
            };
            // Precedence may have taken the shift away.
            let Some(next) = next else { break };
            state = next;
            reached.insert(state);
        }
    }
    let shifts = reached.into_iter().flat_map(|state| {
        let shifts = automaton.states[state].shifts.iter();
        shifts.map(move |&(terminal, _)| (state, terminal))
    });
    let mut entries: Vec<_> = shifts
        .filter(|&(state, on)| !followed.contains(&(state, Symbol::Terminal(on))))
        .collect();
    entries.order();
    entries
}

//! What would have become of the actions that a GLR parser did not settle on.

use lexparse_core::grammar::{Grammar, ProductionId, Symbol, TerminalId};
use lexparse_core::lr::{Action, StateId, Table};

/// How many steps, and how many states of the stack, one branch is followed for.
const MOST_STEPS: usize = 2_000;
pub const MOST_STATES: usize = 200;

/// How the readings that start with some action end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    /// The last of them cannot take the token at this position.
    Fails(usize),
    /// One is a reading of the whole input.
    Accepts,
    /// They were not followed to their end.
    Open,
}

/// The actions of `state` on `terminal`: all that a fork has, or else the only one.
pub fn actions(table: &Table, state: StateId, terminal: TerminalId) -> Vec<Action> {
    let mut actions = Vec::from_iter(table.automaton.states[state].action(terminal));
    if let Some(conflict) = table.conflict(state, terminal) {
        let others: &[ProductionId] = &conflict.reductions[usize::from(!conflict.shift)..];
        actions.extend(others.iter().map(|&id| Action::Reduce(id)));
    }
    actions
}

/// Follows `action` from the top of a `stack` at `position` in `input`, by backtracking.
pub fn fate(
    (grammar, table): (&Grammar, &Table),
    input: &[Option<TerminalId>],
    (stack, position): (Vec<StateId>, usize),
    action: Action,
) -> Fate {
    let (mut pending, mut furthest) = (vec![(stack, position, action)], position);
    for _ in 0..MOST_STEPS {
        let Some((mut stack, mut position, action)) = pending.pop() else {
            return Fate::Fails(furthest);
        };
        let top = match action {
            Action::Reduce(id) if grammar.accepts(id) => return Fate::Accepts,
            Action::Reduce(id) => {
                let production = &grammar.productions[id];
                stack.truncate(stack.len().saturating_sub(production.symbols.len()));
                let goto = |&below: &StateId| {
                    table.automaton.states[below].successor(Symbol::Rule(production.rule))
                };
                stack.last().and_then(goto)
            }
            Action::Shift(target) => {
                position = input.len().min(position + 1);
                Some(target)
            }
        };
        let Some(top) = top else { break };
        stack.push(top);
        furthest = furthest.max(position);
        if let Some(next) = input
            .get(position)
            .copied()
            .unwrap_or(Some(TerminalId::END))
        {
            let actions = actions(table, top, next).into_iter().rev();
            pending.extend(actions.map(|action| (stack.clone(), position, action)));
        }
    }
    Fate::Open
}

//! The cells of an LR table with their history: what won, what lost, and what decided.

use lexparse_core::grammar::{Grammar, ProductionId, TerminalId};
use lexparse_core::lr::{Action, Conflict, Decision, Reason, StateId, Table, Winner};

use crate::text;

/// One state and one terminal.
#[derive(Clone, Copy, Debug)]
pub struct Cell<'a> {
    /// The terminal.
    pub terminal: TerminalId,
    /// What the parser does. `None` is an error that `nonassoc` made.
    pub action: Option<Action>,
    /// The conflict that is left here.
    pub conflict: Option<&'a Conflict>,
    /// What precedence and `#[prefer]` decided here.
    pub decisions: &'a [Decision],
}

/// The cell of `state` and `terminal`.
pub fn at(table: &Table, state: StateId, terminal: TerminalId) -> Cell<'_> {
    let key = (state, terminal);
    Cell {
        terminal,
        action: table.automaton.states[state].action(terminal),
        conflict: matching(&table.conflicts, key, |conflict| {
            (conflict.state, conflict.terminal)
        })
        .first(),
        decisions: matching(&table.decisions, key, |decision| {
            (decision.state, decision.terminal)
        }),
    }
}

/// The cells of a state that are not blank, with the end of input last.
pub fn of(table: &Table, id: StateId) -> Vec<Cell<'_>> {
    let state = &table.automaton.states[id];
    let mut terminals: Vec<_> = state.shifts.iter().map(|shift| shift.0).collect();
    terminals.extend(
        state
            .reductions
            .iter()
            .flat_map(|reduction| reduction.lookahead.iter()),
    );
    terminals.extend(&state.forbidden);
    terminals.sort_by_key(|&terminal| (terminal == TerminalId::END, terminal));
    terminals
        .into_iter()
        .map(|terminal| at(table, id, terminal))
        .collect()
}

fn matching<T, K: Ord>(sorted: &[T], wanted: K, key: impl Fn(&T) -> K) -> &[T] {
    &sorted[sorted.partition_point(|item| key(item) < wanted)
        ..sorted.partition_point(|item| key(item) <= wanted)]
}

/// The word for `reason`.
pub fn reason_name(reason: Reason) -> &'static str {
    match reason {
        Reason::Precedence => "precedence",
        Reason::Associativity => "associativity",
        Reason::Preference => "prefer",
    }
}

impl Cell<'_> {
    /// Whether nothing ever competed for this cell.
    pub fn is_plain(&self) -> bool {
        self.conflict.is_none() && self.decisions.is_empty()
    }

    /// The reductions that are in conflict with the action.
    pub fn rivals(&self) -> impl Iterator<Item = ProductionId> {
        let reductions = self
            .conflict
            .iter()
            .flat_map(|conflict| &conflict.reductions)
            .copied();
        reductions.filter(|&rival| self.action != Some(Action::Reduce(rival)))
    }

    /// The conflict and the decisions in words, or nothing for a plain cell.
    pub fn remark(&self, grammar: &Grammar) -> String {
        let reduce = |production| format!("reduce {}", text::production(grammar, production));
        let conflict = self
            .rivals()
            .map(|rival| format!("conflict with {}", reduce(rival)));
        let decisions = self.decisions.iter().map(|decision| {
            let loser = match (decision.winner, decision.reason) {
                (Winner::Shift, _) => reduce(decision.production),
                (Winner::Error, _) => format!("shift and {}", reduce(decision.production)),
                (Winner::Reduce(_), Reason::Preference) => "the other actions".to_owned(),
                (Winner::Reduce(_), _) => "shift".to_owned(),
            };
            format!("{} ruled out {loser}", reason_name(decision.reason))
        });
        conflict.chain(decisions).collect::<Vec<_>>().join("; ")
    }
}

//! The LL(1) table: which production to expand, given the rule and the next terminal.

use std::collections::BTreeMap;

use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::grammar::{Grammar, ProductionId, RuleId, RuleKind, Sets, TerminalId};
use lexparse_core::id::IdVec;

use super::left_recursion::left_recursive;
use crate::text;

/// The productions that each rule predicts for each terminal. Two in one cell are a conflict.
#[derive(Debug)]
pub struct Table {
    /// The cells that are not empty.
    pub rows: IdVec<RuleId, BTreeMap<TerminalId, Vec<ProductionId>>>,
}

impl Table {
    /// The table of the rules that an entry point reaches.
    pub fn new(grammar: &Grammar) -> Self {
        let sets = Sets::new(grammar);
        let mut rows = IdVec::filled(BTreeMap::<_, Vec<_>>::new(), grammar.rules.len());
        for rule in grammar
            .rules
            .ids()
            .filter(|&id| sets.reachable(id) && grammar.rules[id].kind != RuleKind::Start)
        {
            for &production in sets.productive(rule) {
                let symbols = &grammar.productions[production].symbols;
                let mut predicted = super::first(grammar, &sets, symbols);
                if sets.all_nullable(symbols) {
                    predicted.union_with(sets.follow(rule));
                }
                for terminal in predicted.iter() {
                    rows[rule].entry(terminal).or_default().push(production);
                }
            }
        }
        Self { rows }
    }

    /// The number of cells with more than one production.
    pub fn conflict_count(&self) -> usize {
        let cells = self.rows.iter().flat_map(BTreeMap::values);
        cells.filter(|cell| cell.len() > 1).count()
    }

    /// One error for each rule that has conflicts.
    pub fn explain(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        let (sets, recursive) = (Sets::new(grammar), left_recursive(grammar));
        let explain = |(rule, row): (RuleId, &BTreeMap<TerminalId, Vec<ProductionId>>)| {
            let mut conflicts = row.iter().filter(|(_, cell)| cell.len() > 1);
            let (&terminal, cell) = conflicts.next()?;
            let (name, next) = (&grammar.rules[rule].name, &grammar.terminals[terminal].name);
            let starts =
                |id: ProductionId| sets.can_start(&grammar.productions[id].symbols, terminal);
            let reason = |&id: &ProductionId| match starts(id) {
                true => format!(
                    "`{}` can start with `{next}`.",
                    text::production(grammar, id)
                ),
                false => format!(
                    "`{}` can be empty, and `{next}` can follow `{name}`.",
                    text::production(grammar, id)
                ),
            };
            let mut note: Vec<_> = cell.iter().take(4).map(reason).collect();
            match conflicts.count() {
                0 => {}
                more => note.push(format!(
                    "`{name}` also has conflicts on {}.",
                    text::count(more, "other terminal")
                )),
            }
            let help = if recursive[rule] {
                format!("`{name}` is left-recursive, which `lexparse transform` removes")
            } else if cell.iter().all(|&id| starts(id)) {
                "`lexparse transform` factors out a prefix that alternatives share; else use an LR algorithm".to_owned()
            } else {
                format!(
                    "rewrite `{name}` so that what follows it cannot start it, or use an LR algorithm"
                )
            };
            let message = format!(
                "LL(1) conflict: the next token `{next}` does not choose an alternative of `{name}`"
            );
            let location = grammar.productions[cell[0]].location;
            Some(
                Diagnostic::error(location, message)
                    .note(note.join("\n"))
                    .help(help),
            )
        };
        self.rows.entries().filter_map(explain).collect()
    }
}

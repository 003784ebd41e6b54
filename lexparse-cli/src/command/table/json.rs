//! Tables for a script. Productions are listed once, and everything else gives their index.

use std::io::{self, Write};

use lexparse_core::grammar::{Grammar, ProductionId, TerminalId};
use lexparse_core::id::Id;
use lexparse_core::lr::{Action, StateId, Table};
use serde_json::{Value, json};

use crate::cells::{self, Cell};
use crate::language::Language;
use crate::text;
use crate::theory::items::ItemSets;
use crate::theory::ll1;

fn productions(grammar: &Grammar) -> Value {
    let productions = grammar.productions.iter().map(|production| {
        let symbols: Value = production
            .symbols
            .iter()
            .map(|&symbol| grammar.name(symbol))
            .collect();
        json!({"rule": grammar.rules[production.rule].name, "symbols": symbols})
    });
    productions.collect()
}

/// Prints the `chosen` states, or all if there are none, one at a time to bound the memory.
pub fn lr(
    out: &mut dyn Write,
    language: &Language,
    table: &Table,
    items: &ItemSets,
    chosen: &[StateId],
) -> io::Result<()> {
    let (grammar, states) = (&language.grammar, &table.automaton.states);
    let algorithm = table.algorithm.name();
    write!(
        out,
        r#"{{"algorithm":"{algorithm}","productions":{},"states":["#,
        productions(grammar)
    )?;
    let all: Vec<_> = states.ids().collect();
    for (index, &id) in if chosen.is_empty() { &all } else { chosen }
        .iter()
        .enumerate()
    {
        let kernel = items.of(id).take(states[id].kernel.len()).map(|(item, lookahead)| {
            let lookahead = lookahead.map(|set| text::terminals(grammar, set));
            json!({"production": item.production.index(), "dot": item.dot, "lookahead": lookahead})
        });
        let gotos = states[id].gotos.iter().map(
            |&(rule, target)| json!({"rule": grammar.rules[rule].name, "state": target.index()}),
        );
        let mut state = json!({"state": id.index()});
        state["kernel"] = kernel.collect();
        state["actions"] = cells::of(table, id)
            .iter()
            .map(|cell| action(grammar, cell))
            .collect();
        state["gotos"] = gotos.collect();
        write!(out, "{}{state}", if index == 0 { "" } else { "," })?;
    }
    writeln!(out, "]}}")
}

fn action(grammar: &Grammar, cell: &Cell) -> Value {
    let mut object = match cell.action {
        Some(Action::Shift(target)) => json!({"action": "shift", "state": target.index()}),
        Some(Action::Reduce(production)) if grammar.accepts(production) => {
            json!({"action": "accept"})
        }
        Some(Action::Reduce(production)) => {
            json!({"action": "reduce", "production": production.index()})
        }
        None => json!({"action": "error"}),
    };
    object["terminal"] = grammar.terminals[cell.terminal].name.as_str().into();
    if cell.conflict.is_some() {
        object["conflicts"] = cell.rivals().map(Id::index).collect();
    }
    if let Some(decision) = cell.decisions.last() {
        object["decided_by"] = cells::reason_name(decision.reason).into();
    }
    object
}

/// Prints the cells of the LL(1) table that are not empty.
pub fn ll1(out: &mut dyn Write, language: &Language, table: &ll1::Table) -> io::Result<()> {
    let grammar = &language.grammar;
    let cells = table.rows.entries().flat_map(|(rule, row)| {
        row.iter().map(move |(&terminal, cell): (&TerminalId, &Vec<ProductionId>)| {
            let productions: Value = cell.iter().map(|id| id.index()).collect();
            json!({"rule": grammar.rules[rule].name, "terminal": grammar.terminals[terminal].name, "productions": productions})
        })
    });
    writeln!(
        out,
        "{}",
        json!({"algorithm": "ll1", "productions": productions(grammar), "cells": cells.collect::<Value>()})
    )
}

//! Tables for a person: a textbook grid where one fits, and a listing that always does.

use std::io::{self, Write};

use lexparse_core::grammar::{Grammar, ProductionId, Symbol, TerminalSet};
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lr::{Action, StateId, Table};

use crate::cells::{self, Cell};
use crate::language::Language;
use crate::text::{self, BOLD, RED};
use crate::theory::items::ItemSets;
use crate::theory::ll1;

/// A grid with more columns than this is left out.
const GRID_COLUMNS: usize = 40;
/// Unless a state is asked for, its lookaheads and its closure are cut to this many entries.
const SHORTENED: usize = 24;

/// Prints the `chosen` states in full or, if there are none, the whole table.
pub fn lr(
    out: &mut dyn Write,
    language: &Language,
    table: &Table,
    items: &ItemSets,
    chosen: &[StateId],
) -> io::Result<()> {
    if !chosen.is_empty() {
        return chosen
            .iter()
            .try_for_each(|&id| state(out, &language.grammar, table, items, id, usize::MAX));
    }
    for id in table.automaton.states.ids() {
        state(out, &language.grammar, table, items, id, SHORTENED)?;
    }
    if language.grammar.terminals.len() + language.rules().count() <= GRID_COLUMNS {
        grid(out, language, table)?;
    }
    Ok(())
}

fn state(
    out: &mut dyn Write,
    grammar: &Grammar,
    table: &Table,
    items: &ItemSets,
    id: StateId,
    most: usize,
) -> io::Result<()> {
    let state = &table.automaton.states[id];
    let lookahead = |set: &TerminalSet| match set.len() {
        size if size > most => format!("  [{size} terminals]"),
        _ => format!("  [{}]", text::terminals(grammar, set).join(" ")),
    };
    writeln!(out, "{BOLD}State {}{BOLD:#}", id.index())?;
    let mut all = items.of(id);
    for (item, set) in all.by_ref().take(state.kernel.len().saturating_add(most)) {
        writeln!(
            out,
            "  {}{}",
            text::item(grammar, item),
            set.map(lookahead).unwrap_or_default()
        )?;
    }
    if let left @ 1.. = all.count() {
        writeln!(
            out,
            "  and {}, which `--state {}` shows",
            text::count(left, "more item"),
            id.index()
        )?;
    }
    writeln!(out)?;
    let cells = cells::of(table, id);
    let width = cells
        .iter()
        .map(|cell| grammar.terminals[cell.terminal].name.chars().count());
    let width = width
        .chain(
            state
                .gotos
                .iter()
                .map(|goto| grammar.rules[goto.0].name.chars().count()),
        )
        .max()
        .unwrap_or(0)
        .min(40);
    for cell in &cells {
        let action = match cell.action {
            Some(Action::Shift(target)) => format!("shift {}", target.index()),
            Some(Action::Reduce(production)) if grammar.accepts(production) => "accept".to_owned(),
            Some(Action::Reduce(production)) => {
                format!("reduce {}", text::production(grammar, production))
            }
            None => "error".to_owned(),
        };
        write!(
            out,
            "    {:width$}  {action}",
            grammar.terminals[cell.terminal].name
        )?;
        match cell.conflict {
            _ if cell.is_plain() => writeln!(out)?,
            Some(_) => writeln!(out, "  {RED}({}){RED:#}", cell.remark(grammar))?,
            None => writeln!(out, "  ({})", cell.remark(grammar))?,
        }
    }
    for &(rule, target) in &state.gotos {
        writeln!(
            out,
            "    {:width$}  goto {}",
            grammar.rules[rule].name,
            target.index()
        )?;
    }
    writeln!(out)
}

/// Lists the productions with the numbers that a grid calls them by.
fn number_productions(
    out: &mut dyn Write,
    grammar: &Grammar,
) -> io::Result<IdVec<ProductionId, usize>> {
    writeln!(out, "{BOLD}Productions{BOLD:#}")?;
    let mut numbers = IdVec::filled(0, grammar.productions.len());
    for (id, number) in grammar
        .productions
        .ids()
        .filter(|&id| !grammar.accepts(id))
        .zip(1..)
    {
        numbers[id] = number;
        writeln!(out, "{number:3}  {}", text::production(grammar, id))?;
    }
    writeln!(out)?;
    Ok(numbers)
}

fn grid(out: &mut dyn Write, language: &Language, table: &Table) -> io::Result<()> {
    let grammar = &language.grammar;
    let numbers = number_productions(out, grammar)?;
    let entry = |cell: &Cell| {
        let mut entry = match cell.action {
            Some(Action::Shift(target)) => format!("s{}", target.index()),
            Some(Action::Reduce(production)) if grammar.accepts(production) => "acc".to_owned(),
            Some(Action::Reduce(production)) => format!("r{}", numbers[production]),
            None => "err".to_owned(),
        };
        entry.extend(cell.rivals().map(|rival| format!("/r{}", numbers[rival])));
        entry
            + if cell.conflict.is_some() {
                "!"
            } else if cell.is_plain() {
                ""
            } else {
                "*"
            }
    };
    let row = |first: String, actions: Vec<String>, gotos: Vec<String>| {
        [vec![first, "|".into()], actions, vec!["|".into()], gotos].concat()
    };
    let terminals = language
        .terminals()
        .map(|id| grammar.terminals[id].name.clone());
    let mut rows = vec![row(
        "State".into(),
        terminals.collect(),
        language
            .rules()
            .map(|id| grammar.rules[id].name.clone())
            .collect(),
    )];
    for (id, state) in table.automaton.states.entries() {
        let cells = cells::of(table, id);
        let action = |terminal| {
            cells
                .iter()
                .find(|cell| cell.terminal == terminal)
                .map(entry)
                .unwrap_or_default()
        };
        let goto = |rule| {
            state
                .successor(Symbol::Rule(rule))
                .map(|target| target.index().to_string())
                .unwrap_or_default()
        };
        rows.push(row(
            id.index().to_string(),
            language.terminals().map(action).collect(),
            language.rules().map(goto).collect(),
        ));
    }
    writeln!(
        out,
        "{BOLD}ACTION and GOTO ({}){BOLD:#}",
        table.algorithm.name()
    )?;
    text::write_columns(out, &rows)?;
    if !table.conflicts.is_empty() {
        let taken = match table.algorithm {
            lexparse_core::lr::Algorithm::Glr => "every action is followed",
            _ => "the first action is taken",
        };
        writeln!(out, "! marks a conflict, in which {taken}")?;
    }
    if !table.decisions.is_empty() {
        writeln!(out, "* marks what precedence or `prefer` decided")?;
    }
    Ok(())
}

/// Prints the LL(1) table as a grid, or as a list if it is too wide.
pub fn ll1(out: &mut dyn Write, language: &Language, table: &ll1::Table) -> io::Result<()> {
    let grammar = &language.grammar;
    let entry = |cell: &Vec<ProductionId>| {
        let productions: Vec<_> = cell
            .iter()
            .map(|&id| text::production(grammar, id))
            .collect();
        productions.join(" / ") + if cell.len() > 1 { " (conflict)" } else { "" }
    };
    let name = |terminal| grammar.name(Symbol::Terminal(terminal)).to_owned();
    if grammar.terminals.len() <= GRID_COLUMNS {
        let mut rows = vec![
            std::iter::once("Rule".to_owned())
                .chain(language.terminals().map(name))
                .collect(),
        ];
        for rule in language.rules() {
            let entries = language.terminals().map(|terminal| {
                table.rows[rule]
                    .get(&terminal)
                    .map(entry)
                    .unwrap_or_default()
            });
            rows.push(
                std::iter::once(grammar.rules[rule].name.clone())
                    .chain(entries)
                    .collect(),
            );
        }
        if text::column_widths(&rows).iter().sum::<usize>() <= 3 * GRID_COLUMNS {
            return text::write_columns(out, &rows);
        }
    }
    for rule in language.rules() {
        writeln!(out, "{BOLD}{}{BOLD:#}", grammar.rules[rule].name)?;
        for (&terminal, cell) in &table.rows[rule] {
            writeln!(out, "    {:16}  {}", name(terminal), entry(cell))?;
        }
    }
    Ok(())
}

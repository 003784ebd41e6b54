//! Small pieces of plain-text output.

use std::borrow::Cow;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};
use lexparse_core::grammar::{Grammar, ProductionId, Symbol, TerminalSet};
use lexparse_core::lr::Item;
use unicode_width::UnicodeWidthStr;

/// Headings.
pub const BOLD: Style = Style::new().bold();
/// Conflicts and errors.
pub const RED: Style = AnsiColor::Red.on_default().bold();

/// A column is never padded wider than this, however long one of its cells is.
const WIDEST_COLUMN: usize = 100;

/// `text` with control characters escaped, so that a file cannot drive the terminal.
pub fn printable(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    let escape = |c: char| match c.is_control() {
        true => c.escape_debug().to_string(),
        false => c.to_string(),
    };
    text.chars().map(escape).collect::<String>().into()
}

/// `1 state` or `2 states`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The names of `symbols` between spaces, or `ε`.
pub fn symbols(grammar: &Grammar, symbols: &[Symbol]) -> String {
    if symbols.is_empty() {
        return "ε".to_owned();
    }
    let names: Vec<_> = symbols.iter().map(|&symbol| grammar.name(symbol)).collect();
    names.join(" ")
}

/// `E -> E + T`.
pub fn production(grammar: &Grammar, production: ProductionId) -> String {
    let production = &grammar.productions[production];
    let name = &grammar.rules[production.rule].name;
    format!("{name} -> {}", symbols(grammar, &production.symbols))
}

/// `E -> E • + T`.
pub fn item(grammar: &Grammar, item: Item) -> String {
    let production = &grammar.productions[item.production];
    let mut words: Vec<_> = production
        .symbols
        .iter()
        .map(|&symbol| grammar.name(symbol))
        .collect();
    words.insert(item.dot as usize, "•");
    format!(
        "{} -> {}",
        grammar.rules[production.rule].name,
        words.join(" ")
    )
}

/// The names in `set`, with the end of input last as in the textbooks.
pub fn terminals<'a>(grammar: &'a Grammar, set: &TerminalSet) -> Vec<&'a str> {
    let mut names: Vec<_> = set
        .iter()
        .map(|id| grammar.terminals[id].name.as_str())
        .collect();
    if set.contains(lexparse_core::grammar::TerminalId::END) {
        names.rotate_left(1);
    }
    names
}

/// The width of each column of `rows`.
pub fn column_widths(rows: &[Vec<String>]) -> Vec<usize> {
    let mut widths = vec![0; rows.iter().map(Vec::len).max().unwrap_or(0)];
    for row in rows {
        for (width, cell) in widths.iter_mut().zip(row) {
            *width = cell.width().clamp(*width, WIDEST_COLUMN);
        }
    }
    widths
}

/// Writes `rows` in aligned columns, the first as a heading.
pub fn write_columns(out: &mut dyn Write, rows: &[Vec<String>]) -> io::Result<()> {
    let widths = column_widths(rows);
    for (index, row) in rows.iter().enumerate() {
        let mut line = String::new();
        for (cell, width) in row.iter().zip(&widths) {
            line.push_str(cell);
            line.push_str(&" ".repeat(width.saturating_sub(cell.width()) + 2));
        }
        let style = if index == 0 { BOLD } else { Style::new() };
        writeln!(out, "{style}{}{style:#}", line.trim_end())?;
    }
    Ok(())
}

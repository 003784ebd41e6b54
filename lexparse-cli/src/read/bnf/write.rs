//! Writes textbook notation that reads back as the same grammar.

use std::fmt::Write;

use lexparse_core::grammar::{RuleId, Symbol, TerminalId};
use lexparse_core::id::IdVec;

use super::scan::{self, ARROWS, EMPTY};
use crate::language::Language;
use crate::names::Names;
use crate::text::printable;
use crate::theory::transform::Rules;

/// `rules` as a `.bnf` file, with the terminals of `language`.
pub fn write(language: &Language, rules: &Rules) -> String {
    let shown = rules.in_order();
    let mut taken = Names::default();
    let mut names = IdVec::<RuleId, _>::filled(String::new(), rules.bodies.len());
    for &rule in &shown {
        let name = &rules.names[rule];
        let plain = || {
            format!(
                "_{}",
                name.replace(|c: char| !c.is_alphanumeric() && c != '\'', "_")
            )
        };
        names[rule] = taken.numbered(if is_bare(name, true) {
            name.clone()
        } else {
            plain()
        });
    }
    let mut words = Names::default();
    let spell = |terminal| {
        let word = words.numbered(language.word(terminal).to_owned());
        let word = language.spellings[terminal]
            .literal
            .as_ref()
            .filter(|_| word.starts_with(['"', '\'']))
            .unwrap_or(&word);
        if is_bare(word, false) && !taken.has(word) {
            word.clone()
        } else {
            format!(
                "'{}'",
                printable(&word.replace('\\', r"\\").replace('\'', r"\'"))
            )
        }
    };
    let terminals: IdVec<TerminalId, _> = language.grammar.terminals.ids().map(spell).collect();
    let name = |symbol: &Symbol| match *symbol {
        Symbol::Rule(rule) => names[rule].as_str(),
        Symbol::Terminal(terminal) => terminals[terminal].as_str(),
    };
    let mut text = String::new();
    if rules.starts[..] != shown[..1] {
        let starts: Vec<_> = rules
            .starts
            .iter()
            .map(|&rule| names[rule].as_str())
            .collect();
        let _ = writeln!(text, "%start {}", starts.join(" "));
    }
    for rule in shown {
        let alternative = |body: &Vec<Symbol>| match body.is_empty() {
            true => "ε".to_owned(),
            false => body.iter().map(name).collect::<Vec<_>>().join(" "),
        };
        let alternatives: Vec<_> = rules.bodies[rule].iter().map(alternative).collect();
        let is_short = alternatives
            .iter()
            .map(|text| text.len() + 3)
            .sum::<usize>()
            < 80;
        let _ = writeln!(
            text,
            "{} -> {}",
            names[rule],
            alternatives.join(if is_short { " | " } else { "\n    | " })
        );
    }
    text
}

/// Whether `text` reads back as itself without quotes.
pub(super) fn is_bare(text: &str, as_rule: bool) -> bool {
    let is_notation = ["|", ";"]
        .iter()
        .chain(&ARROWS)
        .chain(&EMPTY)
        .any(|word| *word == text);
    let is_odd = text.starts_with(['"', '\''])
        || text.starts_with('%') && text.len() > 1
        || text.contains(char::is_control);
    matches!(&scan::words(text, 0)[..], [word] if word.text == text && (word.is_name() || !as_rule))
        && !is_notation
        && !is_odd
}

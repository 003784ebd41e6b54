//! Draws a reading as a line of symbols, with a bracket under each phrase.
//!
//! ```text
//! expr "+" expr • "+" expr
//! └─expr──────┘          │
//! └─expr─────────────────┘
//! ```

use super::derivation::{PhraseId, Reading, Word};
use crate::grammar::Grammar;
use crate::id::IdVec;

/// A larger drawing would not help anyone.
const WIDEST: usize = 200;
const TALLEST: usize = 16;

/// How `word` is written.
pub(super) fn text(grammar: &Grammar, word: Word) -> &str {
    match word {
        Word::Symbol(symbol) => grammar.name(symbol),
        Word::Empty => "ε",
        Word::Dot => "•",
    }
}

/// The scope of `reading` as indented lines, unless it is too large.
pub(super) fn draw(grammar: &Grammar, reading: &Reading) -> Option<String> {
    let Reading { words, phrases, .. } = reading;
    let scope = reading
        .scope
        .map(|scope| reading.alternative(grammar, scope));
    let shown = scope.map_or(0..words.len(), |scope| {
        let words = &phrases[scope].words;
        words.start..words.end.max(reading.dot() + 1)
    });
    let mut inside = IdVec::<PhraseId, bool>::default();
    for (id, phrase) in phrases.entries() {
        inside.push(
            scope.is_none_or(|scope| scope == id)
                || phrase.parent.is_some_and(|parent| inside[parent]),
        );
    }

    // Innermost first, give each bracket a row and make room for its label.
    let mut widths: Vec<_> = words
        .iter()
        .map(|&word| text(grammar, word).chars().count())
        .collect();
    let mut depths = vec![0; words.len()];
    let mut brackets: Vec<(PhraseId, usize)> = Vec::new();
    for (id, phrase) in phrases.entries().rev().filter(|entry| inside[entry.0]) {
        let range = phrase.words.clone();
        let is_same = |other: PhraseId| inside[other] && phrases[other].words == range;
        // Of a long chain of rules over the same words, the ends say enough.
        let is_third = brackets
            .last_chunk::<2>()
            .is_some_and(|inner| is_same(inner[0].0));
        if is_third && phrase.parent.is_some_and(is_same) && Some(id) != reading.focus {
            continue;
        }
        let width = widths[range.clone()].iter().sum::<usize>() + range.len() - 1;
        let needed = grammar.rules[phrase.rule].name.chars().count() + 4;
        widths[range.end - 1] += needed.saturating_sub(width);
        let row = depths[range.clone()].iter().max()? + 1;
        depths[range].fill(row);
        brackets.push((id, row));
        if row > TALLEST {
            return None;
        }
    }
    let mut columns = vec![0; shown.start + 1];
    for index in shown.clone() {
        columns.push(columns[index] + widths[index] + 1);
    }
    let width = columns[shown.end];
    if width > WIDEST {
        return None;
    }

    let mut rows = vec![vec![' '; width]; depths.iter().max()? + 1];
    let mut write = |row: usize, column: usize, text: &str| {
        rows[row][column..]
            .iter_mut()
            .zip(text.chars())
            .for_each(|(cell, char)| *cell = char);
    };
    for index in shown {
        write(0, columns[index], text(grammar, words[index]));
    }
    for &(id, row) in brackets.iter().rev() {
        let (left, right) = (
            columns[phrases[id].words.start],
            columns[phrases[id].words.end] - 2,
        );
        for above in 1..row {
            write(above, left, "│");
            write(above, right, "│");
        }
        let (name, room) = (&grammar.rules[phrases[id].rule].name, right - left - 2);
        write(row, left, &format!("└─{name:─<room$}┘"));
    }
    let line = |row: &Vec<char>| format!("    {}", String::from_iter(row).trim_end());
    Some(rows.iter().map(line).collect::<Vec<_>>().join("\n"))
}

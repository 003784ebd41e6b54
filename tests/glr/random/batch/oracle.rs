//! Earley's recogniser and a CYK-like chart of best readings, written from the definitions.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::grammars::{LETTERS, RandomGrammar, Symbol};

/// A rule, an alternative of it, the dot, and where it started.
type Item = (usize, usize, usize, usize);

/// What can follow `prefix`, as errors name it. Every rule must derive something.
pub fn expected_after(grammar: &RandomGrammar, prefix: &str) -> Vec<String> {
    let next = |&(rule, alternative, dot, _): &Item| {
        grammar.rules[rule][alternative].symbols.get(dot).copied()
    };
    let past = |set: &BTreeSet<Item>, symbol| -> Vec<Item> {
        let waiting = set.iter().filter(|item| next(item) == Some(symbol));
        waiting
            .map(|item| (item.0, item.1, item.2 + 1, item.3))
            .collect()
    };
    let predict = |rule: usize, at| (0..grammar.rules[rule].len()).map(move |it| (rule, it, 0, at));
    let mut sets: Vec<BTreeSet<Item>> = vec![predict(0, 0).collect()];
    for at in 0..=prefix.len() {
        let mut size = 0;
        while size < sets[at].len() {
            size = sets[at].len();
            for item in sets[at].clone() {
                let more = match next(&item) {
                    Some(Symbol::Letter(_)) => Vec::new(),
                    Some(Symbol::Rule(rule)) => predict(rule, at).collect(),
                    None => past(&sets[item.3], Symbol::Rule(item.0)),
                };
                sets[at].extend(more);
            }
        }
        if let Some(letter) = prefix.chars().nth(at) {
            sets.push(
                past(&sets[at], Symbol::Letter(letter))
                    .into_iter()
                    .collect(),
            );
        }
    }
    let last = &sets[prefix.len()];
    let letters = LETTERS
        .iter()
        .filter(|&&it| !past(last, Symbol::Letter(it)).is_empty());
    let is_whole = last
        .iter()
        .any(|item| (item.0, item.3) == (0, 0) && next(item).is_none());
    let end = is_whole.then(|| "end of input".to_owned());
    letters
        .map(|letter| format!("`{letter}`"))
        .chain(end)
        .collect()
}

/// The best reading of some text as some symbols.
#[derive(Clone, Default, PartialEq)]
pub struct Reading {
    rank: i32,
    /// As the actions write it, with ties going to the first.
    pub tree: String,
    /// The stretches in it, or in a reading as good, that have two best readings as one rule.
    pub ties: Vec<Range<usize>>,
}

type Chart = BTreeMap<(usize, usize, usize), Reading>;

/// The best reading of the whole of `text`, if it is a sentence.
pub fn best_reading(grammar: &RandomGrammar, text: &str) -> Option<Reading> {
    let mut chart = Chart::new();
    for length in 0..=text.len() {
        for (start, end) in (0..).zip(length..=text.len()) {
            // With no cycle, a rule depends on fewer others over the same stretch than there are.
            for rule in (0..grammar.rules.len().pow(2)).map(|turn| turn % grammar.rules.len()) {
                let mut readings = Vec::new();
                for (index, alternative) in grammar.rules[rule].iter().enumerate() {
                    for mut reading in splits(&chart, &alternative.symbols, text, start..end) {
                        reading.rank += alternative.rank;
                        reading.tree = format!("<{rule}.{index}{}>", reading.tree);
                        readings.push(reading);
                    }
                }
                readings.sort_by_key(|reading| Reverse(reading.rank));
                let Some(mut best) = readings.first().cloned() else {
                    continue;
                };
                for rival in readings[1..].iter().filter(|rival| rival.rank == best.rank) {
                    best.ties
                        .extend(rival.ties.iter().cloned().chain(Some(start..end)));
                }
                best.ties.sort_by_key(|tie| (tie.start, tie.end));
                best.ties.dedup();
                chart.insert((rule, start, end), best);
            }
        }
    }
    chart.remove(&(0, 0, text.len()))
}

/// A reading for each way to share `span` among `symbols`, those with a longer first part first.
fn splits(chart: &Chart, symbols: &[Symbol], text: &str, span: Range<usize>) -> Vec<Reading> {
    let Some((first, rest)) = symbols.split_first() else {
        return Vec::from_iter(span.is_empty().then(Reading::default));
    };
    let mut readings = Vec::new();
    for middle in (span.start..=span.end).rev() {
        let head = match *first {
            Symbol::Rule(rule) => chart.get(&(rule, span.start, middle)).cloned(),
            Symbol::Letter(letter) => {
                text[span.start..middle]
                    .chars()
                    .eq([letter])
                    .then(|| Reading {
                        tree: letter.into(),
                        ..Reading::default()
                    })
            }
        };
        let Some(head) = head else { continue };
        readings.extend(
            splits(chart, rest, text, middle..span.end)
                .into_iter()
                .map(|tail| Reading {
                    rank: head.rank + tail.rank,
                    tree: format!(" {}{}", head.tree, tail.tree),
                    ties: [&head.ties[..], &tail.ties].concat(),
                }),
        );
    }
    readings
}

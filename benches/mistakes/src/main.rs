//! Seeds mistakes into real files, and judges what `parse_tree` makes of them.
//!
//! usage: bench-mistakes [SEED [CASES [KIND]]]
//!
//! CASES is the number for each language and kind. With KIND, only kinds whose names hold it are
//! run, and each case that falls short is printed.

mod damage;
mod languages;
mod score;

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use bench_measure::{Table, verdict};
use fastrand::Rng;

use crate::damage::Kind;
use crate::languages::{Language, Parsed, peer_nodes};
use crate::score::Case;

/// Recovery was tuned on seed 1, and is published on this one.
const SEED: u64 = 2;
const CASES: usize = 100;
const FILE_SIZES: std::ops::Range<usize> = 500..40_000;
/// How many tries a case may take, since a mistake can leave a file valid.
const TRIES_PER_CASE: usize = 6;

/// How many cases passed, of how many.
#[derive(Clone, Copy, Default)]
struct Rate(usize, usize);

impl Rate {
    fn add(&mut self, passed: bool) -> bool {
        *self = Self(self.0 + usize::from(passed), self.1 + 1);
        passed
    }

    fn percent(self) -> Option<f64> {
        (self.1 > 0).then(|| 100.0 * self.0 as f64 / self.1 as f64)
    }
}

#[derive(Default)]
struct Tally {
    in_place: Rate,
    outline: Rate,
    /// Both in the languages that tree-sitter has here.
    shared_outline: Rate,
    peer_outline: Rate,
    restored: Rate,
    /// Of the cases in which every error has a fix, those that then parse.
    sound: Rate,
}

impl Tally {
    fn columns(&self) -> [Option<f64>; 5] {
        let rates = [
            self.in_place,
            self.outline,
            self.shared_outline,
            self.peer_outline,
            self.restored,
        ];
        rates.map(Rate::percent)
    }

    /// Says what fell short.
    fn add(&mut self, kind: Kind, case: &Case, parsed: &Parsed) -> Vec<&'static str> {
        let is_kept = case.keeps_outline(&case.right.nodes, &parsed.nodes);
        if let Some(mut peer) = case.language.tree_sitter() {
            let [before, after] =
                [case.original, &case.damaged].map(|it| peer_nodes(&mut peer, it));
            self.shared_outline.add(is_kept);
            self.peer_outline.add(case.keeps_outline(&before, &after));
        }
        let fixed = case
            .fixed(parsed)
            .map(|text| (case.language.parse(&text), text));
        let is_restored = fixed
            .as_ref()
            .is_some_and(|it| case.is_restored(&it.1, &it.0));
        let checks = [
            (
                "place",
                self.in_place.add(case.has_one_error_in_place(parsed)),
            ),
            ("outline", self.outline.add(is_kept)),
            (
                "fix",
                kind == Kind::HalfTypedLine || self.restored.add(is_restored),
            ),
            (
                "unsound",
                fixed.is_none_or(|it| self.sound.add(it.0.errors.is_empty())),
            ),
        ];
        checks.iter().filter(|it| !it.1).map(|it| it.0).collect()
    }
}

fn corpus(language: Language) -> Vec<String> {
    let name = format!("{language:?}").to_lowercase();
    let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../target/corpus")
        .join(&name);
    let entries =
        fs::read_dir(folder).unwrap_or_else(|_| panic!("run benches/fetch-corpus {name}"));
    let mut paths: Vec<_> = entries.filter_map(|it| Some(it.ok()?.path())).collect();
    paths.sort();
    let texts = paths.iter().filter_map(|it| fs::read_to_string(it).ok());
    texts.filter(|it| FILE_SIZES.contains(&it.len())).collect()
}

fn show(case: &Case, parsed: &Parsed, faults: &[&str]) {
    let (at, text) = (case.damage.span.start, &case.damaged);
    let (old, new) = (&case.original[case.damage.span.clone()], &case.damage.text);
    let line = text[..at].matches('\n').count() + 1;
    println!(
        "=== {:?} {faults:?}: {old:?} became {new:?} in line {line}",
        case.language
    );
    let around = text.lines().zip(1..).skip(line.saturating_sub(2)).take(3);
    around.for_each(|(text, line)| println!("{line:>5} {text:.120}"));
    for error in parsed.errors.iter().take(3) {
        let line = text.as_bytes()[..error.start]
            .iter()
            .filter(|&&it| it == b'\n')
            .count()
            + 1;
        println!("  > line {line}: {}", error.text);
    }
}

fn main() {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let number = |at: usize| {
        arguments
            .get(at)
            .map(|it| it.parse().expect("SEED and CASES are numbers"))
    };
    let (seed, cases) = (
        number(0).unwrap_or(SEED),
        number(1).map_or(CASES, |it| it as usize),
    );
    let shown = arguments.get(2);
    let kinds = Kind::all()
        .into_iter()
        .filter(|it| shown.is_none_or(|name| it.name().contains(name)));
    let mut tallies: Vec<_> = kinds.map(|it| (it, Tally::default())).collect();
    for language in Language::ALL {
        let (files, mut parses) = (corpus(language), HashMap::new());
        for (kind, tally) in &mut tallies {
            let mut rng = Rng::with_seed(
                kind.name()
                    .bytes()
                    .fold(seed, |hash, it| hash.wrapping_mul(31) ^ u64::from(it)),
            );
            let enough = tally.in_place.1 + cases;
            for _ in 0..cases * TRIES_PER_CASE {
                let index = rng.usize(..files.len());
                let original = &files[index];
                let right = &*parses
                    .entry(index)
                    .or_insert_with(|| language.parse(original));
                let damage = kind.seed(language, original, right, &mut rng);
                let Some(damage) = damage.filter(|_| right.errors.is_empty()) else {
                    continue;
                };
                let mut damaged = original.clone();
                damaged.replace_range(damage.span.clone(), &damage.text);
                let parsed = language.parse(&damaged);
                if parsed.errors.is_empty() {
                    continue;
                }
                let case = Case {
                    language,
                    original,
                    right,
                    damage,
                    damaged,
                };
                let faults = tally.add(*kind, &case, &parsed);
                if shown.is_some() && !faults.is_empty() {
                    show(&case, &parsed, &faults);
                }
                if tally.in_place.1 == enough {
                    break;
                }
            }
        }
    }
    print!("{}", report(&tallies));
}

fn report(tallies: &[(Kind, Tally)]) -> String {
    let mut table = Table::new([
        "Mistake",
        "Cases",
        "One error, in place",
        "Outline kept",
        "Without Solidity",
        "tree-sitter",
        "`fix()` restores",
        "Target",
    ]);
    let mut row = |name: &str, cases: usize, columns: [Option<f64>; 5], target: String| {
        let [a, b, c, d, e] = columns.map(|it| it.map_or(String::new(), |it| format!("{it:.1}%")));
        table.row([name, &cases.to_string(), &a, &b, &c, &d, &e, &target]);
    };
    for (kind, tally) in tallies {
        let columns = tally.columns();
        let target = verdict("no worse", columns[2] >= columns[3]);
        row(&kind.name(), tally.in_place.1, columns, target);
    }
    let means: [_; 5] = std::array::from_fn(|column| {
        let known: Vec<_> = tallies
            .iter()
            .filter_map(|it| it.1.columns()[column])
            .collect();
        (!known.is_empty()).then(|| known.iter().sum::<f64>() / known.len() as f64)
    });
    let is_met = means[0] >= Some(90.0) && means[1] >= Some(97.0) && means[4] >= Some(80.0);
    let sum = |count: fn(&Tally) -> usize| tallies.iter().map(|it| count(&it.1)).sum::<usize>();
    row(
        "Mean of the kinds",
        sum(|it| it.in_place.1),
        means,
        verdict("≥ 90%, 97% and 80%", is_met),
    );
    let (sound, fixed) = (sum(|it| it.sound.0), sum(|it| it.sound.1));
    format!("{table}\nIn {fixed} cases every error has a fix, and {sound} of those then parse.\n")
}

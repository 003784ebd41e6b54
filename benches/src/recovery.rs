//! Error recovery beside grmtools, on Lua files damaged by one to three seeded token edits.

use anyhow::{Result, ensure};
use bench_common::Recovery;
use bench_grmtools::{Lrpar, token_spans};
use fastrand::Rng;

use crate::options::Options;
use crate::workloads;
use bench_measure::{Table, Target, timed, verdict};

/// How many damaged copies are made of each file.
const COPIES: usize = 2;

/// Deletes a token, or inserts or substitutes a copy of another token of the same file.
fn damage(text: &str, rng: &mut Rng) -> Option<String> {
    let spans = token_spans(text);
    let (span, other) = (
        rng.choice(&spans)?.clone(),
        &text[rng.choice(&spans)?.clone()],
    );
    let (before, token, after) = (&text[..span.start], &text[span.clone()], &text[span.end..]);
    // The spaces keep neighbours from joining into other tokens.
    Some(match rng.u8(..3) {
        0 => format!("{before} {after}"),
        1 => format!("{before} {other} {token}{after}"),
        _ => format!("{before} {other} {after}"),
    })
}

#[derive(Default)]
struct Score {
    outcomes: Vec<Recovery>,
    seconds: f64,
}

impl Score {
    fn add(&mut self, recover: impl FnOnce() -> Recovery) -> Recovery {
        let (outcome, time) = timed(recover);
        self.seconds += time.as_secs_f64();
        self.outcomes.push(outcome);
        outcome
    }

    fn percent_repaired(&self) -> f64 {
        let repaired = self.outcomes.iter().filter(|outcome| outcome.repaired);
        100.0 * repaired.count() as f64 / self.outcomes.len() as f64
    }

    /// The error locations in the files that `counts`, by their index.
    fn errors(&self, counts: impl Fn(usize) -> bool) -> usize {
        let outcomes = self.outcomes.iter().enumerate();
        outcomes
            .filter(|&(file, _)| counts(file))
            .map(|(_, outcome)| outcome.errors)
            .sum()
    }
}

pub fn section(options: &Options) -> Result<String> {
    let lrpar = Lrpar::default();
    let mut rng = Rng::with_seed(1);
    let (mut ours, mut theirs) = (Score::default(), Score::default());
    for input in workloads::LUA.inputs(options)? {
        for _ in 0..COPIES {
            let mut edits = 0..rng.u8(1..=3);
            let Some(text) =
                edits.try_fold(input.text().to_owned(), |text, _| damage(&text, &mut rng))
            else {
                continue;
            };
            // Some edits leave a file valid.
            if bench_ours::recover(&text).errors == 0 {
                ensure!(
                    lrpar.recover(&text).errors == 0,
                    "only lexparse accepts:\n{text}"
                );
                continue;
            }
            ours.add(|| bench_ours::recover(&text));
            ensure!(
                theirs.add(|| lrpar.recover(&text)).errors > 0,
                "only grmtools accepts:\n{text}"
            );
        }
    }

    let mut table = Table::new(["Measured", "lexparse", "grmtools", "Target"]);
    let (files, repaired) = (ours.outcomes.len(), ours.percent_repaired());
    table.row([
        &format!("Of {files} invalid files, repaired without panic mode"),
        &format!("{repaired:.1}%"),
        &format!("{:.1}%", theirs.percent_repaired()),
        &verdict("≥ 98.4%", repaired >= 98.4),
    ]);
    let by_both = |file: usize| ours.outcomes[file].repaired && theirs.outcomes[file].repaired;
    let counts: [(_, &dyn Fn(usize) -> bool); 2] = [
        ("all files", &|_| true),
        ("the files that both repair", &by_both),
    ];
    for (which, counts) in counts {
        let (ours, theirs) = (ours.errors(counts), theirs.errors(counts));
        let what = format!("Error locations in {which}");
        table.row([
            &what,
            &ours.to_string(),
            &theirs.to_string(),
            &verdict("no more", ours <= theirs),
        ]);
    }
    let [ratio, target] = Target::AtMost(0.5).judge(ours.seconds / theirs.seconds);
    table.row([
        "Time",
        &format!("{:.2} s ({ratio})", ours.seconds),
        &format!("{:.2} s", theirs.seconds),
        &target,
    ]);
    Ok(table.to_string())
}

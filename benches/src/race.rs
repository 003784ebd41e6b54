//! Times several sides on the same inputs.
//!
//! The sides take turns, each going through all the inputs, so that a slow moment of the machine
//! falls on all alike and no branch predictor can learn a small file by heart. A side's time is the
//! sum of its best times for each batch of inputs, because noise only ever adds.

use std::hint::black_box;
use std::time::Duration;

use anyhow::{Result, anyhow, ensure};
use bench_common::{Input, Side};
use bench_measure::timed;

/// Inputs are timed in batches of about this many bytes, so that reading the clock costs nothing.
const BATCH_BYTES: usize = 65_536;

/// A side that has used this much time and had three rounds gets no more.
const BUDGET: Duration = Duration::from_secs(1);

/// Checks that every side accepts every input and makes the same of it as the first side.
pub fn verify(sides: &[Side], inputs: &[Input]) -> Result<()> {
    for input in inputs {
        let start: String = input.text().chars().take(200).collect();
        let run = |side: &Side| {
            (side.run)(input)
                .map_err(|error| anyhow!("{} refuses {start:?}…: {error}", side.tool.name()))
        };
        let expected = run(&sides[0])?;
        for side in &sides[1..] {
            ensure!(
                run(side)? == expected,
                "{} gives another result for {start:?}…",
                side.tool.name()
            );
        }
    }
    Ok(())
}

/// The time that each entrant takes over its inputs. Dropping the results is not counted.
pub fn race(entrants: &[(Side, &[Input])], rounds: usize) -> Vec<Duration> {
    keep_freed_memory();
    let mut laps: Vec<_> = entrants
        .iter()
        .map(|&(side, inputs)| Laps::new(side, inputs))
        .collect();
    for round in 0..rounds {
        for laps in &mut laps {
            if round < 3 || laps.spent < BUDGET {
                laps.run();
            }
        }
    }
    laps.iter()
        .map(|laps| laps.batches.iter().map(|(_, best)| best).sum())
        .collect()
}

pub fn bytes(inputs: &[Input]) -> usize {
    inputs.iter().map(|input| input.text().len()).sum()
}

struct Laps<'i> {
    side: Side,
    /// Each with its best time so far.
    batches: Vec<(&'i [Input], Duration)>,
    spent: Duration,
}

impl<'i> Laps<'i> {
    fn new(side: Side, inputs: &'i [Input]) -> Self {
        let batch = (BATCH_BYTES * inputs.len()).div_ceil(bytes(inputs));
        let batches = inputs
            .chunks(batch)
            .map(|batch| (batch, Duration::MAX))
            .collect();
        Self {
            side,
            batches,
            spent: Duration::ZERO,
        }
    }

    fn run(&mut self) {
        let mut results = Vec::with_capacity(self.batches[0].0.len());
        for (batch, best) in &mut self.batches {
            let run = |input| (self.side.run)(black_box(input));
            let ((), time) = timed(|| results.extend(batch.iter().map(run)));
            black_box(&mut results).clear();
            settle_allocator();
            *best = time.min(*best);
            self.spent += time;
        }
    }
}

/// Otherwise glibc gives a dropped tree's pages back to the kernel, or not, as the heap happens to
/// lie, and the next side's time doubles or not with the page faults.
fn keep_freed_memory() {
    // SAFETY: these only set parameters of the allocator.
    #[cfg(target_env = "gnu")]
    unsafe {
        libc::mallopt(libc::M_TRIM_THRESHOLD, i32::MAX);
        libc::mallopt(libc::M_MMAP_MAX, 0);
    }
}

/// glibc merges small freed blocks only at the next large request, which would charge one side for
/// dropping the tree of the side before it.
fn settle_allocator() {
    drop(black_box(Vec::<u8>::with_capacity(4096)));
}

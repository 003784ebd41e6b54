//! What each other way of parsing costs on valid input, as a multiple of the time of `parse`.

use anyhow::{Context, Result};
use bench_common::Task;
use bench_measure::{Table, Target};
use bench_ours::Way;

use crate::options::Options;
use crate::{race, workloads};

fn describe(way: Way) -> (&'static str, Target) {
    match way {
        Way::Recover => ("`parse_recover`", Target::AtMost(1.3)),
        Way::Contextual => ("`lexing contextual;`", Target::AtMost(1.5)),
        Way::Tokens => ("`parse_tokens`", Target::AtMost(1.6)),
        Way::Reader => ("`parse_reader`", Target::AtMost(2.0)),
        // The same, but for noise.
        Way::Glr => ("`algorithm glr;`, no conflict", Target::AtMost(1.05)),
    }
}

pub fn section(options: &Options) -> Result<String> {
    let mut rows = Vec::new();
    for workload in workloads::ALL {
        let mut pairs = bench_ours::pairs();
        pairs.retain(|pair| pair.sides[0].language == workload.language);
        if pairs.is_empty() || workload.is_tiny() || !options.has_workload(&workload) {
            continue;
        }
        let inputs = workload.inputs_for(Task::Count, options)?;
        let megabytes = race::bytes(&inputs) as f64 / 1e6;
        for pair in pairs {
            race::verify(&pair.sides, &inputs)
                .with_context(|| format!("{:?} on {}", pair.way, workload.name))?;
            let times = race::race(&pair.sides.map(|side| (side, &inputs[..])), options.rounds);
            let speeds = [times[0], times[1]].map(|time| megabytes / time.as_secs_f64());
            rows.push((pair.way, workload.name, speeds));
        }
    }
    rows.sort_by_key(|&(way, ..)| way);
    let mut table = Table::new(["Way", "Workload", "MB/s", "`parse`, MB/s", "Time", "Target"]);
    for (way, workload, [plain, other]) in rows {
        let (name, target) = describe(way);
        let [ratio, verdict] = target.judge(plain / other);
        table.row([
            name,
            workload,
            &format!("{other:.0}"),
            &format!("{plain:.0}"),
            &ratio,
            &verdict,
        ]);
    }
    Ok(table.to_string())
}

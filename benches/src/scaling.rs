//! How time and memory grow with the input.

use std::process::Command;

use anyhow::Result;
use bench_common::{Input, Language, Task};

use crate::options::Options;
use crate::{process, race, workloads};
use bench_measure::{Table, Target};

pub fn section(options: &Options) -> Result<String> {
    let mut table = Table::new(["Task", "Workload", "Once", "Ten times", "Ratio", "Target"]);
    for workload in [workloads::CITM, workloads::LUA] {
        let inputs = workload.inputs(options)?;
        // `#!` may only start a file.
        let texts: Vec<_> = inputs
            .iter()
            .map(Input::text)
            .filter(|text| !text.starts_with('#'))
            .collect();
        let repeated = |times| {
            let parts = texts.repeat(times);
            [Input::new(match workload.language {
                Language::Json => format!("[{}]", parts.join(",")),
                _ => format!("do {}\nend", parts.join("\nend do ")),
            })]
        };
        let (once, tenfold) = (repeated(1), repeated(10));
        for task in [Task::Count, Task::Tree] {
            let mut sides = bench_ours::sides();
            sides.retain(|side| side.language == workload.language && side.task == task);
            race::verify(&sides, &tenfold)?;
            let times = race::race(&[(sides[0], &once), (sides[0], &tenfold)], options.rounds);
            let [ratio, verdict] = Target::AtMost(11.0).judge(times[1].div_duration_f64(times[0]));
            let [once, tenfold] = [times[0], times[1]].map(|time| format!("{time:.1?}"));
            table.row([
                task.name(),
                workload.name,
                &once,
                &tenfold,
                &ratio,
                &verdict,
            ]);
        }
    }
    Ok(table.to_string())
}

/// Runs `bin/memory.rs`, whose counting allocator would slow the other measurements.
pub fn memory(_: &Options) -> Result<String> {
    process::output(&mut Command::new(
        std::env::current_exe()?.with_file_name("memory"),
    ))
}

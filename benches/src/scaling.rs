//! How time and memory grow with the input.

use std::process::Command;

use anyhow::Result;
use bench_common::{Input, Language, Task};

use crate::options::Options;
use crate::workloads::{self, Workload};
use crate::{process, race};
use bench_measure::{Table, Target};

const ROWS: [(Workload, Task); 6] = [
    (workloads::CITM, Task::Count),
    (workloads::CITM, Task::Tree),
    (workloads::LUA, Task::Count),
    (workloads::LUA, Task::Tree),
    (workloads::JAVA, Task::Glr),
    (workloads::JDK, Task::Lossless),
];

/// So many of the files that ten copies of their tree do not fill the memory.
const JAVA_STEP: usize = 4;

pub fn section(options: &Options) -> Result<String> {
    let mut table = Table::new(["Task", "Workload", "Once", "Ten times", "Ratio", "Target"]);
    for (workload, task) in ROWS {
        if !(options.has_workload(&workload) && options.has_task(task)) {
            continue;
        }
        let inputs = workload.inputs_for(task, options)?;
        let [once, tenfold] = [1, 10].map(|times| [document(workload.language, &inputs, times)]);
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
    Ok(table.to_string())
}

/// The inputs as one text, `times` over.
fn document(language: Language, inputs: &[Input], times: usize) -> Input {
    let texts = inputs.iter().map(Input::text);
    let joined = |parts: Vec<&str>, separator| parts.repeat(times).join(separator);
    Input::new(match language {
        Language::Json => format!("[{}]", joined(texts.collect(), ",")),
        Language::Lua => {
            // `#!` may only start a file.
            let chunks = texts.filter(|text| !text.starts_with('#'));
            format!("do {}\nend", joined(chunks.collect(), "\nend do "))
        }
        _ => {
            let is_heading = |line: &str| {
                ["package ", "import "]
                    .iter()
                    .any(|word| line.trim_start().starts_with(word))
            };
            let lines = texts.step_by(JAVA_STEP).flat_map(str::lines);
            joined(lines.filter(|line| !is_heading(line)).collect(), "\n")
        }
    })
}

/// Runs `bin/memory.rs`, whose counting allocator would slow the other measurements.
pub fn memory(_: &Options) -> Result<String> {
    process::output(&mut Command::new(
        std::env::current_exe()?.with_file_name("memory"),
    ))
}

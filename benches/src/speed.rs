//! Throughput of every task on every workload, against every peer that runs it.

use std::fs;

use anyhow::{Context, Result, ensure};
use bench_common::{Language, Task, Tool};

use crate::options::Options;
use crate::workloads::{self, Workload};
use crate::{chart, project, race, sides};
use bench_measure::{Table, Target};

/// The speeds of one task on one workload, in MB/s, lexparse first.
pub struct Heat {
    pub workload: Workload,
    pub task: Task,
    megabytes: f64,
    pub speeds: Vec<(Tool, f64)>,
}

/// How many times as fast as `peer` lexparse aims to be.
fn target(workload: &Workload, task: Task, peer: Tool) -> Target {
    let json = workload.language == Language::Json;
    match (peer, task) {
        (_, Task::Glr) => Target::AtLeast(2.0),
        (Tool::Lalrpop, _) if workload.is_tiny() => Target::AtLeast(2.0),
        (Tool::Lalrpop, _) if workload.language == Language::Large => Target::AtLeast(2.5),
        (Tool::Lalrpop, Task::Tokens) => Target::AtLeast(2.0),
        (Tool::TreeSitter, _) if workload.language == Language::FullJava => Target::AtLeast(4.0),
        (Tool::TreeSitter, _) => Target::AtLeast(12.0),
        (Tool::Logos, _) => Target::AtLeast(if json { 2.0 } else { 1.5 }),
        (Tool::Lalrpop, Task::Tree) => Target::AtLeast(if json { 2.5 } else { 2.0 }),
        (Tool::Lalrpop, _) => Target::AtLeast(3.0),
        (Tool::Descent, _) => Target::AtLeast(if json { 1.2 } else { 1.0 }),
        (Tool::BisonRe2c | Tool::BisonFlex | Tool::Winnow | Tool::Pest | Tool::Solar, _) => {
            Target::AtLeast(1.0)
        }
        (Tool::Ascent | Tool::RustyLr | Tool::SerdeJson | Tool::Lexparse, _) => Target::None,
    }
}

fn heats(options: &Options) -> Result<Vec<Heat>> {
    let mut heats = Vec::new();
    for workload in workloads::ALL
        .into_iter()
        .filter(|workload| options.has_workload(workload))
    {
        // These two are there to compare with LALRPOP.
        let narrow = workload.is_tiny() || workload.language == Language::Large;
        for task in Task::ALL.into_iter().filter(|&task| options.has_task(task)) {
            let mut sides = sides::of(workload.language);
            sides.retain(|side| side.task == task && options.has_tool(side.tool));
            sides.retain(|side| {
                !narrow
                    || matches!(task, Task::Count | Task::Tree)
                        && matches!(side.tool, Tool::Lexparse | Tool::Lalrpop | Tool::Ascent)
            });
            if sides.first().is_none_or(|side| side.tool != Tool::Lexparse) {
                continue;
            }
            let inputs = workload.inputs_for(task, options)?;
            race::verify(&sides, &inputs)
                .with_context(|| format!("{} on {}", task.name(), workload.name))?;
            let entrants: Vec<_> = sides.iter().map(|&side| (side, &inputs[..])).collect();
            let megabytes = race::bytes(&inputs) as f64 / 1e6;
            let times = race::race(&entrants, options.rounds);
            let speeds = sides
                .iter()
                .zip(times)
                .map(|(side, time)| (side.tool, megabytes / time.as_secs_f64()));
            heats.push(Heat {
                workload,
                task,
                megabytes,
                speeds: speeds.collect(),
            });
        }
    }
    ensure!(
        !heats.is_empty(),
        "nothing that was built matches the filters"
    );
    Ok(heats)
}

pub fn section(options: &Options) -> Result<String> {
    let heats = heats(options)?;
    let mut table = Table::new([
        "Task",
        "Workload",
        "MB",
        "lexparse, MB/s",
        "Peer",
        "Peer, MB/s",
        "Ratio",
        "Target",
    ]);
    for task in Task::ALL {
        for heat in heats.iter().filter(|heat| heat.task == task) {
            let (ours, peers) = (heat.speeds[0].1, &heat.speeds[1..]);
            let (task_name, workload, speed) =
                (task.name(), heat.workload.name, format!("{ours:.0}"));
            let size = format!("{:.1}", heat.megabytes);
            if peers.is_empty() {
                table.row([task_name, workload, &size, &speed, "", "", "", ""]);
            }
            for &(peer, theirs) in peers {
                let [ratio, verdict] = target(&heat.workload, task, peer).judge(ours / theirs);
                table.row([
                    task_name,
                    workload,
                    &size,
                    &speed,
                    peer.name(),
                    &format!("{theirs:.0}"),
                    &ratio,
                    &verdict,
                ]);
            }
        }
    }
    let folder = if options.publish {
        "docs"
    } else {
        "benches/target"
    };
    fs::write(project(folder).join("performance.svg"), chart::draw(&heats))?;
    Ok(table.to_string())
}

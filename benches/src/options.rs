//! The command line.

use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use bench_common::{Task, Tool};

use crate::{SECTIONS, project, workloads};

const USAGE: &str = "\
usage: benches/run [--quick] [SECTION...] [FILTER...] [OPTION...]

With no section and no filter, everything runs. A filter alone implies `speed`.
Only as much of lexparse's side is built as the workloads and tasks need.

  sections   machine large speed ways antlr scaling memory recovery mistakes editing
             builds rebuilds size keywords
  workloads  json (or canada, citm, twitter), lua, go, sql, generated, solidity, java, jdk, tiny
  tasks      lex count tree boxed arena tokens lossless glr
  tools      logos lalrpop ascent descent winnow pest serde_json bison+flex bison+re2c
             rusty_lr solar tree-sitter; `lexparse` alone runs no peer, for a profiler

  --quick      leave out the peers that take minutes to build
  --rounds N   time each input N times (default 25)
  --json DIR   where canada.json, citm_catalog.json and twitter.json are
               (default ../shared/data/json)
  --publish    write the sections that run into docs/performance.md";

pub struct Options {
    sections: Vec<String>,
    workloads: Vec<String>,
    tasks: Vec<Task>,
    tools: Vec<Tool>,
    pub rounds: usize,
    pub json: PathBuf,
    pub publish: bool,
}

impl Options {
    pub fn from_arguments() -> Result<Self> {
        let mut options = Self {
            sections: Vec::new(),
            workloads: Vec::new(),
            tasks: Vec::new(),
            tools: Vec::new(),
            rounds: 25,
            json: project("../shared/data/json"),
            publish: false,
        };
        let mut words = std::env::args().skip(1);
        while let Some(word) = words.next() {
            match word.as_str() {
                "--help" | "-h" => {
                    println!("{USAGE}");
                    std::process::exit(0);
                }
                "--publish" => options.publish = true,
                "--json" => options.json = words.next().context("--json needs a folder")?.into(),
                "--rounds" => {
                    let rounds = words.next().and_then(|count| count.parse().ok());
                    options.rounds = rounds
                        .filter(|&count| count > 0)
                        .context("--rounds needs a count")?;
                }
                _ => options.select(word)?,
            }
        }
        if !(options.workloads.is_empty() && options.tasks.is_empty() && options.tools.is_empty()) {
            ensure!(
                !options.publish,
                "--publish writes whole tables, so it takes no filter"
            );
            if options.sections.is_empty() {
                options.sections.push("speed".to_owned());
            }
        }
        Ok(options)
    }

    fn select(&mut self, word: String) -> Result<()> {
        let sides = crate::sides::all();
        if SECTIONS.iter().any(|(name, _)| *name == word) {
            self.sections.push(word);
        } else if let Some(task) = Task::ALL.into_iter().find(|task| task.name() == word) {
            self.tasks.push(task);
        } else if let Some(side) = sides.iter().find(|side| side.tool.name() == word) {
            self.tools.push(side.tool);
        } else if workloads::ALL
            .iter()
            .any(|workload| workload.is_called(&word))
        {
            self.workloads.push(word);
        } else {
            bail!("unknown argument `{word}`\n\n{USAGE}");
        }
        Ok(())
    }

    pub fn runs(&self, section: &str) -> bool {
        self.sections.is_empty() || self.sections.iter().any(|name| name == section)
    }

    pub fn has_workload(&self, workload: &workloads::Workload) -> bool {
        self.workloads.is_empty() || self.workloads.iter().any(|word| workload.is_called(word))
    }

    pub fn has_task(&self, task: Task) -> bool {
        self.tasks.is_empty() || self.tasks.contains(&task)
    }

    pub fn has_tool(&self, tool: Tool) -> bool {
        tool == Tool::Lexparse || self.tools.is_empty() || self.tools.contains(&tool)
    }
}

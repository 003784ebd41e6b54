//! The inputs.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use bench_common::{Input, Language, Task, Tool};
use bench_grammars::Size;
use fastrand::Rng;

use crate::options::Options;
use crate::project;

#[derive(Debug, Clone, Copy)]
enum Origin {
    /// One of the standard JSON files.
    Json(&'static str),
    /// A folder that `fetch-corpus` fills.
    Corpus(&'static str),
    Generated,
    Tiny,
}

#[derive(Debug, Clone, Copy)]
pub struct Workload {
    pub name: &'static str,
    pub language: Language,
    origin: Origin,
}

pub const CITM: Workload = Workload::new(
    "json citm",
    Language::Json,
    Origin::Json("citm_catalog.json"),
);
pub const LUA: Workload = Workload::new("lua", Language::Lua, Origin::Corpus("lua"));
const SOLIDITY: Workload =
    Workload::new("solidity", Language::Solidity, Origin::Corpus("solidity"));
pub const JAVA: Workload = Workload::new("java", Language::Java, Origin::Corpus("java"));
pub const JDK: Workload = Workload::new("jdk", Language::FullJava, Origin::Corpus("java"));

pub const ALL: [Workload; 11] = [
    Workload::new("json canada", Language::Json, Origin::Json("canada.json")),
    CITM,
    Workload::new("json twitter", Language::Json, Origin::Json("twitter.json")),
    LUA,
    Workload::new("go", Language::Go, Origin::Corpus("go")),
    Workload::new("sql", Language::Sql, Origin::Corpus("sql")),
    Workload::new("generated", Language::Large, Origin::Generated),
    SOLIDITY,
    JAVA,
    JDK,
    Workload::new("tiny", Language::Json, Origin::Tiny),
];

impl Workload {
    const fn new(name: &'static str, language: Language, origin: Origin) -> Self {
        Self {
            name,
            language,
            origin,
        }
    }

    pub fn is_called(&self, word: &str) -> bool {
        self.name.split(' ').any(|part| part == word)
    }

    pub fn is_tiny(&self) -> bool {
        matches!(self.origin, Origin::Tiny)
    }

    /// The inputs of a task. A peer chooses them where the grammar is not for every file, so that
    /// lexparse cannot hide a fault by refusing one.
    pub fn inputs_for(&self, task: Task, options: &Options) -> Result<Vec<Input>> {
        let mut inputs = self.inputs(options)?;
        let judges: &[_] = match (self.language, task) {
            (Language::Java, Task::Glr) => &[(Tool::BisonRe2c, task)],
            (Language::Java, Task::Lossless) => {
                &[(Tool::Lalrpop, Task::Count), (Tool::TreeSitter, task)]
            }
            (Language::Java, _) => &[(Tool::Lalrpop, Task::Count)],
            (Language::Lua | Language::FullJava, Task::Lossless) => &[(Tool::TreeSitter, task)],
            _ => &[],
        };
        let all = inputs.len();
        for side in crate::sides::of(self.language) {
            if judges.contains(&(side.tool, side.task)) {
                inputs.retain(|input| (side.run)(input).is_ok());
            }
        }
        ensure!(
            2 * inputs.len() > all,
            "the peers refuse most of {}",
            self.name
        );
        Ok(inputs)
    }

    pub fn inputs(&self, options: &Options) -> Result<Vec<Input>> {
        Ok(match self.origin {
            Origin::Json(file) => {
                let input = read(&options.json.join(file));
                vec![
                    input
                        .context("pass --json with the `data` folder of serde-rs/json-benchmark")?,
                ]
            }
            Origin::Corpus(folder) => corpus(&project("benches/target/corpus").join(folder))?,
            Origin::Generated => vec![Input::new(
                bench_grammars::large(Size::LALRPOP).statements(2_000_000),
            )],
            Origin::Tiny => tiny(),
        })
    }
}

/// Bytes that are not UTF-8, which Lua allows in strings and comments, become U+FFFD.
fn read(path: &Path) -> Result<Input> {
    let bytes = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(Input::new(String::from_utf8_lossy(&bytes)))
}

fn corpus(folder: &Path) -> Result<Vec<Input>> {
    let entries =
        fs::read_dir(folder).context("run benches/fetch-corpus lua go sql solidity java")?;
    let mut paths = entries
        .map(|entry| Ok(entry?.path()))
        .collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.is_file());
    paths.sort();
    ensure!(!paths.is_empty(), "{} is empty", folder.display());
    paths.iter().map(|path| read(path)).collect()
}

/// JSON documents of 20 bytes, in several shapes.
fn tiny() -> Vec<Input> {
    let mut rng = Rng::with_seed(1);
    let document = |_| {
        let n = rng.u32(100..1000);
        Input::new(match rng.u8(..4) {
            0 => format!(r#"{{"id":{n},"ok":true}}"#),
            1 => format!("[{n},{n}.5,null,[123]]"),
            2 => format!(r#"{{"name":"user-{n}"}}"#) + " ",
            _ => format!(r#"["move",{{"to":{n}}}]"#) + "\n",
        })
    };
    (0..20_000).map(document).collect()
}

//! Small crates such as users write, made under `benches/target/scratch/` to time their builds.

use std::cell::Cell;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::process::{self, Cost};
use crate::project;

/// What a crate depends on. Each has its default features, but for LALRPOP's unused lexer.
#[derive(Debug, Clone, Copy)]
pub enum Uses {
    Nothing,
    Lexparse,
    Logos,
    LalrpopAndLogos,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Profile {
    Debug,
    Release,
}

const LOGOS: &str = "logos = \"0.16\"\n";
const LALRPOP: &str = r#"lalrpop-util = { version = "0.23", default-features = false, features = ["std"] }
[build-dependencies]
lalrpop = { version = "0.23", default-features = false }
"#;

pub struct Scratch {
    name: String,
    folder: PathBuf,
    target: PathBuf,
    edits: Cell<u32>,
}

impl Scratch {
    pub fn new(name: &str, uses: Uses, main: &str) -> Result<Self> {
        let root = project("benches/target/scratch");
        let (folder, target) = (root.join(name), root.join("target"));
        fs::create_dir_all(folder.join("src"))?;
        let scratch = Self {
            name: name.to_owned(),
            folder,
            target,
            edits: Cell::new(0),
        };
        let dependencies = match uses {
            Uses::Nothing => String::new(),
            Uses::Lexparse => format!("lexparse = {{ path = {:?} }}\n", project("")),
            Uses::Logos => LOGOS.to_owned(),
            Uses::LalrpopAndLogos => {
                scratch.write("build.rs", "fn main() { lalrpop::process_src().unwrap(); }")?;
                [LOGOS, LALRPOP].concat()
            }
        };
        let package = format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n[workspace]\n");
        scratch.write(
            "Cargo.toml",
            &format!("{package}[dependencies]\n{dependencies}"),
        )?;
        scratch.write("src/main.rs", main)?;
        // The same versions as everywhere else, which are therefore on this machine already.
        fs::copy(
            project("benches/Cargo.lock"),
            scratch.folder.join("Cargo.lock"),
        )?;
        Ok(scratch)
    }

    pub fn write(&self, file: &str, text: &str) -> Result<PathBuf> {
        let path = self.folder.join(file);
        fs::write(&path, text)?;
        Ok(path)
    }

    /// Makes a real change to `file`: another one at each call. `old` must be an expression.
    pub fn edit(&self, file: &str, original: &str, old: &str) -> Result<()> {
        ensure!(original.contains(old), "{file} no longer has `{old}`");
        let count = self.edits.replace(self.edits.get() + 1);
        let new = format!("(std::hint::black_box({count}), {old}).1");
        self.write(file, &original.replacen(old, &new, 1)).map(drop)
    }

    fn cargo(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new("cargo");
        command
            .current_dir(&self.folder)
            .args(arguments)
            .args(["--offline", "--quiet"]);
        command.env("CARGO_TARGET_DIR", &self.target);
        command
    }

    pub fn build(&self, profile: Profile) -> Result<Cost> {
        process::cost(
            self.cargo(&["build"])
                .args((profile == Profile::Release).then_some("--release")),
        )
    }

    /// A debug build of the crate and all that it depends on.
    pub fn clean_build(&self) -> Result<Cost> {
        let target = self.folder.join("target");
        if target.exists() {
            fs::remove_dir_all(&target)?;
        }
        // Cargo builds a path dependency incrementally, as it never does one from a registry.
        let mut build = self.cargo(&["build"]);
        let cost = process::cost(
            build
                .env("CARGO_INCREMENTAL", "0")
                .env("CARGO_TARGET_DIR", &target),
        );
        fs::remove_dir_all(target)?;
        cost
    }

    /// `cargo check` of the crate from nothing, with its dependencies as they are.
    pub fn check(&self) -> Result<Cost> {
        process::output(&mut self.cargo(&["clean", "--package", &self.name]))?;
        process::cost(&mut self.cargo(&["check"]))
    }

    pub fn release_binary(&self) -> Result<PathBuf> {
        self.build(Profile::Release)?;
        Ok(self.target.join("release").join(&self.name))
    }
}

/// Source that mounts `files` of a folder of the checkout as modules.
pub fn modules(folder: &str, files: &[&str]) -> String {
    let module = |file| {
        format!(
            "#[path = {:?}] mod {file};\n",
            project(&format!("{folder}/{file}.rs"))
        )
    };
    files.iter().map(module).collect()
}

/// A `main` that runs `body` on `text`, which is its standard input.
pub fn main_with(body: &str) -> String {
    format!(
        "fn main() {{\n    let text = std::io::read_to_string(std::io::stdin()).unwrap();\n    {body}\n}}\n"
    )
}

//! Runs the binary.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const SCRIPT_Y: &str = "tests/data/script.y";
pub const SCRIPT_L: &str = "tests/data/script.l";
pub const EXPRESSIONS: &str = "E -> E + T | T; T -> T * F | F; F -> ( E ) | id";

#[derive(Debug)]
pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn command(args: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lexparse"));
    command.args(args).env_remove("CLICOLOR_FORCE");
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

/// Runs `command` with `input` as its standard input.
pub fn feed(mut command: Command, input: &[u8]) -> Run {
    let mut child = command
        .spawn()
        .unwrap_or_else(|error| panic!("{command:?}: {error}"));
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // A command that refuses early does not read it all.
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let [out, err] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let status = output
        .status
        .code()
        .unwrap_or_else(|| panic!("{command:?} crashed: {err}"));
    Run { status, out, err }
}

/// Runs `lexparse` with `args`, and `input` as its standard input.
pub fn lexparse(args: &[&str], input: impl AsRef<[u8]>) -> Run {
    feed(command(args), input.as_ref())
}

impl Run {
    #[track_caller]
    pub fn ok(self) -> String {
        assert_eq!(self.status, 0, "{}{}", self.out, self.err);
        self.out
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {self:?}"))
    }

    /// States, shift/reduce conflicts and reduce/reduce conflicts, from `check --json`.
    #[track_caller]
    pub fn counts(&self) -> [u64; 3] {
        let json = self.json();
        ["states", "shift_reduce", "reduce_reduce"]
            .map(|key| json[key].as_u64().unwrap_or_else(|| panic!("{json}")))
    }

    /// Asserts the exit status, and that standard error has each of `parts`.
    #[track_caller]
    pub fn says(&self, status: i32, parts: &[&str]) {
        assert_eq!(self.status, status, "{}", self.err);
        for part in parts {
            assert!(self.err.contains(part), "no {part:?} in:\n{}", self.err);
        }
    }
}

/// The strings of a JSON array.
pub fn strings(array: &Value) -> Vec<&str> {
    array
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item.as_str().unwrap())
        .collect()
}

/// One key of each object in a JSON array.
pub fn column<'a>(array: &'a Value, key: &str) -> Vec<&'a str> {
    array
        .as_array()
        .unwrap()
        .iter()
        .map(|item| item[key].as_str().unwrap_or("-"))
        .collect()
}

/// The tree of `text` with a rule's children in brackets, or `None` if it is refused. A node with
/// one child is left out.
#[track_caller]
pub fn bracketed(grammar: &str, text: &str) -> Option<String> {
    fn show(json: &Value, node: &Value) -> String {
        let index = |value: &Value| value.as_u64().unwrap() as usize;
        let Some(children) = node["children"].as_array() else {
            return json["tokens"][index(&node["token"])]["text"]
                .as_str()
                .unwrap()
                .to_owned();
        };
        let children: Vec<_> = children
            .iter()
            .map(|child| show(json, &json["tree"][index(child)]))
            .collect();
        match &children[..] {
            [only] => only.clone(),
            _ => format!("[{}]", children.join(" ")),
        }
    }
    let json = lexparse(&["trace", grammar, "--json", "--input", "-"], text).json();
    (json["accepted"] == true).then(|| show(&json, &json["tree"][0]))
}

/// A scratch folder.
pub struct Folder(pub TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    /// Writes a file, and returns its path.
    pub fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, content).unwrap();
        path.display().to_string()
    }
}

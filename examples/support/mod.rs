//! What the examples that read a file share: their argument, their messages and their exit status.

use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use lexparse::{LineIndex, ParseError};

/// A fault in the input: its offset in bytes, and its cause.
pub type Fault = (usize, String);

/// Runs `summarise` on the file that the command line names.
///
/// The exit status is 0 for valid input, 1 for invalid input and 2 if there is no file to read.
pub fn run<S: Display>(name: &str, summarise: fn(&[u8]) -> Result<S, Vec<Fault>>) -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    let [path] = &paths[..] else {
        return finish(2, io::stderr(), [format!("usage: {name} FILE")]);
    };
    let file = path.display();
    let source = match std::fs::read(path) {
        Ok(source) => source,
        Err(error) => {
            return finish(
                2,
                io::stderr(),
                [format!("{file}: cannot read it: {error}")],
            );
        }
    };
    if is_utf16(&source) {
        let message = format!("{file}:1:1: the file is UTF-16 or UTF-32: save it as UTF-8");
        return finish(1, io::stderr(), [message]);
    }
    match summarise(&source) {
        Ok(summary) => finish(0, io::stdout(), [format!("{file}: {summary}")]),
        Err(faults) => {
            let lines = LineIndex::new(&source);
            let describe = |(offset, cause)| format!("{file}:{}: {cause}", lines.position(offset));
            finish(1, io::stderr(), faults.into_iter().map(describe))
        }
    }
}

/// The cause, and what to do about it if that is clear.
#[allow(dead_code, reason = "not every example recovers")]
pub fn fault<E>(error: &ParseError<E>) -> Fault {
    let cause = match error.advice() {
        Some(advice) => format!("{} (try: {advice})", error.message()),
        None => error.message().to_owned(),
    };
    (error.span().start, cause)
}

/// By its byte-order mark, or by the zero half of a first character that is ASCII.
fn is_utf16(source: &[u8]) -> bool {
    let unmarked = matches!(source, [1..=0x7F, 0, _, 0, ..] | [0, 1..=0x7F, 0, _, ..]);
    unmarked
        || matches!(
            source,
            [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, 0, 0xFE, 0xFF, ..]
        )
}

/// Prints `lines`. Unlike `println!`, it does not panic when the reader has gone away.
fn finish(status: u8, output: impl Write, lines: impl IntoIterator<Item = String>) -> ExitCode {
    let mut output = BufWriter::new(output);
    let _ = lines
        .into_iter()
        .try_for_each(|line| writeln!(output, "{line}"));
    ExitCode::from(status)
}

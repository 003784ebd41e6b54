//! The `lexparse` command, as a library for its own binary, tests and fuzz targets.
//!
//! This crate has no stable API. What is stable is the command line, in `docs/command.md`.
//!
//! `load` opens the files, `read` turns each kind of file into a `Language`, `theory` computes what the core does not, and
//! each module of `command` prints one view of the result.

#![doc(hidden)]

mod args;
mod cells;
mod command;
mod engine;
mod failure;
mod import;
mod language;
mod lexicon;
mod limits;
mod load;
mod names;
mod progress;
mod read;
mod report;
mod source;
mod text;
mod theory;

use std::process::ExitCode;

use clap::Parser;

pub use read::Format;

/// `syn` and the pattern passes recurse, within limits that this leaves room for in a debug build.
const STACK_BYTES: usize = 256 << 20;

/// Runs the command that the process's arguments name.
pub fn run() -> ExitCode {
    let command = args::Cli::parse().command;
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    // Under a tight cap on address space, the main thread's stack has to do.
    std::thread::scope(
        |scope| match thread.spawn_scoped(scope, || command::run(&command)) {
            Ok(thread) => thread
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => command::run(&command),
        },
    )
}

/// Reads `bytes` as a file in `format`, checks and imports it with no I/O, and renders every error
/// and warning.
///
/// This is the entry for fuzzing: it must return for any bytes at all.
pub fn diagnose(format: Format, bytes: &[u8]) -> Vec<String> {
    let mut sources = source::Sources::default();
    let file = match sources.add_bytes("input", bytes) {
        Ok(file) => file,
        Err(source::Unreadable(message)) => return vec![message],
    };
    let subject = read::read(&mut sources, read::Request::new(file, format));
    // A fuzzer calls this millions of times, and spans are kept until the thread ends.
    proc_macro2::extra::invalidate_current_thread_spans();
    let problems = match subject {
        Ok(subject) => command::problems(subject, format),
        Err(read::Refusal::Problems(problems)) => Ok(problems),
        Err(other) => return vec![format!("{other:?}")],
    };
    match problems {
        Ok(problems) | Err(failure::Failure::Problems(problems)) => problems
            .iter()
            .map(|problem| problem.render(&sources))
            .collect(),
        Err(other) => vec![format!("{other:?}")],
    }
}

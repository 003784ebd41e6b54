//! The ways in which a command ends badly, each with its exit status.

use std::io;

use lexparse_core::diagnostic::Diagnostic;

use crate::source::{Problem, Unreadable};

/// Why a command stopped.
#[derive(Debug)]
pub enum Failure {
    /// The grammar or the parsed input is at fault, for these reasons. Exit status 1.
    Problems(Vec<Problem>),
    /// The same, for a reason that has no place in a file.
    Refused(String),
    /// The same, and the command's output already says why.
    Reported,
    /// A bad call, or a file that cannot be read. Exit status 2.
    Usage(String),
    /// The output cannot be written. Exit status 2, unless the reader merely left.
    Output(io::Error),
}

/// The result of a step of a command.
pub type Outcome<T = ()> = Result<T, Failure>;

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Problems(vec![diagnostic.into()])
    }
}

impl From<Unreadable> for Failure {
    fn from(Unreadable(message): Unreadable) -> Self {
        Self::Usage(message)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

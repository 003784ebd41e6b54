//! How a reader speaks of its text.

use std::ops::Range;

use lexparse_core::diagnostic::{Diagnostic, Location};

use crate::source::{FileId, Problem, Sources};

/// A problem that a reader has found at some bytes of its text.
#[derive(Debug)]
pub struct Fault {
    pub(super) range: Range<usize>,
    pub(super) message: String,
    pub(super) help: Option<String>,
}

impl Fault {
    pub(super) fn new(range: Range<usize>, message: impl Into<String>) -> Self {
        Self {
            range,
            message: message.into(),
            help: None,
        }
    }

    pub(super) fn help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }
}

/// The file that a reader is reading.
#[derive(Debug)]
pub struct Place<'a> {
    pub(super) sources: &'a mut Sources,
    pub(super) file: FileId,
}

impl Place<'_> {
    pub(super) fn text(&self) -> &str {
        self.sources.text(self.file)
    }

    pub(super) fn locate(&mut self, range: &Range<usize>) -> Location {
        self.sources.locate(self.file, range.clone())
    }

    pub(super) fn diagnostic(&mut self, fault: Fault) -> Diagnostic {
        Diagnostic {
            help: fault.help,
            ..self.sources.error(self.file, fault.range, fault.message)
        }
    }

    pub(super) fn warning(&mut self, fault: Fault) -> Problem {
        Problem::warning(self.diagnostic(fault))
    }
}

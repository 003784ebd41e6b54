//! Problems as data, which the macros and the command each render in their own way.

crate::id_type! {
    /// A place in the user's source. Only the front end that made it can resolve it.
    pub struct Location;
}

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// Nothing can be generated.
    Error,
    /// The result is usable. The user can silence the lint.
    Warning(Lint),
}

/// A kind of warning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lint {
    /// A rule that no entry point reaches.
    UnusedRule,
    /// A precedence declaration, `#[prec]` or `#[prefer]` that settles no conflict.
    UselessPrecedence,
    /// Under `glr`, an input with two readings that nothing chooses between.
    Ambiguity,
}

/// One problem: what is wrong, where, and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Error or warning.
    pub severity: Severity,
    /// One line that says what is wrong.
    pub message: String,
    /// The place most at fault.
    pub location: Location,
    /// Other places involved, each with a short label.
    pub related: Vec<(Location, String)>,
    /// Paragraphs of explanation. Their line breaks and alignment matter.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Option<String>,
}

impl Diagnostic {
    /// An error with no further detail yet.
    pub fn error(location: Location, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            location,
            related: Vec::new(),
            notes: Vec::new(),
            help: None,
        }
    }

    /// A warning with no further detail yet.
    pub fn warning(lint: Lint, location: Location, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning(lint),
            ..Self::error(location, message)
        }
    }

    /// Points at another place too.
    pub fn related(mut self, location: Location, label: impl Into<String>) -> Self {
        self.related.push((location, label.into()));
        self
    }

    /// Adds a paragraph of explanation.
    pub fn note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Says what to do.
    pub fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    /// Whether this stops the build.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

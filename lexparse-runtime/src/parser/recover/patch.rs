//! A change to the tokens of the input.

use crate::lexer::Span;
use crate::parser::tables::Terminal;

/// Leaves out the text at `span`, and puts a token in its place. Either may be nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Patch {
    pub span: Span,
    /// What the text is, if it is one token.
    pub removed: Option<Terminal>,
    pub inserted: Option<Terminal>,
    /// How the new token is written, unless it is a name or a value that was made up.
    pub spelling: Option<&'static str>,
}

impl Patch {
    pub fn removing(span: Span, removed: Option<Terminal>) -> Self {
        Self {
            span,
            removed,
            inserted: None,
            spelling: None,
        }
    }

    pub fn inserting(at: usize, terminal: Terminal, spelling: Option<&'static str>) -> Self {
        Self {
            inserted: Some(terminal),
            spelling,
            ..Self::removing(at..at, None)
        }
    }

    pub fn removes(&self) -> bool {
        self.removed.is_some() || !self.span.is_empty()
    }
}

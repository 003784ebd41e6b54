//! The edits that mend an error: of tokens, and of text.

use alloc::string::String;
use core::fmt;

use crate::lexer::Span;

/// One step of a repair. A replacement is two. It displays as ``insert `,` ``.
///
/// ```
#[doc = include_str!("../calc.doctest")]
/// use lexparse::{Edit, Recovery};
///
/// let error = Calc::expr().parse_recover("1 + * 2").errors.remove(0);
/// assert_eq!(error.recovery(), Some(Recovery::Repair));
/// assert!(matches!(error.repair(), [Edit::Delete { span, .. }] if *span == (4..5)));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edit {
    /// A token is missing.
    #[non_exhaustive]
    Insert {
        /// Its name, as in [`ParseError::expected`](crate::ParseError::expected).
        token: &'static str,
        /// Where it goes, which is the end of the token before it.
        at: usize,
    },
    /// A token is in the way.
    #[non_exhaustive]
    Delete {
        /// Its name, as in [`ParseError::expected`](crate::ParseError::expected).
        token: &'static str,
        /// Where it is.
        span: Span,
    },
}

impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Insert { token, .. } => write!(f, "insert {token}"),
            Self::Delete { token, .. } => write!(f, "delete {token}"),
        }
    }
}

/// One edit of a [`fix`](super::ParseError::fix): put `text` in place of the bytes at `span`.
///
/// ```
#[doc = include_str!("../calc.doctest")]
/// let mut source = String::from("2 * (3 + 4");
/// let error = Calc::expr().parse_recover(&source).errors.remove(0);
/// for edit in error.fix().unwrap().iter().rev() {
///     source.replace_range(edit.span.clone(), &edit.text);
/// }
/// assert_eq!(source, "2 * (3 + 4)");
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct TextEdit {
    /// What to remove, in the offsets of the original source. It is empty for an insertion.
    pub span: Span,
    /// What to put there.
    pub text: String,
}

impl TextEdit {
    pub(in crate::parser) fn new(span: Span, text: impl Into<String>) -> Self {
        let text = text.into();
        Self { span, text }
    }
}

//! What a parse reports.

mod excerpt;
mod expected;
#[cfg(feature = "miette")]
mod miette;
mod render;
mod syntax;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

pub use expected::Expected;
pub(super) use syntax::{MAX_BRACKET_SEARCH, Takers};

use crate::lexer::{LexError, Span};

const MAX_EDITS_LISTED: usize = 5;

/// Why a parse failed, and where.
///
/// It borrows nothing. `E` is the type in the grammar's `error` declaration.
///
/// ```
#[doc = include_str!("../calc.doctest")]
/// let error = Calc::expr().parse("(1 + 2").unwrap_err();
/// assert_eq!(error.span(), 6..6);
/// assert_eq!(error.message(), "expected `)`, `+` or `*`, found end of input");
/// assert_eq!(error.unclosed(), Some(0..1));
/// assert!(error.is_incomplete());
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct ParseError<E = LexError>(Box<(Details, Option<E>)>); // Boxed, so that results stay small.

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ParseErrorKind,
    span: Span,
    message: String,
    is_incomplete: bool,
    expected: Expected,
    unclosed: Option<(&'static str, Span)>,
    recovery: Option<Recovery>,
    repair: Vec<Edit>,
}

/// The kinds of [`ParseError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ParseErrorKind {
    /// A token that cannot come here.
    UnexpectedToken,
    /// The input ended too soon.
    UnexpectedEnd,
    /// The lexer refused some text.
    Lexical,
    /// An action returned an error.
    Action,
    /// The input nests deeper than [`Parser::max_depth`](crate::Parser::max_depth) allows.
    TooDeep,
    /// The reader failed.
    Io,
    /// Under `algorithm glr`, some text has two readings and nothing chooses between them.
    Ambiguous,
    /// Under `algorithm glr`, following every reading of some text takes too much work.
    TooComplex,
}

/// How a parse went on after an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Recovery {
    /// Through a production that uses `error`.
    ErrorProduction,
    /// By inserting and deleting tokens. See [`ParseError::repair`].
    Repair,
    /// By skipping input, and dropping what was half parsed.
    Panic,
}

/// One step of a repair. It displays as advice: ``insert `,` ``.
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
        /// Its name, as in [`ParseError::expected`].
        token: &'static str,
        /// Where it goes, which is the end of the token before it.
        at: usize,
    },
    /// A token is in the way.
    #[non_exhaustive]
    Delete {
        /// Its name, as in [`ParseError::expected`].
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

impl<E> ParseError<E> {
    /// A copy for `error!`. The cause stays here, since it need not be `Clone`.
    pub(super) fn as_caught(&self) -> Self {
        let mut details = self.details().clone();
        details.recovery = Some(Recovery::ErrorProduction);
        Self(Box::new((details, None)))
    }

    /// What kind of error this is.
    pub fn kind(&self) -> ParseErrorKind {
        self.details().kind
    }

    /// The bytes at fault: a token, the alternative whose action failed, or the end of input.
    pub fn span(&self) -> Span {
        self.details().span.clone()
    }

    /// The cause in one line, with no position. `Display` adds the position and any repair.
    pub fn message(&self) -> &str {
        &self.details().message
    }

    /// Whether the input ended too soon, in a rule or inside a token, so that more might fix it.
    pub fn is_incomplete(&self) -> bool {
        self.details().is_incomplete
    }

    /// Exactly the tokens that could have come instead. Empty unless a token or the text of one is
    /// at fault.
    pub fn expected(&self) -> Expected {
        self.details().expected.clone()
    }

    /// The opening bracket that this error suggests was never closed.
    pub fn unclosed(&self) -> Option<Span> {
        (self.details().unclosed.clone()).map(|(_, span)| span)
    }

    /// The error that an action returned, or the lexer's if `E` implements `From` for it.
    pub fn cause(&self) -> Option<&E> {
        self.0.1.as_ref()
    }

    /// As [`cause`](Self::cause), by value.
    pub fn into_cause(self) -> Option<E> {
        self.0.1
    }

    /// How the parse went on from here, if it had to find a way and did.
    pub fn recovery(&self) -> Option<Recovery> {
        self.details().recovery
    }

    /// The cheapest edits that let the parse go on, under [`Recovery::Repair`].
    pub fn repair(&self) -> &[Edit] {
        &self.details().repair
    }

    fn details(&self) -> &Details {
        &self.0.0
    }

    pub(super) fn new(kind: ParseErrorKind, span: Span, message: String) -> Self {
        let details = Details {
            kind,
            span,
            message,
            is_incomplete: kind == ParseErrorKind::UnexpectedEnd,
            expected: Expected::none(),
            unclosed: None,
            recovery: None,
            repair: Vec::new(),
        };
        Self(Box::new((details, None)))
    }

    pub(super) fn too_deep(max_depth: usize, span: Span) -> Self {
        let message = format!(
            "the input nests too deeply: the parse stack is limited to {max_depth} entries, \
             which `max_depth` can raise"
        );
        Self::new(ParseErrorKind::TooDeep, span, message)
    }

    pub(super) fn too_much_work(span: Span) -> Self {
        let message = "the input up to here has too many possible readings: following them is \
            limited to 30 million steps, and 500 more for each token";
        Self::new(ParseErrorKind::TooComplex, span, message.into())
    }

    pub(super) fn caused_by(mut self, cause: Option<E>) -> Self {
        self.0.1 = cause;
        self
    }

    pub(super) fn incomplete_if(mut self, is_incomplete: bool) -> Self {
        self.0.0.is_incomplete = is_incomplete;
        self
    }

    pub(super) fn expecting(mut self, expected: Expected) -> Self {
        self.0.0.expected = expected;
        self
    }

    pub(super) fn set_recovery(&mut self, recovery: Recovery, repair: Vec<Edit>) {
        self.0.0.recovery = Some(recovery);
        self.0.0.repair = repair;
    }
}

impl Details {
    /// The repair as advice. A bad token is best mended in itself, so that gets none.
    fn help(&self) -> Option<String> {
        if self.kind == ParseErrorKind::Lexical {
            return None;
        }
        let (listed, others) = self
            .repair
            .split_at(self.repair.len().min(MAX_EDITS_LISTED));
        let listed: Vec<_> = listed.iter().map(Edit::to_string).collect();
        match (listed.join(", then "), others.len()) {
            (advice, 0) => Some(advice).filter(|advice| !advice.is_empty()),
            (advice, more) => Some(format!("{advice}, and {more} more")),
        }
    }
}

impl fmt::Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} at byte {}", self.message, self.span.start)?;
        if let Some((bracket, span)) = &self.unclosed {
            write!(f, "; the {bracket} at byte {} is still open", span.start)?;
        }
        self.help().map_or(Ok(()), |help| write!(f, "; {help}"))
    }
}

impl<E> fmt::Display for ParseError<E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.details().fmt(f)
    }
}

// The message already describes the cause, so `E` needs no traits at all.
impl<E> fmt::Debug for ParseError<E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("ParseError")
            .field("kind", &self.kind())
            .field("span", &self.span())
            .field("message", &self.message())
            .finish_non_exhaustive()
    }
}

impl<E> core::error::Error for ParseError<E> {}

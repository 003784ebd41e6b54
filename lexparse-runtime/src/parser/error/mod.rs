//! What a parse reports.

mod advice;
mod brackets;
mod edit;
mod excerpt;
mod expected;
mod lexical;
#[cfg(feature = "miette")]
mod miette;
mod quotes;
mod render;
mod revise;
mod spelling;
mod syntax;
mod text;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

pub(super) use advice::Change;
pub(super) use brackets::{MAX_BRACKET_SEARCH, OpenBracket, open_brackets};
pub use edit::{Edit, TextEdit};
pub use expected::Expected;
pub(super) use lexical::{Proofreader, Reading, did_you_mean};
pub(super) use quotes::noun;
pub(super) use spelling::{Letters, Likeness, is_word, likeness};
pub(super) use syntax::Takers;
pub use text::SourceText;
pub(super) use text::{is_in_word, is_line_break, is_quote};

use crate::lexer::{IoCause, LexError, Span};

/// Why a parse failed, and where.
///
/// Two errors are equal even if they differ in advice or in [`unclosed`](Self::unclosed), which depend
/// on whether the text was at hand.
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
    unclosed: Unequated<Option<(&'static str, Span)>>,
    recovery: Option<Recovery>,
    repair: Vec<Edit>,
    found: Option<&'static str>,
    help: Unequated<Option<String>>,
    fix: Option<Vec<TextEdit>>,
    /// Whether the message leaves out some of what was expected.
    is_abridged: bool,
    /// Whether the message is that of a lexical mistake, in place of the lexer's.
    is_reread: bool,
    last_character: Unequated<Option<Span>>,
    io: IoCause,
}

/// What the text around an error adds to it. Errors that differ in it alone are equal, so that one from
/// text equals one from its tokens.
#[derive(Clone, Debug, Eq)]
struct Unequated<T>(T);

impl<T> PartialEq for Unequated<T> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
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
    /// The reader failed. Its `io::Error` is the `source()`.
    Io,
    /// Under `algorithm glr`, some text has two readings and nothing chooses between them.
    Ambiguous,
    /// Under `algorithm glr`, following every reading of some text takes too much work.
    TooComplex,
    /// The text matches an alternative that the grammar marks as a `#[mistake]`.
    Mistake,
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

    /// The bytes at fault: a token, an alternative, or the end of input. If recovery finds the cause
    /// on an earlier line, or in a misspelt word, it is there.
    pub fn span(&self) -> Span {
        self.details().span.clone()
    }

    /// The cause in one line, with no position. `Display` adds the position and any advice.
    pub fn message(&self) -> &str {
        &self.details().message
    }

    /// What to do about it, in a few words, if one thing is clear: ``remove the `,` ``.
    pub fn advice(&self) -> Option<&str> {
        self.details().help.0.as_deref()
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

    /// The token that could not come here, as [`expected`](Self::expected) spells names. Nothing
    /// unless the kind is `UnexpectedToken` or `UnexpectedEnd`.
    pub fn found(&self) -> Option<&'static str> {
        self.details().found
    }

    /// The opening bracket that this error suggests was never closed.
    pub fn unclosed(&self) -> Option<Span> {
        (self.details().unclosed.0.clone()).map(|(_, span)| span)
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

    /// The edits of the text that mend this error, in order and not overlapping.
    ///
    /// Only a repair gives them, and not if it had to invent a name or a value. If every error of a
    /// parse has a fix, the text parses once they are all applied.
    pub fn fix(&self) -> Option<&[TextEdit]> {
        self.details().fix.as_deref()
    }

    /// The tokens inserted and deleted to let the parse go on, under [`Recovery::Repair`].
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
            unclosed: Unequated(None),
            recovery: None,
            repair: Vec::new(),
            found: None,
            help: Unequated(None),
            fix: None,
            is_abridged: false,
            is_reread: false,
            last_character: Unequated(None),
            io: IoCause::default(),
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
}

impl fmt::Display for Details {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} at byte {}", self.message, self.span.start)?;
        if let Some((bracket, span)) = &self.unclosed.0 {
            write!(f, "; the {bracket} at byte {} is still open", span.start)?;
        }
        (self.help.0.as_ref()).map_or(Ok(()), |help| write!(f, "; {help}"))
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

impl<E> core::error::Error for ParseError<E> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.details().io.source()
    }
}

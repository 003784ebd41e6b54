//! Lexical errors, and the wording of each.

use alloc::boxed::Box;
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{self, Display, Write};

use super::{IoCause, Span};

/// Input that is no token: where it is, and why.
///
/// A callback may fail with one, or with a string or a number-parsing error of the standard
/// library, which then gets the token's span.
///
/// ```
/// # use lexparse::{LexErrorKind, Lexer};
/// # #[derive(Lexer, Debug, PartialEq)]
/// # #[lexer(skip = " +")]
/// # enum Token {
/// #     #[token("+")] Plus,
/// #     #[regex("[0-9]+")] Int(u8),
/// # }
/// let error = Token::lexer("1 ? 2").find_map(Result::err).unwrap();
/// assert_eq!((error.kind(), error.span()), (LexErrorKind::NoMatch, 2..3));
/// assert_eq!(error.message(), "unexpected character `?`");
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct LexError(Box<Details>); // Boxed, so that `Result<Token, LexError>` stays small.

#[derive(Clone, PartialEq, Eq, Hash)]
struct Details {
    kind: LexErrorKind,
    span: Option<Span>,
    message: String,
    io: IoCause,
}

/// The cause of a [`LexError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LexErrorKind {
    /// No rule matches.
    NoMatch,
    /// The input ends inside a token.
    UnexpectedEnd,
    /// A rule matches, but its callback or the conversion of its value fails.
    InvalidValue,
    /// The input ends inside a pushed mode. The span is that of the opener.
    UnclosedMode,
    /// A rule pops a mode when none is pushed.
    UnopenedMode,
    /// More modes are pushed than `max_mode_depth` allows.
    TooDeep,
    /// A token in a stream is longer than `max_token_len` allows.
    TooLong,
    /// The input is not UTF-8.
    Encoding,
    /// Reading the input fails.
    Io,
    /// A callback looks beyond its token in a stream.
    ReadAhead,
}

impl LexError {
    /// An error of the kind [`LexErrorKind::InvalidValue`], for a callback to return.
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Self::of(LexErrorKind::InvalidValue, span, message)
    }

    /// Where the error is.
    pub fn span(&self) -> Span {
        self.0.span.clone().unwrap_or_default()
    }

    /// What is wrong, without the position.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The cause.
    pub fn kind(&self) -> LexErrorKind {
        self.0.kind
    }

    /// Whether the input ends too soon, so that more of it could cure the error.
    pub fn is_incomplete(&self) -> bool {
        matches!(
            self.kind(),
            LexErrorKind::UnexpectedEnd | LexErrorKind::UnclosedMode
        )
    }

    pub(super) fn locate(&mut self, span: Span) {
        self.0.span.get_or_insert(span);
    }

    #[cold]
    pub(super) fn of(kind: LexErrorKind, span: Span, message: impl Into<String>) -> Self {
        let (span, message) = (Some(span), message.into());
        Self(Box::new(Details {
            kind,
            span,
            message,
            io: IoCause::default(),
        }))
    }

    #[cfg(feature = "std")]
    pub(super) fn caused_by(mut self, io: IoCause) -> Self {
        self.0.io = io;
        self
    }

    /// Whether `message` is one of [`no_match`](Self::no_match), or stands for an error with none.
    pub(crate) fn is_no_match(message: &str) -> bool {
        let starts = [
            "the input ends inside the token `",
            "unexpected character `",
            "unexpected byte `",
            "invalid or unfinished token `",
        ];
        message == "invalid token" || starts.iter().any(|it| message.starts_with(it))
    }

    /// No rule matches `rest`, the input from the start of `span` on.
    #[cold]
    pub(super) fn no_match(span: Span, rest: &[u8], ended_early: bool) -> Self {
        if span.start == 0 && starts_as_utf16(rest) {
            return Self::utf16(span);
        }
        let text = &rest[..span.len()];
        let quoted = Quoted(text);
        if ended_early {
            let message = format!("the input ends inside the token {quoted}");
            return Self::of(LexErrorKind::UnexpectedEnd, span, message);
        }
        let message = match str::from_utf8(text).map(|text| text.chars().nth(1)) {
            Ok(None) => format!("unexpected character {quoted}"),
            Err(_) if text.len() == 1 => format!("unexpected byte {quoted}"),
            _ => format!("invalid or unfinished token {quoted}"),
        };
        Self::of(LexErrorKind::NoMatch, span, message)
    }

    #[cold]
    pub(super) fn rejected(span: Span, text: &[u8]) -> Self {
        Self::new(span, format!("invalid token {}", Quoted(text)))
    }

    #[cold]
    pub(super) fn unconvertible(span: Span, text: &[u8], reason: &str) -> Self {
        Self::new(span, format!("invalid value {}: {reason}", Quoted(text)))
    }

    pub(super) fn utf16(span: Span) -> Self {
        let message = "the input starts with a UTF-16 byte-order mark; convert it to UTF-8";
        Self::of(LexErrorKind::Encoding, span, message)
    }
}

pub(super) fn starts_as_utf16(input: &[u8]) -> bool {
    matches!(input, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..])
}

/// Input in backticks, shortened and with everything unprintable escaped.
pub(crate) struct Quoted<'a>(pub &'a [u8]);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 32;
        let head = &self.0[..self.0.len().min(4 * (SHOWN + 1))];
        let mut units = head.utf8_chunks().flat_map(|chunk| {
            let invalid = chunk.invalid().iter().map(Err);
            chunk.valid().chars().map(Ok).chain(invalid)
        });
        f.write_char('`')?;
        for unit in units.by_ref().take(SHOWN) {
            match unit {
                Ok(plain @ ('"' | '\'' | '\\')) => f.write_char(plain)?,
                Ok(character) => write!(f, "{}", character.escape_debug())?,
                Err(byte) => write!(f, "\\x{byte:02X}")?,
            }
        }
        f.write_str(if units.next().is_some() { "...`" } else { "`" })
    }
}

impl Display for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.message())?;
        match &self.0.span {
            Some(span) => write!(f, " (at byte {})", span.start),
            None => Ok(()),
        }
    }
}

impl fmt::Debug for LexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // See `Description::of_debug`.
        if f.sign_minus() {
            return f.write_str(self.message());
        }
        f.debug_struct("LexError")
            .field("kind", &self.kind())
            .field("span", &self.span())
            .field("message", &self.message())
            .finish()
    }
}

impl core::error::Error for LexError {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        self.0.io.source()
    }
}

impl From<String> for LexError {
    fn from(message: String) -> Self {
        Self(Box::new(Details {
            kind: LexErrorKind::InvalidValue,
            span: None,
            message,
            io: IoCause::default(),
        }))
    }
}

/// For callbacks that fail with `Err(())`.
impl From<()> for LexError {
    fn from((): ()) -> Self {
        "invalid token".into()
    }
}

/// For `#[lexer(error = ())]`.
impl From<LexError> for () {
    fn from(_: LexError) {}
}

/// For `#[lexer(error = String)]`.
impl From<LexError> for String {
    fn from(error: LexError) -> Self {
        error.0.message
    }
}

macro_rules! from_displayed {
    ($($reason:ty),*) => {$(
        impl From<$reason> for LexError {
            fn from(reason: $reason) -> Self {
                reason.to_string().into()
            }
        }
    )*};
}

from_displayed!(
    &str,
    alloc::string::FromUtf8Error,
    core::char::CharTryFromError,
    core::char::ParseCharError,
    core::convert::Infallible,
    core::num::ParseFloatError,
    core::num::ParseIntError,
    core::num::TryFromIntError,
    core::str::ParseBoolError,
    core::str::Utf8Error
);

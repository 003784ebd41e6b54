//! From text to the value of a field.

use alloc::string::ToString;
use core::str::FromStr;

use super::private::Description;
use super::source::sealed::Sealed;
use super::{LexError, Lexer, Scanner, Source};

/// `text`, which is all or part of the current token, as a `str` even if the input is bytes.
#[inline(always)]
pub fn text_value<'s, T: Lexer<'s>>(
    scanner: &Scanner<'s, T>,
    text: &'s T::Source,
) -> Result<&'s str, T::Error> {
    (text.__text()).map_err(|error| unconvertible(scanner, text, &error.to_string()))
}

/// [`FromStr`], with a message that says what to do without it.
#[diagnostic::on_unimplemented(
    message = "a token's text cannot be converted to `{Self}`",
    label = "this field",
    note = "implement `FromStr` for it, or give the rule a callback: `#[regex(\"...\", |s| ...)]`"
)]
pub trait Parsed<E>: Sized {
    fn parse(text: &str) -> Result<Self, E>;
}

#[diagnostic::do_not_recommend]
impl<V: FromStr> Parsed<V::Err> for V {
    #[inline(always)]
    fn parse(text: &str) -> Result<V, V::Err> {
        text.parse()
    }
}

/// The value of a field that has no callback.
#[inline(always)]
pub fn parse_value<'s, T: Lexer<'s>, V: Parsed<E>, E>(
    scanner: &Scanner<'s, T>,
    text: &'s T::Source,
    describe: impl FnOnce(&E) -> Description,
) -> Result<V, T::Error> {
    let value = V::parse(text_value(scanner, text)?);
    value.map_err(|error| unconvertible(scanner, text, &describe(&error).message))
}

#[inline(always)]
fn unconvertible<'s, T: Lexer<'s>>(
    scanner: &Scanner<'s, T>,
    text: &T::Source,
    reason: &str,
) -> T::Error {
    LexError::unconvertible(scanner.span(), text.as_bytes(), reason).into()
}

//! What direct code hands its results to.

use super::private::TokenKind;
use super::{Lexer, Scanner};

/// Receives the result of one scan. Being called from each exit of the direct code, it lets the
/// compiler jump from there straight to the code for that kind of token.
pub trait Outlet<'s, T: Lexer<'s>>: Sized {
    /// What the scan returns.
    type Output;
    /// Whether [`skipped`](Self::skipped) is to hear of plain trivia too.
    const SEES_TRIVIA: bool = false;
    /// Whether [`plain`](Self::plain) makes the token, so that each kind is best given its own call.
    const MAKES_PLAIN: bool = false;
    /// Whether more input may follow, so that the scan stops where the direct code gives up.
    const IS_PARTIAL: bool = false;

    /// A variant with no field, which `make` makes.
    fn plain(
        self,
        scanner: &mut Scanner<'s, T>,
        kind: TokenKind,
        make: impl FnOnce() -> T,
    ) -> Self::Output;
    /// A variant with a field, or any token that came from a callback.
    fn valued(self, kind: TokenKind, token: T) -> Self::Output;
    /// A lexical error.
    fn error(self, error: T::Error) -> Self::Output;
    /// The end of the input, where the span is empty.
    fn end(self) -> Self::Output;

    /// Whether to run the action of `rule`, which is declared on `kind` unless it is a skip.
    #[inline(always)]
    fn admits(&mut self, _scanner: &Scanner<'s, T>, _rule: u16, _kind: Option<TokenKind>) -> bool {
        true
    }

    /// Hears that the match of `rule` was trivia, and says whether to go on.
    #[inline(always)]
    fn skipped(&mut self, _scanner: &Scanner<'s, T>, _rule: u16) -> bool {
        true
    }

    /// Ends the scan before the current match, after one of the above has asked for that.
    #[inline(always)]
    fn stop(self, _scanner: &mut Scanner<'s, T>) -> Self::Output {
        self.end()
    }
}

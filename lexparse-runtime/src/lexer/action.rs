//! What happens after a match: callbacks, and the forms that their results may take.

use super::private::{Piece, TokenKind};
use super::{LexError, Lexer, Scanner, Source};

/// Returned by a callback to drop its match, as a `skip` rule does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Skip;

/// Returned by a callback that decides whether its match is a token.
///
/// ```
/// use lexparse::{Filter, Lexer};
///
/// #[derive(Lexer, Debug, PartialEq)]
/// enum Token<'s> {
///     #[regex("#.*\n", |s| s.slice().strip_prefix("##").map_or(Filter::Skip, Filter::Emit))]
///     Doc(&'s str),
/// }
///
/// assert_eq!(Token::lexer("#a\n##b\n").next(), Some(Ok(Token::Doc("b\n"))));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Filter<T> {
    /// The match is a token with this value.
    Emit(T),
    /// The match is trivia.
    Skip,
}

/// Returned by a callback that decides whether its match is a token, and may fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FilterResult<T, E> {
    /// The match is a token with this value.
    Emit(T),
    /// The match is trivia.
    Skip,
    /// The match is an error.
    Error(E),
}

/// A callback that drops its match: `#[regex(" +", lexparse::skip)]`.
#[inline]
pub fn skip<'s, T: Lexer<'s>>(_: &mut Scanner<'s, T>) -> Skip {
    Skip
}

/// What a rule makes of its match.
#[derive(Debug)]
pub enum Action<T, E> {
    /// A token.
    Emit(TokenKind, T),
    /// Trivia, with the `name` of its rule.
    Skip(Option<&'static str>),
    /// An error.
    Error(E),
    /// The answer of a rule that is only asked, not run, and always yields its own variant.
    Idle,
}

impl<T, E> Action<T, E> {
    pub(super) fn into_piece(self) -> Piece<T, E> {
        match self {
            Self::Emit(_, token) => Piece::Token(token),
            Self::Skip(name) => Piece::Trivia(name),
            Self::Error(error) => Piece::Error(error),
            Self::Idle => Piece::Trivia(None),
        }
    }
}

/// Every form of a callback's result, in one type.
#[derive(Debug)]
pub enum Verdict<V, T, E> {
    Value(V),
    Token(T),
    Skip,
    Error(E),
    Rejected,
}

/// A result of a callback on a variant of `T` whose field is a `V`, or `()` if it has none.
#[diagnostic::on_unimplemented(
    message = "a callback for a token with the value `{V}` cannot return `{Self}`",
    label = "this callback",
    note = "return the value, or an `Option`, `Result`, `Filter` or `FilterResult` of it",
    note = "without a value, it may also return `bool`, `Skip` or a token",
    note = "the error of a `Result` must convert into the lexer's error type"
)]
pub trait Outcome<'s, V, T: Lexer<'s>> {
    /// Whether the match may become something other than the rule's own variant.
    const OPEN: bool;
    fn verdict(self) -> Verdict<V, T, T::Error>;
}

macro_rules! outcomes {
    ($([$($parameters:tt)*] $result:ty, $value:ty, $open:literal { $($arms:tt)* })*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'s, T: Lexer<'s>, $($parameters)*> Outcome<'s, $value, T> for $result {
            const OPEN: bool = $open;
            #[inline(always)]
            fn verdict(self) -> Verdict<$value, T, T::Error> {
                match self { $($arms)* }
            }
        }
    )*};
}

outcomes! {
    [V] V, V, false { value => Verdict::Value(value) }
    [V] Option<V>, V, false { Some(value) => Verdict::Value(value), None => Verdict::Rejected }
    [V, E: Into<T::Error>] Result<V, E>, V, false {
        Ok(value) => Verdict::Value(value),
        Err(error) => Verdict::Error(error.into()),
    }
    [V] Filter<V>, V, true {
        Filter::Emit(value) => Verdict::Value(value),
        Filter::Skip => Verdict::Skip,
    }
    [V, E: Into<T::Error>] FilterResult<V, E>, V, true {
        FilterResult::Emit(value) => Verdict::Value(value),
        FilterResult::Skip => Verdict::Skip,
        FilterResult::Error(error) => Verdict::Error(error.into()),
    }
    [] bool, (), false { true => Verdict::Value(()), false => Verdict::Rejected }
    [] Skip, (), true { Skip => Verdict::Skip }
    [E: Into<T::Error>] Result<Skip, E>, (), true {
        Ok(Skip) => Verdict::Skip,
        Err(error) => Verdict::Error(error.into()),
    }
    [] T, (), true { token => Verdict::Token(token) }
    [E: Into<T::Error>] Result<T, E>, (), true {
        Ok(token) => Verdict::Token(token),
        Err(error) => Verdict::Error(error.into()),
    }
    [] Filter<T>, (), true {
        Filter::Emit(token) => Verdict::Token(token),
        Filter::Skip => Verdict::Skip,
    }
    [E: Into<T::Error>] FilterResult<T, E>, (), true {
        FilterResult::Emit(token) => Verdict::Token(token),
        FilterResult::Skip => Verdict::Skip,
        FilterResult::Error(error) => Verdict::Error(error.into()),
    }
}

/// Runs `callback` for the variant `kind`, which `variant` constructs. See [`Lexer::__act`].
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn act<'s, T: Lexer<'s>, V, R: Outcome<'s, V, T>>(
    scanner: Option<&mut Scanner<'s, T>>,
    kind: TokenKind,
    name: Option<&'static str>,
    variant: impl FnOnce(V) -> T,
    callback: impl FnOnce(&mut Scanner<'s, T>) -> R,
) -> Action<T, T::Error> {
    match scanner {
        Some(scanner) => settle(callback(scanner).verdict(), scanner, name, |value| {
            Action::Emit(kind, variant(value))
        }),
        None if R::OPEN => Action::Skip(name),
        None => Action::Idle,
    }
}

/// Runs the `callback` of a `skip` rule.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn act_on_trivia<'s, T: Lexer<'s>, R: Outcome<'s, (), T>>(
    scanner: Option<&mut Scanner<'s, T>>,
    name: Option<&'static str>,
    callback: impl FnOnce(&mut Scanner<'s, T>) -> R,
) -> Action<T, T::Error> {
    match scanner {
        Some(scanner) => settle(callback(scanner).verdict(), scanner, name, |()| {
            Action::Skip(name)
        }),
        None => Action::Skip(name),
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn settle<'s, T: Lexer<'s>, V>(
    verdict: Verdict<V, T, T::Error>,
    scanner: &mut Scanner<'s, T>,
    name: Option<&'static str>,
    on_value: impl FnOnce(V) -> Action<T, T::Error>,
) -> Action<T, T::Error> {
    match verdict {
        Verdict::Value(value) => on_value(value),
        Verdict::Token(token) => Action::Emit(token.__kind(), token),
        Verdict::Skip => Action::Skip(name),
        Verdict::Error(mut error) => {
            T::__locate(&mut error, scanner.span());
            Action::Error(error)
        }
        Verdict::Rejected => {
            let error = LexError::rejected(scanner.span(), scanner.slice().as_bytes());
            Action::Error(T::__invalid(scanner, error))
        }
    }
}

/// Calls `callback`. A closure that is written as this argument needs no type annotation.
#[inline]
pub fn call<'s, T: Lexer<'s>, R>(
    scanner: &mut Scanner<'s, T>,
    callback: impl FnOnce(&mut Scanner<'s, T>) -> R,
) -> R {
    callback(scanner)
}

//! What the tests share.

#[path = "../common/stack.rs"]
mod stack;

use std::fmt::Debug;

use lexparse::Lexer;
pub use stack::on_small_stack;

/// Each token or error of `source`, written as `Token 0..1` or `error 1..2`.
pub fn lex<'s, T>(source: &'s T::Source) -> Vec<String>
where
    T: Lexer<'s, Extras: Default> + Debug,
{
    let show = |(token, span)| match token {
        Ok(token) => format!("{token:?} {span:?}"),
        Err(_) => format!("error {span:?}"),
    };
    T::lexer(source).spanned().map(show).collect()
}

/// The tokens of `source`, which has no errors.
pub fn tokens<'s, T: Lexer<'s, Extras: Default, Error: Debug>>(source: &'s T::Source) -> Vec<T> {
    T::lexer(source).map(Result::unwrap).collect()
}

/// The first error in `source`.
pub fn first_error<'s, T: Lexer<'s, Extras: Default>>(source: &'s T::Source) -> T::Error {
    T::lexer(source).find_map(Result::err).expect("an error")
}

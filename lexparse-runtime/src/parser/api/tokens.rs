//! Tokens from any lexer, with the text that they came from.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::lexer::{Source, Span};

/// Input for [`parse`](crate::Parser::parse), [`parse_recover`](crate::Parser::parse_recover),
/// [`parse_tree`](crate::Parser::parse_tree) and [`expected_after`](crate::Parser::expected_after)
/// that is already lexed: by hand, by another library, or through a filter.
///
/// ```
#[doc = include_str!("../calc.doctest")]
/// let source = "2 * (3 + 4";
/// let tokens = lexparse::Tokens::new(source, Token::lexer(source).spanned());
/// assert_eq!(Calc::expr().parse_recover(tokens).value, Some(14));
/// ```
pub struct Tokens<'s, S: ?Sized, I> {
    pub(super) source: &'s S,
    pub(super) items: I,
}

impl<'s, S: Source + ?Sized, I> Tokens<'s, S, I> {
    /// `items` are tokens or errors, with their spans in `source`, which is text or bytes. A span may
    /// be empty. In a tree, what lies between the spans is trivia.
    pub fn new<Tok, L>(
        source: &'s (impl AsSource<Source = S> + ?Sized),
        items: impl IntoIterator<IntoIter = I>,
    ) -> Self
    where
        I: Iterator<Item = (Result<Tok, L>, Span)>,
    {
        Self {
            source: source.as_source(),
            items: items.into_iter(),
        }
    }

    /// The items, each moved as little as it takes to be a piece of the source after the last. A tree
    /// holds every byte once, whatever the spans were.
    pub(super) fn in_order<Tok, L>(self) -> impl Iterator<Item = (Result<Tok, L>, Span)>
    where
        I: Iterator<Item = (Result<Tok, L>, Span)>,
    {
        let (source, mut last_end) = (self.source, 0);
        let boundary = move |offset: usize| {
            let earlier = (0..=offset.min(source.as_bytes().len())).rev();
            earlier
                .into_iter()
                .find(|&it| source.__is_boundary(it))
                .unwrap_or(0)
        };
        self.items.map(move |(item, span)| {
            // An error may point back, as at a bracket that is never closed.
            let start = boundary(span.start).max(if item.is_ok() { last_end } else { 0 });
            let end = boundary(span.end).max(start);
            last_end = last_end.max(end);
            (item, start..end)
        })
    }
}

impl<S: ?Sized, I: Clone> Clone for Tokens<'_, S, I> {
    fn clone(&self) -> Self {
        Self {
            source: self.source,
            items: self.items.clone(),
        }
    }
}

impl<S: Source + ?Sized, I> fmt::Debug for Tokens<'_, S, I> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut tokens = f.debug_struct("Tokens");
        (tokens.field("source", &self.source)).finish_non_exhaustive()
    }
}

/// What holds text or bytes. `AsRef` would not say which of the two a `String` is.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is neither text nor bytes",
    note = "pass a `&str` or a `&[u8]`"
)]
pub trait AsSource {
    type Source: ?Sized;
    fn as_source(&self) -> &Self::Source;
}

macro_rules! holders {
    ($([$($generics:tt)*] $holder:ty => $source:ty,)*) => {$(
        impl<$($generics)*> AsSource for $holder {
            type Source = $source;
            fn as_source(&self) -> &$source {
                self
            }
        }
    )*};
}

holders! {
    [] str => str,
    [] String => str,
    [] [u8] => [u8],
    [] Vec<u8> => [u8],
    [const N: usize] [u8; N] => [u8],
    [S: Source + ?Sized] &S => S,
    [S: Source + ?Sized] Box<S> => S,
    [S: Source + ?Sized] alloc::rc::Rc<S> => S,
    [S: Source + ?Sized + alloc::borrow::ToOwned] Cow<'_, S> => S,
}

#[cfg(target_has_atomic = "ptr")]
holders! {
    [S: Source + ?Sized] alloc::sync::Arc<S> => S,
}

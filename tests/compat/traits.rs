//! The traits of the public types, and the paths of the manual. These hold if they compile.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::iter::FusedIterator;
use std::ops::DerefMut;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::{char, convert, num, rc, str, string};

use lexparse::*;

use crate::sums::{Sums, Token};

/// Requires `Debug + Send + Sync + Unpin` of each type, and the traits after its `=>`.
macro_rules! implement {
    ($($($type:ty),+ => [$($bounds:tt)*];)*) => {$(
        const _: () = {
            const fn check<T: Debug + Send + Sync + Unpin + $($bounds)*>() {}
            $(check::<$type>();)+
        };
    )*};
}

implement! {
    LexError, ParseError, ParseError<String> => [Error + Clone + Eq + UnwindSafe + RefUnwindSafe + 'static];
    LexError => [Hash + From<String> + for<'a> From<&'a str> + From<()> + Into<()> + Into<String>];
    LexError => [From<num::ParseIntError> + From<num::ParseFloatError> + From<num::TryFromIntError>];
    LexError => [From<char::ParseCharError> + From<char::CharTryFromError> + From<str::ParseBoolError>];
    LexError => [From<str::Utf8Error> + From<string::FromUtf8Error> + From<convert::Infallible>];
    LexErrorKind, ParseErrorKind, Recovery, NodeKind => [Copy + Eq + Hash];
    Skip, Filter<u8>, FilterResult<u8, u8> => [Copy + Eq + Hash];
    Skip, ChunkScanner<Token> => [Default];
    Position => [Copy + Ord + Hash + Display];
    LineIndex<'_> => [Clone];
    Scanner<'_, Token>, SpannedIter<'_, Token> => [Clone + FusedIterator];
    SpannedIter<'static, Token> => [DerefMut<Target = Scanner<'static, Token>>];
    ChunkScanner<Token> => [Iterator<Item = Result<Token, LexError>> + 'static];
    Parser<Sums, i64>, Parser<Sums, rc::Rc<str>, String, (), 1> => [Copy];
    PushParser<Sums, Token, i64, LexError, ()> => ['static];
    Expected => [Clone + Eq + ExactSizeIterator<Item = &'static str> + FusedIterator + 'static];
    Edit => [Clone + Eq + Hash + Display];
    Recovered<i64>, Recovered<i64, String> => [Clone + Eq];
    Tree<'_>, Tree<'_, [u8], String> => [Display];
    Node<'_, '_>, Node<'_, '_, [u8]> => [Copy + Eq + Display];
}

#[cfg(feature = "std")]
implement! {
    ReadScanner<Token, std::fs::File> => [Iterator<Item = Result<Token, LexError>> + 'static];
}

struct Opaque;

// An error is an `Error` whatever its cause is.
implement! {
    ParseError<Opaque> => [Error];
}

// Users' documentation links to these.
#[allow(unused_imports)]
use lexparse::guide::{attributes, conflicts, errors, grammar as _, lexer, trees, tutorial};

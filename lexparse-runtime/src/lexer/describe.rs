//! Putting a user's error into words, whichever traits it has.
//!
//! Generated code calls `(&&&&Described(error)).describe()` where the type is concrete. Method
//! lookup peels one reference at a time, and so takes the first trait here that applies.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{Debug, Display};

use super::{LexError, Span};

/// An error in words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Description {
    /// What is wrong, without the position.
    pub message: String,
    /// Whether the error is known to come from input that ends too soon.
    pub incomplete: bool,
}

impl Description {
    /// The nearest to words that `Debug` gives. The flag `-` has a [`LexError`] write its message.
    pub fn of_debug(error: &impl Debug) -> Self {
        let text = format!("{error:-?}");
        let quoted = text.strip_prefix('"').and_then(|it| it.strip_suffix('"'));
        match quoted {
            Some(string) => unescaped(string).into(),
            None if text == "()" => ViaNothing::describe(&Described(error)),
            None => text.into(),
        }
    }
}

/// A string as it was before `Debug`, but for control characters.
fn unescaped(text: &str) -> String {
    let parts: Vec<_> = text
        .split(r"\\")
        .map(|it| it.replace(r#"\""#, "\""))
        .collect();
    parts.join(r"\")
}

impl From<String> for Description {
    fn from(message: String) -> Self {
        let incomplete = false;
        Self {
            message,
            incomplete,
        }
    }
}

/// An error of any type.
#[derive(Debug)]
pub struct Described<'a, E>(pub &'a E);

/// The first choice.
pub trait ViaLexError {
    /// The error in words.
    fn describe(&self) -> Description;
}

impl ViaLexError for &&&Described<'_, LexError> {
    fn describe(&self) -> Description {
        Description {
            message: self.0.message().into(),
            incomplete: self.0.is_incomplete(),
        }
    }
}

/// The second choice.
pub trait ViaDisplay {
    /// The error in words.
    fn describe(&self) -> Description;
}

impl<E: Display> ViaDisplay for &&Described<'_, E> {
    fn describe(&self) -> Description {
        self.0.to_string().into()
    }
}

/// The third choice.
pub trait ViaDebug {
    /// The error in words.
    fn describe(&self) -> Description;
}

impl<E: Debug> ViaDebug for &Described<'_, E> {
    fn describe(&self) -> Description {
        Description::of_debug(self.0)
    }
}

/// The last resort.
pub trait ViaNothing {
    /// The error in words.
    fn describe(&self) -> Description;
}

impl<E> ViaNothing for Described<'_, E> {
    fn describe(&self) -> Description {
        String::from("invalid token").into()
    }
}

/// An error of any type, to be given a span if it is a [`LexError`] without one.
#[derive(Debug)]
pub struct Located<'a, E>(pub &'a mut E);

impl Located<'_, LexError> {
    /// Takes precedence over the method of [`Unlocated`].
    pub fn locate(self, span: Span) {
        self.0.locate(span);
    }
}

/// Leaves other errors as they are.
pub trait Unlocated: Sized {
    /// Does nothing.
    fn locate(self, _span: Span) {}
}

impl<E> Unlocated for Located<'_, E> {}

//! The tree of a JSON document.

use std::borrow::Cow;

/// A JSON value. Strings borrow from the input unless they hold an escape.
///
/// Dropping a value recurses once for each level of nesting, which the parser's `max_depth` bounds.
#[derive(Debug, Clone, PartialEq)]
pub enum Value<'s> {
    Null,
    Bool(bool),
    /// The nearest `f64`.
    Number(f64),
    String(Cow<'s, str>),
    Array(Vec<Value<'s>>),
    /// The members in the order written, repeated names included.
    Object(Vec<Member<'s>>),
}

pub type Member<'s> = (Cow<'s, str>, Value<'s>);

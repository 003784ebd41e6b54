//! What the two hand-written parsers share: their error, and a bound on recursion.

use std::ops::Range;

/// Boxed, so that a `Result` is no larger than its value.
pub type Parsed<T> = Result<T, Box<(&'static str, Range<usize>)>>;

/// A careful parser does not let its input overflow the stack.
pub const MAX_DEPTH: u32 = 500;

#[cold]
pub fn fail<T>(message: &'static str, span: Range<usize>) -> Parsed<T> {
    Err(Box::new((message, span)))
}

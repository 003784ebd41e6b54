//! The tree. It borrows its text from the source and its nodes from an arena, so it has nothing to
//! drop, however deep it is. Literals are kept as they are written.

mod expr;
mod item;
mod statement;
mod types;
mod yul;

pub use expr::*;
pub use item::*;
pub use statement::*;
pub use types::*;
pub use yul::*;

/// Names joined by dots.
pub type Path<'a> = &'a [&'a str];

/// A part of the tree, and its bytes in the source.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Node<T> {
    pub start: u32,
    pub end: u32,
    pub kind: T,
}

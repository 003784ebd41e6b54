//! How far back to look for the cause of an error.
//!
//! A search can start at any symbol on the stack. It starts close by, and further back only if that
//! does not settle it. The indentation then says how far: to the line that the error's own belongs
//! under.

use alloc::vec::Vec;

use super::layout::Level;
use crate::parser::error::SourceText;
use crate::parser::stack::{Frame, StateStack};

/// The near search wants so many bytes before the error, and takes at most so many.
const NEAR: usize = 160;
const MAX_NEAR: usize = 1 << 10;
/// The far one takes at most so many, and the second many if the indentation has drifted.
const MAX_FAR: usize = 16 << 10;
const MAX_DRIFTED: usize = 1 << 20;
/// How many symbols are looked at.
const MAX_DEPTH: usize = 64;

/// A symbol on the stack to parse again from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Base {
    /// How many symbols are below it.
    pub depth: usize,
    pub offset: usize,
}

/// The symbols that start with a token of the text from `barrier` on, from the top down.
pub(super) fn bases(
    stack: &StateStack,
    barrier: usize,
    is_boundary: &dyn Fn(usize) -> bool,
) -> Vec<Base> {
    let frames = stack.frames().iter().enumerate().rev().take(MAX_DEPTH);
    let written = frames.filter(|it| !it.1.is_inserted());
    let bases = written.filter_map(|(depth, frame)| {
        Some(Base {
            depth,
            offset: frame.start()?,
        })
    });
    let bases = bases.take_while(|it| it.offset >= barrier);
    bases.filter(|it| is_boundary(it.offset)).collect()
}

pub(super) fn near(bases: &[Base], error: usize) -> Option<Base> {
    let mut found = None;
    for &base in bases
        .iter()
        .take_while(|it| error.saturating_sub(it.offset) <= MAX_NEAR)
    {
        found = Some(base);
        if error.saturating_sub(base.offset) >= NEAR {
            break;
        }
    }
    found
}

/// A base below `near`. The token at `error` `is_closing` if it is a closer or the end. Without
/// drift, the search does not pass the `last_repair`.
pub(super) fn far(
    (bases, last_repair): (&[Base], usize),
    text: SourceText,
    (error, is_closing): (usize, bool),
    near: Option<Base>,
) -> Option<Base> {
    let is_end = error >= text.bytes.len();
    let line = text
        .margin(error)
        .filter(|_| !is_end)
        .map_or(error, |it| it.start);
    let mut least = text.line_indent(error).filter(|_| !is_end).unwrap_or(0);
    let (mut found, mut has_drifted, mut wants_more) = (None, is_closing, true);
    for &base in bases {
        let is_in_reach = |most| error.saturating_sub(base.offset) <= most;
        let indent = text.indent(base.offset);
        let is_deeper = indent.is_some_and(|it| it > least);
        let is_above = base.offset < line && indent.is_some();
        has_drifted |= is_deeper || (wants_more && is_above && indent != Some(least));
        wants_more |= is_deeper;
        let most = if has_drifted {
            MAX_DRIFTED
        } else {
            MAX_FAR.min(error.saturating_sub(last_repair))
        };
        if !is_in_reach(most) {
            break;
        }
        if wants_more {
            found = Some(base);
            wants_more = !is_above || indent >= Some(least);
        }
        least = least.min(indent.unwrap_or(least));
    }
    found.filter(|far| near.is_none_or(|near| far.depth < near.depth))
}

/// The layout of the last few of `frames`.
pub(super) fn levels(stack: &StateStack, depth: usize, text: SourceText) -> Vec<Option<Level>> {
    let mut indent = None;
    let level = |index: usize| {
        let frame: Frame = stack.frames()[index];
        let start = frame.start()?;
        let column = text.indent(start);
        indent = column.or(indent).or_else(|| text.line_indent(start));
        let opens = |it: &u8| b"([{".contains(it);
        let is_token = usize::from(stack.symbol(index).0) < stack.automaton.terminals;
        Some(Level {
            indent: indent?,
            starts_line: column.is_some(),
            token: None,
            is_opener: is_token && text.bytes.get(start).is_some_and(opens),
        })
    };
    (depth.saturating_sub(MAX_DEPTH / 2)..depth)
        .map(level)
        .collect()
}

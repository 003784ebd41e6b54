//! Text and its tree, kept in step through edits.
//!
//! Wagner and Graham reuse subtrees as they parse, which needs long lists to be balanced. Here the
//! engine is started again from a saved stack before the edit, and stopped as soon as its stack is
//! the old one at the same text. From there it would only repeat itself.
//!
//! | File | Holds |
//! |---|---|
//! | [`change`] | An edit, and the ranges in which the tree changed |
//! | [`tokens`] | Which text the lexer has looked at |
//! | [`segments`] | The saved stacks, and what the parse between them depends on |
//! | [`junction`] | Whether the old parse can take over from a new one |
//! | [`stubs`] | Building a part of the tree, and putting it in |
//! | [`stretch`] | Saving stacks as a new parse goes |
//! | [`language`] | Running the engine |
//! | [`completions`] | What can be typed at a place |

mod change;
mod completions;
mod junction;
mod language;
mod segments;
mod stretch;
mod stubs;
#[cfg(test)]
mod tests;
mod tokens;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

pub use self::change::EditError;
use self::change::{Change, Differences};
pub use self::completions::Completions;
pub(super) use self::language::Reparser;
use self::language::{Language, Limits};
use self::segments::{Counts, Rest, Segments, Situation, Slot};
use self::stretch::{Ending, Spacing, Stretch};
use self::stubs::Stubs;
use super::error::ParseError;
use super::recover::Memory;
use super::tables::State;
use super::tree::{Node, Nodes};
use crate::lexer::{LexError, Source, Span};

/// About how many bytes lie between two saved stacks near an edit.
const SPACING: usize = 256;
/// After so many starts that recovery went back past, the next is that of the text.
const MAX_RESTARTS: usize = 2;

/// Text that can be edited, with its [tree](crate::Tree) and its errors. After any edits they are
/// what [`parse_tree`](crate::Parser::parse_tree) would give, but only what an edit touched is
/// parsed again. [`Parser::document`](crate::Parser::document) makes one.
///
/// It borrows nothing, and displays as its text.
///
/// ```
#[doc = include_str!("../calc.doctest")]
/// let mut document = Calc::expr().document("1 + (2 * 3");
/// assert_eq!(document.errors().len(), 1);
/// document.edit(10..10, ")")?;
/// assert_eq!(document.text(), "1 + (2 * 3)");
/// assert!(document.errors().is_empty());
/// # Ok::<(), lexparse::EditError>(())
/// ```
pub struct Document<S: Source + ?Sized = str, E = LexError> {
    text: S::Buffer,
    nodes: Nodes,
    segments: Segments<E>,
    memory: Memory,
    language: Language<S, E>,
    limits: Limits,
    spacing: usize,
}

impl<S: Source + ?Sized, E> Document<S, E> {
    /// Parses `text` from the entry point that has the place `entry` and the first state `state`.
    pub(super) fn new<R: Reparser<S, E>>(
        text: S::Buffer,
        nodes: Nodes,
        (entry, state): (u16, State),
        max_depth: usize,
    ) -> Self {
        let situation = Situation { state, mode: 0 };
        let document = Self {
            text,
            nodes,
            segments: Segments::new(Rest {
                offset: 0,
                situation,
                counts: Counts::default(),
            }),
            memory: Memory::default(),
            language: Language::of::<R>(),
            limits: Limits { entry, max_depth },
            spacing: 0,
        };
        document.__with_spacing(SPACING)
    }

    /// Parses everything, and from now on saves stacks at least about `bytes` apart. Tests make that small.
    #[doc(hidden)]
    pub fn __with_spacing(mut self, bytes: usize) -> Self {
        self.spacing = match self.language.has_extras {
            true => usize::MAX / 4,
            false => bytes.max(2),
        };
        (self.segments, self.nodes.entries) =
            (Segments::new(self.segments.start), Default::default());
        let (start, old_end, new_end) = (0, 0, self.text.as_bytes().len());
        let mut differences = Differences::new(Change {
            start,
            old_end,
            new_end,
        });
        self.reparse(0, &mut Vec::new(), None, &mut differences);
        self
    }

    /// Replaces the bytes in `span` with `text`, and brings the tree and the errors up to date.
    ///
    /// It returns the ranges of the new text whose syntax changed, in order and apart. One of them
    /// covers the new `text`. Outside them, each byte is in the same kinds of nodes as before.
    ///
    /// # Errors
    /// If `span` is not in the text, or an end of it is inside a character. Nothing changes then.
    pub fn edit(&mut self, span: Span, text: impl AsRef<S>) -> Result<Vec<Span>, EditError> {
        let text = text.as_ref();
        let change = Change::of(self.text(), span.clone(), text.as_bytes().len())?;
        S::__replace(&mut self.text, span, text);
        Ok(self.update(change))
    }

    fn update(&mut self, change: Change) -> Vec<Span> {
        self.segments.apply(change);
        self.check_probes();
        let mut differences = Differences::new(change);
        let (mut done, mut stack) = (0, Vec::new());
        // An error holds offsets, some in the user's own type, and its repair may depend on any
        // earlier text. So each one after a stretch that was parsed again is found again.
        while let Some(first) = (done..self.segments.list.len()).find(|&index| {
            self.segments.list[index].is_stale
                || (done > 0 && !self.segments.own(index, |it| it.errors).is_empty())
        }) {
            self.segments.advance(&mut stack, done..first);
            done = self.reparse(first, &mut stack, Some(change.start), &mut differences);
            differences.is_tree_behind &= self.segments.rest_before(done).offset <= change.start;
        }
        differences.finish()
    }

    fn check_probes(&mut self) {
        let segments = &mut self.segments;
        if segments.probes.is_empty() {
            return;
        }
        (self.language.with_lexer)(&self.text, &mut |all_hold| {
            for index in 0..segments.list.len() {
                let probes = &segments.probes[segments.own(index, |it| it.probes)];
                let segment = &mut segments.list[index];
                segment.is_stale = segment.is_stale || !all_hold(probes);
            }
        });
    }

    /// Parses from the segment `stale`, before which the stack is `stack`, until the old parse holds.
    /// Gives the first segment that is left, and makes `stack` that before it.
    fn reparse(
        &mut self,
        stale: usize,
        stack: &mut Vec<Slot>,
        edit: Option<usize>,
        differences: &mut Differences,
    ) -> usize {
        let (mut first, mut restarts) = (stale, 0);
        let spacing = Spacing::new(self.spacing, self.text.as_bytes().len(), edit);
        loop {
            let restart = self.segments.rest_before(first).counts.entries;
            let (stubs, entries, symbols) = Stubs::new(&self.nodes.entries, stack, restart);
            let (old, tree) = ((&self.segments, first, stale), &self.nodes.entries);
            let mut stretch = Stretch::new(old, stack, (tree, &stubs), spacing);
            self.memory.rewind(self.segments.mark_before(first));
            let start = (entries, symbols, &mut self.memory);
            let (entries, errors) =
                (self.language.parse)(&self.text, self.limits, &mut stretch, start);
            let junction = match stretch.ending {
                Ending::Whole => None,
                Ending::Joined(junction) => Some(junction),
                Ending::Overreached(entry) => {
                    restarts += 1;
                    let entry = if restarts > MAX_RESTARTS { 0 } else { entry };
                    let earlier = &self.segments.list[..first];
                    first = earlier.partition_point(|it| it.end.counts.entries <= entry);
                    stack.clear();
                    self.segments.advance(stack, 0..first);
                    continue;
                }
            };
            let (mut new, next_old) = (stretch.new, stretch.next_old);
            (*stack, new.errors) = (stretch.stack, errors);
            stubs.splice(
                &mut self.nodes.entries,
                entries,
                junction.as_ref(),
                differences,
            );
            let done = first + new.list.len();
            self.segments.replace(first..next_old, new);
            return done;
        }
    }

    /// The text.
    pub fn text(&self) -> &S {
        &self.text
    }

    /// As [`Tree::root`](crate::Tree::root).
    pub fn root(&self) -> Node<'_, '_, S> {
        self.nodes.root(self.text())
    }

    /// As [`Tree::errors`](crate::Tree::errors).
    pub fn errors(&self) -> &[ParseError<E>] {
        &self.segments.errors
    }

    /// As [`Tree::leaf_at`](crate::Tree::leaf_at).
    pub fn leaf_at(&self, offset: usize) -> Option<Node<'_, '_, S>> {
        Some(self.root().at(self.nodes.entries.leaf_at(offset)?))
    }

    /// As [`Tree::dump`](crate::Tree::dump).
    pub fn dump(&self) -> String {
        self.root().dump()
    }
}

impl<S: Source + ?Sized, E: Clone> Clone for Document<S, E> {
    fn clone(&self) -> Self {
        Self {
            text: self.text.clone(),
            nodes: self.nodes.clone(),
            segments: self.segments.clone(),
            memory: self.memory.clone(),
            language: self.language.clone(),
            ..*self
        }
    }
}

impl<S: Source + ?Sized, E> fmt::Display for Document<S, E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.root().fmt(f)
    }
}

impl<S: Source + ?Sized, E> fmt::Debug for Document<S, E> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.root().fmt_with_errors(self.errors(), f)
    }
}

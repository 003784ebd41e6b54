//! Closing all that is still open at the end of the input.
//!
//! The search for the cheapest repair grows exponentially with the number of insertions, and text
//! that is cut short may need dozens. Here the lowest stack is always extended first, so each
//! bracket is closed in turn and never looked at again.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::insertions::Insertions;
use super::repair::Operation;
use crate::parser::forest::{Forest, StackId};
use crate::parser::tables::Terminal;

/// Insertions after which the input is accepted, found within `limit` steps of `forest`.
pub(super) fn find(
    forest: &mut Forest,
    insertions: &mut Insertions,
    limit: usize,
) -> Option<Vec<Operation>> {
    // Each stack reached, with the index of the one before it and the insertion between them.
    let mut reached: Vec<(StackId, Option<(usize, Terminal)>)> = vec![(forest.real(), None)];
    let mut is_reached = vec![true];
    let mut queue = BinaryHeap::from([Reverse((0, 0))]);
    let mut found = Vec::new();
    while let Some(Reverse((_, index))) = queue.pop().filter(|_| forest.steps < limit) {
        if forest.take(reached[index].0, Terminal::END).is_some() {
            let path = core::iter::successors(reached[index].1, |&(before, _)| reached[before].1);
            let mut operations: Vec<_> = path.map(|it| Operation::Insert(it.1)).collect();
            operations.reverse();
            return Some(operations);
        }
        insertions.on(forest, reached[index].0, &mut found);
        for &(terminal, _, stack) in &found {
            is_reached.resize(is_reached.len().max(stack.index() + 1), false);
            if !core::mem::replace(&mut is_reached[stack.index()], true) {
                queue.push(Reverse((forest.height(stack), reached.len())));
                reached.push((stack, Some((index, terminal))));
            }
        }
    }
    None
}

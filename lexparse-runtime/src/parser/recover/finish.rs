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
use crate::parser::stack::{StackId, TrialStacks};
use crate::parser::tables::Terminal;

/// Insertions after which the input is accepted, found within `limit` steps of `stacks`.
pub(super) fn find(
    stacks: &mut TrialStacks,
    start: StackId,
    insertions: &mut Insertions,
    limit: usize,
) -> Option<Vec<Operation>> {
    // Each stack reached, with the index of the one before it and the insertion between them.
    let mut reached: Vec<(StackId, Option<(usize, Operation)>)> = vec![(start, None)];
    let mut is_reached = vec![false; start.index() + 1];
    is_reached[start.index()] = true;
    let mut queue = BinaryHeap::from([Reverse((0, 0))]);
    let mut found = Vec::new();
    while let Some(Reverse((_, index))) = queue.pop().filter(|_| stacks.steps < limit) {
        if stacks.take(reached[index].0, Terminal::END).is_some() {
            let path = core::iter::successors(reached[index].1, |&(before, _)| reached[before].1);
            let mut operations: Vec<_> = path.map(|it| it.1).collect();
            operations.reverse();
            return Some(operations);
        }
        insertions.on(stacks, reached[index].0, &mut found);
        for &(terminal, harm, stack) in &found {
            is_reached.resize(is_reached.len().max(stack.index() + 1), false);
            if !core::mem::replace(&mut is_reached[stack.index()], true) {
                queue.push(Reverse((stacks.height(stack), reached.len())));
                reached.push((stack, Some((index, Operation::Insert(terminal, harm)))));
            }
        }
    }
    None
}

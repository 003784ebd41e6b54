//! Sparse columns laid over each other in one array, each displaced so that none collide.
//!
//! This is for gotos. A parser asks only for those that exist, so a cell needs no check.

use crate::sorted::Order;
use std::cmp::Reverse;

/// How many places are tried at once.
const WINDOW: usize = u64::BITS as usize;
/// A column that fits nowhere in so many windows goes on near the end, which keeps packing linear.
const MAX_EARLY_WINDOWS: usize = 64;

/// The cell of a column at an index is `cells[bases[column] + index]`, in wrapping arithmetic.
#[derive(Debug)]
pub(super) struct Overlay {
    pub bases: Vec<u32>,
    pub cells: Vec<u64>,
}

impl Overlay {
    /// Packs `columns` of cells by increasing index.
    pub fn new(columns: &[Vec<(usize, u64)>]) -> Self {
        let mut order: Vec<_> = (0..columns.len()).collect();
        order.order_by(|&column| Reverse(columns[column].len()));
        let (mut bases, mut cells) = (vec![0; columns.len()], Vec::new());
        let (mut taken, mut first_open) = (Vec::<u64>::new(), 0);
        for column in order {
            let filled = &columns[column][..];
            let (Some(&(first, _)), Some(&(last, _))) = (filled.first(), filled.last()) else {
                continue;
            };
            let span = last - first + 1;
            taken.resize(taken.len().max((cells.len() + span) / WINDOW + 3), 0);
            while taken[first_open] == u64::MAX {
                first_open += 1;
            }
            let late = cells.len().saturating_sub(2 * span) / WINDOW;
            let mut window = first_open;
            let start = loop {
                let blocked = collisions(&taken, window, filled);
                if blocked != u64::MAX {
                    break window * WINDOW + blocked.trailing_ones() as usize;
                }
                window += 1;
                if window == first_open + MAX_EARLY_WINDOWS {
                    window = window.max(late);
                }
            };
            cells.resize(cells.len().max(start + span), 0);
            for &(index, cell) in filled {
                let at = start + index - first;
                cells[at] = cell;
                taken[at / WINDOW] |= 1 << (at % WINDOW);
            }
            bases[column] = (start as u32).wrapping_sub(first as u32);
        }
        Self { bases, cells }
    }
}

/// A bit for each place in `window` at which `filled` cannot start.
fn collisions(taken: &[u64], window: usize, filled: &[(usize, u64)]) -> u64 {
    let (mut blocked, mut next) = (0, 0);
    while next < filled.len() && blocked != u64::MAX {
        let offset = filled[next].0 - filled[0].0;
        let word = window + offset / WINDOW;
        let both = (taken[word + 1] as u128) << WINDOW | taken[word] as u128;
        blocked |= (both >> (offset % WINDOW)) as u64;
        next += 1;
    }
    blocked
}

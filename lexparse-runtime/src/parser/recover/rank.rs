//! One sort for all the searches, since each use of the standard one adds to every user's build.

use alloc::vec::Vec;

/// Sorts `items` stably by `rank`.
pub(super) fn sort_by_rank<T: Clone>(items: &mut Vec<T>, rank: impl Fn(&T) -> (usize, usize)) {
    let mut ranks = Vec::with_capacity(items.len());
    for (index, item) in items.iter().enumerate() {
        ranks.push((rank(item), index));
    }
    ranks.sort_unstable();
    *items = ranks.iter().map(|it| items[it.1].clone()).collect();
}

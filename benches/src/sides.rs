//! Who takes part.

use bench_common::{Language, Side};

/// Every side that was built, lexparse first.
pub fn all() -> Vec<Side> {
    [
        bench_ours::sides(),
        bench_logos::sides(),
        bench_lalrpop::sides(),
        bench_rust::sides(),
        bench_c::sides(),
        bench_tree_sitter::sides(),
        #[cfg(feature = "wide")]
        bench_rusty_lr::sides(),
        #[cfg(feature = "wide")]
        bench_solar::sides(),
    ]
    .concat()
}

pub fn of(language: Language) -> Vec<Side> {
    let mut sides = all();
    sides.retain(|side| side.language == language);
    sides
}

//! LALRPOP on the languages of ordinary size, in a crate of their own so that they build beside the rest.

#[macro_use]
#[path = "../../logos/src/counter.rs"]
mod counter;
mod solidity;

mod java {
    counter!("java", Java, text, ascent = feature = "ascent");
}

pub fn sides() -> Vec<bench_common::Side> {
    [solidity::counters(), solidity::sides(), java::counters()].concat()
}

//! lexparse's side of every comparison. Typed trees are built by the examples' own lexers and grammars.

#![cfg_attr(not(feature = "all"), allow(unused))]

#[macro_use]
mod shared;
#[macro_use]
mod ways;

#[cfg(all(feature = "solidity", feature = "arena"))]
mod arena;
#[cfg(feature = "java")]
mod java;
#[cfg(all(feature = "jdk", feature = "lossless"))]
mod jdk;
#[cfg(feature = "json")]
mod json;
#[cfg(feature = "lua")]
mod lua;
#[cfg(feature = "solidity")]
mod solidity;
#[cfg(feature = "all")]
pub mod stream;

use bench_common::Side;
#[cfg(feature = "all")]
pub use lua::recover;
pub use ways::{Pair, Way};

#[cfg(feature = "go")]
mod go {
    counter!("go", Go, text);
}

#[cfg(feature = "sql")]
mod sql {
    counter!("sql", Sql, text);
}

#[cfg(feature = "generated")]
mod large {
    counter!("generated", Large, text);
}

pub fn sides() -> Vec<Side> {
    let all: &[Vec<Side>] = &[
        #[cfg(feature = "json")]
        [json::counters(), json::sides()].concat(),
        #[cfg(feature = "lua")]
        [lua::counters(), lua::sides()].concat(),
        #[cfg(feature = "go")]
        go::counters(),
        #[cfg(feature = "sql")]
        sql::counters(),
        #[cfg(feature = "generated")]
        large::counters(),
        #[cfg(feature = "solidity")]
        [solidity::counters(), solidity::sides()].concat(),
        #[cfg(feature = "java")]
        [java::counters(), java::sides()].concat(),
        #[cfg(all(feature = "jdk", feature = "lossless"))]
        jdk::sides(),
    ];
    all.concat()
}

pub fn pairs() -> Vec<Pair> {
    let all: &[Vec<Pair>] = &[
        #[cfg(all(feature = "ways", feature = "json"))]
        json::ways::pairs(),
        #[cfg(all(feature = "ways", feature = "lua"))]
        lua::ways::pairs(),
        #[cfg(all(feature = "ways", feature = "solidity"))]
        solidity::ways::pairs(),
        #[cfg(all(feature = "ways", feature = "java"))]
        java::ways::pairs(),
    ];
    all.concat()
}

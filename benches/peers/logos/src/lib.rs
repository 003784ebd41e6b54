//! The peers that lex with logos: logos alone, LALRPOP, and hand-written recursive descent.

#[macro_use]
mod counter;
mod descent;
mod json;
mod lua;

use bench_common::Side;

mod json_counter {
    counter!("json", Json, text, ascent = all());
}

pub mod lua_counter {
    counter!("lua", Lua, bytes, ascent = feature = "wide");
}

#[cfg(feature = "wide")]
mod go_counter {
    counter!("go", Go, text, ascent = all());
}

// As recursive ascent, these two are 29 MB and 14 MB of Rust.
#[cfg(feature = "wide")]
mod sql_counter {
    counter!("sql", Sql, text, ascent = any());
}

#[cfg(feature = "wide")]
mod large_counter {
    counter!("generated", Large, text, ascent = any());
}

pub fn sides() -> Vec<Side> {
    let all = [
        json_counter::counters(),
        lua_counter::counters(),
        #[cfg(feature = "wide")]
        go_counter::counters(),
        #[cfg(feature = "wide")]
        sql_counter::counters(),
        #[cfg(feature = "wide")]
        large_counter::counters(),
        json::sides(),
        lua::sides(),
    ];
    all.concat()
}

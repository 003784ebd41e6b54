//! Translates the shared grammars into the macros that a user would write.

use bench_grammars::{Operators, timed, write_out};

fn main() {
    for (name, grammar) in timed(Operators::Precedence, cfg!(feature = "wide")) {
        write_out(&format!("{name}.rs"), &grammar.lexparse());
    }
    println!("cargo::rerun-if-changed=build.rs");
}

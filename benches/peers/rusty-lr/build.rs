//! Translates the grammar that has conflicts.

use bench_grammars::{java_glr, write_out};

fn main() {
    let grammar = java_glr().valueless();
    write_out("java.rs", &(grammar.logos_lexer() + &grammar.rusty_lr()));
    println!("cargo::rerun-if-changed=build.rs");
}

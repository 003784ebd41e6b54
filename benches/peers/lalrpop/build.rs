//! Translates the shared grammars of Solidity and Java, and runs LALRPOP over them.

#[path = "../logos/generate.rs"]
mod generate;

use bench_grammars::{Actions, solidity, write_out};

fn main() {
    generate::counter("solidity");
    generate::counter("java");
    generate::parsers("solidity_boxed", &solidity().lalrpop(Actions::Boxed));
    write_out("solidity_fixed.rs", &solidity().fixed_tokens());
    println!("cargo::rerun-if-changed=build.rs");
}

//! Translates the shared grammars, and runs LALRPOP over them and over the two that build trees.

mod generate;

fn main() {
    generate::counter("json");
    generate::counter("lua");
    if cfg!(feature = "wide") {
        ["go", "sql", "generated"]
            .into_iter()
            .for_each(generate::counter);
    }
    generate::parsers("json_tree", include_str!("src/json/grammar.lalrpop"));
    generate::parsers("lua_tree", include_str!("src/lua/grammar.lalrpop"));
    println!("cargo::rerun-if-changed=build.rs");
}

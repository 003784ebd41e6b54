//! Translates the shared grammars, and runs LALRPOP over them and over the two that build trees.

use bench_grammars::{Operators, timed, write_out};

fn main() {
    let mut files = Vec::new();
    for (name, grammar) in timed(Operators::Tiers, cfg!(feature = "wide")) {
        write_out(&format!("{name}_tokens.rs"), &grammar.logos_lexer());
        files.push(write_out(
            &format!("{name}_count.lalrpop"),
            &grammar.lalrpop(),
        ));
    }
    files.push(write_out(
        "json_tree.lalrpop",
        include_str!("src/json/grammar.lalrpop"),
    ));
    files.push(write_out(
        "lua_tree.lalrpop",
        include_str!("src/lua/grammar.lalrpop"),
    ));
    for file in files {
        let lalrpop = lalrpop::Configuration::new();
        lalrpop
            .process_file(&file)
            .expect("LALRPOP accepts the grammar");
    }
    println!("cargo::rerun-if-changed=build.rs");
}

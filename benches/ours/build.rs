//! Translates the shared grammars into the macros that a user would write.

use bench_grammars::{Actions, Operators, named, solidity, write_out};

fn main() {
    for name in [
        "json",
        "lua",
        "go",
        "sql",
        "generated",
        "solidity",
        "java",
        "java_glr",
    ] {
        let grammar = named(name, Operators::Precedence).expect("there is such a grammar");
        write_out(&format!("{name}_lexer.rs"), &grammar.lexparse_lexer());
        for (variant, declarations) in [
            ("counter", ""),
            ("contextual", "lexing contextual;"),
            ("glr", "algorithm glr;"),
        ] {
            let parser = grammar.lexparse_parser("Counter", declarations, Actions::Count);
            write_out(&format!("{name}_{variant}.rs"), &parser);
        }
        write_out(
            &format!("{name}_valueless.rs"),
            &grammar.valueless().lexparse(),
        );
    }
    write_out(
        "solidity_boxed.rs",
        &solidity().lexparse_parser("Boxer", "", Actions::Boxed),
    );
    write_out("solidity_fixed.rs", &solidity().fixed_tokens());
    println!("cargo::rerun-if-changed=build.rs");
}

//! How the build scripts run LALRPOP.

use bench_grammars::{Actions, Lalrpop, Operators, named, write_out};

/// Writes the modules `name` and `name_ascent`.
pub fn parsers(name: &str, file: &str) {
    for (form, suffix) in [(Lalrpop::Tables, ""), (Lalrpop::Ascent, "_ascent")] {
        let path = write_out(&format!("{name}{suffix}.lalrpop"), &form.apply(file));
        let result = lalrpop::Configuration::new().process_file(path);
        result.expect("LALRPOP accepts the grammar");
    }
}

/// Writes what `counter!` includes.
pub fn counter(name: &str) {
    let grammar = named(name, Operators::Tiers).expect("there is such a grammar");
    write_out(&format!("{name}_tokens.rs"), &grammar.logos_lexer());
    parsers(&format!("{name}_count"), &grammar.lalrpop(Actions::Count));
}

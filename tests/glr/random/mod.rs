//! Random grammars, many of them ambiguous, against a chart parser that shares nothing with them.

mod batch;

use std::fmt::Write;
use std::path::Path;

use batch::grammars::RandomGrammar;

const GRAMMARS: usize = 30;

#[test]
fn emitted_parsers_agree_with_the_chart_on_a_compiled_batch() {
    let harness = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/glr/random/batch/mod.rs");
    let mut program =
        format!("#![allow(warnings)] #[path = {harness:?}] mod batch; use batch::Token;\n");
    let mut checks = String::new();
    for (seed, grammar) in RandomGrammar::forking().take(GRAMMARS) {
        let source = grammar.source(&format!("P{seed}"));
        writeln!(program, "lexparse::grammar! {{ {source} }}").unwrap();
        writeln!(checks, "batch::check!(tally, {seed}, P{seed});").unwrap();
    }
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("random_glr_parsers.rs");
    let main =
        format!("fn main() {{ let mut tally = batch::Tally::default(); {checks} tally.check(); }}");
    std::fs::write(&path, program + &main).unwrap();
    trybuild::TestCases::new().pass(path);
}

//! Random grammars, compiled by the test run and compared with two plain oracles.

mod batch;

use std::fmt::Write;
use std::path::Path;

use batch::grammars::RandomGrammar;
use batch::oracle::Interpreter;

const GRAMMARS: usize = 40;

#[test]
fn emitted_parsers_agree_with_the_oracles_on_a_compiled_batch() {
    let harness = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/parser/random/batch/mod.rs");
    let mut program = format!("#[path = {harness:?}] mod batch; use batch::{{Text, Token}};\n");
    let (mut checks, mut all) = (String::new(), String::new());
    let usable = (0..).filter(|&seed| Interpreter::new(&RandomGrammar::new(seed)).is_some());
    for seed in usable.take(GRAMMARS) {
        let grammar = RandomGrammar::new(seed);
        for (name, backend) in [("Direct", "direct"), ("Tables", "tables")] {
            let source = grammar.source(&format!("{name}{seed}"), &format!("backend {backend};"));
            writeln!(program, "lexparse::grammar! {{ {source} }}").unwrap();
            all += &source;
        }
        writeln!(
            checks,
            "batch::check!(tally, {seed}, Direct{seed}, Tables{seed});"
        )
        .unwrap();
    }
    for feature in [
        "?",
        "*",
        "sep_end",
        "#[inline]",
        "nonassoc",
        "#[prefer",
        "error",
        "()",
    ] {
        assert!(all.contains(feature), "no grammar uses {feature}");
    }
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("random_parsers.rs");
    let main =
        format!("fn main() {{ let mut tally = batch::Tally::default(); {checks} tally.check(); }}");
    std::fs::write(&path, program + &main).unwrap();
    trybuild::TestCases::new().pass(path);
}

//! Seeded random lexers: the automaton against `regex-automata`, and emitted code against the
//! plain interpreter. `LEXPARSE_SEED` picks other lexers.

mod agreement;
mod generate;
mod oracle;

use std::collections::HashMap;
use std::fmt::Write;
use std::path::Path;

use lexparse::Lexer;
use lexparse_core::id::Id;
use lexparse_core::lexer::direct::{Jump, Plan};
use lexparse_core::lexer::{Dfa, ModeId, Outcome, RuleId};

pub use agreement::Rng;
use generate::RandomLexer;
use oracle::Oracle;

fn seeds(count: u64) -> std::ops::Range<u64> {
    let first = std::env::var("LEXPARSE_SEED").map_or(0, |seed| seed.parse().unwrap());
    first * count..(first + 1) * count
}

#[test]
fn the_automaton_agrees_with_longest_match_over_regex_automata() {
    for seed in seeds(250) {
        let mut rng = Rng::new(seed);
        let lexer = RandomLexer::new(&mut rng);
        let (source, oracle) = (lexer.source("T"), Oracle::new(&lexer));
        let (spec, automaton) = agreement::compile(&source).unwrap();
        for _ in 0..12 {
            let input = agreement::input(&mut rng, &spec, &automaton, 2);
            let input = input.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&input);
            let is_boundary = |&start: &usize| !spec.utf8 || input[start] & 0xC0 != 0x80;
            for start in (0..input.len()).filter(is_boundary) {
                let mode = ModeId::new(rng.below(spec.modes.len()));
                let found = automaton.longest_match(mode, input, start);
                let found = match found.outcome {
                    Outcome::Rule(rule) => Some((rule, found.span.end)),
                    _ => None,
                };
                let expected = oracle.longest_match(&spec.modes[mode].name, input, start);
                let expected = expected.map(|(rule, end)| (RuleId::new(rule), end));
                let input = input.escape_ascii();
                assert_eq!(
                    found, expected,
                    "{mode:?} at {start} of `{input}` with\n{source}"
                );
            }
        }
    }
}

/// The number of classes of equivalent states, by Moore's refinement.
fn distinct_states(dfa: &Dfa) -> usize {
    let (mut class, mut count) = (vec![0; dfa.states.len()], 0);
    loop {
        let mut classes = HashMap::new();
        let refined = dfa.states.iter().map(|state| {
            let targets = state.next.iter().map(|to| to.map(|to| class[to.index()]));
            let (key, next) = (
                (format!("{:?}", state.matches), Vec::from_iter(targets)),
                classes.len(),
            );
            *classes.entry(key).or_insert(next)
        });
        class = refined.collect();
        if std::mem::replace(&mut count, classes.len()) == count {
            return count;
        }
    }
}

#[test]
fn no_two_states_are_equivalent() {
    for seed in seeds(150) {
        let source = RandomLexer::new(&mut Rng::new(seed)).source("T");
        let (spec, automaton) = agreement::compile(&source).unwrap();
        let winners = automaton.dfa.clone().winners_only(&spec).minimised();
        for dfa in [automaton.dfa, winners] {
            assert_eq!(distinct_states(&dfa), dfa.states.len(), "{source}");
        }
    }
}

#[test]
fn emitted_code_agrees_with_the_interpreter_on_a_compiled_batch() {
    let harness = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/lexer/random/agreement.rs");
    let harness = harness.to_str().unwrap();
    let mut program = format!("#![deny(warnings)] #[path = {harness:?}] mod agreement;\n");
    let (mut checks, mut jumps, mut hashed) = (String::new(), Vec::new(), 0);
    for seed in seeds(60) {
        let source = RandomLexer::new(&mut Rng::new(seed)).source(&format!("L{seed}"));
        writeln!(program, "#[derive(lexparse::Lexer)] {source}").unwrap();
        writeln!(checks, "agreement::check::<L{seed}>({source:?}, {seed});").unwrap();
        let (spec, automaton) = agreement::compile(&source).unwrap();
        let plan = Plan::new(&spec, &automaton);
        hashed += plan.keywords.len();
        for node in plan.nodes.iter() {
            jumps.extend(node.edges.iter().map(|edge| edge.jump).chain([node.exit]));
        }
    }
    assert!(hashed > 0 && jumps.iter().any(|jump| matches!(jump, Jump::Dispatch(_))));
    assert!(jumps.iter().any(|jump| matches!(jump, Jump::Backtrack(_))));
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("random_lexers.rs");
    std::fs::write(&path, format!("{program} fn main() {{ {checks} }}")).unwrap();
    trybuild::TestCases::new().pass(path);
}

/// Declares a lexer, and a test that it agrees with the interpreter.
macro_rules! agrees {
    ($test:ident, $(#[$($setting:tt)*])* { $($variants:tt)* }) => {
        #[test]
        fn $test() {
            #[derive(Lexer)]
            $(#[$($setting)*])*
            enum T { $($variants)* }
            agreement::check::<T>(stringify!($(#[$($setting)*])* enum T { $($variants)* }), 1);
        }
    };
}

agrees!(keywords_are_found_in_every_spelling_and_length, #[lexer(skip = " +")] {
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*")] Name,
    #[token("ask", ignore(case))] Ask,
    #[token("is", ignore(case))] Is,
    #[token("exact")] Lower,
    #[token("EXACT")] Upper,
    #[token("für")] Wide,
    #[token("ärger", ignore(case))] Folded,
    #[token("sixteen_bytes_it", ignore(case))] Sixteen,
    #[token("current_timestamp", ignore(case))] Long,
    #[token("current_timestamq", ignore(case))] SameHead,
    #[regex("(?i)current_timestamp_with_zone", priority = 1)] Longer,
});

agrees!(unicode_over_bytes_outgrows_the_direct_code, #[lexer(utf8 = false, skip = r"\s+")] {
    #[regex(r"\p{XID_Start}\w*")] Name,
    #[token("ask", ignore(case))] Ask,
    #[token("sky", ignore(case))] Sky,
    #[token("so", ignore(case))] So,
    #[regex(r#""[^"]*""#)] Text,
});

agrees!(many_states_and_deep_states_outgrow_the_direct_code, {
    #[regex("[ab]*a[ab]{9}")] Wide,
    #[regex("[0-9]{300}")] Deep,
    #[regex("[0-9]")] Digit,
    #[regex("[!#%')+/;=?A-CE-GIKMOQ]+")] Ragged,
});

//! LALR state and conflict counts equal Bison's.
//!
//! Bison 3.8 is no oracle for the other algorithms on random grammars: its IELR aborts on some and
//! splits needlessly on others, and its canonical LR(1) misses conflicts of ambiguous ones.

use std::process::Command;

use lexparse_core::grammar::{Grammar, RuleKind, Sets, Symbol};
use lexparse_core::id::Id;
use lexparse_core::lr::{self, Algorithm};
use proptest::prelude::*;

use crate::notation::grammar;
use crate::random::{Annotations, grammars, seeded};

/// `grammar` as a yacc file that numbers its symbols in the same order.
fn yacc(grammar: &Grammar) -> String {
    let mut text = String::new();
    for terminal in grammar.terminals.iter().skip(1) {
        text += &format!("%token {}\n", terminal.name);
    }
    for (level, associativity) in grammar.levels.entries() {
        let keyword = format!("{associativity:?}")
            .to_lowercase()
            .replace("unspecified", "precedence");
        let members = grammar
            .terminals
            .iter()
            .filter(|t| t.precedence.is_some_and(|p| p.level == level));
        let names: Vec<_> = members.map(|terminal| terminal.name.as_str()).collect();
        text += &format!("%{keyword} {} LEVEL{}\n", names.join(" "), level.index());
    }
    text += "%%\n";
    for production in grammar
        .productions
        .iter()
        .filter(|p| grammar.rules[p.rule].kind != RuleKind::Start)
    {
        let body: Vec<_> = production
            .symbols
            .iter()
            .map(|&symbol| grammar.name(symbol))
            .collect();
        let prec = production
            .precedence
            .map(|p| format!("%prec LEVEL{}", p.level.index()));
        let head = grammar.name(Symbol::Rule(production.rule));
        text += &format!("{head}: {} {};\n", body.join(" "), prec.unwrap_or_default());
    }
    text
}

/// LALR states, not counting the one after the end of input, and both kinds of conflict.
fn bison_counts(grammar: &Grammar) -> [usize; 3] {
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(folder.join("counts.y"), yacc(grammar)).unwrap();
    let arguments = ["-v", "-Wnone", "counts.y"];
    assert!(
        Command::new("bison")
            .args(arguments)
            .current_dir(folder)
            .status()
            .unwrap()
            .success()
    );
    let mut counts = [0; 3];
    for line in std::fs::read_to_string(folder.join("counts.output"))
        .unwrap()
        .lines()
    {
        let words: Vec<_> = line.split([' ', ',']).collect();
        counts[0] += usize::from(matches!(words[..], ["State", _]));
        for pair in words.windows(2) {
            if let Some(kind) = ["shift/reduce", "reduce/reduce"]
                .iter()
                .position(|kind| *kind == pair[1])
            {
                counts[1 + kind] += pair[0].parse::<usize>().unwrap();
            }
        }
    }
    counts[0] -= 1;
    counts
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    #[ignore = "needs bison"]
    fn counts_equal_bisons(text in grammars(Annotations::Precedence)) {
        let grammar = grammar(&text);
        prop_assume!(!Sets::new(&grammar).productive(Id::new(0)).is_empty());
        let table = lr::build(&grammar, Algorithm::Lalr).unwrap();
        let counts = table.conflict_counts();
        let ours = [table.automaton.states.len(), counts.shift_reduce, counts.reduce_reduce];
        assert_eq!(ours, bison_counts(&grammar));
    }
}

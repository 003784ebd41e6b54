//! What conflict messages claim is true. These tests read the text, as a user would.

use lexparse_core::analyse;
use lexparse_core::conflict::{Dialect, explain};
use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::grammar::{Grammar, RuleKind, Symbol, TerminalId};
use lexparse_core::id::Id;
use lexparse_core::lr::{self, Algorithm};
use proptest::prelude::*;

use crate::notation::{grammar, input};
use crate::oracle::count_trees;
use crate::random::{Annotations, grammars, seeded};

fn conflicts(grammar: &Grammar, algorithm: Algorithm) -> Vec<Diagnostic> {
    let mut errors = analyse(grammar, algorithm, Dialect::Rust).diagnostics;
    errors.retain(|error| error.message.contains("/reduce conflict"));
    errors
}

fn quoted(text: &str) -> Vec<&str> {
    text.split('`').skip(1).step_by(2).collect()
}

fn assert_examples_are_true(grammar: &Grammar, error: &Diagnostic, algorithm: Algorithm) {
    let terminal = error.message.split(':').next().map(quoted).unwrap();
    let is_ambiguous = error.message.ends_with("ambiguous");
    let examples: Vec<_> = match is_ambiguous {
        true => vec![error.notes[1].as_str()],
        false => error
            .notes
            .iter()
            .filter_map(|note| Some(quoted(note.split_once("as in the input")?.1)[0]))
            .collect(),
    };
    let halves: Vec<_> = examples
        .iter()
        .map(|example| example.split_once('•').unwrap())
        .collect();
    for (before, after) in &halves {
        assert_eq!(after.split_whitespace().next(), terminal.first().copied());
        let sentence = format!("{before} {after}");
        if !sentence.contains('…') {
            assert!(count_trees(grammar, &input(grammar, &sentence)) > u8::from(is_ambiguous));
        }
    }
    if is_ambiguous {
        return;
    }
    if error.message.contains("caused by") {
        // SLR also reduces where no input calls for it.
        assert!(algorithm == Algorithm::Slr || algorithm == Algorithm::Lalr && !halves.is_empty());
    } else {
        assert_eq!((halves.len(), halves[0].0), (2, halves[1].0));
    }
}

/// `text` with the edit that `error` suggests, if it suggests a checked one.
fn follow_advice(text: &str, error: &Diagnostic) -> Option<String> {
    let help = error.help.as_deref()?;
    if help.starts_with("declare precedence") {
        return Some(format!(
            "{} {text}",
            help.split_once("\n\n")?.1.replace(';', " ;")
        ));
    }
    if let Some(preference) = ["shift", "reduce"]
        .iter()
        .find(|word| help.ends_with(&format!("({word})]` on this alternative")))
    {
        let mut words: Vec<_> = text.split_whitespace().map(str::to_owned).collect();
        words[error.location.index()] += &format!(" %{preference}");
        return Some(words.join(" "));
    }
    let names = quoted(
        help.strip_prefix("put `#[inline]` on")
            .filter(|rest| !rest.contains("then"))?,
    );
    let rules = text.split(';').filter_map(|rule| rule.split_once("->"));
    let mut rules: Vec<(&str, Vec<String>)> = rules
        .map(|(name, body)| (name.trim(), body.split('|').map(str::to_owned).collect()))
        .collect();
    for name in names {
        let (_, bodies) = rules.remove(rules.iter().position(|rule| rule.0 == name)?);
        for (_, alternatives) in &mut rules {
            while let Some(at) = alternatives
                .iter()
                .position(|alternative| alternative.contains(name))
            {
                let host = alternatives.remove(at);
                alternatives.extend(bodies.iter().map(|body| host.replacen(name, body, 1)));
            }
        }
    }
    Some(
        rules
            .iter()
            .map(|(name, body)| format!("{name} -> {} ; ", body.join(" | ")))
            .collect(),
    )
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn examples_are_sentences_and_ambiguous_ones_have_two_trees(
        text in prop_oneof![grammars(Annotations::None), grammars(Annotations::PrecedenceAndPreference)],
        algorithm in prop::sample::select(&[Algorithm::Slr, Algorithm::Lalr, Algorithm::Ielr, Algorithm::Ielr][..]),
    ) {
        let grammar = grammar(&text);
        for error in conflicts(&grammar, algorithm) {
            assert_examples_are_true(&grammar, &error, algorithm);
        }
    }

    #[test]
    fn a_suggested_edit_removes_its_conflict(text in grammars(Annotations::None)) {
        if let [error] = &conflicts(&grammar(&text), Algorithm::Ielr)[..]
            && let Some(edited) = follow_advice(&text, error)
        {
            assert_eq!(lr::build(&grammar(&edited), Algorithm::Ielr).unwrap().conflicts, [], "{edited}");
        }
    }

    #[test]
    fn even_a_faulty_grammar_has_its_conflicts_explained(text in grammars(Annotations::Precedence), oddity in 0..4) {
        let mut grammar = grammar(&text.replace("; B ->", "; pub B ->"));
        let last = grammar.terminals.ids().next_back();
        match oddity {
            0 => grammar.error = last,
            1 => grammar.rules[Id::new(1)].kind = RuleKind::List,
            // Yacc files can name the end of input in a rule.
            2 => grammar.productions[Id::new(0)].symbols.push(Symbol::Terminal(TerminalId::END)),
            _ => {}
        }
        let table = lr::build(&grammar, Algorithm::Lalr).unwrap();
        assert_eq!(explain(&grammar, &table, Dialect::Yacc).is_empty(), table.conflicts.is_empty());
    }
}

#[test]
fn each_kind_of_checked_advice_works_when_followed() {
    let cases = [
        "E -> E + E | E * E | - E | E ( ) | n",
        "S -> if S | if S else S | x",
        "S -> A | B ; A -> x ; B -> x",
        "S -> G n | n : ; G -> | < >",
        "S -> A : x | B : y ; A -> n ; B -> n",
        "S -> A B x | n y z | m y z ; A -> ; B -> n y | m y",
        "S -> A B y x | n y z ; A -> ; B -> n",
    ];
    for text in cases {
        let errors = conflicts(&grammar(text), Algorithm::Ielr);
        let edited = follow_advice(text, &errors[0]).unwrap();
        assert_eq!(
            (errors.len(), conflicts(&grammar(&edited), Algorithm::Ielr)),
            (1, vec![]),
            "{edited}"
        );
    }
}

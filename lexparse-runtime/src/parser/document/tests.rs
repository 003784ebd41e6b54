//! Documents of random grammars, against a fresh tree after every edit. The tables are built at run
//! time, so there can be many: with forks, empty rules, lists and `error`.

use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use alloc::{format, vec};
use std::cell::Cell;

use lexparse_core::conflict::Dialect;
use lexparse_core::diagnostic::Location;
use lexparse_core::grammar::{self as model, RuleId, RuleKind, Symbol, TerminalId};
use lexparse_core::id::Id;
use lexparse_core::lr::Algorithm;
use lexparse_core::plan::{self, Plan, Tables};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

use super::{Document, Reparser};
use crate::parser::input::WithTrivia;
use crate::parser::tables::tests::load;
use crate::parser::tables::{Choices, Grammar, ParseTables, State, Terminal, Words};
use crate::parser::tree::{Kinds, Nodes, TreeRequest, build_tree};
use crate::{LexError, Lexer};

const GRAMMARS: usize = 30;
const EDITS: usize = 20;
const MAX_DEPTH: usize = 200;
const NAMES: [&str; 7] = ["end", "a", "b", "c", "(", ")", ";"];

#[rustfmt::skip]
#[derive(lexparse::Lexer)]
#[lexer(crate = crate, skip = " +")]
enum Token {
    #[token("a")] A,
    #[token("b")] B,
    #[token("c")] C,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token(";")] Semicolon,
}

std::thread_local! {
    static TABLES: Cell<Option<&'static ParseTables>> = const { Cell::new(None) };
}

/// The grammar that the thread is testing.
#[derive(Clone, Copy, Default)]
struct Current;

impl Grammar for Current {
    const FORKS: bool = true;
    const IS_CONTEXTUAL: bool = false;

    fn tables(self) -> &'static ParseTables {
        TABLES.get().unwrap()
    }
}

impl Reparser<str, LexError> for Current {
    type Grammar = Self;
    type LexerError = LexError;
    type Tokens = Token;

    fn convert(error: LexError) -> Option<LexError> {
        Some(error)
    }

    fn placeholder(_: Terminal) -> Option<()> {
        None
    }
}

/// A list of items that each end in `;`. The item is the first of some random rules.
fn random_grammar(rng: &mut TestRng) -> model::Grammar {
    let (mut grammar, at) = (model::Grammar::new(NAMES[0]), Location::new(0));
    let terminals = NAMES[1..]
        .iter()
        .map(|&it| Symbol::Terminal(grammar.add_terminal(it)));
    let mut symbols: Vec<_> = terminals.collect();
    let semicolon = symbols[5];
    let mut rule = |name, kind| grammar.add_rule(name, kind, at);
    let rules = ["w", "x", "y", "z"].map(|it| rule(it, RuleKind::Named));
    let (list, file) = (rule("list", RuleKind::List), rule("file", RuleKind::Named));
    symbols.splice(5.., rules.map(Symbol::Rule));
    if rng.random_ratio(1, 3) {
        grammar.error = Some(grammar.add_terminal("error"));
        let lost = vec![Symbol::Terminal(grammar.error.unwrap())];
        grammar.add_production(rules[rng.random_range(0..2)], lost, at);
    }
    let block = vec![symbols[3], Symbol::Rule(list), symbols[4]];
    grammar.add_production(rules[rng.random_range(0..4)], block, at);
    for rule in [rules, rules].concat() {
        let len = rng.random_range(0..4);
        let symbols = (0..len).map(|_| symbols[rng.random_range(0..symbols.len())]);
        grammar.add_production(rule, symbols.collect(), at);
    }
    let [item, earlier, lead] = [rules[0], list, rules[3]].map(Symbol::Rule);
    grammar.add_production(list, vec![item, semicolon], at);
    grammar.add_production(list, vec![earlier, item, semicolon], at);
    grammar.add_production(file, [lead, earlier][rng.random_range(0..2)..].into(), at);
    grammar.add_entry(file);
    grammar
}

/// Makes `grammar` the current one, unless it has an error or many forks.
fn install(grammar: &model::Grammar, prefers_first: bool) -> Option<&'static Kinds> {
    let problems = model::check(grammar);
    let quick = problems
        .is_empty()
        .then(|| lexparse_core::lr::build(grammar, Algorithm::Lalr));
    quick?.ok().filter(|it| it.conflicts.len() <= 3)?;
    let analysis = lexparse_core::analyse(grammar, Algorithm::Glr, Dialect::Rust);
    let table =
        (analysis.table).filter(|_| !analysis.diagnostics.iter().any(|it| it.is_error()))?;
    let plan = Plan::new(grammar, &[], &table, &vec![None; grammar.terminals.len()]);
    let has_work = grammar.productions.ids().map(|_| false).collect();
    let each = Words::new(plan::words(0..NAMES.len()).leak());
    let rules = &["w", "x", "y", "z", "list", "file", "start"];
    TABLES.set(Some(Box::leak(Box::new(ParseTables {
        automaton: load(Tables::new(grammar, &table.automaton, &plan, &has_work)?),
        names: &NAMES,
        texts: &[],
        mistakes: Default::default(),
        namesakes: each,
        interchangeable: each,
        valued: Words::new(&[]),
        sync: Words::new(&[]),
        contextual: &[],
        brackets: &[],
        labels: &[],
        choices: Choices {
            ranks: &[],
            prefers_first,
            rules,
        },
    }))));
    Some(Box::leak(Box::new(Kinds {
        tokens: &NAMES[1..],
        rules,
        entries: &["file"],
        shapes: None,
    })))
}

/// Adds text that `rule` derives, or a part of such where that would be too deep.
fn derive(grammar: &model::Grammar, rule: RuleId, depth: usize, rng: &mut TestRng) -> String {
    let productions = &grammar.rules[rule].productions;
    let symbols = &grammar.productions[productions[rng.random_range(0..productions.len())]].symbols;
    let name = |terminal: TerminalId| NAMES.get(terminal.index()).unwrap_or(&"$");
    let spell = |&symbol| match symbol {
        Symbol::Terminal(it) => format!("{}{}", name(it), ["", " ", "   "][rng.random_range(0..3)]),
        Symbol::Rule(_) if depth == 0 => String::new(),
        Symbol::Rule(rule) => derive(grammar, rule, depth - 1, rng),
    };
    symbols.iter().map(spell).collect()
}

#[test]
fn a_document_of_a_random_grammar_equals_a_fresh_tree_after_every_edit() {
    let rng = &mut TestRng::from_seed(RngAlgorithm::ChaCha, &[15; 32]);
    let (mut tested, mut segments, mut errors) = (0, 0, 0);
    while tested < GRAMMARS {
        let grammar = random_grammar(rng);
        let Some(kinds) = install(&grammar, tested % 2 == 0) else {
            continue;
        };
        tested += 1;
        let (start, trivia_name) = (State(0), WithTrivia::<Token>::name);
        let item = |rng: &mut TestRng| derive(&grammar, RuleId::new(0), 7, rng) + ";";
        let text = (0..40).map(|_| item(rng)).collect();
        let nodes = Nodes::new(Current.tables(), kinds, trivia_name);
        let mut document = Document::new::<Current>(text, nodes, (0, start), MAX_DEPTH)
            .__with_spacing(2 + tested % 20);
        let mut undo = Vec::new();
        for _ in 0..EDITS {
            let old = String::from(document.text());
            let (span, new) = undo.pop_if(|_| rng.random_ratio(3, 5)).unwrap_or_else(|| {
                let start = rng.random_range(0..=old.len());
                let end = old.len().min(start + [0, 0, 1, 9][rng.random_range(0..4)]);
                let word =
                    ["", " ", "$", "a", "b", "c", "(", ")", ";"].get(rng.random_range(0..12));
                let new = word.map_or_else(|| item(rng), |&it| it.into());
                undo.push((start..start + new.len(), String::from(&old[start..end])));
                (start..end, new)
            });
            document.edit(span.clone(), &new).unwrap();
            let request = TreeRequest {
                source: document.text(),
                kinds,
                entry: 0,
                start,
                max_depth: MAX_DEPTH,
                trivia_name,
                convert: Some,
                placeholder: |_| None,
            };
            let mut scanner = Token::lexer(document.text());
            let fresh = build_tree(Current, &mut WithTrivia::new(&mut scanner), request);
            let is_same = document.dump() == fresh.dump() && document.errors() == fresh.errors();
            assert!(
                is_same,
                "{span:?} {new:?} in {old:?}: {document:?} {fresh:?}"
            );
            (segments, errors) = (
                segments + document.segments.list.len(),
                errors + fresh.errors().len(),
            );
        }
    }
    assert!(
        segments > 5 * GRAMMARS * EDITS && errors > GRAMMARS * EDITS,
        "{segments} {errors}"
    );
}

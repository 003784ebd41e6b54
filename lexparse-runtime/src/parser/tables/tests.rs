//! Reads back what `lexparse_core` packs, and compares it with the plain automaton.

use alloc::format;
use alloc::vec::Vec;

use lexparse_core::diagnostic::Location;
use lexparse_core::grammar::{Grammar, ProductionId, RuleKind, Symbol, TerminalId};
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lr::{self, Algorithm, StateId};
use lexparse_core::plan::{Move, Plan, Tables};

use super::{Action, Automaton, Column, Production, State, Terminal, Words};

/// Levels of precedence under `contexts` kinds of statement, which all have some ambiguity.
fn layered(levels: usize, contexts: usize) -> Grammar {
    let (mut grammar, at) = (Grammar::new("$"), Location::new(0));
    let mut terminal = |name| Symbol::Terminal(grammar.add_terminal(format!("t{name}")));
    let terminals: Vec<_> = (0..levels + 2 * contexts + 1).map(&mut terminal).collect();
    let rules: Vec<_> = (0..levels + 2)
        .map(|it| grammar.add_rule(format!("r{it}"), RuleKind::Named, at))
        .collect();
    let rule = |index: usize| Symbol::Rule(rules[index]);
    for context in 0..contexts {
        let [open, close] = [0, contexts].map(|it| terminals[levels + context + it]);
        grammar.add_production(
            rules[0],
            [open, rule(1 + context % levels), close].into(),
            at,
        );
    }
    grammar.add_production(rules[0], [rule(0), terminals[0], rule(0)].into(), at);
    for level in 1..=levels {
        grammar.add_production(rules[level], [rule(level + 1)].into(), at);
        let operation = [rule(level), terminals[level - 1], rule(level + 1)];
        grammar.add_production(rules[level], operation.into(), at);
    }
    grammar.add_production(
        rules[levels + 1],
        [terminals[terminals.len() - 1]].into(),
        at,
    );
    grammar.add_entry(rules[0]);
    grammar
}

pub(in crate::parser) fn load(tables: Tables) -> Automaton {
    let words = |bytes: Vec<u8>| Words::new(bytes.leak());
    Automaton {
        terminals: tables.terminals,
        first_reduce: tables.first_reduce,
        first_fork: tables.first_fork,
        page_size: tables.page_size,
        pages: words(tables.pages),
        actions: words(tables.actions),
        forks: words(tables.forks),
        states: words(tables.states),
        symbols: words(tables.symbols),
        productions: words(tables.productions),
        rules: words(tables.rules),
        gotos: words(tables.gotos),
        chain_rows: words(tables.chain_rows),
        chain_ends: words(tables.chain_ends),
        chains: words(tables.chains),
        links: words(tables.links),
    }
}

fn moves(automaton: &Automaton, action: Action) -> Vec<Move> {
    let only = match action {
        Action::Shift(state) => Move::Shift(StateId::new(state.0.into())),
        Action::Reduce(it) => Move::Reduce(ProductionId::new(it.0.into())),
        Action::Accept => Move::Accept,
        Action::Error => Move::Error,
        Action::Fork(fork) => {
            return automaton
                .branches(fork)
                .flat_map(|it| moves(automaton, it))
                .collect();
        }
    };
    [only].into()
}

/// Checks every action and goto, and gives the automaton and its longest chain.
fn read_back(grammar: &Grammar) -> (Automaton, usize) {
    let table = lr::build(grammar, Algorithm::Glr).unwrap();
    let plan = Plan::new(
        grammar,
        &[],
        &table,
        &alloc::vec![None; grammar.terminals.len()],
    );
    let has_work: IdVec<_, _> = grammar
        .productions
        .ids()
        .map(|it| it.index() % 71 == 70)
        .collect();
    let packed = load(Tables::new(grammar, &table.automaton, &plan, &has_work).unwrap());
    let planned = |state: StateId, on: TerminalId| {
        let case = plan.rows[state].cases.iter().find(|it| it.0 == on);
        case.map_or(plan.rows[state].default, |it| it.1)
    };
    assert!(!plan.forks.is_empty());
    let mut longest = 0;
    for (id, state) in table.automaton.states.entries() {
        let origin = State(id.index() as u16);
        assert_eq!(packed.is_kept(origin), plan.kept.contains(id));
        assert_eq!(
            packed.forced(origin).map(|it| it.0.into()),
            plan.rows[id].forced().map(Id::index)
        );
        for on in grammar.terminals.ids() {
            let terminal = Terminal(on.index() as u16);
            let expected = match planned(id, on) {
                Move::Fork(fork) => plan.forks[fork].clone(),
                only => [only].into(),
            };
            assert_eq!(moves(&packed, packed.action(origin, terminal)), expected);
            for &(rule, mut to) in state.gotos.iter().filter(|_| on.index() < 50) {
                let production = Production(grammar.rules[rule].productions[0].index() as u16);
                assert_eq!(packed.rule(production), rule.index());
                let shape = packed.shape(production);
                assert_eq!(
                    packed.goto(origin, shape, Column::Plain).0.0,
                    to.index() as u16
                );
                let (landing, chain) = packed.goto(origin, shape, Column::Next(terminal));
                let length = chain.map_or(0, |it| packed.chain_length(it));
                for link in (0..length).map(|at| packed.link(chain.unwrap(), at)) {
                    let link = ProductionId::new(link.0.into());
                    assert_eq!(
                        (planned(to, on), has_work[link]),
                        (Move::Reduce(link), false)
                    );
                    to = state
                        .successor(Symbol::Rule(grammar.productions[link].rule))
                        .unwrap();
                }
                assert_eq!(landing.0, to.index() as u16);
                longest = longest.max(length);
            }
        }
    }
    (packed, longest)
}

#[test]
fn whole_rows_read_back_and_a_goto_skips_every_level() {
    let (automaton, longest) = read_back(&layered(18, 20));
    assert_eq!((automaton.pages.is_empty(), longest), (true, 18));
}

#[test]
fn paged_rows_read_back() {
    assert!(!read_back(&layered(3, 260)).0.pages.is_empty());
}

#[test]
fn a_chain_is_no_longer_than_a_tree_can_hold() {
    assert_eq!(read_back(&layered(70, 2)).1, 31);
}

//! The tables as bytes. The runtime's `ParseTables` documents each field, and a test there reads
//! them back.

use super::Plan;
use super::chains::Chains;
use super::matrix::Matrix;
use super::overlay::Overlay;
use super::rows::{ForkId, Move};
use crate::grammar::{Grammar, ProductionId, RuleKind, Symbol};
use crate::id::{Id, IdVec};
use crate::lr::Automaton;

const ERROR: usize = 1;
const ACCEPT: usize = 2;
const FIRST_SHIFT: usize = 3;

const IS_KEPT: usize = 1;
const IS_FORCED: usize = 2;

const HAS_WORK: usize = 1;
const MAY_START_LATER: usize = 2;
const IS_LIST: usize = 4;
const IS_NAMED: usize = 8;
const FAMILY_SHIFT: usize = 8;

/// The fields of the runtime's `Automaton`.
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct Tables {
    pub terminals: usize,
    pub first_reduce: u16,
    pub first_fork: u16,
    pub page_size: usize,
    pub pages: Vec<u8>,
    pub actions: Vec<u8>,
    pub forks: Vec<u8>,
    pub states: Vec<u8>,
    pub symbols: Vec<u8>,
    pub productions: Vec<u8>,
    pub rules: Vec<u8>,
    pub gotos: Vec<u8>,
    pub chain_rows: Vec<u8>,
    pub chain_ends: Vec<u8>,
    pub chains: Vec<u8>,
    pub links: Vec<u8>,
}

/// `numbers`, each of which fits in 16 bits, as little-endian pairs.
pub fn words(numbers: impl IntoIterator<Item = usize>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for number in numbers {
        bytes.push(number as u8);
        bytes.push((number >> 8) as u8);
    }
    bytes
}

/// As [`words`], and far quicker in a macro.
fn cells(numbers: &[u16]) -> Vec<u8> {
    let mut bytes = vec![0; 2 * numbers.len()];
    let (out, mut at) = (bytes.as_mut_slice(), 0);
    while at < numbers.len() {
        (out[2 * at], out[2 * at + 1]) = (numbers[at] as u8, (numbers[at] >> 8) as u8);
        at += 1;
    }
    bytes
}

fn halves(number: u32) -> [usize; 2] {
    [(number & 0xFFFF) as usize, (number >> 16) as usize]
}

/// For a parser that forks, a number that a production shares with the others of its rule that come
/// from the same alternative. It is 0 if there are none, and after a rule's first 255 such numbers.
fn families(grammar: &Grammar, plan: &Plan) -> IdVec<ProductionId, u8> {
    let mut families = IdVec::filled(0, grammar.productions.len());
    for rule in grammar.rules.iter().filter(|_| !plan.forks.is_empty()) {
        let place = |id: &ProductionId| grammar.productions[*id].location;
        let alternatives = rule.productions.chunk_by(|a, b| place(a) == place(b));
        for (members, family) in alternatives.filter(|it| it.len() > 1).zip(1..=u8::MAX) {
            members.iter().for_each(|&id| families[id] = family);
        }
    }
    families
}

/// The numbers of the moves.
struct Codes {
    first_reduce: usize,
    forks: IdVec<ForkId, usize>,
}

impl Codes {
    fn of(&self, action: Move) -> usize {
        match action {
            Move::Error => ERROR,
            Move::Accept => ACCEPT,
            Move::Shift(state) => FIRST_SHIFT + state.index(),
            Move::Reduce(production) => self.first_reduce + production.index(),
            Move::Fork(fork) => self.forks[fork],
        }
    }
}

impl Tables {
    /// Packs `plan`, unless its numbers are too large. `has_work` says which reductions run code.
    pub fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        plan: &Plan,
        has_work: &IdVec<ProductionId, bool>,
    ) -> Option<Self> {
        let fits = |number: usize| u16::try_from(number).ok();
        let terminals = grammar.terminals.len();
        let first_reduce = FIRST_SHIFT + plan.rows.len();
        let first_fork = first_reduce + grammar.productions.len();
        let mut codes = Codes {
            first_reduce,
            forks: IdVec::default(),
        };
        let mut forks = Vec::new();
        for moves in plan.forks.iter() {
            codes.forks.push(first_fork + forks.len());
            forks.push(moves.len());
            forks.extend(moves.iter().map(|&it| codes.of(it)));
        }
        fits(first_fork + forks.len())?;
        fits(terminals + grammar.rules.len())?;
        fits(
            grammar
                .productions
                .iter()
                .map(|it| it.symbols.len())
                .max()?,
        )?;

        let rows = plan.rows.iter().map(|row| {
            let cases = row.cases.iter();
            cases
                .map(|&(on, action)| (on.index(), codes.of(action) as u16))
                .collect()
        });
        let actions = Matrix::new(terminals, &rows.collect::<Vec<_>>())?;
        let states = plan.rows.entries().flat_map(|(state, row)| {
            let flags = (IS_KEPT * usize::from(plan.kept.contains(state)))
                | (IS_FORCED * usize::from(row.forced().is_some()));
            let [low, high] = halves(match actions.pages_per_row {
                1 => usize::from(actions.pages[state.index()]) * actions.page_size,
                width => state.index() * width,
            } as u32);
            [low, high, codes.of(row.default), flags]
        });
        let symbols = plan.symbols.iter().map(|symbol| match symbol {
            Some(Symbol::Rule(rule)) => terminals + rule.index(),
            Some(Symbol::Terminal(terminal)) => terminal.index(),
            None => 0,
        });

        let chains = Chains::new(grammar, automaton, plan, has_work);
        let mut columns = vec![Vec::new(); grammar.rules.len()];
        for (origin, state) in automaton.states.entries() {
            for (&(rule, to), row) in state.gotos.iter().zip(&chains.of_gotos[origin]) {
                let start = row.map_or(0, |row| row.index() * (terminals + 1) + 1);
                let forced = row.map(|row| chains.chains[chains.rows[row][terminals]].rule);
                let settled = forced
                    .and_then(|it| state.successor(Symbol::Rule(it)))
                    .unwrap_or(to);
                let cell =
                    start as u64 | (to.index() as u64) << 32 | (settled.index() as u64) << 48;
                columns[rule.index()].push((origin.index(), cell));
            }
        }
        let gotos = Overlay::new(&columns);
        let families = families(grammar, plan);
        let productions = grammar.productions.entries().flat_map(|(id, it)| {
            let [low, high] = halves(gotos.bases[it.rule.index()]);
            let flags = (HAS_WORK * usize::from(has_work[id]))
                | (MAY_START_LATER * usize::from(plan.may_start_later(it)))
                | (usize::from(families[id]) << FAMILY_SHIFT)
                | match grammar.rules[it.rule].kind {
                    RuleKind::List => IS_LIST,
                    RuleKind::Named if !it.is_transparent => IS_NAMED,
                    RuleKind::Named | RuleKind::Tail | RuleKind::Start => 0,
                };
            [low, high, it.symbols.len(), flags]
        });
        let mut links = Vec::new();
        let chain_records = words(chains.chains.iter().flat_map(|chain| {
            let start = links.len();
            links.extend(chain.productions.iter().map(|it| it.index()));
            let is_node = |it: &&ProductionId| !grammar.productions[**it].is_transparent;
            let nodes = chain.productions.iter().filter(is_node);
            let (length, count) = (chain.productions.len(), nodes.clone().count());
            links.extend(nodes.filter(|_| count < length).map(|it| it.index()));
            [count << 8 | length, start]
        }));
        let ends = chains
            .chains
            .iter()
            .map(|it| gotos.bases[it.rule.index()].to_le_bytes());
        let (ends, mut chain_ends) = (ends.collect::<IdVec<_, _>>(), Vec::new());
        for &chain in chains.rows.iter().flatten() {
            chain_ends.extend_from_slice(&ends[chain]);
        }
        let mut goto_cells = Vec::new();
        for cell in &gotos.cells {
            goto_cells.extend_from_slice(&cell.to_le_bytes());
        }
        fits(links.len().max(chains.chains.len()))?;
        Some(Self {
            terminals,
            first_reduce: fits(first_reduce)?,
            first_fork: fits(first_fork)?,
            page_size: actions.page_size,
            states: words(states),
            symbols: words(symbols),
            pages: if actions.pages_per_row == 1 {
                Vec::new()
            } else {
                cells(&actions.pages)
            },
            actions: cells(&actions.cells),
            forks: words(forks),
            productions: words(productions),
            rules: words(grammar.productions.iter().map(|it| it.rule.index())),
            gotos: goto_cells,
            chain_rows: words(chains.rows.iter().flatten().map(|it| it.index())),
            chain_ends,
            chains: chain_records,
            links: words(links),
        })
    }
}

//! Runs of reductions that only pass a value on.
//!
//! With a rule for each level of precedence, an operand is reduced some eighteen times before the
//! next token is shifted. Which of those happen depends only on the state that the operand began in
//! and on that token, so the tables go straight to the last.
//!
//! A row gives the rule that each token's chain ends in, and not the state. So the many states in
//! which an expression can begin share their rows, at the cost of one more goto.

use super::Plan;
use super::rows::Move;
use crate::grammar::{Grammar, ProductionId, RuleId, RuleKind, Symbol};
use crate::id::{Id, IdVec};
use crate::lr::{Automaton, State, StateId};
use crate::word_interner::WordInterner;

/// A tree keeps the length of a chain in five bits.
const MAX_LENGTH: usize = 31;
/// Past these, reductions are made one by one.
const MAX_CELLS: usize = 1 << 18;
const MAX_LINKS: usize = 50_000;

crate::id_type! {
    pub(super) struct ChainId;
}
crate::id_type! {
    pub(super) struct RowId;
}
crate::id_type! {
    /// States that pass on the same productions for the same terminals.
    struct PatternId;
}

pub(super) struct Chain {
    /// From the innermost outwards. There may be none.
    pub productions: Vec<ProductionId>,
    /// The rule that it ends in.
    pub rule: RuleId,
}

pub(super) struct Chains {
    pub chains: IdVec<ChainId, Chain>,
    /// The chain for each terminal, and then that for when no token has been read.
    pub rows: IdVec<RowId, Vec<ChainId>>,
    /// The row of each goto of each state, if any chain starts there.
    pub of_gotos: IdVec<StateId, Vec<Option<RowId>>>,
}

struct Pattern {
    rule: RuleId,
    productions: Vec<ProductionId>,
    /// By column, an index into `productions`.
    choices: Vec<Option<usize>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Visit {
    New,
    Open,
    Done,
}

struct Builder<'a> {
    grammar: &'a Grammar,
    patterns: IdVec<PatternId, Pattern>,
    pattern_of: IdVec<StateId, Option<PatternId>>,
    chain_ids: WordInterner<ChainId>,
    row_ids: WordInterner<RowId>,
    links: usize,
    out: Chains,
}

impl Chains {
    /// The chains of the productions for which `has_work` is false.
    pub fn new(
        grammar: &Grammar,
        automaton: &Automaton,
        plan: &Plan,
        has_work: &IdVec<ProductionId, bool>,
    ) -> Self {
        let passes = grammar.productions.entries().map(|(id, it)| {
            matches!(it.symbols[..], [Symbol::Rule(_)])
                && grammar.rules[it.rule].kind == RuleKind::Named
                && !has_work[id]
                && it.rank == 0
                && it.mistake.is_none()
        });
        let passes: IdVec<ProductionId, bool> = passes.collect();
        let mut builder = Builder {
            grammar,
            patterns: IdVec::default(),
            pattern_of: IdVec::default(),
            chain_ids: WordInterner::default(),
            row_ids: WordInterner::default(),
            links: 0,
            out: Self {
                chains: IdVec::default(),
                rows: IdVec::default(),
                of_gotos: IdVec::default(),
            },
        };
        builder.find_patterns(plan, &passes);
        for origin in automaton.states.iter() {
            let rows = builder.rows_from(origin);
            builder.out.of_gotos.push(rows);
        }
        builder.out
    }
}

impl Builder<'_> {
    fn find_patterns(&mut self, plan: &Plan, passes: &IdVec<ProductionId, bool>) {
        let passed = |action| match action {
            Move::Reduce(production) if passes[production] => Some(production),
            _ => None,
        };
        let word = |action| passed(action).map_or(0, |it| it.index() as u64 + 1);
        let mut ids = WordInterner::<PatternId>::default();
        for (state, row) in plan.rows.entries() {
            let rule = match plan.symbols[state] {
                Some(Symbol::Rule(rule)) => rule,
                _ => {
                    self.pattern_of.push(None);
                    continue;
                }
            };
            let default = word(row.default);
            let exceptions = row.cases.iter().filter(|case| word(case.1) != default);
            let mut key = vec![default, u64::from(row.forced().is_some())];
            key.extend(exceptions.map(|case| (case.0.index() as u64) << 32 | word(case.1)));
            if default == 0 && key.len() == 2 {
                self.pattern_of.push(None);
                continue;
            }
            let (id, is_new) = ids.intern(&key);
            self.pattern_of.push(Some(id));
            if !is_new {
                continue;
            }
            let mut productions = Vec::new();
            let mut choice = |action| {
                let production = passed(action)?;
                productions.extend((!productions.contains(&production)).then_some(production));
                productions.iter().position(|&it| it == production)
            };
            let mut choices = vec![choice(row.default); self.grammar.terminals.len()];
            (row.cases.iter()).for_each(|&(on, action)| choices[on.index()] = choice(action));
            choices.push(row.forced().and_then(|it| choice(Move::Reduce(it))));
            self.patterns.push(Pattern {
                rule,
                productions,
                choices,
            });
        }
    }

    /// The row of each goto of `origin`. Those that a chain goes on to are made first.
    fn rows_from(&mut self, origin: &State) -> Vec<Option<RowId>> {
        let gotos = &origin.gotos[..];
        let (mut rows, mut visits) = (vec![None; gotos.len()], vec![Visit::New; gotos.len()]);
        let mut pending: Vec<_> = (0..gotos.len()).collect();
        while let Some(at) = pending.pop() {
            let Some(pattern) = self.pattern_of[gotos[at].1].filter(|_| visits[at] != Visit::Done)
            else {
                continue;
            };
            let outer = self.patterns[pattern].productions.iter().map(|&id| {
                let rule = self.grammar.productions[id].rule;
                gotos.binary_search_by_key(&rule, |goto| goto.0).ok()
            });
            if visits[at] == Visit::New {
                visits[at] = Visit::Open;
                pending.push(at);
                pending.extend(outer.flatten().filter(|&next| visits[next] == Visit::New));
            } else {
                let outer: Vec<_> = outer.map(|next| rows[next?]).collect();
                (rows[at], visits[at]) = (self.row(pattern, &outer), Visit::Done);
            }
        }
        rows
    }

    /// The row for `pattern`, whose productions lead on to the rows `outer`.
    fn row(&mut self, pattern: PatternId, outer: &[Option<RowId>]) -> Option<RowId> {
        let mut key = vec![pattern.index() as u64];
        key.extend(
            outer
                .iter()
                .map(|row| row.map_or(u64::MAX, |it| it.index() as u64)),
        );
        let width = self.patterns[pattern].choices.len();
        if (self.out.rows.len() + 1) * width.max(16) > MAX_CELLS || self.links > MAX_LINKS {
            return self.row_ids.get(&key);
        }
        let (id, is_new) = self.row_ids.intern(&key);
        if is_new {
            let stay = self.stay(self.patterns[pattern].rule);
            let (mut cells, mut last) = (vec![stay; width], None);
            for (column, cell) in cells.iter_mut().enumerate() {
                let Some(choice) = self.patterns[pattern].choices[column] else {
                    continue;
                };
                let rest = outer[choice].map(|row| self.out.rows[row][column]);
                *cell = match last {
                    Some((known, chain)) if known == (choice, rest) => chain,
                    _ => self.link(self.patterns[pattern].productions[choice], rest),
                };
                last = Some(((choice, rest), *cell));
            }
            self.out.rows.push(cells);
        }
        Some(id)
    }

    /// The chain that reduces nothing.
    fn stay(&mut self, rule: RuleId) -> ChainId {
        self.chain(&[rule.index() as u64], Vec::new, rule)
    }

    /// The chain of `production` and then `rest`, or of it alone if that would be too long.
    fn link(&mut self, production: ProductionId, rest: Option<ChainId>) -> ChainId {
        let rest = rest.filter(|&it| self.out.chains[it].productions.len() < MAX_LENGTH);
        let rest = rest.unwrap_or_else(|| self.stay(self.grammar.productions[production].rule));
        let Chain { productions, rule } = &self.out.chains[rest];
        let (productions, rule) = ([&[production], &productions[..]].concat(), *rule);
        let key = [production.index() as u64, rest.index() as u64];
        self.chain(&key, || productions, rule)
    }

    fn chain(
        &mut self,
        key: &[u64],
        productions: impl FnOnce() -> Vec<ProductionId>,
        rule: RuleId,
    ) -> ChainId {
        let (id, is_new) = self.chain_ids.intern(key);
        if is_new {
            let productions = productions();
            self.links += productions.len() + 1;
            self.out.chains.push(Chain { productions, rule });
        }
        id
    }
}

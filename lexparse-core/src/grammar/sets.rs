//! Which rules are nullable, productive and reachable, and their FIRST and FOLLOW sets.

use super::{Grammar, ProductionId, RuleId, Symbol, TerminalId, TerminalSet};
use crate::digraph::Relation;
use crate::id::IdVec;

/// The classic facts about each rule.
///
/// They describe real sentences: a production that derives nothing adds to no set, and one that no
/// entry point reaches adds to no FOLLOW set.
#[derive(Clone, Debug)]
pub struct Sets {
    nullable: IdVec<RuleId, bool>,
    reachable: IdVec<RuleId, bool>,
    productive: IdVec<RuleId, Vec<ProductionId>>,
    first: IdVec<RuleId, TerminalSet>,
    follow: IdVec<RuleId, TerminalSet>,
}

impl Sets {
    /// Computes every set, in time linear in the size of `grammar`.
    pub fn new(grammar: &Grammar) -> Self {
        let finishing = |terminals| -> IdVec<RuleId, Vec<ProductionId>> {
            let finishes = finishing_productions(grammar, terminals);
            let rules = grammar
                .rules
                .iter()
                .map(|rule| rule.productions.iter().copied());
            rules
                .map(|all| all.filter(|&id| finishes[id]).collect())
                .collect()
        };
        let productive = finishing(true);
        let empty = IdVec::filled(grammar.no_terminals(), grammar.rules.len());
        let mut sets = Self {
            nullable: finishing(false)
                .iter()
                .map(|found| !found.is_empty())
                .collect(),
            reachable: reachable(grammar, |rule| &productive[rule]),
            productive,
            first: empty.clone(),
            follow: empty,
        };
        sets.find_first(grammar);
        sets.find_follow(grammar);
        sets
    }

    /// Whether `rule` derives the empty string.
    #[inline(always)]
    pub fn nullable(&self, rule: RuleId) -> bool {
        self.nullable[rule]
    }

    /// Whether `symbols` derive the empty string.
    pub fn all_nullable(&self, mut symbols: &[Symbol]) -> bool {
        while let [Symbol::Rule(rule), rest @ ..] = symbols
            && self.nullable[*rule]
        {
            symbols = rest;
        }
        symbols.is_empty()
    }

    /// Whether `rule` takes part in some sentence of an entry point.
    pub fn reachable(&self, rule: RuleId) -> bool {
        self.reachable[rule]
    }

    /// The productions of `rule` that derive some string of terminals. Automata use no others.
    #[inline(always)]
    pub fn productive(&self, rule: RuleId) -> &[ProductionId] {
        self.productive[rule].as_slice()
    }

    /// The terminals that can start `rule`.
    pub fn first(&self, rule: RuleId) -> &TerminalSet {
        &self.first[rule]
    }

    /// Whether `symbols` derive a string that starts with `terminal`.
    pub fn can_start(&self, mut symbols: &[Symbol], terminal: TerminalId) -> bool {
        loop {
            match symbols {
                [Symbol::Rule(rule), ..] if self.first[*rule].contains(terminal) => return true,
                [Symbol::Rule(rule), rest @ ..] if self.nullable[*rule] => symbols = rest,
                [Symbol::Terminal(first), ..] => return *first == terminal,
                _ => return false,
            }
        }
    }

    /// The terminals that can come after `rule`, the end of input included.
    pub fn follow(&self, rule: RuleId) -> &TerminalSet {
        &self.follow[rule]
    }

    fn find_first(&mut self, grammar: &Grammar) {
        let mut starts_with = Relation::new(grammar.rules.len());
        for (rule, productions) in self.productive.entries() {
            for &production in productions {
                for &symbol in &grammar.productions[production].symbols {
                    match symbol {
                        Symbol::Terminal(terminal) => _ = self.first[rule].insert(terminal),
                        Symbol::Rule(inner) => starts_with.add(rule, inner),
                    }
                    if !self.all_nullable(&[symbol]) {
                        break;
                    }
                }
            }
        }
        starts_with.close(&mut self.first);
    }

    fn find_follow(&mut self, grammar: &Grammar) {
        for &entry in &grammar.entries {
            self.follow[grammar.productions[entry].rule].insert(TerminalId::END);
        }
        let mut ends = Relation::new(grammar.rules.len());
        let reached = self
            .productive
            .entries()
            .filter(|entry| self.reachable[entry.0]);
        for (rule, productions) in reached {
            for &production in productions {
                let (mut after, mut at_end) = (grammar.no_terminals(), true);
                for &symbol in grammar.productions[production].symbols.iter().rev() {
                    if let Symbol::Rule(inner) = symbol {
                        self.follow[inner].union_with(&after);
                        if at_end {
                            ends.add(inner, rule);
                        }
                    }
                    if !self.all_nullable(&[symbol]) {
                        (after, at_end) = (grammar.no_terminals(), false);
                    }
                    match symbol {
                        Symbol::Terminal(terminal) => after.insert(terminal),
                        Symbol::Rule(inner) => after.union_with(&self.first[inner]),
                    };
                }
            }
        }
        ends.close(&mut self.follow);
    }
}

/// Which productions derive a string of terminals or, without `terminals`, the empty string.
fn finishing_productions(grammar: &Grammar, terminals: bool) -> IdVec<ProductionId, bool> {
    let mut unfinished = IdVec::<ProductionId, usize>::default();
    let mut uses = IdVec::<RuleId, _>::filled(Vec::new(), grammar.rules.len());
    let mut finished = Vec::new();
    for (id, production) in grammar.productions.entries() {
        let mut count = 0;
        for symbol in &production.symbols {
            match *symbol {
                Symbol::Terminal(_) if terminals => continue,
                Symbol::Terminal(_) => {}
                Symbol::Rule(rule) => uses[rule].push(id),
            }
            count += 1;
        }
        unfinished.push(count);
        if count == 0 {
            finished.push(production.rule);
        }
    }
    while let Some(rule) = finished.pop() {
        for user in std::mem::take(&mut uses[rule]) {
            unfinished[user] -= 1;
            if unfinished[user] == 0 {
                finished.push(grammar.productions[user].rule);
            }
        }
    }
    unfinished.iter().map(|&count| count == 0).collect()
}

/// The rules that the entry points reach through the given productions of each rule.
pub(super) fn reachable<'a>(
    grammar: &Grammar,
    productions: impl Fn(RuleId) -> &'a [ProductionId],
) -> IdVec<RuleId, bool> {
    let mut reached = IdVec::filled(false, grammar.rules.len());
    let starts = grammar.entries.iter();
    let mut pending: Vec<_> = starts.map(|&id| grammar.productions[id].rule).collect();
    while let Some(rule) = pending.pop() {
        if std::mem::replace(&mut reached[rule], true) {
            continue;
        }
        for &production in productions(rule) {
            for symbol in &grammar.productions[production].symbols {
                if let Symbol::Rule(inner) = *symbol {
                    pending.push(inner);
                }
            }
        }
    }
    reached
}

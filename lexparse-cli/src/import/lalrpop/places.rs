//! `@L` and `@R` in terms of `span!`, with the values that LALRPOP gives them.
//!
//! Between two tokens there are two candidates, the end of one and the start of the next, and LALRPOP's
//! choice depends on its workings:
//!
//! - A rule that matches nothing sits at the start of the next token, where ours sits at the end of
//!   the last. So does the end of whatever ends with it. The generated `Reading` knows these places.
//! - What is written out in place and matches nothing stretches from the end of its left neighbour to
//!   the start of its right one. Its neighbours are those that have not been written out yet, and
//!   that happens in the order of the rules' names.

use std::collections::{BTreeSet, HashMap, HashSet};

use crate::read::extended::Repeat;
use crate::read::lalrpop::syntax::{Item, Special};
use crate::read::lalrpop::{Grammar, Rule, Shape, Symbol};

/// How many symbols may be looked at for one place, past which the nearest decides.
const MOST_STEPS: usize = 200;

/// What a grammar's symbols do where they match nothing.
pub struct Gaps {
    nullable: HashSet<Symbol>,
    /// Those that can end with a rule that matches nothing.
    padded: HashSet<Symbol>,
    /// The rules that have actions of their own and are not written out.
    reduced: HashSet<Symbol>,
    /// When each is written out, if it is.
    turns: HashMap<Symbol, usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Edge {
    Start,
    End,
}

/// The places in one alternative.
pub struct Places<'a> {
    gaps: &'a Gaps,
    items: &'a [Item<Symbol>],
    /// The binding by which `span!` can name each item.
    names: &'a [String],
    /// The code for the `Reading`.
    reading: &'a str,
    is_inline: bool,
    steps: usize,
    /// The items that match nothing where the code being made runs.
    known_empty: Vec<usize>,
    /// The items whose spans the places so far need.
    pub spanned: BTreeSet<usize>,
    /// The rules whose every alternative they need noted.
    pub noted: Vec<Symbol>,
    /// Whether they need the `Reading`.
    pub uses_reading: bool,
}

/// Whether `symbol` is `@L` or `@R`.
pub fn is_place(symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Special(Special::Left | Special::Right))
}

/// The least set that has `seeds`, and each rule that `joins` it.
fn closure(
    grammar: &Grammar,
    seeds: &[Symbol],
    joins: impl Fn(&Rule, &HashSet<Symbol>) -> bool,
) -> HashSet<Symbol> {
    let (mut set, mut size) = (HashSet::from_iter(seeds.iter().copied()), None);
    while size.replace(set.len()) != Some(set.len()) {
        for id in grammar.rules.ids().rev() {
            if joins(&grammar.rules[id], &set) {
                set.insert(Symbol::Rule(id));
            }
        }
    }
    set
}

impl Gaps {
    /// Those of `grammar`.
    pub fn new(grammar: &Grammar) -> Self {
        let places = [Special::Left, Special::Right].map(Symbol::Special);
        let nullable = closure(grammar, &places, |rule, known| match rule.shape {
            Shape::Repeat(inner, repeat) => repeat != Repeat::Some || known.contains(&inner),
            _ => rule
                .alternatives()
                .any(|it| it.items.iter().all(|item| known.contains(&item.symbol))),
        });
        let mut gaps = Self {
            nullable,
            padded: HashSet::new(),
            reduced: grammar
                .rules
                .entries()
                .filter(|(_, rule)| !rule.is_inline() && !rule.definitions.is_empty())
                .map(|(id, _)| Symbol::Rule(id))
                .collect(),
            turns: HashMap::new(),
        };
        gaps.padded = closure(grammar, &[], |rule, known| match rule.shape {
            Shape::Repeat(inner, _) => known.contains(&inner),
            _ => rule
                .alternatives()
                .any(|it| gaps.is_padded(&it.items, rule.is_inline(), known)),
        });
        let inline = grammar.rules.entries().filter(|(_, rule)| rule.is_inline());
        let mut pending: Vec<_> = inline
            .map(|(id, _)| Symbol::Rule(id))
            .chain(places)
            .map(|symbol| (symbol, false))
            .collect();
        pending.sort_by_cached_key(|&(symbol, _)| std::cmp::Reverse(grammar.key(symbol)));
        // Each comes after the inline rules in it.
        let mut seen = HashSet::new();
        while let Some((symbol, is_ready)) = pending.pop() {
            if is_ready {
                gaps.turns.insert(symbol, gaps.turns.len());
            } else if seen.insert(symbol) {
                pending.push((symbol, true));
                let Symbol::Rule(id) = symbol else { continue };
                let is_inline = |inner: &Symbol| {
                    is_place(*inner)
                        || matches!(*inner, Symbol::Rule(id) if grammar.rules[id].is_inline())
                };
                let is_list = matches!(grammar.rules[id].shape, Shape::Repeat(_, Repeat::Any));
                pending.extend(
                    grammar.rules[id]
                        .symbols()
                        .filter(|inner| !is_list && is_inline(inner))
                        .map(|inner| (inner, false)),
                );
            }
        }
        gaps
    }

    /// Whether `items` can match nothing.
    pub fn can_be_empty(&self, items: &[Item<Symbol>]) -> bool {
        items
            .iter()
            .all(|item| self.nullable.contains(&item.symbol))
    }

    fn is_padded(&self, items: &[Item<Symbol>], is_inline: bool, padded: &HashSet<Symbol>) -> bool {
        let last_solid = items
            .iter()
            .rposition(|item| !self.nullable.contains(&item.symbol));
        last_solid.is_none() && !is_inline
            || items[last_solid.unwrap_or(0)..]
                .iter()
                .any(|item| padded.contains(&item.symbol))
    }

    /// The places among `items`, which are an alternative of a rule that may be inline.
    pub fn places<'a>(
        &'a self,
        items: &'a [Item<Symbol>],
        names: &'a [String],
        reading: &'a str,
        is_inline: bool,
    ) -> Places<'a> {
        Places {
            gaps: self,
            items,
            names,
            reading,
            is_inline,
            steps: 0,
            known_empty: Vec::new(),
            spanned: BTreeSet::new(),
            noted: Vec::new(),
            uses_reading: false,
        }
    }
}

impl Places<'_> {
    /// The code for the `@L` or `@R` at `at`.
    pub fn code(&mut self, at: usize) -> String {
        let are_places = |items: &[Item<Symbol>]| items.iter().all(|item| is_place(item.symbol));
        let is_left = self.items[at].symbol == Symbol::Special(Special::Left);
        self.steps = 0;
        match (are_places(&self.items[..at]), are_places(&self.items[at..])) {
            (true, is_last) if is_left || !is_last => self.whole(Edge::Start),
            (_, true) => self.whole(Edge::End),
            _ => self.of_nothing(at, if is_left { Edge::End } else { Edge::Start }),
        }
    }

    fn whole(&mut self, edge: Edge) -> String {
        let is_doubtful = match edge {
            Edge::Start => self.gaps.can_be_empty(self.items),
            Edge::End => self
                .gaps
                .is_padded(self.items, self.is_inline, &self.gaps.padded),
        };
        self.read("span!()".to_owned(), edge, is_doubtful)
    }

    fn read(&mut self, span: String, edge: Edge, is_doubtful: bool) -> String {
        let edge = if edge == Edge::Start { "start" } else { "end" };
        self.uses_reading |= is_doubtful;
        if is_doubtful {
            format!("{}.{edge}({span})", self.reading)
        } else {
            format!("{span}.{edge}")
        }
    }

    fn span(&mut self, at: usize) -> String {
        self.spanned.insert(at);
        format!("span!({})", self.names[at])
    }

    /// An edge of the item at `at`, which is `otherwise` if that is written out and matches nothing.
    fn of_item(
        &mut self,
        at: usize,
        edge: Edge,
        otherwise: impl FnOnce(&mut Self) -> String,
    ) -> String {
        let (gaps, symbol) = (self.gaps, self.items[at].symbol);
        self.steps += 1;
        if is_place(symbol) || self.known_empty.contains(&at) {
            return otherwise(self);
        }
        let (span, is_nullable) = (self.span(at), gaps.nullable.contains(&symbol));
        let vanishes = is_nullable && gaps.turns.contains_key(&symbol);
        let is_doubtful = if edge == Edge::Start {
            is_nullable && !vanishes
        } else {
            gaps.padded.contains(&symbol)
        };
        let mut own = self.read(span.clone(), edge, is_doubtful);
        let is_followed_by_gap = self.items[at + 1..]
            .iter()
            .take_while(|item| gaps.nullable.contains(&item.symbol))
            .any(|item| gaps.padded.contains(&item.symbol));
        if is_doubtful && edge == Edge::End && is_followed_by_gap && gaps.reduced.contains(&symbol)
        {
            self.noted.push(symbol);
            own = format!("{}.noted_end({span})", self.reading);
        }
        if !vanishes || self.steps > MOST_STEPS {
            return own;
        }
        self.known_empty.push(at);
        let otherwise = otherwise(self);
        self.known_empty.pop();
        format!("if {span}.is_empty() {{ {otherwise} }} else {{ {own} }}")
    }

    /// An edge of the item at `at`, which is written out and has matched nothing.
    fn of_nothing(&mut self, at: usize, edge: Edge) -> String {
        let before = (0..at).rev().map(|other| (other, Edge::End));
        let after = (at + 1..self.items.len()).map(|other| (other, Edge::Start));
        let neighbours: Vec<_> = if edge == Edge::Start {
            before.chain(after).collect()
        } else {
            after.chain(before).collect()
        };
        self.of_first(&neighbours, self.gaps.turns[&self.items[at].symbol])
    }

    /// The edge of the first of `neighbours` that is still there at `turn`.
    fn of_first(&mut self, neighbours: &[(usize, Edge)], turn: usize) -> String {
        let Some((&(at, edge), further)) = neighbours
            .split_first()
            .filter(|_| self.steps < 2 * MOST_STEPS)
        else {
            return self.whole(Edge::Start);
        };
        let is_gone = self
            .gaps
            .turns
            .get(&self.items[at].symbol)
            .is_some_and(|&own| own <= turn);
        self.of_item(at, edge, |places| {
            if is_gone {
                places.of_first(further, turn)
            } else {
                places.of_nothing(at, edge)
            }
        })
    }
}

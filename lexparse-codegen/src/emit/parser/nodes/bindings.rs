//! Which children of a node each binding has, as the automata that the runtime's `Shapes` documents.
//!
//! A binding has the nodes and tokens of its element, less the punctuation: the separators of a
//! list, and each token of fixed text that stands beside anything else.

use std::collections::HashMap;

use lexparse_core::ebnf::Lowered;
use lexparse_core::grammar::{ProductionId, RuleId, RuleKind, Symbol};
use lexparse_core::id::Id;
use lexparse_core::sorted::SortedSet;

use crate::emit::parser::variant;
use crate::syntax::vocabulary::Vocabulary;

const DONE: StepId = StepId(0);
const BRANCH: usize = 0xFFFF;

/// A binding's name, by its number. The first is 1.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct BindingId(pub usize);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct StepId(pub usize);

/// What a binding can have.
#[derive(Clone, Default)]
pub(super) struct Content {
    pub symbols: SortedSet<Symbol>,
    pub is_many: bool,
}

impl Content {
    pub fn add(&mut self, other: &Self) {
        self.symbols.extend(other.symbols.clone());
        self.is_many |= other.is_many;
    }
}

pub(super) struct Automata<'a> {
    lowered: &'a Lowered,
    vocabulary: &'a Vocabulary,
    pub steps: Vec<[usize; 3]>,
    pub sets: Vec<usize>,
    set_places: HashMap<Symbol, usize>,
    known: HashMap<(Symbol, Option<BindingId>, StepId), StepId>,
    /// The tails of the alternative in hand, each with its first step.
    tails: HashMap<RuleId, StepId>,
    /// What the bindings have in the productions of that alternative.
    pub contents: HashMap<BindingId, Content>,
}

impl<'a> Automata<'a> {
    pub fn new(lowered: &'a Lowered, vocabulary: &'a Vocabulary) -> Self {
        Self {
            lowered,
            vocabulary,
            steps: vec![[0; 3]],
            sets: Vec::new(),
            set_places: HashMap::new(),
            known: HashMap::new(),
            tails: HashMap::new(),
            contents: HashMap::new(),
        }
    }

    /// The first step of `production`, whose alternative's elements have these `bindings`.
    pub fn production(&mut self, id: ProductionId, bindings: &[Option<BindingId>]) -> StepId {
        let symbols = &self.lowered.grammar.productions[id].symbols;
        let (mut next, mut end) = (DONE, symbols.len());
        for elements in self.lowered.elements[id].chunk_by(|a, b| a == b).rev() {
            let run = &symbols[end - elements.len()..end];
            end -= run.len();
            next = match (elements[0], run) {
                (None, &[Symbol::Rule(tail)]) => self.tail(tail, bindings),
                (element, _) => {
                    let binding = element.and_then(|it| *bindings.get(it)?);
                    if let Some(binding) = binding {
                        let content = self.content(run);
                        self.contents.entry(binding).or_default().add(&content);
                    }
                    self.run(run, binding, next)
                }
            };
        }
        next
    }

    fn tail(&mut self, tail: RuleId, bindings: &[Option<BindingId>]) -> StepId {
        if !self.tails.contains_key(&tail) {
            let productions = self.lowered.grammar.rules[tail].productions.iter();
            let starts = productions
                .map(|&it| self.production(it, bindings))
                .collect();
            let start = self.either(starts);
            self.tails.insert(tail, start);
        }
        self.tails[&tail]
    }

    /// The symbols of `run` that are no punctuation.
    fn is_kept(&self, run: &[Symbol]) -> impl Fn(&Symbol) -> bool + use<'a> {
        let vocabulary = self.vocabulary;
        let is_fixed = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(it) => variant(vocabulary, it).is_some_and(|it| !it.texts.is_empty()),
            Symbol::Rule(_) => false,
        };
        let is_all_fixed = run.iter().all(is_fixed);
        move |symbol| is_all_fixed || !is_fixed(symbol)
    }

    /// If `symbol` leaves no node, the ways to spell it or its first item, and then the ways to go
    /// on, each as a separator and an item.
    #[expect(clippy::type_complexity)]
    fn rows(&self, symbol: Symbol) -> Option<(Vec<&'a [Symbol]>, Vec<[&'a [Symbol]; 2]>)> {
        let grammar = &self.lowered.grammar;
        let rule = match symbol {
            Symbol::Rule(rule) if grammar.rules[rule].kind != RuleKind::Named => rule,
            _ => return None,
        };
        let (mut first, mut further) = (Vec::new(), Vec::new());
        for &id in &grammar.rules[rule].productions {
            match &grammar.productions[id].symbols[..] {
                [own, rest @ ..] if *own == symbol => {
                    // The elements are the list, any separator, and the item.
                    let elements = &self.lowered.elements[id][1..];
                    let has_item = elements.contains(&Some(2));
                    let separator = elements.iter().filter(|it| has_item && **it == Some(1));
                    further.push(rest.split_at(separator.count()).into());
                }
                symbols => first.push(symbols),
            }
        }
        Some((first, further))
    }

    fn content(&self, run: &[Symbol]) -> Content {
        let kept: Vec<_> = run.iter().copied().filter(self.is_kept(run)).collect();
        let mut content = Content {
            symbols: SortedSet::default(),
            is_many: kept.len() > 1,
        };
        for symbol in kept {
            let Some((first, further)) = self.rows(symbol) else {
                content.symbols.insert(symbol);
                continue;
            };
            content.is_many |= !further.is_empty();
            first.iter().for_each(|row| content.add(&self.content(row)));
        }
        content
    }

    fn run(&mut self, run: &[Symbol], binding: Option<BindingId>, next: StepId) -> StepId {
        let is_kept = self.is_kept(run);
        run.iter().rfold(next, |next, symbol| {
            self.symbol(*symbol, binding.filter(|_| is_kept(symbol)), next)
        })
    }

    fn symbol(&mut self, symbol: Symbol, binding: Option<BindingId>, next: StepId) -> StepId {
        if let Some(&known) = self.known.get(&(symbol, binding, next)) {
            return known;
        }
        let step = match self.rows(symbol) {
            None => {
                let set = self.set(symbol);
                self.add([binding.map_or(0, |it| it.0), set, next.0])
            }
            Some((first, further)) => {
                let again = self.add([BRANCH, next.0, next.0]);
                let further = further.into_iter().map(|[separator, item]| {
                    let item = self.run(item, binding, again);
                    self.run(separator, None, item)
                });
                let further = further.chain([next]).collect();
                self.steps[again.0][1] = self.either(further).0;
                let first = first.into_iter().map(|row| self.run(row, binding, again));
                let first = first.collect();
                self.either(first)
            }
        };
        self.known.insert((symbol, binding, next), step);
        step
    }

    fn either(&mut self, steps: Vec<StepId>) -> StepId {
        let branch = |later: StepId, step: StepId| self.add([BRANCH, step.0, later.0]);
        steps.into_iter().rev().reduce(branch).unwrap_or(DONE)
    }

    fn add(&mut self, step: [usize; 3]) -> StepId {
        self.steps.push(step);
        StepId(self.steps.len() - 1)
    }

    /// Where the symbols are listed that a child can have in place of `symbol`.
    fn set(&mut self, symbol: Symbol) -> usize {
        *self.set_places.entry(symbol).or_insert_with(|| {
            let terminals = self.lowered.grammar.terminals.len();
            let members = match symbol {
                Symbol::Terminal(terminal) => vec![terminal.index()],
                Symbol::Rule(rule) => (stand_ins(self.lowered, [rule]).into_iter())
                    .map(|it| terminals + it.index())
                    .collect(),
            };
            let place = self.sets.len();
            self.sets.push(members.len());
            self.sets.extend(members);
            place
        })
    }
}

/// `rules`, and all whose nodes can stand in for theirs through transparent productions.
pub(super) fn stand_ins(
    lowered: &Lowered,
    rules: impl IntoIterator<Item = RuleId>,
) -> SortedSet<RuleId> {
    let (grammar, mut all) = (&lowered.grammar, SortedSet::default());
    let mut pending = Vec::from_iter(rules);
    while let Some(rule) = pending.pop() {
        let productions = grammar.rules[rule].productions.iter();
        let productions = productions.map(|&it| &grammar.productions[it]);
        let inner = productions.filter_map(|it| match it.symbols[..] {
            [Symbol::Rule(inner)] if it.is_transparent => Some(inner),
            _ => None,
        });
        pending.extend(all.insert(rule).then_some(inner).into_iter().flatten());
    }
    all
}

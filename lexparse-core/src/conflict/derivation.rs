//! Derivation trees that grow outwards from the point of decision, and how users see them.

use std::ops::Range;

use super::shortest::{Leading, Shortest};
use crate::diagnostic::Location;
use crate::grammar::{Grammar, ProductionId, RuleId, RuleKind, Symbol, TerminalId};
use crate::id::IdVec;
use crate::lr::Item;

crate::id_type! {
    /// A node of a [`Derivation`].
    pub(super) struct NodeId;
}
crate::id_type! {
    /// A phrase of a [`Reading`]. An enclosing phrase has a lesser id.
    pub(super) struct PhraseId;
}

#[derive(Clone)]
enum Node {
    Leaf(Symbol),
    /// A rule that matches nothing here. How it does so is not shown, as that can be huge.
    Erased(RuleId),
    Branch(ProductionId, Vec<NodeId>),
    Dot,
}

/// One way to derive an example.
pub(super) struct Derivation<'a> {
    grammar: &'a Grammar,
    nodes: IdVec<NodeId, Node>,
    root: NodeId,
    /// The part that is worth drawing.
    scope: NodeId,
}

/// A word of a [`Reading`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Word {
    Symbol(Symbol),
    /// What a rule that matches nothing covers.
    Empty,
    /// The point of decision.
    Dot,
}

/// A stretch of words that a rule matches.
pub(super) struct Phrase {
    pub rule: RuleId,
    pub location: Location,
    pub parent: Option<PhraseId>,
    pub words: Range<usize>,
    /// The right-hand side.
    pub parts: Vec<Word>,
}

/// A derivation without the tail and start rules, which the user did not write.
#[derive(Default)]
pub(super) struct Reading {
    pub words: Vec<Word>,
    pub phrases: IdVec<PhraseId, Phrase>,
    /// The phrase that has the dot among its parts. There is none when the parser accepts.
    pub focus: Option<PhraseId>,
    /// The phrase to draw, or else everything.
    pub scope: Option<PhraseId>,
}

impl<'a> Derivation<'a> {
    /// Just `item`, with the leaves that come after its dot.
    pub fn new(grammar: &'a Grammar, item: Item) -> (Self, Vec<NodeId>) {
        let mut nodes = IdVec::default();
        let root = nodes.push(Node::Dot);
        let mut derivation = Self {
            grammar,
            nodes,
            root,
            scope: root,
        };
        let rest = derivation.surround(item, item.rest(grammar));
        derivation.widen_scope();
        (derivation, rest)
    }

    /// Puts the whole tree at the dot of `parent`, and returns the leaves to its right.
    pub fn wrap(&mut self, parent: Item) -> Vec<NodeId> {
        self.surround(parent, &parent.rest(self.grammar)[1..])
    }

    fn surround(&mut self, item: Item, after: &[Symbol]) -> Vec<NodeId> {
        let mut children = self.leaves(item.read(self.grammar));
        let after = self.leaves(after);
        children.push(self.root);
        children.extend(&after);
        self.root = self.nodes.push(Node::Branch(item.production, children));
        after
    }

    fn leaves(&mut self, symbols: &[Symbol]) -> Vec<NodeId> {
        symbols
            .iter()
            .map(|&symbol| self.nodes.push(Node::Leaf(symbol)))
            .collect()
    }

    /// Marks the whole tree so far as worth drawing.
    pub fn widen_scope(&mut self) {
        self.scope = self.root;
    }

    /// Derives `production` from `leaf`, and returns the new leaves.
    pub fn expand(&mut self, leaf: NodeId, production: ProductionId) -> Vec<NodeId> {
        let children = self.leaves(&self.grammar.productions[production].symbols);
        self.nodes[leaf] = Node::Branch(production, children.clone());
        children
    }

    /// Derives the empty string from `leaves`.
    pub fn erase(&mut self, leaves: &[NodeId]) {
        for &leaf in leaves {
            if let Node::Leaf(Symbol::Rule(rule)) = self.nodes[leaf] {
                self.nodes[leaf] = Node::Erased(rule);
            }
        }
    }

    /// Expands `leaf` until it starts with the terminal of `leading`.
    pub fn lead(&mut self, mut leaf: NodeId, leading: &Leading) {
        while let Node::Leaf(Symbol::Rule(rule)) = self.nodes[leaf]
            && let Some(Item { production, dot }) = leading.item(rule)
        {
            let children = self.expand(leaf, production);
            self.erase(&children[..dot as usize]);
            leaf = children[dot as usize];
        }
    }

    /// Flattens the tree, splicing the symbols of tail and start rules into their parents.
    pub fn into_reading(mut self, shortest: &Shortest) -> Reading {
        let grammar = self.grammar;
        let is_hidden =
            |rule: RuleId| matches!(grammar.rules[rule].kind, RuleKind::Tail | RuleKind::Start);
        let mut reading = Reading::default();
        let mut current = None;
        // `None` closes the current phrase.
        let mut pending = vec![Some(self.root)];
        while let Some(next) = pending.pop() {
            let Some(id) = next else {
                current = current.and_then(|phrase| reading.close(phrase));
                continue;
            };
            if let Node::Leaf(Symbol::Rule(rule)) = self.nodes[id]
                && is_hidden(rule)
                && let Some(production) = shortest.production(rule)
            {
                self.expand(id, production);
            }
            let (rule, location, children) = match &self.nodes[id] {
                &Node::Leaf(symbol) => {
                    reading.add_word(current, Word::Symbol(symbol));
                    continue;
                }
                Node::Dot => {
                    reading.add_word(current, Word::Dot);
                    reading.focus = current;
                    continue;
                }
                &Node::Erased(rule) => (rule, grammar.rules[rule].location, &[][..]),
                Node::Branch(production, children) => {
                    let production = &grammar.productions[*production];
                    (production.rule, production.location, &children[..])
                }
            };
            if !is_hidden(rule) {
                current = Some(reading.open(current, rule, location));
                pending.push(None);
            }
            if id == self.scope {
                reading.scope = current;
            }
            pending.extend(children.iter().rev().copied().map(Some));
        }
        reading
    }
}

impl Phrase {
    /// The right-hand side, without the dot.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.parts.iter().filter_map(Word::symbol)
    }
}

impl Word {
    fn symbol(&self) -> Option<Symbol> {
        match *self {
            Self::Symbol(symbol) => Some(symbol),
            Self::Empty | Self::Dot => None,
        }
    }
}

impl Reading {
    fn open(&mut self, parent: Option<PhraseId>, rule: RuleId, location: Location) -> PhraseId {
        if let Some(parent) = parent {
            self.phrases[parent]
                .parts
                .push(Word::Symbol(Symbol::Rule(rule)));
        }
        let (words, parts) = (self.words.len()..self.words.len(), Vec::new());
        self.phrases.push(Phrase {
            rule,
            location,
            parent,
            words,
            parts,
        })
    }

    fn add_word(&mut self, phrase: Option<PhraseId>, word: Word) {
        self.words.push(word);
        if let Some(phrase) = phrase {
            self.phrases[phrase].parts.push(word);
        }
    }

    /// Ends a phrase, short of the dot if that comes last, and returns its parent.
    fn close(&mut self, id: PhraseId) -> Option<PhraseId> {
        let phrase = &mut self.phrases[id];
        if matches!(self.words[phrase.words.start..], [] | [Word::Dot]) {
            self.words.insert(phrase.words.start, Word::Empty);
        }
        phrase.words.end = self.words.len() - usize::from(self.words.last() == Some(&Word::Dot));
        phrase.parent
    }

    /// The position of the dot.
    pub fn dot(&self) -> usize {
        self.words
            .iter()
            .position(|&word| word == Word::Dot)
            .unwrap_or(0)
    }

    /// `phrase` or, if it is a repetition, the alternative that the repetition is written in.
    pub fn alternative(&self, grammar: &Grammar, mut phrase: PhraseId) -> PhraseId {
        while grammar.rules[self.phrases[phrase].rule].kind == RuleKind::List
            && let Some(parent) = self.phrases[phrase].parent
        {
            phrase = parent;
        }
        phrase
    }

    /// The alternative in which the user wrote the phrase with the dot.
    pub fn location(&self, grammar: &Grammar) -> Option<Location> {
        Some(self.phrases[self.alternative(grammar, self.focus?)].location)
    }

    /// The shortest input with this reading, before and after the dot.
    pub fn input(&self, shortest: &Shortest) -> [Vec<Symbol>; 2] {
        let (before, after) = self.words.split_at(self.dot());
        [before, after].map(|words| shortest.spell(words.iter().filter_map(Word::symbol)))
    }

    /// The whole of that input, unless it is too long to have been spelled out.
    pub fn terminals(&self, shortest: &Shortest) -> Option<Vec<TerminalId>> {
        let terminal = |symbol| match symbol {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Rule(_) => None,
        };
        self.input(shortest)
            .concat()
            .into_iter()
            .map(terminal)
            .collect()
    }
}

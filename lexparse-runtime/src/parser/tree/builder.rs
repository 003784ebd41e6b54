//! The sink that writes a tree: an entry for each token, stretch of trivia and reduction.
//!
//! A helper rule writes nothing, so its children become those of the rule around it. Trivia, and
//! what recovery leaves out, is written just before the next token. That puts it after every node
//! that ends before it, and so in the lowest node that has tokens on both sides of it.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::entry::{Entry, Label};
use crate::lexer::Span;
use crate::parser::engine::{Outcome, Sink};
use crate::parser::error::ParseError;
use crate::parser::input::Trivia;
use crate::parser::recover::RecoveringSink;
use crate::parser::stack::StateStack;
use crate::parser::tables::{Chain, Grammar, Production, Shape, Terminal};

/// A guess at the bytes of input for each entry, on the high side.
const BYTES_PER_ENTRY: usize = 8;

/// A symbol on the parser's stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::parser) struct Symbol {
    /// Its first entry.
    pub first: u32,
    /// Whether it has no token of the input.
    pub is_empty: bool,
}

/// What has been left out since the last token. It runs to the end of the floating entries.
#[derive(Clone, Copy)]
struct Lost {
    first: usize,
    /// The first entry of the first thing in it that is not empty.
    solid: usize,
}

pub(in crate::parser) struct Builder<G, Tok, E> {
    grammar: G,
    entries: Vec<Entry>,
    symbols: Vec<Symbol>,
    /// The end of the last entry.
    end: usize,
    /// Whether any of the four fields below may hold something.
    is_unsettled: bool,
    /// Where the entries that wait for the next token begin.
    floating: Option<usize>,
    /// Those entries, while reductions that belong before them are written.
    aside: Vec<Entry>,
    lost: Option<Lost>,
    trivia: Vec<Trivia>,
    errors: Vec<ParseError<E>>,
    /// The first entry that recovery has moved or dropped.
    disturbed: Option<usize>,
    /// How far recovery has read the text itself.
    pub examined: usize,
    token: PhantomData<Tok>,
}

impl<G: Grammar, Tok, E> Builder<G, Tok, E> {
    /// For `len` bytes of input, of which those before `start` are trivia.
    pub fn new(grammar: G, start: usize, len: usize) -> Self {
        let entries = Vec::with_capacity(len / BYTES_PER_ENTRY);
        let mut builder = Self::resume(grammar, entries, Vec::new());
        builder.cover(start);
        builder
    }

    /// Goes on from where one was [at rest](Self::is_at_rest).
    pub fn resume(grammar: G, entries: Vec<Entry>, symbols: Vec<Symbol>) -> Self {
        Self {
            grammar,
            end: entries.last().map_or(0, |it| it.end()),
            entries,
            symbols,
            is_unsettled: false,
            floating: None,
            aside: Vec::new(),
            lost: None,
            trivia: Vec::new(),
            errors: Vec::new(),
            disturbed: None,
            examined: 0,
            token: PhantomData,
        }
    }

    /// Whether all up to `offset` is written and ends with a token, and the root is yet to come.
    pub fn is_at_rest(&self, offset: usize) -> bool {
        let (Some(top), Some(last)) = (self.symbols.last(), self.entries.last()) else {
            return false;
        };
        let is_one_node = top.first as usize + last.size as usize + 1 == self.entries.len();
        let may_be_root = self.symbols.len() == 1 && is_one_node;
        !self.is_unsettled && self.end == offset && !top.is_empty && !may_be_root
    }

    /// The symbols and the entries so far.
    pub fn progress(&self) -> (&[Symbol], &[Entry]) {
        (&self.symbols, &self.entries)
    }

    /// The first entry that recovery has moved or dropped since the last call.
    pub fn take_disturbed(&mut self) -> Option<usize> {
        self.disturbed.take()
    }

    fn disturb(&mut self, entry: usize) {
        self.disturbed = Some(self.disturbed.map_or(entry, |it| it.min(entry)));
    }

    /// The entries and the errors so far.
    pub fn into_parts(self) -> (Vec<Entry>, Vec<ParseError<E>>) {
        (self.entries, self.errors)
    }

    /// The entries for input of `len` bytes from the entry point `entry`, and the errors.
    pub fn finish(mut self, len: usize, entry: u16) -> (Vec<Entry>, Vec<ParseError<E>>) {
        let mut root = Label::Unparsed(entry);
        if !self.symbols.is_empty() {
            self.set_aside();
            // The root is written last, around the trivia at both ends.
            if let Some(last) = self.entries.pop() {
                root = last.label();
                if let Label::Chain(chain, length) = root {
                    let automaton = &self.grammar.tables().automaton;
                    root = Label::Rule(automaton.node(chain, usize::from(length - 1)));
                    let inner = last.with(Label::Chain(chain, length - 1), last.end());
                    self.entries.extend((length > 1).then_some(inner));
                }
            }
        }
        self.settle();
        self.cover(len);
        self.wrap(root, 0);
        self.into_parts()
    }

    #[inline(always)]
    fn leaf(&mut self, label: Label, end: usize) {
        self.end = end;
        self.entries.push(Entry::new(label, end, 0));
    }

    /// Text that nothing accounts for, such as the gap between two given tokens, is trivia.
    #[inline(always)]
    fn cover(&mut self, end: usize) {
        if self.end < end {
            self.leaf(Label::Trivia(Trivia::NO_RULE), end);
        }
    }

    #[inline(always)]
    fn write_trivia(&mut self, trivia: &[Trivia]) {
        for piece in trivia {
            if piece.end > self.end {
                self.leaf(Label::Trivia(piece.rule), piece.end);
            }
        }
    }

    #[inline(always)]
    fn push_symbol(&mut self, first: usize, is_empty: bool) {
        let first = first as u32;
        self.symbols.push(Symbol { first, is_empty });
    }

    /// Writes a node around the entries from `first` on.
    #[inline(always)]
    fn wrap(&mut self, label: Label, first: usize) {
        let inside = &mut self.entries[first..];
        let (size, mut rest) = (inside.len(), inside.len());
        while let Some(child) = inside.get_mut(rest.wrapping_sub(1)) {
            child.parent = (size + 1 - rest) as u32;
            rest -= 1 + child.size as usize;
        }
        self.entries.push(Entry::new(label, self.end, size));
    }

    /// Where the floating entries just before `index` begin, but no lower than `floor`.
    fn floating_before(&self, mut index: usize, floor: usize) -> usize {
        while index > floor && self.entries[index - 1].floats() {
            index -= 1 + self.entries[index - 1].size as usize;
        }
        index
    }

    /// A node starts at its first token, so the empty entries from `first` go after the trivia before
    /// `solid`. Gives where they are then.
    fn hoist(&mut self, first: usize, solid: usize) -> usize {
        let empties = self.floating_before(solid, first) - first;
        let Some(last) = self.entries[first..solid].last() else {
            return first;
        };
        let end = last.end();
        self.entries[first..solid].rotate_left(empties);
        for entry in &mut self.entries[solid - empties..solid] {
            *entry = entry.with(entry.label(), end);
        }
        solid - empties
    }

    /// Makes the symbols from `base` on into one, when the first of them is empty or there are none.
    #[inline(never)]
    fn join_empty(&mut self, base: usize) {
        let Some(first) = self.symbols.get(base).map(|it| it.first as usize) else {
            return self.push_symbol(self.entries.len(), true);
        };
        if let Some(&solid) = self.symbols[base..].iter().find(|it| !it.is_empty) {
            let first = self.hoist(first, solid.first as usize) as u32;
            self.symbols[base] = Symbol { first, ..solid };
        }
    }

    /// Moves the floating entries out of the way.
    #[cold]
    fn set_aside(&mut self) {
        if let Some(floating) = self.floating.filter(|_| self.aside.is_empty()) {
            self.aside.extend(self.entries.drain(floating..));
            self.end = self.entries.last().map_or(0, |it| it.end());
            self.floating = self.floating.filter(|_| !self.aside.is_empty());
        }
    }

    /// Brings them back, so that the floating entries are the last.
    fn bring_back(&mut self) {
        let (now, before) = (self.entries.len(), self.floating.unwrap_or(0));
        if let Some(last) = self.aside.last() {
            self.end = last.end();
            self.entries.append(&mut self.aside);
            self.floating = Some(now);
            let moved = |index: usize| index + now - before;
            self.lost = self.lost.map(|it| Lost {
                first: moved(it.first),
                solid: moved(it.solid),
            });
        }
    }

    /// Writes an error node around what is lost, and gives its first entry.
    fn close_lost(&mut self, floats: bool) -> Option<usize> {
        self.bring_back();
        let Lost { first, solid } = self.lost.take()?;
        let first = self.hoist(first, solid);
        self.wrap(Label::Error { floats }, first);
        Some(first)
    }

    /// Writes all that waits for the next token.
    #[cold]
    fn settle(&mut self) {
        self.close_lost(true);
        self.flush_trivia();
        (self.floating, self.is_unsettled) = (None, false);
    }

    fn flush_trivia(&mut self) {
        let mut trivia = core::mem::take(&mut self.trivia);
        self.write_trivia(&trivia);
        trivia.clear();
        self.trivia = trivia;
    }
}

impl<G: Grammar, Tok, E> Sink for Builder<G, Tok, E> {
    type Token = Tok;
    type Error = E;
    const RECOVERS: bool = true;

    #[inline(always)]
    fn shift(&mut self, terminal: Terminal, slot: &mut Option<Tok>, span: Span, trivia: &[Trivia]) {
        if slot.is_some() {
            *slot = None;
        }
        if self.is_unsettled {
            self.settle();
        }
        self.write_trivia(trivia);
        self.cover(span.start);
        self.push_symbol(self.entries.len(), false);
        self.leaf(Label::Token(terminal), span.end.max(self.end));
    }

    #[inline(always)]
    fn reduce(&mut self, production: Production, shape: Shape) -> Outcome<Self> {
        if self.is_unsettled {
            self.set_aside();
        }
        let base = self.symbols.len() - shape.length();
        if self.symbols.get(base).is_none_or(|it| it.is_empty) {
            self.join_empty(base);
        }
        let first = self.symbols[base].first as usize;
        self.symbols.truncate(base + 1);
        if shape.is_named() {
            self.wrap(Label::Rule(production), first);
        }
        Ok(())
    }

    #[inline(always)]
    fn pass(&mut self, chain: Chain) {
        let length = self.grammar.tables().automaton.chain_nodes(chain);
        if let (Some(top), 1..) = (self.symbols.last(), length) {
            self.wrap(Label::Chain(chain, length as u8), top.first as usize);
        }
    }

    fn collected(&mut self) -> Option<&mut Vec<ParseError<E>>> {
        Some(&mut self.errors)
    }

    fn ambiguous(&mut self, error: ParseError<E>) -> Outcome<Self> {
        self.errors.push(error);
        Ok(())
    }

    fn trivia(&mut self, trivia: &[Trivia]) {
        self.trivia.extend_from_slice(trivia);
        self.is_unsettled |= !trivia.is_empty();
    }

    fn insert(&mut self, terminal: Terminal, _: Option<Tok>, _: usize) {
        if self.lost.is_some() {
            self.close_lost(true);
        }
        self.set_aside();
        self.push_symbol(self.entries.len(), true);
        self.leaf(Label::Missing(terminal), self.end);
    }

    fn skip(&mut self, terminal: Option<Terminal>, span: Span) {
        self.bring_back();
        let end = self
            .trivia
            .last()
            .map_or(self.end, |it| it.end.max(self.end));
        // The error for an unclosed mode points back at its opener, and covers no new text.
        if span.start < end || span.is_empty() {
            return;
        }
        self.is_unsettled = true;
        self.floating.get_or_insert(self.entries.len());
        self.flush_trivia();
        self.cover(span.start);
        let first = self.entries.len();
        self.lost.get_or_insert(Lost {
            first,
            solid: first,
        });
        self.leaf(terminal.map_or(Label::Invalid, Label::Token), span.end);
    }

    fn shift_error(&mut self, _: Terminal, _: usize) {
        if self.lost.is_some()
            && let Some(first) = self.close_lost(false)
        {
            self.floating = None;
            return self.push_symbol(first, false);
        }
        self.set_aside();
        self.push_symbol(self.entries.len(), true);
        self.leaf(Label::Error { floats: false }, self.end);
    }
}

impl<G: Grammar, Tok, E> RecoveringSink for Builder<G, Tok, E> {
    const CUTS_BACK: bool = true;

    fn examined(&mut self, span: Span) {
        self.examined = self.examined.max(span.end);
    }

    fn cut_back(&mut self, _: &StateStack, height: usize) {
        let first = self.symbols[height - 1].first as usize;
        self.symbols.truncate(height - 1);
        self.entries.truncate(first);
        self.aside.clear();
        self.trivia.clear();
        self.end = self.entries.last().map_or(0, |it| it.end());
        // The trivia before the first token waits for a token again.
        let floor = self.symbols.last().map_or(0, |it| it.first as usize);
        let floating = self.floating_before(first, floor);
        self.disturb(floating);
        self.floating = (floating < first).then_some(floating);
        (self.lost, self.is_unsettled) = (None, true);
    }

    fn discard(&mut self, _: &StateStack, height: usize) {
        let Some(first) = self.symbols.get(height - 1).map(|it| it.first as usize) else {
            return;
        };
        self.disturb(first);
        self.bring_back();
        let solid = self.symbols.drain(height - 1..).find(|it| !it.is_empty);
        let Some(solid) = solid
            .map(|it| it.first as usize)
            .or(self.lost.map(|it| it.solid))
        else {
            // Only empty entries go. What floats after them stays.
            let end = self.floating.unwrap_or(self.entries.len());
            self.floating = self.floating.map(|_| first);
            self.entries.drain(first..end.max(first));
            return;
        };
        let floor = self.symbols.last().map_or(0, |it| it.first as usize);
        self.floating = Some(self.floating_before(first, floor));
        (self.lost, self.is_unsettled) = (Some(Lost { first, solid }), true);
    }

    fn errors(&mut self) -> &mut Vec<ParseError<E>> {
        &mut self.errors
    }
}

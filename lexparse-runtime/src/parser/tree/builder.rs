//! Collecting shifts and reductions as linked nodes, bottom up.
//!
//! A helper rule passes its children on as a chain, so it leaves no node. What recovery drops
//! *floats*: like trivia, it gets its parent only in [`flatten`], from its place in the input.

use alloc::vec::Vec;
use core::marker::PhantomData;

use super::flatten::flatten;
use super::{Kinds, NodeKind, Tree};
use crate::lexer::{Lexer, Span};
use crate::parser::driver::Driver;
use crate::parser::error::ParseError;
use crate::parser::recover::{Mender, Recoverer, Window, skip};
use crate::parser::sink::Sink;
use crate::parser::tables::{ParseTables, Production, Terminal};
use crate::parser::tokens::{Item, Text, Tokens};

#[derive(Clone, Copy, Debug)]
pub(super) struct DraftId(u32);

/// A node before it has a place.
pub(super) struct Draft {
    pub kind: NodeKind,
    pub name: &'static str,
    /// Where its first real token starts.
    pub start: Option<usize>,
    /// Where it ends, if it is a leaf.
    pub end: usize,
    pub first_child: Option<DraftId>,
    pub next: Option<DraftId>,
}

/// Siblings, as the first and the last.
#[derive(Clone, Copy, Default)]
struct Chain {
    ends: Option<(DraftId, DraftId)>,
    start: Option<usize>,
}

#[derive(Default)]
pub(super) struct Drafts {
    all: Vec<Draft>,
    pub floating: Vec<DraftId>,
}

impl Drafts {
    pub fn get(&self, id: DraftId) -> &Draft {
        &self.all[id.0 as usize]
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    fn add(&mut self, kind: NodeKind, name: &'static str, children: Chain, end: usize) -> Chain {
        let id = DraftId(self.all.len() as u32);
        self.all.push(Draft {
            kind,
            name,
            start: children.start,
            end,
            first_child: children.ends.map(|(first, _)| first),
            next: None,
        });
        let ends = Some((id, id));
        Chain { ends, ..children }
    }

    fn leaf(&mut self, kind: NodeKind, name: &'static str, span: Span) -> Chain {
        let start = Some(span.start);
        self.add(kind, name, Chain { ends: None, start }, span.end)
    }

    fn join(&mut self, left: Chain, right: Chain) -> Chain {
        let ends = match (left.ends, right.ends) {
            (Some((first, joint)), Some((next, last))) => {
                self.all[joint.0 as usize].next = Some(next);
                Some((first, last))
            }
            (left, right) => left.or(right),
        };
        let start = left.start.or(right.start);
        Chain { ends, start }
    }
}

struct Builder<Tok, E> {
    tables: &'static ParseTables,
    kinds: &'static Kinds,
    drafts: Drafts,
    /// One for each symbol on the parser's stack.
    stack: Vec<Chain>,
    /// What was discarded or skipped since the last shift.
    lost: Chain,
    /// The end of the last leaf.
    end: usize,
    errors: Vec<ParseError<E>>,
    token: PhantomData<Tok>,
}

pub(in crate::parser) fn build<'s, Tok: Lexer<'s>, E>(
    driver: Driver,
    text: Text<'_, 's, Tok, E>,
    kinds: &'static Kinds,
    entry: usize,
    placeholder: fn(u16) -> Option<Tok>,
) -> Tree<'s, Tok::Source, E> {
    let source = text.scanner.source();
    let mut window = Window::new(text, driver.tables.is_contextual);
    window.trivia = Some(Vec::new());
    let mut builder = Builder {
        tables: driver.tables,
        kinds,
        drafts: Drafts::default(),
        stack: Vec::new(),
        lost: Chain::default(),
        end: 0,
        errors: Vec::new(),
        token: PhantomData,
    };
    if !Recoverer::run(driver, &mut window, &mut builder, placeholder) {
        let rest = core::iter::repeat_with(|| window.next(None));
        for lexed in rest.take_while(|lexed| !matches!(lexed.item, Item::End)) {
            skip(&mut builder, lexed, None);
        }
        (0..builder.stack.len()).for_each(|_| builder.discard());
    }
    builder.float_lost();
    let parsed = builder.stack.pop().and_then(|chain| chain.ends);
    let children = parsed.and_then(|(root, _)| builder.drafts.get(root).first_child);
    let trivia = window.trivia.unwrap_or_default();
    Tree {
        nodes: flatten(
            source,
            builder.drafts,
            kinds.entries[entry],
            children,
            trivia,
        ),
        errors: builder.errors,
    }
}

impl<Tok, E> Builder<Tok, E> {
    fn name(&self, terminal: Terminal) -> &'static str {
        self.kinds.tokens[usize::from(terminal.0) - 1]
    }

    fn error_node(&mut self) -> Chain {
        let lost = core::mem::take(&mut self.lost);
        self.drafts.add(NodeKind::Error, "error", lost, 0)
    }

    fn float_lost(&mut self) {
        if self.lost.start.is_some() {
            let node = self.error_node();
            self.drafts.floating.extend(node.ends.map(|(id, _)| id));
        }
        self.lost = Chain::default();
    }
}

impl<Tok, E> Sink for Builder<Tok, E> {
    type Token = Tok;
    type Error = E;

    fn shift(&mut self, terminal: Terminal, _: Option<Tok>, span: Span) {
        self.float_lost();
        self.end = span.end;
        let leaf = self.drafts.leaf(NodeKind::Token, self.name(terminal), span);
        self.stack.push(leaf);
    }

    fn reduce(&mut self, production: Production) -> Result<(), ParseError<E>> {
        let production = self.tables.production(production);
        let first = self.stack.len() - production.length();
        let join = |all, next| self.drafts.join(all, next);
        let children = self.stack.drain(first..).fold(Chain::default(), join);
        let chain = match self.kinds.rules[usize::from(production.rule())] {
            "" => children,
            name => self.drafts.add(NodeKind::Rule, name, children, 0),
        };
        self.stack.push(chain);
        Ok(())
    }
}

impl<Tok, E> Mender for Builder<Tok, E> {
    fn discard(&mut self) {
        let top = self.stack.pop().unwrap_or_default();
        self.lost = self.drafts.join(top, self.lost);
    }

    fn skip(&mut self, terminal: Option<Terminal>, span: Span) {
        // The error for an unclosed mode points back at its opener, and covers no new text.
        if span.start < self.end || span.is_empty() {
            return;
        }
        self.end = span.end;
        let leaf = match terminal {
            Some(terminal) => self.drafts.leaf(NodeKind::Token, self.name(terminal), span),
            None => self.drafts.leaf(NodeKind::Invalid, "invalid", span),
        };
        self.lost = self.drafts.join(self.lost, leaf);
    }

    fn insert(&mut self, terminal: Terminal, _: Option<Tok>, _: usize) {
        self.float_lost();
        let leaf = (self.drafts).add(NodeKind::Missing, self.name(terminal), Chain::default(), 0);
        self.stack.push(leaf);
    }

    fn shift_error(&mut self, _: Terminal, _: usize) {
        let node = self.error_node();
        self.stack.push(node);
    }

    fn errors(&mut self) -> &mut Vec<ParseError<E>> {
        &mut self.errors
    }
}

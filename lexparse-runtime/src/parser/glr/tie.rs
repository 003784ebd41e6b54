//! The error for two readings of the same text.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::Readings;
use super::graph::{Body, DerivationId, Graph, Link};
use super::replay::{downwards, symbol};
use crate::lexer::Span;
use crate::parser::error::{ParseError, ParseErrorKind};
use crate::parser::input::{Lookahead, TokenId, TokenSource};
use crate::parser::stack::StateStack;
use crate::parser::tables::{ParseTables, Symbol};

/// A reading shows at most this many symbols side by side.
const MAX_SYMBOLS: usize = 12;

/// Two derivations of one edge.
#[derive(Clone, Copy, Debug)]
pub(in crate::parser) struct Tie {
    pub(super) pair: [DerivationId; 2],
    /// The last token up to its end, unless that is on the real stack.
    pub(super) previous: Option<TokenId>,
}

struct Writer<'a> {
    graph: &'a Graph,
    tables: &'static ParseTables,
    real: &'a StateStack,
}

impl Tie {
    pub fn error<S: TokenSource, E>(
        &self,
        readings: &Readings,
        tables: &'static ParseTables,
        real: &StateStack,
        lookahead: &Lookahead<S>,
    ) -> ParseError<E> {
        let graph = &readings.graph;
        let mut span: Option<Span> = None;
        let mut pending = vec![self.pair[0]];
        while let Some(id) = pending.pop() {
            for &child in graph.children(id) {
                let own = match child {
                    Link::Real(depth) => {
                        let frame = real.frames()[real.position.len - 1 - depth as usize];
                        frame.start().map(|start| start..real.position.end)
                    }
                    Link::Made(edge) => match graph[edge].body {
                        Body::Token(leaf) => Some(lookahead[leaf.token].span.clone()),
                        Body::Rule(inner) => {
                            pending.push(inner);
                            None
                        }
                    },
                };
                span = match (span, own) {
                    (Some(a), Some(b)) => Some(a.start.min(b.start)..a.end.max(b.end)),
                    (a, b) => a.or(b),
                };
            }
        }
        let span = span.unwrap_or_else(|| {
            let at = self
                .previous
                .map_or(real.position.end, |it| lookahead[it].span.end);
            at..at
        });
        let message = Writer {
            graph,
            tables,
            real,
        }
        .message(self.pair);
        ParseError::new(ParseErrorKind::Ambiguous, span, message)
    }
}

impl Writer<'_> {
    fn message(&self, pair: [DerivationId; 2]) -> String {
        let automaton = &self.tables.automaton;
        let [a, b] = pair.map(|it| downwards(self.graph, automaton, it).collect::<Vec<_>>());
        let shared = a.iter().zip(&b).take_while(|(a, b)| a == b).count();
        let shared = shared.min(a.len() - 1).min(b.len() - 1);
        let rule = self.name(automaton.rule_symbol(a[shared]));
        let [first, second] =
            [(a, pair[0]), (b, pair[1])].map(|(productions, id)| {
                match productions.get(shared + 1) {
                    Some(&inner) => {
                        format!(
                            "{}({})",
                            self.name(automaton.rule_symbol(inner)),
                            self.symbols(id, 0)
                        )
                    }
                    None => self.symbols(id, 1),
                }
            });
        format!("this `{rule}` is ambiguous: it reads both as {first} and as {second}")
    }

    /// The symbols of a derivation, with what is inside them down to `depth` levels.
    fn symbols(&self, id: DerivationId, depth: usize) -> String {
        let children = self.graph.children(id);
        let show = |&child: &Link| {
            let name = self.name(symbol(self.graph, self.real, child));
            match child {
                Link::Made(edge) if depth > 0 => match self.graph[edge].body {
                    Body::Rule(inner) if self.graph.children(inner).len() != 1 => {
                        format!("{name}({})", self.symbols(inner, depth - 1))
                    }
                    _ => name.into(),
                },
                _ => name.into(),
            }
        };
        let mut shown: Vec<String> = children.iter().take(MAX_SYMBOLS).map(show).collect();
        shown.extend((children.len() > MAX_SYMBOLS).then(|| "…".into()));
        shown.extend(children.is_empty().then(|| "nothing".into()));
        shown.join(" ")
    }

    fn name(&self, symbol: Symbol) -> &'static str {
        let index = usize::from(symbol.0);
        match index.checked_sub(self.tables.automaton.terminals) {
            Some(rule) => self.tables.choices.rules[rule],
            None => self.tables.names.get(index).unwrap_or(&"error"),
        }
    }
}

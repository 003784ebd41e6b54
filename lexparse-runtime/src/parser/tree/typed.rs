//! What typed nodes stand on: the kind of a node, and which of its children a binding has.
//!
//! A list leaves no node, so the children of a node do not say where one symbol of its production
//! ends and the next begins. Each production has a small automaton that finds that out.

use alloc::collections::BTreeSet;
use alloc::vec::{self, Vec};

use super::{Label, Node, NodeKind};
use crate::lexer::Source;
use crate::parser::tables::Words;

/// The step that ends a production.
const DONE: u16 = 0;
/// In place of a binding, for a step that only branches.
const BRANCH: u16 = u16::MAX;

/// The typed nodes of a grammar.
#[derive(Debug)]
pub struct Shapes {
    /// The name of each kind.
    pub names: &'static [&'static str],
    /// The kind of each production's node.
    pub kinds: Words,
    /// That of each entry point's rule.
    pub entries: Words,
    /// The first step of each production, or the end if it has no bindings.
    pub starts: Words,
    /// Three words for each step: a binding or 0, where the symbols that the child may be are in
    /// `sets`, and the next step. A branch has two next steps, of which the first is preferred.
    pub steps: Words,
    /// Lists of symbols, each after its length.
    pub sets: Words,
}

/// A node of one rule or kind, with an accessor for each binding. A grammar's `nodes` declaration
/// makes such types, and [`Node::view`] gets one. A view dereferences to its [`Node`].
pub trait View<'t, S: ?Sized = str>: Sized {
    /// `node` as this view, if it is of the right kind.
    fn of(node: Node<'t, 't, S>) -> Option<Self>;
}

impl<'t, S: Source + ?Sized> Node<'t, 't, S> {
    /// It as the typed [`View`] `V`, if it is of that kind.
    pub fn view<V: View<'t, S>>(self) -> Option<V> {
        V::of(self)
    }
}

impl Shapes {
    fn describes<S: Source + ?Sized>(&self, node: Node<S>) -> bool {
        (node.nodes().kinds.shapes).is_some_and(|own| core::ptr::eq(own, self))
    }

    /// The kind of `node`, if it is a rule of this grammar.
    pub fn kind<S: Source + ?Sized>(&self, node: Node<S>) -> Option<usize> {
        let kind = match node.label() {
            _ if !self.describes(node) => return None,
            Label::Rule(production) => self.kinds.get(production.0.into()),
            Label::Unparsed(entry) => self.entries.get(entry.into()),
            _ => return None,
        };
        Some(kind.into())
    }

    /// The variant of `node`, if it is a token of this grammar.
    pub fn token<S: Source + ?Sized>(&self, node: Node<S>) -> Option<usize> {
        match node.label() {
            Label::Token(it) | Label::Missing(it) if self.describes(node) => {
                Some(usize::from(it.0) - 1)
            }
            _ => None,
        }
    }

    /// The children of `node` that have the binding with this number, but for missing tokens.
    pub fn bound<'t, 's, S: Source + ?Sized>(
        &self,
        node: Node<'t, 's, S>,
        binding: u16,
    ) -> vec::IntoIter<Node<'t, 's, S>> {
        let start = match node.label() {
            Label::Rule(production) => self.starts.get(production.0.into()),
            _ => DONE,
        };
        let (mut children, mut symbols) = (Vec::new(), Vec::new());
        for child in node.children().take_while(|_| start != DONE) {
            if let Some(symbol) = child.symbol() {
                children.push(child);
                symbols.push(symbol.0);
            }
        }
        let mut bindings = self.bindings(start, &symbols).into_iter();
        children.retain(|it| bindings.next() == Some(binding) && it.kind() != NodeKind::Missing);
        children.into_iter()
    }

    /// The binding of each of `symbols`, by backtracking that tries no branch twice in one place.
    #[inline]
    fn bindings(&self, start: u16, symbols: &[u16]) -> Vec<u16> {
        let (mut bindings, mut tried) = (Vec::new(), BTreeSet::new());
        let mut pending = Vec::from([(start, 0)]);
        while let Some((step, position)) = pending.pop() {
            bindings.truncate(position);
            let [binding, operand, next] =
                [0, 1, 2].map(|word| self.steps.get(3 * usize::from(step) + word));
            match symbols.get(position) {
                None if step == DONE => return bindings,
                _ if step == DONE => {}
                _ if binding == BRANCH => {
                    let is_new = tried.insert((position, step));
                    pending.extend(
                        [next, operand]
                            .map(|it| (it, position))
                            .iter()
                            .filter(|_| is_new),
                    );
                }
                Some(&symbol) if self.set_has(operand.into(), symbol) => {
                    bindings.push(binding);
                    pending.push((next, position + 1));
                }
                _ => {}
            }
        }
        Vec::new()
    }

    #[inline]
    fn set_has(&self, set: usize, symbol: u16) -> bool {
        (1..=usize::from(self.sets.get(set))).any(|index| self.sets.get(set + index) == symbol)
    }
}

/// Declares the view `$name` of the nodes of some kinds, in a module of typed nodes.
#[doc(hidden)]
#[macro_export]
macro_rules! __view {
    ($(#[$docs:meta])* $name:ident: $kinds:pat) => {
        $(#[$docs])*
        pub struct $name<'t, __S: ?::core::marker::Sized = str>($crate::Node<'t, 't, __S>);

        impl<'t, __S: $crate::Source + ?::core::marker::Sized> $crate::View<'t, __S> for $name<'t, __S> {
            fn of(node: $crate::Node<'t, 't, __S>) -> ::core::option::Option<Self> {
                ::core::matches!(__SHAPES.kind(node)?, $kinds).then_some(Self(node))
            }
        }

        impl<'t, __S: ?::core::marker::Sized> ::core::ops::Deref for $name<'t, __S> {
            type Target = $crate::Node<'t, 't, __S>;

            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl<__S: ?::core::marker::Sized> ::core::clone::Clone for $name<'_, __S> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<__S: ?::core::marker::Sized> ::core::marker::Copy for $name<'_, __S> {}

        impl<__S: $crate::Source + ?::core::marker::Sized> ::core::fmt::Debug for $name<'_, __S> {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Debug::fmt(&self.0, f)
            }
        }
    };
}

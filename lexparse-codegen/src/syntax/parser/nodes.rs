//! What a grammar says of the nodes of its trees.

use lexparse_core::diagnostic::Location;
use lexparse_core::ebnf::Lowered;
use lexparse_core::grammar::{RuleKind, Symbol};
use syn::{Attribute, Ident, Pat};

use super::{AlternativeSyntax, ParserSyntax, Resolved, RuleSyntax};

/// An alternative, as a tree sees it.
pub struct Outline<'a> {
    /// Its rule.
    pub rule: &'a RuleSyntax,
    /// Where it is, which its productions know too.
    pub location: Location,
    /// Its `#[kind]`.
    pub kind: Option<&'a Ident>,
    /// Its doc comments.
    pub docs: &'a [Attribute],
    /// The binding of each element, if that is a name.
    pub bindings: Vec<Option<&'a Ident>>,
}

impl ParserSyntax {
    /// Every alternative, in the order of their locations.
    pub fn outlines(&self, resolved: &Resolved) -> Vec<Outline<'_>> {
        let mut all = Vec::new();
        for (rule, definition) in self.rules.iter().zip(resolved.model.definitions.iter()) {
            let alternatives = rule.alternatives.iter().zip(&definition.alternatives);
            all.extend(alternatives.map(|(written, it)| written.outline(rule, it.location)));
        }
        all
    }

    /// Marks the productions of `#[transparent]` rules that are just another rule, and have no kind.
    pub fn mark_transparent(&self, resolved: &Resolved, lowered: &mut Lowered) {
        if self.options.nodes.is_none() {
            return;
        }
        let (outlines, grammar) = (self.outlines(resolved), &mut lowered.grammar);
        let is_named = |rule| grammar.rules[rule].kind == RuleKind::Named;
        for id in grammar.productions.ids() {
            let production = &mut grammar.productions[id];
            production.is_transparent = is_named(production.rule)
                && matches!(production.symbols[..], [Symbol::Rule(only)] if is_named(only))
                && Outline::at(&outlines, production.location).is_some_and(|it| {
                    it.kind.is_none() && it.rule.attributes.transparent.is_some()
                });
        }
    }

    /// The uses of `#[kind]` and `#[transparent]` that can have no effect.
    pub(super) fn idle_node_attributes(&self) -> Vec<syn::Error> {
        let declaration = match self.declared {
            Some(_) => "nodes cst;",
            None => "nodes = cst",
        };
        let mut errors = Vec::new();
        for rule in &self.rules {
            let kinds = rule.alternatives.iter();
            let kinds = kinds.filter_map(|it| Some((it.attributes.kind.as_ref()?.1, "kind")));
            let transparent = rule.attributes.transparent.map(|it| (it, "transparent"));
            errors.extend(kinds.chain(transparent).filter_map(|(extent, name)| {
                let message = if self.options.nodes.is_none() {
                    format!("`#[{name}]` is for typed nodes\n\nhelp: declare `{declaration}`")
                } else if rule.attributes.is_inline {
                    format!(
                        "an inline rule leaves no node\n\nhelp: remove `#[{name}]` or `#[inline]`"
                    )
                } else {
                    return None;
                };
                Some(extent.error(message))
            }));
        }
        errors
    }
}

impl Outline<'_> {
    /// The one of `outlines` that is at `location`.
    pub fn at(outlines: &[Self], location: Location) -> Option<&Self> {
        let index = outlines.binary_search_by_key(&location, |it| it.location);
        Some(&outlines[index.ok()?])
    }
}

impl AlternativeSyntax {
    fn outline<'a>(&'a self, rule: &'a RuleSyntax, location: Location) -> Outline<'a> {
        let bindings = self.elements.iter().map(|(binding, _)| match binding {
            Some(Pat::Ident(name)) => Some(&name.ident),
            _ => None,
        });
        Outline {
            rule,
            location,
            kind: self.attributes.kind.as_ref().map(|it| &it.0),
            docs: &self.attributes.public,
            bindings: bindings.collect(),
        }
    }
}

//! The action of each production.

use crate::bnf::{Production, Rule, Symbol};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Actions {
    /// Each adds up its rules' values, and one if the production holds a token and is not a list's.
    /// So a rule that only passes a value on does not change the result.
    Count,
    /// Each passes on its only value, adds to a list, or makes a `bench_common::boxed::Node`.
    Boxed,
}

/// The name that the symbol at a position, counted from 1, is bound to.
pub(crate) fn value(position: usize) -> String {
    format!("v{position}")
}

fn rule_positions(production: &Production) -> impl Iterator<Item = usize> {
    let symbols = (1..).zip(&production.symbols);
    symbols.filter_map(|(position, symbol)| matches!(symbol, Symbol::Rule(_)).then_some(position))
}

/// The counting action, given how to spell the value at a position.
pub(crate) fn sum(production: &Production, value: impl Fn(usize) -> String) -> String {
    let mut terms: Vec<_> = rule_positions(production).map(value).collect();
    let is_node = !production.in_list && terms.len() < production.symbols.len();
    if is_node || terms.is_empty() {
        terms.push(u8::from(is_node).to_string());
    }
    terms.join(" + ")
}

/// An action in Rust. Every rule of its production is bound.
pub(crate) struct Action {
    pub code: String,
    /// The position of the token whose text it reads.
    pub text: Option<usize>,
}

impl Actions {
    pub(crate) fn value_type(self) -> &'static str {
        match self {
            Self::Count => "u64",
            Self::Boxed => "Node<'s>",
        }
    }

    /// `id` tells the production from all others, and `span` is how the generator spells its span.
    pub(crate) fn of(self, rule: &Rule, production: &Production, id: usize, span: &str) -> Action {
        let plain = |code| Action { code, text: None };
        if self == Self::Count {
            return plain(sum(production, value));
        }
        let values: Vec<_> = rule_positions(production).map(value).collect();
        let extends = matches!(&production.symbols[0], Symbol::Rule(name) if *name == rule.name);
        match &values[..] {
            [list, item] if production.in_list && extends => plain(format!("{list}.with({item})")),
            [item] if production.in_list && !extends => plain(format!("Node::list({item})")),
            [only] if production.symbols.len() == 1 => plain(only.clone()),
            _ => {
                let is_named = |symbol: &Symbol| matches!(symbol, Symbol::Named(_));
                let text = production
                    .symbols
                    .iter()
                    .position(is_named)
                    .map(|index| index + 1);
                let (slice, children) = (text.map_or("\"\"".to_owned(), value), values.join(", "));
                let code = format!("Node::new({id}, {span}, {slice}, [{children}])");
                Action { code, text }
            }
        }
    }
}

//! The type of each symbol, which LALRPOP infers where a rule has no action.

use std::collections::HashMap;

use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::grammar::TerminalId;

use crate::limits;
use crate::read::extended::Repeat;
use crate::read::lalrpop::syntax::{Binding, Conversion, Definition, Item, Special};
use crate::read::lalrpop::{Grammar, RuleId, Shape, Symbol, rust};

/// The types that have been worked out.
pub struct Types<'a> {
    grammar: &'a Grammar,
    known: HashMap<RuleId, String>,
    /// The rules whose types are being worked out.
    open: Vec<RuleId>,
    steps: usize,
}

/// The positions of the items that make the value, or that `<>` stands for.
pub fn selected(items: &[Item<Symbol>]) -> Vec<usize> {
    let positions = |wanted: fn(&Binding) -> bool| {
        (0..items.len())
            .filter(|&at| wanted(&items[at].binding))
            .collect::<Vec<_>>()
    };
    let choices = [
        positions(|it| matches!(it, Binding::Pattern(_))),
        positions(|it| *it == Binding::Chosen),
        positions(|_| true),
    ];
    choices
        .into_iter()
        .find(|positions| !positions.is_empty())
        .unwrap_or_default()
}

/// The only one of `parts`, or else their tuple.
pub fn tuple(parts: &[String]) -> String {
    match parts {
        [only] => only.clone(),
        _ => format!("({})", parts.join(", ")),
    }
}

/// The type `written` with a `fresh` name for each lifetime that it leaves out, as a field needs.
pub fn name_lifetimes(written: &str, mut fresh: impl FnMut() -> String) -> String {
    let (mut text, mut rest) = (String::new(), written);
    while let Some((range, piece)) = { rust::pieces(rest).next() } {
        rest = &rest[range.end..];
        match piece {
            "'_" => text += &fresh(),
            "&" if !rest.trim_start().starts_with('\'') => text += &format!("&{} ", fresh()),
            // Those in a function's signature are its own.
            "fn" | "Fn" | "FnMut" | "FnOnce" => {
                let (signature, after) = rest.split_at(rust::length(rest, &[",", "+"], true));
                (text, rest) = (text + piece + signature, after);
            }
            _ => text += piece,
        }
    }
    text
}

/// The first entry of `extern` for `terminal`.
pub fn conversion(grammar: &Grammar, terminal: TerminalId) -> Option<&Conversion> {
    grammar
        .header
        .conversions
        .iter()
        .find(|it| it.terminal == grammar.terminals[terminal].0)
}

/// The arguments of `lalrpop_util`'s error types.
pub fn error_arguments(grammar: &Grammar) -> String {
    let token = grammar
        .header
        .token
        .as_deref()
        .unwrap_or("lalrpop_util::lexer::Token<'input>");
    format!(
        "<{}, {token}, {}>",
        grammar.header.locations.type_name(),
        grammar.header.error.as_deref().unwrap_or("&'static str")
    )
}

/// The type of `!`.
pub fn recovery(grammar: &Grammar) -> String {
    format!("lalrpop_util::ErrorRecovery{}", error_arguments(grammar))
}

impl<'a> Types<'a> {
    /// None yet.
    pub fn new(grammar: &'a Grammar) -> Self {
        Self {
            grammar,
            known: HashMap::new(),
            open: Vec::new(),
            steps: 0,
        }
    }

    /// The type of one `definition` of `rule`.
    pub fn declared(
        &mut self,
        rule: RuleId,
        definition: &Definition<Symbol>,
    ) -> Result<String, Diagnostic> {
        self.steps = limits::INSTANCES;
        let unknown = || {
            Diagnostic::error(
                definition.head.location,
                format!("cannot infer the type of `{}`", definition.head.name),
            )
            .help("write it after the name, with a `:`")
        };
        self.of_definition(rule, definition).ok_or_else(unknown)
    }

    /// Whether `symbol` has the type `()`.
    pub fn is_unit(&mut self, symbol: Symbol) -> bool {
        self.steps = limits::INSTANCES;
        self.of(symbol).is_some_and(|value| value == "()")
    }

    /// The type of `terminal`, which is the token itself unless its pattern picks values out.
    pub fn of_terminal(&self, terminal: TerminalId) -> String {
        match conversion(self.grammar, terminal) {
            Some(conversion) if !conversion.values.is_empty() => tuple(&conversion.values),
            _ => self
                .grammar
                .header
                .token
                .clone()
                .unwrap_or_else(|| "&'input str".to_owned()),
        }
    }

    fn of(&mut self, symbol: Symbol) -> Option<String> {
        let id = match symbol {
            Symbol::Token(terminal) => return Some(self.of_terminal(terminal)),
            Symbol::Special(Special::Error) => return Some(recovery(self.grammar)),
            Symbol::Special(_) => {
                return Some(self.grammar.header.locations.type_name().to_owned());
            }
            Symbol::Rule(id) if let Some(known) = self.known.get(&id) => {
                return Some(known.clone());
            }
            Symbol::Rule(id) if self.open.contains(&id) || self.open.len() > limits::NESTING => {
                return None;
            }
            Symbol::Rule(id) => id,
        };
        self.steps = self.steps.checked_sub(1)?;
        self.open.push(id);
        let rule = &self.grammar.rules[id];
        let value = match rule.shape {
            Shape::Repeat(inner, Repeat::Optional) => {
                self.of(inner).map(|inner| format!("Option<{inner}>"))
            }
            Shape::Repeat(inner, _) => self.of(inner).map(|inner| format!("Vec<{inner}>")),
            _ => rule
                .definitions
                .iter()
                .find_map(|definition| self.of_definition(id, definition)),
        };
        self.open.pop();
        let value = value.filter(|value| value.len() <= limits::INSTANCE_BYTES)?;
        self.known.insert(id, value.clone());
        Some(value)
    }

    fn of_definition(&mut self, rule: RuleId, definition: &Definition<Symbol>) -> Option<String> {
        let Some(written) = &definition.head.value else {
            let mut plain = definition
                .alternatives
                .iter()
                .filter(|it| it.about.action.is_none());
            return plain.find_map(|alternative| {
                let types = selected(&alternative.items)
                    .into_iter()
                    .map(|at| self.of(alternative.items[at].symbol));
                Some(tuple(&types.collect::<Option<Vec<_>>>()?))
            });
        };
        let arguments = if let Shape::Written(_, arguments) = &self.grammar.rules[rule].shape {
            &arguments[..]
        } else {
            &[]
        };
        let piece = |(range, piece): (std::ops::Range<usize>, &str)| {
            let is_in_path =
                written[..range.start].ends_with("::") || written[range.end..].starts_with("::");
            match definition
                .head
                .parameters
                .iter()
                .position(|parameter| parameter == piece && !is_in_path)
            {
                Some(index) => self.of(arguments[index]),
                None if rust::is_comment(piece) => Some(String::new()),
                None => Some(piece.to_owned()),
            }
        };
        rust::pieces(written).map(piece).collect()
    }
}

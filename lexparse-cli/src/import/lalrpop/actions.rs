//! Writes symbols, and the actions that give them LALRPOP's values.

use super::Writer;
use super::places::is_place;
use super::types::{recovery, selected, tuple};
use crate::names::Names;
use crate::read::cursor::is_word_part;
use crate::read::lalrpop::syntax::{Alternative, Binding, Item, Locations, Special};
use crate::read::lalrpop::{RuleId, Shape, Symbol, rust};

/// Whether an action reads a symbol's value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Value {
    Read,
    Dropped,
}

/// The words of `code`, in its strings too, as a format string may name a variable.
pub fn words(code: &str) -> impl Iterator<Item = &str> {
    code.split(|c| !is_word_part(c))
        .filter(|word| !word.is_empty())
}

/// `code` with its later lines moved so that the least indented has `indent`.
fn reindent(code: &str, indent: usize) -> String {
    if rust::pieces(code).any(|(_, piece)| piece.contains('\n') && piece.ends_with(['"', '#'])) {
        return code.to_owned();
    }
    let margin = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let least = code
        .lines()
        .skip(1)
        .filter(|line| !line.trim().is_empty())
        .map(margin)
        .min()
        .unwrap_or(0);
    let line = |(index, line): (usize, &str)| match index {
        0 => line.to_owned(),
        _ => format!("{:indent$}{}", "", &line[least.min(margin(line))..])
            .trim_end()
            .to_owned(),
    };
    code.lines()
        .enumerate()
        .map(line)
        .collect::<Vec<_>>()
        .join("\n")
}

impl Writer<'_> {
    /// Whether the default action, or a group, picks just the values that LALRPOP does.
    fn is_plain(&mut self, items: &[Item<Symbol>]) -> bool {
        let selected = selected(items);
        items
            .iter()
            .enumerate()
            .all(|(at, item)| match (item.symbol, selected.contains(&at)) {
                (Symbol::Special(_), _) => false,
                (Symbol::Token(token), is_selected) => is_selected || !self.has_field(token),
                (symbol, is_selected) => is_selected && !self.has_no_value(symbol),
            })
    }

    fn has_no_value(&mut self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Rule(id) if let Shape::Repeat(inner, _) = self.grammar.rules[id].shape => {
                self.has_no_value(inner)
            }
            _ => self.types.is_unit(symbol),
        }
    }

    fn sequence(&mut self, items: &[Item<Symbol>], value: Value) -> String {
        let selected = selected(items);
        let symbols = items
            .iter()
            .enumerate()
            .filter(|(_, item)| !is_place(item.symbol));
        let symbols: Vec<_> = symbols
            .map(|(at, item)| {
                self.symbol(
                    item.symbol,
                    if selected.contains(&at) {
                        value
                    } else {
                        Value::Dropped
                    },
                )
            })
            .collect();
        if symbols.is_empty() {
            "()".to_owned()
        } else {
            symbols.join(" ")
        }
    }

    fn symbol(&mut self, symbol: Symbol, mut value: Value) -> String {
        let id = match symbol {
            Symbol::Token(token) if value == Value::Read && !self.has_field(token) => {
                return self.helper(symbol);
            }
            Symbol::Token(token) => return self.vocabulary.symbol(token),
            Symbol::Special(_) => return "error".to_owned(),
            Symbol::Rule(id) => id,
        };
        let rule = &self.grammar.rules[id];
        match (&rule.shape, rule.alternatives().next()) {
            (&Shape::Repeat(inner, repeat), _) => {
                // Two spellings of one list would be two rules, and those could conflict.
                if value == Value::Read {
                    self.repeated.insert(inner);
                } else if self.repeated.contains(&inner) {
                    value = Value::Read;
                }
                format!("{}{}", self.symbol(inner, value), repeat.operator())
            }
            (Shape::Group, Some(only)) if value == Value::Dropped || self.is_plain(&only.items) => {
                match self.sequence(&only.items, value) {
                    empty if empty == "()" => empty,
                    sequence => format!("({sequence})"),
                }
            }
            (Shape::Group, _) => self.helper(symbol),
            (Shape::Written(..), _) => self.names[&symbol].clone(),
        }
    }

    /// The symbols and the action of `alternative`, in a `rule` of the type `value`.
    pub(super) fn alternative(
        &mut self,
        alternative: &Alternative<Symbol>,
        value: &str,
        rule: RuleId,
    ) -> String {
        let (items, about) = (&alternative.items[..], &alternative.about);
        let is_inline = self.grammar.rules[rule].is_inline();
        let is_marked = self.tracks_gaps && !is_inline && self.gaps.can_be_empty(items)
            || self.noted.contains(&Symbol::Rule(rule));
        let code = match &about.action {
            Some(code) => code,
            None if value == "()" && !is_marked => return self.sequence(items, Value::Dropped),
            None if self.is_plain(items) && !is_marked => return self.sequence(items, Value::Read),
            None if value == "()" => "()",
            None if selected(items).len() == 1 => "<>",
            None => "(<>)",
        };
        let mut taken = Names::default();
        let written = items.iter().filter_map(|item| {
            if let Binding::Pattern(pattern) = &item.binding {
                Some(&**pattern)
            } else {
                None
            }
        });
        let bound: Vec<_> = written.flat_map(words).collect();
        words(code)
            .chain(bound.iter().copied())
            .for_each(|word| taken.reserve(word));
        let chosen = selected(items);
        let pattern = |(at, item): (usize, &Item<Symbol>)| match &item.binding {
            Binding::Pattern(pattern) if words(pattern).any(|word| word != "_") => {
                (pattern.clone(), true)
            }
            _ => (
                taken.numbered(format!("v{at}")),
                chosen.contains(&at) && code.contains("<>"),
            ),
        };
        let (patterns, is_read): (Vec<_>, Vec<_>) = items.iter().enumerate().map(pattern).unzip();
        let name = |pattern: &String| {
            words(pattern)
                .find(|word| !matches!(*word, "mut" | "_"))
                .unwrap_or_default()
                .to_owned()
        };
        let names: Vec<_> = patterns.iter().map(name).collect();

        let reading = format!("{}.reading", self.context);
        let mut places = self.gaps.places(items, &names, &reading, is_inline);
        let mut prelude = Vec::new();
        for at in (0..items.len()).filter(|&at| is_read[at]) {
            let (pattern, name) = (&patterns[at], &names[at]);
            match items[at].symbol {
                Symbol::Special(Special::Error) => prelude.push(format!(
                    "let {pattern}: {} = {reading}.recovery(error!({name}), span!({name}));",
                    recovery(self.grammar)
                )),
                Symbol::Special(_) => {
                    let offset = places.code(at);
                    prelude.push(match self.grammar.header.locations {
                        Locations::Offsets => format!("let {pattern} = {offset};"),
                        _ => format!("let {pattern} = {reading}.location({offset});"),
                    });
                }
                _ => {}
            }
        }
        prelude.extend(is_marked.then(|| format!("{reading}.note(span!());")));
        self.tracks_gaps |= places.uses_reading;
        self.noted.extend(places.noted);
        let spanned = places.spanned;
        prelude.extend(self.parameters_in(code, &bound));

        let mut symbols = Vec::new();
        for (at, item) in items
            .iter()
            .enumerate()
            .filter(|(_, item)| !is_place(item.symbol))
        {
            let symbol = self.symbol(
                item.symbol,
                if is_read[at] {
                    Value::Read
                } else {
                    Value::Dropped
                },
            );
            symbols.push(if is_read[at] || spanned.contains(&at) {
                format!("{}:{symbol}", patterns[at])
            } else {
                symbol
            });
        }
        let values: Vec<_> = chosen
            .iter()
            .map(|&at| patterns[at].replace("mut ", ""))
            .collect();
        // With any other count, each stands for all the values, as it did before LALRPOP 0.23.
        let is_one_each = bound.is_empty() && code.matches("<>").count() == values.len();
        let code = match is_one_each {
            true => values
                .iter()
                .fold(code.to_owned(), |code, value| code.replacen("<>", value, 1)),
            false if code == "<>" => tuple(&values),
            false => code.replace("<>", &values.join(", ")),
        };
        let symbols = if symbols.is_empty() {
            "()".to_owned()
        } else {
            symbols.join(" ")
        };
        format!(
            "{symbols} => {}",
            self.body(&prelude, code, value, about.can_fail)
        )
    }

    /// The statements that bring the grammar's parameters into scope, where `code` names them.
    fn parameters_in(&self, code: &str, bound: &[&str]) -> Vec<String> {
        let used = self
            .parameters
            .iter()
            .filter(|(name, _)| !bound.contains(&&**name) && words(code).any(|word| word == name));
        let statement = |(name, value): &(String, String)| {
            // With its type given, a `&mut` is borrowed again and not moved, even under an alias.
            let is_lifetime =
                |piece: &str| piece.starts_with('\'') && self.generics.iter().any(|it| it == piece);
            let value: String = rust::pieces(value)
                .map(|(_, piece)| if is_lifetime(piece) { "'_" } else { piece })
                .collect();
            format!(
                "let {name}: {} = {}.{name};",
                value.replace("&'_ ", "&"),
                self.context
            )
        };
        used.map(statement).collect()
    }

    fn body(&self, prelude: &[String], mut code: String, value: &str, can_fail: bool) -> String {
        let is_block = |code: &str| {
            code.strip_prefix('{')
                .is_some_and(|inside| inside[rust::length(inside, &[], false)..].trim() == "}")
        };
        // Where any action can fail, `return` and `?` would be the parser's and not the action's.
        if can_fail
            || self.can_fail && (rust::mentions(&code, "return") || rust::mentions(&code, "?"))
        {
            let block = if is_block(&code) {
                code
            } else {
                format!("{{ {code} }}")
            };
            code = match can_fail {
                true => format!(
                    "(|| -> core::result::Result<{value}, {}> {block})()?",
                    self.failure()
                ),
                false => format!("(|| -> {value} {block})()"),
            };
        }
        // A bare closure would be taken for one that receives the values.
        if prelude.is_empty()
            && !code.starts_with('|')
            && !code.starts_with("move ")
            && (is_block(&code) || !code.starts_with('{'))
        {
            return reindent(&code, 8);
        }
        let inside = code
            .get(1..code.len().saturating_sub(1))
            .filter(|_| is_block(&code));
        let code = match inside {
            Some(inside) => reindent(inside.trim_end(), 12).trim_start().to_owned(),
            None => reindent(&code, 12),
        };
        let lines: String = prelude
            .iter()
            .chain([&code])
            .map(|line| format!("            {line}\n"))
            .collect();
        format!("{{\n{lines}        }}")
    }
}

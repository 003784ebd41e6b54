//! The `tokens` declaration, and the values of tokens that have no field.

use lexparse_core::grammar::TerminalId;

use super::types::conversion;
use super::{Writer, attributes};
use crate::read::lalrpop::syntax::{Conversion, Terminal};
use crate::read::lalrpop::{Grammar, Symbol, rust};

/// The code for the value of `terminal`, if that is always the same. LALRPOP gives the token itself,
/// or with the built-in lexer its text.
pub fn constant(grammar: &Grammar, terminal: TerminalId) -> Option<String> {
    if grammar.header.token.is_some() {
        let [pattern] = &conversion(grammar, terminal)?.pattern[..] else {
            return None;
        };
        return (!rust::mentions(pattern, "_") && !pattern.contains("..")).then(|| pattern.clone());
    }
    built_in_text(grammar, terminal).map(|text| format!("{text:?}"))
}

/// The only text that the built-in lexer takes for `terminal`.
fn built_in_text(grammar: &Grammar, terminal: TerminalId) -> Option<&str> {
    let (own, first_use) = &grammar.terminals[terminal];
    let matches = grammar
        .header
        .matches
        .iter()
        .filter(|entry| entry.terminal.as_ref() == Some(own));
    match matches
        .flat_map(|entry| &entry.pattern)
        .chain(first_use.and(Some(own)))
        .collect::<Vec<_>>()[..]
    {
        [Terminal::Literal(text)] => Some(text),
        _ => None,
    }
}

impl Writer<'_> {
    /// Whether `terminal` has a value of its own in the import.
    pub(super) fn has_field(&self, terminal: TerminalId) -> bool {
        self.vocabulary.fields[terminal].is_some()
    }

    /// Pairs of what errors call a terminal and what LALRPOP did, where more differs than the quotes.
    pub(super) fn renamed_terminals(&self) -> String {
        let (grammar, is_text) = (self.grammar, self.grammar.header.token.is_none());
        let pair = |(id, (terminal, _)): (TerminalId, &(Terminal, _))| {
            let shown = match (terminal, built_in_text(grammar, id).filter(|_| is_text)) {
                (_, Some(text)) => format!("`{text}`"),
                (Terminal::Literal(text), _) if !is_text && self.has_field(id) => text.clone(),
                (Terminal::Literal(text), _) if !is_text => format!("`{text}`"),
                _ => self.vocabulary.variants[id].clone(),
            };
            let key = grammar.key(Symbol::Token(id));
            (shown.replace('`', "\"") != key).then(|| format!("({shown:?}, {key:?})"))
        };
        let pairs = grammar.terminals.entries().skip(1).filter_map(pair);
        pairs.collect::<Vec<_>>().join(", ")
    }

    /// The declaration for the user's own `token` type.
    pub(super) fn mapping(&self, token: &str) -> String {
        let lines: String = self
            .grammar
            .header
            .conversions
            .iter()
            .map(|it| self.conversion(it, token))
            .collect();
        format!("    tokens {token} {{\n{lines}    }}\n")
    }

    fn conversion(&self, conversion: &Conversion, token: &str) -> String {
        let mut terminals = self.grammar.terminals.entries().skip(1);
        let id = terminals
            .find(|(_, (terminal, _))| *terminal == conversion.terminal)
            .map_or(TerminalId::END, |(id, _)| id);
        let (mut name, mut pattern) = (self.vocabulary.symbol(id), conversion.pattern[0].clone());
        if let (Terminal::Literal(text), true) = (&conversion.terminal, self.has_field(id)) {
            name = format!("#[name = {text:?}] {name}");
        }
        let mut fields = Vec::new();
        for (index, (value, after)) in conversion
            .values
            .iter()
            .zip(&conversion.pattern[1..])
            .enumerate()
        {
            fields.push(format!("v{index}: {value}"));
            pattern += &format!("v{index}{after}");
        }
        if fields.is_empty() && self.has_field(id) {
            fields.push(format!("token: {token}"));
            pattern = format!("token @ {pattern}");
        }
        let fields = if fields.is_empty() {
            String::new()
        } else {
            format!("({})", fields.join(", "))
        };
        format!(
            "{}        {name}{fields} => {pattern},\n",
            attributes(&conversion.attributes, &[], "        ")
        )
    }
}

//! Writes the rules of a grammar for lexparse, for LALRPOP and for RustyLR.

use crate::actions::{Actions, value};
use crate::bnf::{Grammar, Production, Symbol, variant};

/// LALRPOP's two forms of parser.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Lalrpop {
    Tables,
    Ascent,
}

impl Lalrpop {
    /// Turns a `.lalrpop` file for the default form into one for this form.
    pub fn apply(self, file: &str) -> String {
        match self {
            Self::Tables => file.to_owned(),
            Self::Ascent => file.replacen("\ngrammar<", "\n#[recursive_ascent]\ngrammar<", 1),
        }
    }
}

/// How a generator spells what all of them have.
struct Notation {
    /// What precedes the name of a rule, since some have the names of a generator's keywords.
    prefix: &'static str,
    bind: fn(&str, &str) -> String,
    token: fn(&Symbol) -> String,
    span: &'static str,
    rule: fn(name: &str, value_type: &str, alternatives: &[String]) -> String,
    alternative: fn(&Production, symbols: &str, action: &str) -> String,
}

const LEXPARSE: Notation = Notation {
    prefix: "",
    bind: |value, symbol| format!("{value}:{symbol}"),
    token: Symbol::spelling,
    span: "span!()",
    rule: |name, ty, alternatives| {
        format!("    {name} -> {ty} {{\n{}    }}\n", alternatives.concat())
    },
    alternative: |production, symbols, action| {
        let level = production.precedence.as_ref();
        let level = level.map_or(String::new(), |level| format!("#[prec({level})] "));
        let symbols = if symbols.is_empty() { "()" } else { symbols };
        format!("        {level}{symbols} => {action},\n")
    },
};

const LALRPOP: Notation = Notation {
    prefix: "R",
    bind: |value, symbol| format!("<{value}:{symbol}>"),
    token: Symbol::spelling,
    span: "start..end",
    rule: |name, ty, alternatives| format!("{name}: {ty} = {{\n{}}};\n", alternatives.concat()),
    alternative: |_, symbols, action| {
        if action.contains(LALRPOP.span) {
            format!("    <start:@L> {symbols} <end:@R> => {action},\n")
        } else {
            format!("    {symbols} => {action},\n")
        }
    },
};

const RUSTY_LR: Notation = Notation {
    prefix: "R",
    bind: |value, symbol| format!("{value}={symbol}"),
    token: |symbol| match symbol {
        Symbol::Literal(text) => variant(text),
        named => named.spelling(),
    },
    span: "@$",
    rule: |name, ty, alternatives| format!("{name}({ty}): {};\n", alternatives.join("\n    | ")),
    alternative: |_, symbols, action| format!("{symbols} {{ {action} }}"),
};

impl Grammar {
    /// The lexer, and the parser `Counter`.
    pub fn lexparse(&self) -> String {
        self.lexparse_lexer() + &self.lexparse_parser("Counter", "", Actions::Count)
    }

    /// The parser `name`, with further `declarations`. Its entry point is `start`.
    pub fn lexparse_parser(&self, name: &str, declarations: &str, actions: Actions) -> String {
        let lifetime = self.lifetime();
        let mut out = format!("lexparse::grammar! {{\n    pub parser {name}{lifetime};\n");
        out += &format!("    tokens Token{lifetime};\n    {declarations}\n");
        for (side, tokens) in &self.levels {
            let tokens: Vec<_> = tokens.iter().map(Symbol::spelling).collect();
            out += &format!("    {side} {};\n", tokens.join(" "));
        }
        let (ty, start) = (actions.value_type(), &self.rules[0].name);
        out += &format!("    pub start -> {ty} {{ {start} }}\n");
        out + &self.rules_in(&LEXPARSE, actions) + "}\n"
    }

    /// A `.lalrpop` file with the entry point `Start`, for a module beside [`Self::logos_lexer`].
    pub fn lalrpop(&self, actions: Actions) -> String {
        assert!(self.levels.is_empty(), "LALRPOP needs a grammar in tiers");
        let mut out = match actions {
            Actions::Count => "use super::Token;\n".to_owned(),
            Actions::Boxed => "use super::{Node, Token};\n".to_owned(),
        };
        out += "grammar<'s>;\nextern {\n    type Location = usize;\n";
        out += "    type Error = ();\n    enum Token<'s> {\n";
        for text in &self.literals {
            out += &format!("        {text:?} => Token::{},\n", variant(text));
        }
        for name in self.patterns.keys() {
            out += &format!(
                "        {name} => Token::{name}(<{}>),\n",
                self.slice_type()
            );
        }
        out += &format!("    }}\n}}\npub Start = R{};\n", self.rules[0].name);
        out + &self.rules_in(&LALRPOP, actions)
    }

    /// RustyLR's counting GLR parser `StartContext`, for the lexer of a [`Self::valueless`] grammar.
    pub fn rusty_lr(&self) -> String {
        let mut out = "rusty_lr::lr1! {\n%glr;\n%tokentype Token;\n%start Start;\n".to_owned();
        for name in self.token_names() {
            out += &format!("%token {name} Token::{name};\n");
        }
        out += &format!("Start(u64): v1=R{} {{ v1 }};\n", self.rules[0].name);
        out + &self.rules_in(&RUSTY_LR, Actions::Count) + "}\n"
    }

    fn rules_in(&self, notation: &Notation, actions: Actions) -> String {
        let (mut out, mut ids) = (String::new(), 0..);
        for rule in &self.rules {
            let alternative = |(production, id): (&Production, usize)| {
                let action = actions.of(rule, production, id, notation.span);
                let spell = |(position, symbol): (usize, &Symbol)| match symbol {
                    Symbol::Rule(name) => {
                        (notation.bind)(&value(position), &[notation.prefix, name].concat())
                    }
                    _ if action.text == Some(position) => {
                        (notation.bind)(&value(position), &(notation.token)(symbol))
                    }
                    _ => (notation.token)(symbol),
                };
                let symbols: Vec<_> = (1..).zip(&production.symbols).map(spell).collect();
                (notation.alternative)(production, &symbols.join(" "), &action.code)
            };
            let alternatives: Vec<_> = rule
                .productions
                .iter()
                .zip(&mut ids)
                .map(alternative)
                .collect();
            let name = [notation.prefix, &rule.name].concat();
            out += &(notation.rule)(&name, actions.value_type(), &alternatives);
        }
        out
    }
}

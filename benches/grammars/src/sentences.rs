//! Seeded random input for the generated grammars, which no real file is written in.

use std::collections::HashMap;

use fastrand::Rng;

use crate::bnf::{Grammar, Rule, Symbol};

/// Below this many nested rules, every rule takes its first alternative, which never recurses.
const MAX_DEPTH: usize = 14;

impl Grammar {
    /// At least `length` bytes of statements of a grammar from [`crate::large`], one a line.
    pub fn statements(&self, length: usize) -> String {
        let rules = self
            .rules
            .iter()
            .map(|rule| (rule.name.as_str(), rule))
            .collect();
        let mut writer = Writer {
            rules,
            rng: Rng::with_seed(1),
            text: String::new(),
        };
        while writer.text.len() < length {
            writer.rule("statement", 0);
            writer.text += ";\n";
        }
        writer.text
    }
}

struct Writer<'g> {
    rules: HashMap<&'g str, &'g Rule>,
    rng: Rng,
    text: String,
}

impl Writer<'_> {
    fn rule(&mut self, name: &str, depth: usize) {
        let productions = &self.rules[name].productions;
        // The odds favour the first alternative of the recursive rules, or expressions would be huge.
        let is_generated =
            name == "statement" || name.starts_with("clause") || productions.len() > 50;
        let first = depth > MAX_DEPTH || !is_generated && name != "operand" && self.rng.u8(..4) > 0;
        let production = &productions[if first {
            0
        } else {
            self.rng.usize(..productions.len())
        }];
        for symbol in &production.symbols {
            match symbol {
                Symbol::Rule(name) => self.rule(name, depth + 1),
                Symbol::Literal(text) => self.text += &format!("{text} "),
                Symbol::Named(name) => {
                    let number = self.rng.u16(..1000);
                    self.text += &match name.as_str() {
                        "Name" => format!("column_{number} "),
                        "String" => format!("'some text {number}' "),
                        _ => format!("{number} "),
                    };
                }
            }
        }
    }
}

//! Random plain grammars. Each action writes out its alternative and its children.

use std::fmt::Write;

use lexparse_core::diagnostic::Location;
use lexparse_core::grammar::{self as core, Ambiguity, Grammar, RuleKind};
use lexparse_core::id::Id;
use lexparse_core::lr::{self, Algorithm};

use super::rng::Rng;

pub const LETTERS: [char; 3] = ['a', 'b', 'c'];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symbol {
    Letter(char),
    Rule(usize),
}

#[derive(Debug)]
pub struct Alternative {
    pub symbols: Vec<Symbol>,
    pub rank: i32,
}

#[derive(Debug)]
pub struct RandomGrammar {
    /// The first is the entry point.
    pub rules: Vec<Vec<Alternative>>,
    /// Whether it has `ambiguity first;`.
    pub first_wins: bool,
}

impl RandomGrammar {
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::new(seed);
        let (count, is_ranked) = (1 + rng.below(4), rng.one_in(2));
        let symbol = |rng: &mut Rng| match rng.one_in(2) {
            true => Symbol::Letter(rng.pick(&['a', 'a', 'b', 'b', 'c'])),
            false => Symbol::Rule(rng.below(count)),
        };
        let alternative = |rng: &mut Rng| Alternative {
            symbols: (0..rng.pick(&[0, 1, 1, 2, 2, 3, 3, 4]))
                .map(|_| symbol(rng))
                .collect(),
            rank: i32::from(is_ranked) * rng.pick(&[0, 0, 1, -1, 2]),
        };
        let rule = |rng: &mut Rng| (0..2 + rng.below(2)).map(|_| alternative(rng)).collect();
        Self {
            rules: (0..count).map(|_| rule(rng)).collect(),
            first_wins: rng.one_in(2),
        }
    }

    /// The grammars that have no fault and some conflict, each with its seed.
    pub fn forking() -> impl Iterator<Item = (u64, Self)> {
        (0..)
            .map(|seed| (seed, Self::new(seed)))
            .filter(|(_, random)| {
                let grammar = random.lowered();
                core::check(&grammar).is_empty()
                    && !lr::build(&grammar, Algorithm::Glr)
                        .unwrap()
                        .conflicts
                        .is_empty()
            })
    }

    /// With the terminals and the productions in the order that they have here.
    pub fn lowered(&self) -> Grammar {
        let (mut grammar, at) = (Grammar::new("end of input"), Location::new(0));
        let terminals = LETTERS.map(|letter| grammar.add_terminal(format!("`{letter}`")));
        let add_rule = |rule| grammar.add_rule(format!("r{rule}"), RuleKind::Named, at);
        let rules: Vec<_> = (0..self.rules.len()).map(add_rule).collect();
        for (&rule, alternatives) in rules.iter().zip(&self.rules) {
            for Alternative { symbols, rank } in alternatives {
                let symbols = symbols.iter().map(|symbol| match *symbol {
                    Symbol::Letter(letter) => {
                        core::Symbol::Terminal(terminals[letter as usize - 'a' as usize])
                    }
                    Symbol::Rule(rule) => core::Symbol::Rule(rules[rule]),
                });
                let production = grammar.add_production(rule, symbols.collect(), at);
                grammar.productions[production].rank = *rank;
            }
        }
        grammar.add_entry(rules[0]);
        if self.first_wins {
            grammar.ambiguity = Ambiguity::First;
        }
        grammar
    }

    pub fn source(&self, name: &str) -> String {
        let ties = if self.first_wins {
            "ambiguity first;"
        } else {
            ""
        };
        let mut source = format!("parser {name}; tokens Token; algorithm glr; {ties}\npub ");
        for (rule, alternatives) in self.rules.iter().enumerate() {
            writeln!(source, "r{rule} -> String {{").unwrap();
            for (index, Alternative { symbols, rank }) in alternatives.iter().enumerate() {
                let (mut pattern, mut format) = (String::new(), String::new());
                for (at, symbol) in symbols.iter().enumerate() {
                    let (part, shown) = match symbol {
                        Symbol::Letter(letter) => (format!(" \"{letter}\""), format!(" {letter}")),
                        Symbol::Rule(inner) => (format!(" v{at}:r{inner}"), format!(" {{v{at}}}")),
                    };
                    pattern += &part;
                    format += &shown;
                }
                let pattern = if pattern.is_empty() { "()" } else { &pattern };
                let action = format!("format!(\"<{rule}.{index}{format}>\")");
                writeln!(source, "  #[rank({rank})] {pattern} => {action},").unwrap();
            }
            source += "}\n";
        }
        source
    }
}

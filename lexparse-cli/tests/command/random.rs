//! Seeded random grammars, and their languages by brute force.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

pub const TERMINALS: [&str; 3] = ["a", "b", "c"];
const RULES: [&str; 4] = ["S", "A", "B", "C"];

/// Each rule with its alternatives. The first rule is the start.
#[derive(Debug)]
pub struct Grammar(pub Vec<(String, Vec<Vec<String>>)>);

impl Grammar {
    /// A small grammar that has a sentence. Cycles, empty alternatives and useless rules are common.
    pub fn random(rng: &mut Rng) -> Self {
        loop {
            let rules = &RULES[..rng.usize(1..=RULES.len())];
            let symbols = [rules, &TERMINALS].concat();
            let body = |rng: &mut Rng| {
                (0..rng.usize(..4))
                    .map(|_| symbols[rng.usize(..symbols.len())].to_owned())
                    .collect()
            };
            let rule = |name: &&str| {
                (
                    (*name).to_owned(),
                    (0..rng.usize(1..4)).map(|_| body(rng)).collect(),
                )
            };
            let grammar = Self(rules.iter().map(rule).collect());
            if !grammar.sentences(4).is_empty() {
                return grammar;
            }
        }
    }

    /// Reads what `lexparse transform` prints.
    pub fn from_bnf(text: &str) -> Self {
        let body = |body: &str| {
            body.split_whitespace()
                .filter(|&word| word != "ε")
                .map(str::to_owned)
                .collect()
        };
        let text = text.replace("\n    |", " |");
        let rules = text.lines().map(|line| line.split_once(" -> ").unwrap());
        Self(
            rules
                .map(|(name, bodies)| (name.to_owned(), bodies.split('|').map(body).collect()))
                .collect(),
        )
    }

    pub fn bnf(&self) -> String {
        let bodies = |bodies: &[Vec<String>]| {
            bodies
                .iter()
                .map(|body| body.join(" "))
                .collect::<Vec<_>>()
                .join(" | ")
        };
        self.0
            .iter()
            .map(|(name, all)| format!("{name} -> {}\n", bodies(all)))
            .collect()
    }

    /// The grammar for yacc, with random precedence and mid-rule actions.
    pub fn yacc(&self, rng: &mut Rng) -> String {
        let mut names = vec!["'a'", "'b'", "'c'", "P"];
        rng.shuffle(&mut names);
        let mut text = "%token P\n".to_owned();
        for (index, name) in names.iter().take(rng.usize(..=4)).enumerate() {
            let keyword = ["\n%left", "\n%right", "\n%nonassoc", "\n%precedence", ""]
                [rng.usize(..if index == 0 { 4 } else { 5 })];
            text += &format!("{keyword} {name}");
        }
        text += "\n%%\n";
        for (name, body) in self
            .0
            .iter()
            .flat_map(|(name, bodies)| bodies.iter().map(move |body| (name, body)))
        {
            text += &format!("{name}:");
            for symbol in body {
                text += if rng.u8(..15) == 0 { " {} " } else { " " };
                text += &if TERMINALS.contains(&symbol.as_str()) {
                    format!("'{symbol}'")
                } else {
                    symbol.clone()
                };
            }
            if rng.u8(..5) == 0 {
                text += &format!(" %prec {}", names[rng.usize(..4)]);
            }
            text += ";\n";
        }
        text
    }

    /// Every sentence of at most `most` terminals, each of which is one letter.
    pub fn sentences(&self, most: usize) -> BTreeSet<String> {
        let mut known: BTreeMap<_, _> = self
            .0
            .iter()
            .map(|(name, _)| (name, BTreeSet::<String>::new()))
            .collect();
        loop {
            let before = known.clone();
            for (name, body) in self
                .0
                .iter()
                .flat_map(|(name, bodies)| bodies.iter().map(move |body| (name, body)))
            {
                let derived =
                    body.iter()
                        .fold(BTreeSet::from([String::new()]), |starts, symbol| {
                            let itself = BTreeSet::from([symbol.clone()]);
                            let ends = known.get(symbol).unwrap_or(&itself);
                            let pairs = starts
                                .iter()
                                .flat_map(|start| ends.iter().map(move |end| (start, end)));
                            pairs
                                .filter(|(start, end)| start.len() + end.len() <= most)
                                .map(|(start, end)| format!("{start}{end}"))
                                .collect()
                        });
                known.get_mut(name).unwrap().extend(derived);
            }
            if known == before {
                return known.remove(&self.0[0].0).unwrap();
            }
        }
    }
}

/// Every string of at most `most` terminals.
pub fn all_strings(most: usize) -> Vec<String> {
    let mut strings = vec![String::new()];
    let mut done = 0;
    while let Some(start) = strings
        .get(done)
        .filter(|start| start.len() < most)
        .cloned()
    {
        strings.extend(TERMINALS.map(|terminal| format!("{start}{terminal}")));
        done += 1;
    }
    strings
}

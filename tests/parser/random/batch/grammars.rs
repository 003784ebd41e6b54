//! Random grammars. Each action writes out its alternative, its values and its spans.

use std::fmt::Write;

use super::rng::Rng;

pub const PLAIN: [char; 5] = ['a', 'b', 'c', '(', ')'];

#[derive(Clone, Debug)]
pub enum Symbol {
    Plain(char),
    Digit,
    Error,
    Rule(usize),
    Optional(Box<Symbol>),
    Repeat {
        item: Box<Symbol>,
        at_least_one: bool,
    },
    SeparatedWithEnd(Box<Symbol>, char),
    /// `("a" r1 | r2)`
    Group(char, usize, usize),
}

#[derive(Debug)]
pub struct Alternative {
    pub symbols: Vec<Symbol>,
    /// Whether the value includes the span.
    pub shows_spans: bool,
    annotation: &'static str,
}

#[derive(Debug)]
pub struct RandomGrammar {
    pub rules: Vec<Vec<Alternative>>,
    inline_rule: usize,
    levels: String,
}

impl Symbol {
    fn random(rng: &mut Rng, rules: usize) -> Self {
        let simple = |rng: &mut Rng| match rng.below(7) {
            0..=3 => Self::Plain(rng.pick(&PLAIN)),
            4 => Self::Digit,
            _ => Self::Rule(rng.below(rules)),
        };
        let item = Box::new(simple(rng));
        match rng.below(40) {
            0..=3 => Self::Optional(item),
            4..=6 => Self::Repeat {
                item,
                at_least_one: rng.one_in(2),
            },
            7 => Self::SeparatedWithEnd(item, rng.pick(&PLAIN)),
            8 => Self::Group(rng.pick(&PLAIN), rng.below(rules), rng.below(rules)),
            9 => Self::Error,
            _ => *item,
        }
    }

    fn source(&self) -> String {
        match self {
            Self::Plain(text) => format!("\"{text}\""),
            Self::Digit => "Digit".into(),
            Self::Error => "error".into(),
            Self::Rule(rule) => format!("r{rule}"),
            Self::Optional(item) => item.source() + "?",
            Self::Repeat { item, at_least_one } => {
                item.source() + if *at_least_one { "+" } else { "*" }
            }
            Self::SeparatedWithEnd(item, gap) => format!("sep_end<{}, \"{gap}\">", item.source()),
            Self::Group(text, first, second) => format!("(\"{text}\" r{first} | r{second})"),
        }
    }
}

impl RandomGrammar {
    pub fn new(seed: u64) -> Self {
        let rng = &mut Rng::new(seed);
        let count = 2 + rng.below(3);
        let is_annotated = rng.one_in(2);
        let alternative = |rng: &mut Rng| Alternative {
            symbols: (0..rng.below(5))
                .map(|_| Symbol::random(rng, count))
                .collect(),
            shows_spans: rng.one_in(3),
            annotation: match is_annotated {
                true => rng.pick(&[
                    "",
                    "#[prefer(shift)]",
                    "#[prefer(shift)]",
                    "#[prefer(reduce)]",
                ]),
                false => "",
            },
        };
        let rule = |rng: &mut Rng| (0..2 + rng.below(2)).map(|_| alternative(rng)).collect();
        let mut levels = String::new();
        for text in PLAIN.iter().filter(|_| is_annotated) {
            let keyword = rng.pick(&["left", "right", "nonassoc", "precedence"]);
            write!(levels, "{keyword} \"{text}\"; ").unwrap();
        }
        Self {
            rules: (0..count).map(|_| rule(rng)).collect(),
            inline_rule: 1 + rng.below(2 * count),
            levels,
        }
    }

    pub fn source(&self, name: &str, declarations: &str) -> String {
        let levels = &self.levels;
        let mut source =
            format!("#[allow(unused)] parser {name}; tokens Token; {declarations} {levels}\n");
        for (rule, alternatives) in self.rules.iter().enumerate() {
            let prefix = if rule == 0 {
                "pub"
            } else if rule == self.inline_rule {
                "#[inline]"
            } else {
                ""
            };
            writeln!(source, "{prefix} r{rule} -> Text {{").unwrap();
            for (index, alternative) in alternatives.iter().enumerate() {
                let (mut symbols, mut format, mut spans) = (String::new(), String::new(), "");
                for (at, symbol) in alternative.symbols.iter().enumerate() {
                    write!(symbols, " v{at}:{}", symbol.source()).unwrap();
                    write!(format, " {{v{at}:?}}").unwrap();
                }
                if alternative.shows_spans {
                    // Where an empty span sits is the subject of other tests.
                    format += " @{:?}";
                    spans = ", Some(span!()).filter(|it| !it.is_empty())";
                }
                let symbols = if symbols.is_empty() { "()" } else { &symbols };
                let action = format!("Text(format!(\"<{rule}.{index}{format}>\"{spans}))");
                writeln!(
                    source,
                    "  {} {symbols} => {action},",
                    alternative.annotation
                )
                .unwrap();
            }
            source += "}\n";
        }
        source
    }
}

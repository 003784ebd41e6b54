//! Random token enums that use every feature of patterns and modes.

use std::fmt::Write;

use super::agreement::{self, Rng};

const ATOMS: &[&str] = &[
    "a",
    "a",
    "b",
    "b",
    "k",
    "0",
    " ",
    r"\n",
    r"\r",
    "é",
    "😀",
    ".",
    "[ab]",
    "[^a]",
    "[a-z]",
    "[a-k0-9]",
    "[^b\\n]",
    "[é-😀]",
    r"\p{Greek}",
    "(?i:k)",
    "(?s:.)",
    "ab",
    "bab",
];
const BYTE_ATOMS: &[&str] = &[r"(?-u:\xFF)", "(?-u:[^a])", "(?s-u:.)"];
const LOOKS: &[&str] = &[
    "^",
    "$",
    r"\b",
    r"\B",
    r"\A",
    r"\z",
    r"\b{start}",
    r"\b{end}",
];
const WORDS: &[&str] = &[
    "a", "ab", "ak", "ba", "bab", "kab", "k0", "a b", "é", "\n", "abab",
];

#[derive(Clone, Default)]
pub struct RandomRule {
    pub text: String,
    pub is_token: bool,
    pub is_skip: bool,
    pub is_lazy: bool,
    pub ignores_case: bool,
    pub priority: usize,
    pub modes: Vec<&'static str>,
    pub followed_by: Option<String>,
    pub not_followed_by: Option<String>,
    change: &'static str,
}

pub struct RandomLexer {
    pub utf8: bool,
    /// The skips come first, as they do for the derive.
    pub rules: Vec<RandomRule>,
}

/// What the patterns of one lexer may use.
#[derive(Clone, Copy)]
struct Features {
    utf8: bool,
    looks: bool,
    lazy: bool,
}

fn pattern(rng: &mut Rng, features: Features, depth: usize) -> String {
    let part = |rng: &mut Rng| pattern(rng, features, depth - 1);
    match if depth == 0 { 0 } else { rng.below(8) } {
        0 if features.looks && rng.one_in(4) => rng.pick(LOOKS).to_owned(),
        0 if !features.utf8 && rng.one_in(6) => rng.pick(BYTE_ATOMS).to_owned(),
        0 => rng.pick(ATOMS).to_owned(),
        1..=3 => part(rng) + &part(rng),
        4 | 5 => format!("({}|{})", part(rng), part(rng)),
        _ => {
            let repeat = rng.pick(&["*", "*", "+", "+", "?", "{2,3}", "{2,}"]);
            let lazy = if features.lazy && rng.one_in(2) {
                "?"
            } else {
                ""
            };
            format!("({}){repeat}{lazy}", part(rng))
        }
    }
}

impl RandomLexer {
    pub fn new(rng: &mut Rng) -> Self {
        let (utf8, looks, has_contexts) = (!rng.one_in(3), rng.one_in(3), rng.one_in(3));
        let (has_modes, has_keywords) = (rng.one_in(4), rng.one_in(3));
        let mut lexer = Self {
            utf8,
            rules: Vec::new(),
        };
        let rule = |text: &str, modes: &[&'static str], change| RandomRule {
            text: text.to_owned(),
            modes: modes.to_vec(),
            change,
            ..RandomRule::default()
        };
        if has_modes {
            lexer
                .rules
                .push(rule("<", &["Main", "Inner"], "push = Inner"));
            lexer.rules.push(rule(">", &["Main", "Inner"], "pop"));
        }
        if has_keywords {
            let name = rng.pick(&["[a-zA-Z][a-zA-Z0-9]*", "[^ <>]+", r"[a-z\p{Lu}ſ]+"]);
            lexer.rules.push(rule(name, &["Main"], ""));
        }
        for _ in 0..2 + rng.below(7) + 5 * usize::from(has_keywords) {
            let mut new = rule("", &["Main"], "");
            let mut features = Features {
                utf8,
                looks,
                lazy: false,
            };
            if has_contexts && rng.one_in(2) {
                let context = |rng: &mut Rng| {
                    let depth = rng.below(3);
                    Some(pattern(rng, features, depth)).filter(|_| !rng.one_in(3))
                };
                (new.followed_by, new.not_followed_by) = (context(rng), context(rng));
            } else {
                features.lazy = rng.one_in(4);
            }
            new.is_token = rng.below(4) < if has_keywords { 3 } else { 1 };
            new.text = match new.is_token {
                true => rng.pick(WORDS).to_owned(),
                false => pattern(rng, features, 3),
            };
            new.is_lazy = ["*?", "+?", "??", "}?"]
                .iter()
                .any(|lazy| new.text.contains(lazy));
            new.is_skip = !new.is_token && rng.one_in(5);
            new.ignores_case = rng.one_in(if new.is_token { 2 } else { 8 });
            new.priority = usize::from(rng.one_in(6));
            if has_modes {
                new.modes = rng
                    .pick(&[&["Main"][..], &["Inner"], &["Main", "Inner"]])
                    .to_vec();
                new.change = rng.pick(&["", "", "", "pop", "push = Main", "switch = Inner"]);
            }
            let place = if new.is_skip { 0 } else { lexer.rules.len() };
            lexer.rules.insert(place, new);
            if agreement::compile(&lexer.source("T")).is_none() {
                lexer.rules.remove(place);
            }
        }
        lexer
    }

    /// The enum, without its `derive`.
    pub fn source(&self, name: &str) -> String {
        let (mut skips, mut variants) = (String::new(), String::new());
        for (index, rule) in self.rules.iter().enumerate() {
            let (text, modes, priority) = (&rule.text, rule.modes.join(", "), rule.priority);
            let mut options = vec![format!("{text:?}, mode({modes}), priority = {priority}")];
            options.extend(rule.ignores_case.then(|| "ignore(case)".to_owned()));
            options.extend(
                rule.followed_by
                    .iter()
                    .map(|re| format!("followed_by = {re:?}")),
            );
            options.extend(
                rule.not_followed_by
                    .iter()
                    .map(|re| format!("not_followed_by = {re:?}")),
            );
            options.push(rule.change.to_owned());
            let options = options.join(", ");
            match (rule.is_skip, rule.is_token) {
                (true, _) => writeln!(skips, "#[lexer(skip({options}))]"),
                (_, true) => writeln!(variants, "#[token({options})] V{index},"),
                _ => writeln!(variants, "#[regex({options})] V{index},"),
            }
            .unwrap();
        }
        format!(
            "#[lexer(utf8 = {})]\n{skips}enum {name} {{\n{variants}}}",
            self.utf8
        )
    }
}

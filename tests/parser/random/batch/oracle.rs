//! Two oracles. One is the textbook loop over canonical LR(1) tables, with no defaults and a full
//! stack. The other knows nothing of LR or of lowering, and derives values by brute force.

use std::collections::{BTreeMap, BTreeSet};

use lexparse_codegen::parser::{Compiled, compile};
use lexparse_codegen::syntax::lexer::TokenEnum;
use lexparse_codegen::syntax::parser::{Detail, read_block};
use lexparse_core::grammar::{self, RuleKind, TerminalId};
use lexparse_core::id::Id;
use lexparse_core::lr::{Action, StateId};

use super::grammars::{RandomGrammar, Symbol};

pub const NAMES: [&str; 6] = ["`a`", "`b`", "`c`", "`(`", "`)`", "Digit"];
pub const END: &str = "end of input";
const CHARACTERS: [char; 6] = ['a', 'b', 'c', '(', ')', '7'];
const TOKENS: &str = r#"enum Token {
    #[token("a")] A, #[token("b")] B, #[token("c")] C, #[token("(")] Open, #[token(")")] Close,
    #[regex("[0-9]")] Digit(u8),
}"#;

#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub character: char,
    pub offset: usize,
}

impl Word {
    pub fn all(text: &str) -> Vec<Self> {
        let words = text.char_indices().filter(|it| it.1 != ' ');
        words
            .map(|(offset, character)| Self { character, offset })
            .collect()
    }

    pub fn named(name: &str) -> Self {
        let character = CHARACTERS[NAMES.iter().position(|it| *it == name).unwrap()];
        Self {
            character,
            offset: 0,
        }
    }

    fn terminal(self) -> TerminalId {
        TerminalId::new(
            1 + CHARACTERS
                .iter()
                .position(|it| *it == self.character)
                .unwrap(),
        )
    }
}

pub struct Interpreter(Compiled);

impl Interpreter {
    /// Nothing if the grammar has errors or unused rules, or is too small to tell anything.
    pub fn new(grammar: &RandomGrammar) -> Option<Self> {
        let vocabulary = TokenEnum::parse(&syn::parse_str(TOKENS).unwrap())
            .unwrap()
            .vocabulary(None);
        let syntax = read_block(
            grammar.source("P", "algorithm lr1;").parse().unwrap(),
            Detail::Full,
        );
        assert!(syntax.errors.is_empty(), "{:?}", syntax.errors);
        // Conflicts are explained at some length, so most grammars are refused before that.
        let resolved = lexparse_codegen::syntax::parser::resolve(&syntax, &vocabulary).ok()?;
        let lowered = lexparse_core::ebnf::lower(&resolved.model).ok()?;
        let is_sound = lowered.warnings.is_empty() && grammar::check(&lowered.grammar).is_empty();
        let algorithm = lexparse_core::lr::Algorithm::Ielr;
        let table = is_sound
            .then(|| lexparse_core::lr::build(&lowered.grammar, algorithm))?
            .ok()?;
        let is_useful = table.conflicts.is_empty() && table.automaton.states.len() >= 12;
        is_useful
            .then(|| compile(&syntax, &vocabulary))?
            .ok()
            .map(Self)
    }

    /// Takes `terminal`, and adds the user's rules that it reduces to `rules`.
    fn step(
        &self,
        stack: &mut Vec<StateId>,
        terminal: TerminalId,
        rules: &mut Vec<String>,
    ) -> bool {
        let (grammar, states) = (&self.0.lowered.grammar, &self.0.table.automaton.states);
        loop {
            match states[*stack.last().unwrap()].action(terminal) {
                None => return false,
                Some(Action::Shift(next)) => {
                    stack.push(next);
                    return true;
                }
                Some(Action::Reduce(id)) if grammar.accepts(id) => return true,
                Some(Action::Reduce(id)) => {
                    let production = &grammar.productions[id];
                    let rule = &grammar.rules[production.rule];
                    rules.extend((rule.kind == RuleKind::Named).then(|| rule.name.clone()));
                    stack.truncate(stack.len() - production.symbols.len());
                    let origin = &states[*stack.last().unwrap()];
                    stack.push(
                        origin
                            .successor(grammar::Symbol::Rule(production.rule))
                            .unwrap(),
                    );
                }
            }
        }
    }

    fn run(&self, terminals: impl Iterator<Item = TerminalId>) -> Result<Vec<String>, usize> {
        let (mut stack, mut rules) = (vec![self.0.table.automaton.starts[0]], Vec::new());
        let mut terminals = terminals;
        let refused = terminals.position(|terminal| !self.step(&mut stack, terminal, &mut rules));
        refused.map_or(Ok(rules), Err)
    }

    /// The rules reduced, or the index of the word at fault.
    pub fn parse(&self, words: &[Word]) -> Result<Vec<String>, usize> {
        self.run(
            words
                .iter()
                .map(|word| word.terminal())
                .chain([TerminalId::END]),
        )
    }

    /// Tries each token in turn, from the very start.
    pub fn expected_after(&self, words: &[Word]) -> Vec<&'static str> {
        let fits = |next| {
            self.run(words.iter().map(|word| word.terminal()).chain([next]))
                .is_ok()
        };
        let tokens = NAMES
            .into_iter()
            .filter(|name| fits(Word::named(name).terminal()));
        tokens.chain(fits(TerminalId::END).then_some(END)).collect()
    }
}

/// Every value that the first rule can have on `words`, whatever the precedence.
pub fn derivations(grammar: &RandomGrammar, words: &[Word]) -> BTreeSet<String> {
    let mut chart = Chart {
        words,
        values: BTreeMap::new(),
    };
    for length in 0..=words.len() {
        for start in 0..=words.len() - length {
            while chart.fill(grammar, start, start + length) {}
        }
    }
    chart
        .values
        .remove(&(0, 0, words.len()))
        .unwrap_or_default()
}

struct Chart<'a> {
    words: &'a [Word],
    /// By rule, start and end.
    values: BTreeMap<(usize, usize, usize), BTreeSet<String>>,
}

impl Chart<'_> {
    /// Says whether anything new was found.
    fn fill(&mut self, grammar: &RandomGrammar, start: usize, end: usize) -> bool {
        let span = (start < end).then(|| self.words[start].offset..self.words[end - 1].offset + 1);
        let mut is_new = false;
        for (rule, alternatives) in grammar.rules.iter().enumerate() {
            for (index, alternative) in alternatives.iter().enumerate() {
                let span = if alternative.shows_spans {
                    format!(" @{span:?}")
                } else {
                    String::new()
                };
                for parts in self.sequence(&alternative.symbols, start, end) {
                    let parts: String = parts.iter().map(|part| format!(" {part}")).collect();
                    let known = self.values.entry((rule, start, end)).or_default();
                    is_new |= known.insert(format!("<{rule}.{index}{parts}{span}>"));
                }
            }
        }
        is_new
    }

    fn sequence(&self, symbols: &[Symbol], start: usize, end: usize) -> Vec<Vec<String>> {
        let Some((first, rest)) = symbols.split_first() else {
            return Vec::from_iter((start == end).then(Vec::new));
        };
        let mut all = Vec::new();
        for middle in start..=end {
            for head in self.symbol(first, start, middle) {
                let tails = self.sequence(rest, middle, end).into_iter();
                all.extend(tails.map(|tail| [vec![head.clone()], tail].concat()));
            }
        }
        all
    }

    fn symbol(&self, symbol: &Symbol, start: usize, end: usize) -> Vec<String> {
        let is = |wanted| end == start + 1 && self.words[start].character == wanted;
        let list = |items: Vec<String>| format!("[{}]", items.join(", "));
        match symbol {
            Symbol::Plain(text) => Vec::from_iter(is(*text).then(|| "()".into())),
            Symbol::Digit => Vec::from_iter(is('7').then(|| "7".into())),
            Symbol::Error => Vec::new(),
            Symbol::Rule(rule) => self
                .values
                .get(&(*rule, start, end))
                .into_iter()
                .flatten()
                .cloned()
                .collect(),
            Symbol::Optional(item) => {
                let present = self
                    .symbol(item, start, end)
                    .into_iter()
                    .map(|it| format!("Some({it})"));
                present
                    .chain((start == end).then(|| "None".into()))
                    .collect()
            }
            Symbol::Repeat { item, at_least_one } => {
                let counts = usize::from(*at_least_one)..=end - start;
                let lists = counts
                    .flat_map(|count| self.sequence(&vec![(**item).clone(); count], start, end));
                lists.map(list).collect()
            }
            Symbol::SeparatedWithEnd(item, gap) => {
                let cycle = [(**item).clone(), Symbol::Plain(*gap)].into_iter().cycle();
                let symbols: Vec<_> = cycle.take(2 * (end - start) + 1).collect();
                let lists = (0..=symbols.len())
                    .flat_map(|count| self.sequence(&symbols[..count], start, end));
                lists
                    .map(|parts| list(parts.into_iter().step_by(2).collect()))
                    .collect()
            }
            Symbol::Group(text, first, second) => {
                let prefixed =
                    self.sequence(&[Symbol::Plain(*text), Symbol::Rule(*first)], start, end);
                let prefixed = prefixed.into_iter().map(|mut parts| parts.remove(1));
                prefixed
                    .chain(self.symbol(&Symbol::Rule(*second), start, end))
                    .collect()
            }
        }
    }
}

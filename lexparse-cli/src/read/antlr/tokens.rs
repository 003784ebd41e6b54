//! The tokens that names and literals stand for, and the parser rules over them.

use std::collections::HashMap;

use lexparse_core::diagnostic::{Diagnostic, Location};
use lexparse_core::grammar::TerminalId;

use super::syntax::{Alternative, Element, File, Name, Rule, is_token};
use crate::lexicon::Yield;
use crate::read::extended::{self, Expression, Extended, RuleId};
use crate::source::Problem;

/// A set of more tokens than this becomes a rule, so that it does not multiply its neighbours.
const FEW_TOKENS: usize = 8;

/// A grammar that is being built, with its tokens.
pub struct Tokens {
    /// The grammar.
    pub grammar: Extended,
    /// The literals that no lexer rule has, with their tokens.
    pub implicit: Vec<(String, TerminalId, Location)>,
    /// Whether those ignore case.
    pub ignores_case: bool,
    names: HashMap<String, TerminalId>,
    literals: HashMap<String, TerminalId>,
    rules: HashMap<String, RuleId>,
    /// What stands for all tokens but these.
    complements: HashMap<Vec<TerminalId>, Expression>,
}

/// The token that an `alternative` of `rule` gives the parser, if any.
fn token_name<'a>(rule: &'a Rule, alternative: &'a Alternative) -> Option<&'a str> {
    alternative
        .commands
        .iter()
        .try_fold(&*rule.name.text, |name, (command, argument)| {
            match (&*command.text, &**argument) {
                ("type", other) => Some(other),
                ("channel", "DEFAULT_TOKEN_CHANNEL" | "0") => Some(name),
                ("skip" | "more" | "channel", _) => None,
                _ => Some(name),
            }
        })
}

fn each_symbol<'a>(elements: &'a [Element], visit: &mut impl FnMut(&'a Element)) {
    for element in elements {
        match element {
            Element::Not(inner) | Element::Repeat(inner, ..) => {
                each_symbol(std::slice::from_ref(inner), visit)
            }
            Element::Group(choices) => choices.iter().for_each(|choice| each_symbol(choice, visit)),
            symbol => visit(symbol),
        }
    }
}

impl Tokens {
    /// The tokens of `file`, which has all its imports and its lexer in it.
    pub fn of(file: &File, warnings: &mut Vec<Problem>) -> Self {
        let mut tokens = Self {
            grammar: Extended::new("EOF"),
            implicit: Vec::new(),
            ignores_case: file.ignores_case,
            names: HashMap::from([("EOF".to_owned(), TerminalId::END)]),
            literals: HashMap::new(),
            rules: HashMap::new(),
            complements: HashMap::new(),
        };
        let (lexer, parser): (Vec<_>, Vec<_>) = file
            .rules
            .iter()
            .partition(|rule| is_token(&rule.name.text));
        let mut aliases = HashMap::new();
        for rule in lexer.iter().filter(|rule| !rule.is_fragment) {
            let mut literal = None;
            if let [only] = &rule.alternatives[..]
                && let [Element::Literal(text)] = &only.elements[..]
            {
                literal = Some(&*text.text).filter(|_| {
                    *aliases.entry(&*text.text).or_insert(&*rule.name.text) == rule.name.text
                });
            }
            for name in rule
                .alternatives
                .iter()
                .filter_map(|alternative| token_name(rule, alternative))
            {
                tokens.named(name, literal.filter(|_| name == rule.name.text));
            }
        }
        let is_declared = |name: &String| {
            file.is_parser_only && lexer.is_empty()
                || file.tokens.contains(name)
                || lexer
                    .iter()
                    .any(|rule| rule.name.text == *name && !rule.is_fragment)
        };
        let mut warn =
            |at, message| warnings.push(Problem::warning(Diagnostic::error(at, message)));
        for alternative in parser.iter().flat_map(|rule| &rule.alternatives) {
            each_symbol(&alternative.elements, &mut |symbol| match symbol {
                Element::Name(Name { text, location })
                    if is_token(text) && !tokens.names.contains_key(text) =>
                {
                    if !is_declared(text) {
                        warn(
                            *location,
                            format!("no lexer rule makes `{text}`, so this never matches"),
                        );
                    }
                    tokens.named(text, None);
                }
                Element::Literal(Name { text, location })
                    if !tokens.literals.contains_key(text) =>
                {
                    let terminal = match aliases.get(&**text) {
                        Some(name) => tokens.named(name, Some(text)),
                        None => {
                            let terminal =
                                tokens
                                    .grammar
                                    .add_terminal(&format!("'{text}'"), None, Some(text));
                            match file.is_parser_only && !lexer.is_empty() {
                                true => warn(
                                    *location,
                                    "no lexer rule has just this text, so it never matches"
                                        .to_owned(),
                                ),
                                false => tokens.implicit.push((text.clone(), terminal, *location)),
                            }
                            terminal
                        }
                    };
                    tokens.literals.insert(text.clone(), terminal);
                }
                _ => {}
            });
        }
        tokens
    }

    fn named(&mut self, name: &str, literal: Option<&str>) -> TerminalId {
        *self
            .names
            .entry(name.to_owned())
            .or_insert_with(|| self.grammar.add_terminal(name, Some(name), literal))
    }

    /// What a match of an `alternative` of the lexer's `rule` becomes.
    pub fn yields(&self, rule: &Rule, alternative: &Alternative) -> Yield {
        match token_name(rule, alternative).map(|name| self.names[name]) {
            Some(TerminalId::END) | None => Yield::Skip,
            Some(token) => Yield::Token(token),
        }
    }

    /// Adds the parser's `rules` to the grammar.
    pub fn add_rules(&mut self, rules: &[&Rule]) -> Result<(), Diagnostic> {
        for Rule { name, comment, .. } in rules {
            let rule = extended::Rule {
                comment: comment.clone(),
                ..extended::Rule::new(&name.text, name.location)
            };
            self.rules
                .insert(name.text.clone(), self.grammar.rules.push(rule));
        }
        for rule in rules {
            for Alternative {
                elements,
                location,
                groups_right,
                comment,
                ..
            } in &rule.alternatives
            {
                let plain =
                    extended::Alternative::new(self.sequence(elements, *location)?, *location);
                let alternative = extended::Alternative {
                    groups_right: *groups_right,
                    comment: comment.clone(),
                    ..plain
                };
                self.grammar.rules[self.rules[&rule.name.text]]
                    .alternatives
                    .push(alternative);
            }
        }
        Ok(())
    }

    fn sequence(
        &mut self,
        elements: &[Element],
        location: Location,
    ) -> Result<Vec<Expression>, Diagnostic> {
        elements
            .iter()
            .map(|element| self.element(element, location))
            .collect()
    }

    fn element(&mut self, element: &Element, location: Location) -> Result<Expression, Diagnostic> {
        Ok(match element {
            Element::Name(name) if is_token(&name.text) => {
                Expression::Terminal(self.names[&name.text])
            }
            Element::Name(name) => {
                let unknown = || {
                    Diagnostic::error(name.location, format!("no rule is called `{}`", name.text))
                };
                Expression::Rule(*self.rules.get(&name.text).ok_or_else(unknown)?)
            }
            Element::Literal(literal) => Expression::Terminal(self.literals[&literal.text]),
            Element::Set(_) => {
                return Err(Diagnostic::error(
                    location,
                    "a parser rule cannot have a range of characters",
                )
                .help("make it a lexer rule"));
            }
            Element::Any => self.all_but(Vec::new(), location),
            Element::Not(inner) => {
                let (mut excluded, mut has_rule) = (Vec::new(), false);
                self.element(inner, location)?
                    .symbols(&mut |symbol| match symbol {
                        Expression::Terminal(terminal) => excluded.push(*terminal),
                        _ => has_rule = true,
                    });
                if has_rule {
                    return Err(Diagnostic::error(
                        location,
                        "`~` needs tokens after it, not rules",
                    ));
                }
                self.all_but(excluded, location)
            }
            Element::Group(choices) => Expression::group(
                choices
                    .iter()
                    .map(|choice| self.sequence(choice, location))
                    .collect::<Result<_, _>>()?,
            ),
            Element::Repeat(inner, repeat, _) => self.element(inner, location)?.repeated(*repeat),
        })
    }

    fn all_but(&mut self, excluded: Vec<TerminalId>, location: Location) -> Expression {
        let grammar = &mut self.grammar;
        let make = |excluded: &Vec<_>| {
            let members: Vec<_> = grammar
                .base
                .terminals
                .ids()
                .skip(1)
                .filter(|id| !excluded.contains(id))
                .collect();
            match members.len() {
                0..=FEW_TOKENS => Expression::group(
                    members
                        .into_iter()
                        .map(|id| vec![Expression::Terminal(id)])
                        .collect(),
                ),
                _ => grammar.add_set(
                    if excluded.is_empty() {
                        "any_token"
                    } else {
                        "other_token"
                    },
                    members,
                    location,
                ),
            }
        };
        self.complements
            .entry(excluded)
            .or_insert_with_key(make)
            .clone()
    }
}

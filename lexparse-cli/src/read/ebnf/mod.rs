//! EBNF in the styles of the W3C, of ISO 14977 and of Wirth, and in the usual mixtures of them.
//!
//! As in BNF, a name that heads no rule is a terminal. A grammar with classes of characters also gets
//! a lexer, from its `alphabet`.

mod alphabet;
mod brackets;
mod headings;
mod parse;
mod scan;

use std::collections::HashMap;

use lexparse_core::conflict::Dialect;
use lexparse_core::diagnostic::{Diagnostic, Location};
use lexparse_core::grammar::TerminalId;
use lexparse_core::lexer::Spec;
use regex_syntax::hir::ClassUnicode;

use self::alphabet::{Alphabet, set_of};
use self::parse::{Rule, Term};
use self::scan::Kind;
use super::extended::{self, Alternative, Expression, Extended, Operators, RuleId};
use super::patterns::Table;
use super::{Fault, Place, Refusal, Subject, misspelt};
use crate::limits;

/// The rules of a file by name. One name may head several.
type Rules<'a> = HashMap<&'a str, Vec<&'a Rule>>;

struct Builder<'a> {
    grammar: Extended,
    written: &'a Rules<'a>,
    names: Vec<&'a str>,
    rules: HashMap<&'a str, RuleId>,
    alphabet: Option<Alphabet>,
    /// The terminals that are matched whole, by their text.
    words: Vec<(String, TerminalId)>,
    known: HashMap<String, Expression>,
    warnings: Vec<Fault>,
}

/// Reads the file of `place`, from the rule `start` if that is given.
pub fn read(place: &mut Place, start: Option<&str>) -> Result<Subject, Refusal> {
    let (text, mut warnings) = (place.text().to_owned(), Vec::new());
    let rules =
        scan::scan(&text, &mut warnings).and_then(|tokens| parse::parse(tokens, &mut warnings));
    let rules = rules.map_err(|fault| place.diagnostic(fault))?;
    let mut written = Rules::new();
    rules
        .iter()
        .for_each(|rule| written.entry(&rule.name).or_default().push(rule));
    let mut builder = Builder {
        grammar: Extended::new("$"),
        written: &written,
        names: Vec::new(),
        rules: HashMap::new(),
        alphabet: None,
        words: Vec::new(),
        known: HashMap::new(),
        warnings,
    };
    for rule in &rules {
        builder.rules.entry(&rule.name).or_insert_with(|| {
            builder.names.push(&rule.name);
            builder.grammar.rules.push(extended::Rule {
                comment: rule.comment.clone(),
                ..extended::Rule::new(&rule.name, place.locate(&rule.range))
            })
        });
    }
    let location = place.locate(&rules[0].range);
    builder.choose_alphabet(&rules, location)?;
    for rule in &rules {
        for (terms, range) in &rule.alternatives {
            let location = place.locate(range);
            let elements = builder.sequence(terms, &rule.name, location);
            builder.grammar.rules[builder.rules[&*rule.name]]
                .alternatives
                .push(Alternative::new(elements, location));
        }
    }
    let Builder {
        mut grammar,
        alphabet,
        words,
        warnings,
        ..
    } = builder;
    if !grammar.start_at(start)? {
        let start = grammar.likely_start();
        grammar.rules[start].is_entry = true;
    }
    let mut subject = Subject {
        warnings: warnings
            .into_iter()
            .map(|fault| place.warning(fault))
            .collect(),
        ..Subject::default()
    };
    if let Some(alphabet) = alphabet {
        let mut table = Table {
            entries: alphabet.entries(&words, location).into(),
            spellings: grammar.spellings.clone(),
            ..Table::default()
        };
        subject.lexicon =
            Some(table.compile(Spec::new(true, location), usize::MAX, &mut subject.warnings)?);
        subject.patterns = Some(table);
        // One character of lookahead is seldom enough.
        grammar.fork_where_needed(Operators::Unordered)?;
    }
    subject.language = Some(grammar.language(Dialect::Bnf)?);
    subject.extended = Some(grammar);
    Ok(subject)
}

/// Whether `text` is valid EBNF, and has quotes, classes or repetition as EBNF usually does.
pub fn has_signs(text: &str) -> bool {
    let is_sign = |token: &scan::Token| {
        matches!(
            token.kind,
            Kind::Literal(_) | Kind::Class(_) | Kind::Mark('{' | '[' | '*' | '+' | '?' | ',')
        )
    };
    scan::scan(text, &mut Vec::new()).is_ok_and(|tokens| {
        tokens.iter().any(is_sign) && parse::parse(tokens, &mut Vec::new()).is_ok()
    })
}

/// The characters of `term`, if it always matches just one. `steps` bounds the search.
fn as_set(term: &Term, rules: &Rules, steps: &mut usize) -> Option<ClassUnicode> {
    *steps = steps.checked_sub(1)?;
    let choices: Vec<_> = match term {
        Term::Literal(text) => return Some(set_of([text.parse().ok()?])),
        Term::Class(class) => return Some(class.clone()),
        Term::Except(terms, _) => {
            let mut set = as_set(&terms[0], rules, steps)?;
            set.difference(&as_set(&terms[1], rules, steps)?);
            return Some(set);
        }
        Term::Repeat(..) | Term::Described(_) => return None,
        Term::Group(choices) => choices.iter().collect(),
        Term::Name(name, _) => rules
            .get(&**name)?
            .iter()
            .flat_map(|rule| &rule.alternatives)
            .map(|(terms, _)| terms)
            .collect(),
    };
    choices
        .into_iter()
        .try_fold(ClassUnicode::empty(), |mut set, choice| {
            let [only] = &choice[..] else { return None };
            set.union(&as_set(only, rules, steps)?);
            Some(set)
        })
}

impl Builder<'_> {
    fn class(&self, term: &Term) -> Option<ClassUnicode> {
        matches!(term, Term::Class(_) | Term::Except(..))
            .then(|| as_set(term, self.written, &mut { limits::CLASSES }))
            .flatten()
    }

    fn choose_alphabet(&mut self, rules: &[Rule], location: Location) -> Result<(), Diagnostic> {
        let (mut sets, mut characters) = (Vec::new(), Vec::new());
        let mut pending: Vec<_> = rules
            .iter()
            .flat_map(|rule| &rule.alternatives)
            .flat_map(|(terms, _)| terms)
            .collect();
        while let Some(term) = pending.pop() {
            match (self.class(term), term) {
                (Some(set), _) => sets.push(set),
                (_, Term::Literal(text)) => characters.extend(text.chars()),
                (_, Term::Group(choices)) => pending.extend(choices.iter().flatten()),
                (_, Term::Repeat(inner, _)) => pending.push(inner),
                (_, Term::Except(terms, _)) => pending.push(&terms[0]),
                _ => {}
            }
        }
        if sets.is_empty() {
            return Ok(());
        }
        sets.extend(characters.into_iter().map(|character| set_of([character])));
        sets.sort_by(|a, b| a.ranges().cmp(b.ranges()));
        sets.dedup();
        if sets.len() > limits::CLASSES {
            return Err(Diagnostic::error(
                location,
                format!(
                    "the grammar's classes and characters are past the limit of {}",
                    limits::CLASSES
                ),
            ));
        }
        self.alphabet = Some(Alphabet::new(&sets, &mut self.grammar));
        Ok(())
    }

    fn sequence(&mut self, terms: &[Term], rule: &str, location: Location) -> Vec<Expression> {
        let parts = terms
            .iter()
            .flat_map(|term| match self.term(term, rule, location) {
                Expression::Group(mut only) if only.len() == 1 => only.remove(0),
                other => vec![other],
            });
        parts.collect()
    }

    fn term(&mut self, term: &Term, rule: &str, location: Location) -> Expression {
        match term {
            _ if let Some(set) = self.class(term) => self.set(&set, location),
            Term::Class(set) => self.set(set, location),
            Term::Name(name, _) if let Some(&rule) = self.rules.get(&**name) => {
                Expression::Rule(rule)
            }
            Term::Name(name, range) => {
                if !self.known.contains_key(name) && self.words.len() < limits::CLASSES {
                    let meant = misspelt::meant(name, rule, &self.names)
                        .map(|meant| format!("did you mean `{meant}`?"));
                    let is_empty = ["epsilon", "empty", "λ"].contains(&&*name.to_lowercase());
                    let help = meant
                        .or(is_empty.then(|| "the empty string is `ε` or nothing".to_owned()))
                        .or(self.alphabet.as_ref().map(|_| {
                            "it matches only its own name; add its rule, or put it in quotes"
                                .to_owned()
                        }));
                    let fault = Fault::new(
                        range.clone(),
                        format!("no rule is called `{name}`, so it is read as a terminal"),
                    );
                    self.warnings.extend(help.map(|help| fault.help(help)));
                }
                self.word(name.clone(), Some(name), None)
            }
            Term::Described(name) => self.word(format!("? {name} ?"), Some(name), None),
            Term::Literal(text) if self.alphabet.is_some() || text.is_empty() => {
                Expression::group(vec![
                    text.chars()
                        .map(|character| self.set(&set_of([character]), location))
                        .collect(),
                ])
            }
            Term::Literal(text) => self.word(format!("{text:?}"), None, Some(text)),
            Term::Group(choices) => Expression::group(
                choices
                    .iter()
                    .map(|choice| self.sequence(choice, rule, location))
                    .collect(),
            ),
            Term::Repeat(inner, repeat) => self.term(inner, rule, location).repeated(*repeat),
            Term::Except(terms, range) => {
                let fault = Fault::new(
                    range.clone(),
                    "this exception is ignored, so the rule matches more than it says",
                );
                self.warnings.push(
                    fault.help("an exception is read only where both sides are single characters"),
                );
                self.term(&terms[0], rule, location)
            }
        }
    }

    fn word(&mut self, shown: String, name: Option<&str>, literal: Option<&str>) -> Expression {
        let add = |shown: &String| {
            let terminal = self.grammar.add_terminal(shown, name, literal);
            self.words.extend(
                name.filter(|name| !name.is_empty())
                    .map(|name| (name.to_owned(), terminal)),
            );
            Expression::Terminal(terminal)
        };
        self.known.entry(shown).or_insert_with_key(add).clone()
    }

    fn set(&mut self, set: &ClassUnicode, location: Location) -> Expression {
        let add = |shown: &String| match self
            .alphabet
            .iter()
            .flat_map(|alphabet| alphabet.terminals(set))
            .collect::<Vec<_>>()[..]
        {
            [only] => Expression::Terminal(only),
            ref all => self.grammar.add_set(shown, all.iter().copied(), location),
        };
        let shown = alphabet::show(set);
        let shown = if shown.starts_with('[') {
            shown
        } else {
            format!("[{shown}]")
        };
        self.known.entry(shown).or_insert_with_key(add).clone()
    }
}

//! Textbook notation: `E -> E + T | T`, where a symbol that heads no rule is a terminal.

mod doubts;
mod notation;
mod scan;
mod write;

use std::collections::HashMap;

use lexparse_core::conflict::Dialect;
use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::grammar::{
    Associativity, Grammar, Precedence, RuleId, RuleKind, Symbol, TerminalId,
};
use lexparse_core::id::IdVec;

use self::scan::{ARROWS, EMPTY, Word};
pub use self::write::write;
use super::{Fault, Place, code};
use crate::language::{Language, Spelling};
use crate::source::Problem;
use crate::text::printable;

/// A rule as it is written. Its body still has the bars in it.
struct Written<'a> {
    head: Word<'a>,
    arrow: Word<'a>,
    indent: usize,
    body: Vec<Word<'a>>,
}

/// Reads the file of `place`.
pub fn read(place: &mut Place) -> Result<(Language, Vec<Problem>), Diagnostic> {
    let text = place.text().to_owned();
    let (rules, declarations) = split(&text).map_err(|fault| place.diagnostic(fault))?;
    let mut builder = Builder {
        grammar: Grammar::new("$"),
        spellings: vec![Spelling::default()].into(),
        rules: HashMap::new(),
        terminals: HashMap::new(),
    };
    for Written { head, .. } in &rules {
        let add = || {
            builder
                .grammar
                .add_rule(head.text, RuleKind::Named, place.locate(&head.range))
        };
        builder.rules.entry(head.text).or_insert_with(add);
    }
    let mut starts = Vec::new();
    let mut levels = HashMap::new();
    for line in &declarations {
        let Some(associativity) = associativity(line[0].text) else {
            starts.extend(&line[1..]);
            continue;
        };
        let level = builder.grammar.levels.push(associativity);
        for word in &line[1..] {
            let location = place.locate(&word.range);
            levels.insert(terminal_text(word), Precedence { level, location });
        }
    }
    for rule in &rules {
        builder.productions(rule, &levels, place)?;
    }
    for (text, &terminal) in &builder.terminals {
        builder.grammar.terminals[terminal].precedence = levels.get(text).copied();
    }
    if starts.is_empty() {
        starts.push(&rules[0].head);
    }
    for start in starts {
        let unknown = || {
            place.diagnostic(Fault::new(
                start.range.clone(),
                format!("no rule is called `{}`", start.text),
            ))
        };
        builder
            .grammar
            .add_entry(*builder.rules.get(start.text).ok_or_else(unknown)?);
    }
    let doubts = doubts::find(&rules, &text).into_iter();
    let warnings = doubts.map(|fault| place.warning(fault)).collect();
    Ok((
        Language::new(builder.grammar, Dialect::Bnf, builder.spellings),
        warnings,
    ))
}

/// Whether `text` has the form of rules.
pub fn is_valid(text: &str) -> bool {
    split(text).is_ok()
}

fn associativity(keyword: &str) -> Option<Associativity> {
    match keyword {
        "%left" => Some(Associativity::Left),
        "%right" => Some(Associativity::Right),
        "%nonassoc" => Some(Associativity::Nonassoc),
        "%precedence" => Some(Associativity::Unspecified),
        _ => None,
    }
}

fn terminal_text(word: &Word) -> String {
    if word.is_quoted() {
        code::unquote(word.text)
    } else {
        word.text.to_owned()
    }
}

/// The rules of `text`, of which there is at least one, and its lines that start with `%`.
fn split(text: &str) -> Result<(Vec<Written<'_>>, Vec<Vec<Word<'_>>>), Fault> {
    let (mut rules, mut declarations) = (Vec::<Written>::new(), Vec::new());
    let (mut offset, mut shares_lines) = (0, false);
    for line in text.split_inclusive('\n') {
        let words = scan::words(line, offset);
        let Some(first) = words.first() else {
            offset += line.len();
            continue;
        };
        let indent = first.range.start - offset;
        offset += line.len();
        if first.text == "%start" || associativity(first.text).is_some() {
            declarations.push(words);
            continue;
        }
        let mut at = 0;
        while let Some(word) = words.get(at) {
            let arrow = words
                .get(at + 1)
                .filter(|next| word.is_name() && ARROWS.contains(&next.text));
            let current = rules.last();
            // In `S -> id := E`, the second arrow is a terminal.
            let same_arrow = current
                .zip(arrow)
                .is_some_and(|(rule, arrow)| rule.arrow.text == arrow.text);
            let continues = |rule: &Written| indent > rule.indent && !same_arrow;
            let starts_rule = match at.checked_sub(1).map(|before| &words[before]) {
                None => !current.is_some_and(continues),
                Some(before) => {
                    before.text == ";"
                        && (same_arrow || before.glued && arrow.is_some_and(|a| a.text != ":="))
                }
            };
            let carries_on = |rule: &Written| {
                let open = rule.body.last().is_none_or(|last| last.text == "|");
                at > 0 || open || indent > rule.indent || word.text == "|" || word.text == ";"
            };
            if let Some(arrow) = arrow.filter(|_| starts_rule) {
                shares_lines |= at > 0;
                let (head, arrow, body) = (word.clone(), arrow.clone(), Vec::new());
                rules.push(Written {
                    head,
                    arrow,
                    indent,
                    body,
                });
                at += 2;
            } else if let Some(rule) = rules.last_mut().filter(|rule| carries_on(rule)) {
                rule.body.push(word.clone());
                at += 1;
            } else {
                return Err(Fault::new(word.range.clone(), "expected a rule: one name, then an arrow").help(
                    "write `E -> E + T | T`; indent a line that continues a rule, or start it with `|`",
                ));
            }
        }
    }
    if rules.is_empty() {
        return Err(Fault::new(0..0, "the grammar has no rules")
            .help("write rules such as `E -> E + T | T`"));
    }
    drop_terminators(&mut rules, shares_lines);
    Ok((rules, declarations))
}

/// A final `;` is a terminal, as in `stmt -> id = expr ;`, unless the file ends its rules with it.
fn drop_terminators(rules: &mut [Written], shares_lines: bool) {
    let is_semicolon = |word: &Word| word.text == ";";
    let all_end = rules
        .iter()
        .all(|rule| rule.body.last().is_some_and(is_semicolon));
    let ends_alternative = |pair: &[Word]| is_semicolon(&pair[0]) && pair[1].text == "|";
    let is_terminal = rules
        .iter()
        .any(|rule| rule.body.windows(2).any(ends_alternative));
    if shares_lines || all_end && !is_terminal {
        for rule in rules {
            rule.body.pop_if(|last| is_semicolon(last));
        }
    }
}

struct Builder<'a> {
    grammar: Grammar,
    spellings: IdVec<TerminalId, Spelling>,
    rules: HashMap<&'a str, RuleId>,
    terminals: HashMap<String, TerminalId>,
}

impl Builder<'_> {
    fn productions(
        &mut self,
        rule: &Written,
        levels: &HashMap<String, Precedence>,
        place: &mut Place,
    ) -> Result<(), Diagnostic> {
        let mut openers =
            std::iter::once(&rule.arrow).chain(rule.body.iter().filter(|word| word.text == "|"));
        for mut words in rule.body.split(|word| word.text == "|") {
            let opener = openers.next().unwrap_or(&rule.arrow);
            let range = words.first().unwrap_or(opener).range.start
                ..words.last().unwrap_or(opener).range.end;
            let mut precedence = None;
            if let [before @ .., keyword, name] = words
                && keyword.text == "%prec"
            {
                let unknown = Fault::new(
                    name.range.clone(),
                    format!("`{}` has no precedence", name.text),
                );
                let unknown = unknown.help("give it one in a line such as `%left + -`");
                let level = levels
                    .get(&terminal_text(name))
                    .ok_or_else(|| place.diagnostic(unknown))?
                    .level;
                precedence = Some(Precedence {
                    level,
                    location: place.locate(&name.range),
                });
                words = before;
            }
            let symbols = words.iter().filter(|word| !EMPTY.contains(&word.text));
            let symbols = symbols.map(|word| self.symbol(word)).collect();
            let production = self.grammar.add_production(
                self.rules[rule.head.text],
                symbols,
                place.locate(&range),
            );
            self.grammar.productions[production].precedence = precedence;
        }
        Ok(())
    }

    fn symbol(&mut self, word: &Word) -> Symbol {
        if let Some(&rule) = self.rules.get(word.text) {
            return Symbol::Rule(rule);
        }
        let terminal = self
            .terminals
            .entry(terminal_text(word))
            .or_insert_with_key(|text| {
                self.spellings.push(Spelling {
                    literal: Some(text.clone()),
                    ..Spelling::default()
                });
                // A bare `$` is how the end of input is shown.
                self.grammar.add_terminal(printable(if word.text == "$" {
                    "'$'"
                } else {
                    word.text
                }))
            });
        Symbol::Terminal(*terminal)
    }
}

//! Removes the end of input from the rules, as an LR parser has no token for it.
//!
//! To drop it would accept too much: `line: text (NL | EOF)` would let any line do without its break.
//! So a rule that can match the end gets a variant that does, which is used only where nothing
//! follows. What can match no input at all goes in the same pass.

use std::collections::{HashMap, HashSet};

use lexparse_core::grammar::TerminalId;
use lexparse_core::id::IdVec;

use super::{Alternative, Expression, Extended, Repeat, Rule, RuleId};

/// The kinds of match that something has.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Matches {
    /// One without the end of input.
    plain: bool,
    /// One that ends with it.
    ended: bool,
    /// One with no other token.
    tokenless: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Variant {
    Plain,
    Ended,
}

struct Splitter<'a> {
    old: &'a IdVec<RuleId, Rule>,
    matches: IdVec<RuleId, Matches>,
    new: IdVec<RuleId, Rule>,
    variants: HashMap<(RuleId, Variant), RuleId>,
    pending: Vec<(RuleId, &'static [Variant], RuleId)>,
}

impl Extended {
    /// Whether each rule can match the end of input.
    pub fn can_end(&self) -> IdVec<RuleId, bool> {
        matches(&self.rules)
            .iter()
            .map(|matches| matches.ended)
            .collect()
    }

    /// Rewrites the rules without the end of input, and with the same language.
    pub fn remove_ends(&mut self) {
        let mut splitter = Splitter {
            old: &self.rules,
            matches: matches(&self.rules),
            new: self.rules.clone(),
            variants: HashMap::new(),
            pending: Vec::new(),
        };
        for (id, rule) in self.rules.entries() {
            let variants: &[_] = match splitter.matches[id] {
                Matches {
                    plain: true,
                    ended: true,
                    ..
                } if rule.is_entry => &[Variant::Plain, Variant::Ended],
                Matches {
                    plain: false,
                    ended: true,
                    ..
                } => &[Variant::Ended],
                _ => &[Variant::Plain],
            };
            if let [only] = *variants {
                splitter.variants.insert((id, only), id);
            }
            splitter.pending.push((id, variants, id));
        }
        while let Some((old, variants, new)) = splitter.pending.pop() {
            splitter.new[new].alternatives = splitter.alternatives(old, variants);
        }
        self.rules = splitter.new;
    }
}

fn matches(rules: &IdVec<RuleId, Rule>) -> IdVec<RuleId, Matches> {
    let mut users = IdVec::<RuleId, _>::filled(Vec::new(), rules.len());
    for (id, rule) in rules.entries() {
        rule.symbols(&mut |symbol| {
            if let Expression::Rule(used) = *symbol
                && users[used].last() != Some(&id)
            {
                users[used].push(id);
            }
        });
    }
    let mut known = IdVec::filled(Matches::default(), rules.len());
    let mut pending: std::collections::VecDeque<_> = rules.ids().rev().collect();
    let mut is_pending = IdVec::<RuleId, _>::filled(true, rules.len());
    while let Some(id) = pending.pop_front() {
        is_pending[id] = false;
        let found = of_choices(rules[id].alternatives.iter().map(|it| &it.elements), &known);
        if std::mem::replace(&mut known[id], found) != found {
            pending.extend(
                users[id]
                    .iter()
                    .filter(|&&user| !std::mem::replace(&mut is_pending[user], true)),
            );
        }
    }
    known
}

fn of_choices<'a>(
    choices: impl Iterator<Item = &'a Vec<Expression>>,
    known: &IdVec<RuleId, Matches>,
) -> Matches {
    let nothing = Matches {
        plain: true,
        ended: false,
        tokenless: true,
    };
    let then = |before: Matches, next: Matches| Matches {
        plain: before.plain && next.plain,
        ended: before.plain && next.ended || before.ended && next.tokenless,
        tokenless: before.tokenless && next.tokenless,
    };
    let or = |a: Matches, b: Matches| Matches {
        plain: a.plain || b.plain,
        ended: a.ended || b.ended,
        tokenless: a.tokenless || b.tokenless,
    };
    let sequence = |parts: &Vec<_>| parts.iter().map(|part| of(part, known)).fold(nothing, then);
    choices.map(sequence).fold(Matches::default(), or)
}

fn of(expression: &Expression, known: &IdVec<RuleId, Matches>) -> Matches {
    match expression {
        Expression::Terminal(terminal) => {
            let is_end = *terminal == TerminalId::END;
            Matches {
                plain: !is_end,
                ended: is_end,
                tokenless: is_end,
            }
        }
        Expression::Rule(rule) => known[*rule],
        Expression::Repeat(inner, Repeat::Some) => of(inner, known),
        Expression::Repeat(inner, _) => Matches {
            plain: true,
            tokenless: true,
            ..of(inner, known)
        },
        Expression::Group(choices) => of_choices(choices.iter(), known),
    }
}

/// `choices` as part of a sequence, if there are any.
fn spliced(mut choices: Vec<Vec<Expression>>) -> Option<Vec<Expression>> {
    let mut seen = HashSet::new();
    choices.retain(|choice| seen.insert(choice.clone()));
    if choices.len() > 1 {
        Some(vec![Expression::Group(choices)])
    } else {
        choices.pop()
    }
}

impl Splitter<'_> {
    fn alternatives(&mut self, rule: RuleId, variants: &[Variant]) -> Vec<Alternative> {
        let (mut all, mut seen) = (Vec::new(), HashSet::new());
        for alternative in &self.old[rule].alternatives {
            for variant in variants {
                let spellings = match variant {
                    Variant::Plain => Vec::from_iter(self.plain(&alternative.elements)),
                    Variant::Ended => self.ended(&alternative.elements),
                };
                let fresh = spellings
                    .into_iter()
                    .filter(|elements| seen.insert(elements.clone()));
                all.extend(fresh.map(|elements| Alternative {
                    elements,
                    ..alternative.clone()
                }));
            }
        }
        all
    }

    fn variant(&mut self, rule: RuleId, variant: Variant) -> Expression {
        Expression::Rule(*self.variants.entry((rule, variant)).or_insert_with(|| {
            let (suffix, variants): (_, &[_]) = match variant {
                Variant::Plain => ("_within", &[Variant::Plain]),
                Variant::Ended => ("_at_end", &[Variant::Ended]),
            };
            let new = self.new.push(Rule {
                suffix,
                ..Rule::new(&self.old[rule].name, self.old[rule].location)
            });
            self.pending.push((rule, variants, new));
            new
        }))
    }

    /// The matches of `sequence` without the end of input.
    fn plain(&mut self, sequence: &[Expression]) -> Option<Vec<Expression>> {
        if !sequence.iter().all(|part| of(part, &self.matches).plain) {
            return None;
        }
        let mut parts = Vec::new();
        for part in sequence {
            match part {
                Expression::Terminal(_) => parts.push(part.clone()),
                Expression::Rule(rule) => parts.push(self.variant(*rule, Variant::Plain)),
                Expression::Repeat(inner, repeat) => parts.extend(self.repeated(inner, *repeat)),
                Expression::Group(choices) => parts.extend(spliced(
                    choices
                        .iter()
                        .filter_map(|choice| self.plain(choice))
                        .collect(),
                )?),
            }
        }
        Some(parts)
    }

    fn repeated(&mut self, inner: &Expression, repeat: Repeat) -> Option<Expression> {
        let parts = self
            .plain(std::slice::from_ref(inner))
            .filter(|parts| !parts.is_empty())?;
        Some(Expression::group(vec![parts]).repeated(repeat))
    }

    /// The matches of `sequence` with the end of input: one for each part that can be first to see it.
    fn ended(&mut self, sequence: &[Expression]) -> Vec<Vec<Expression>> {
        let mut all = Vec::new();
        for (at, part) in sequence.iter().enumerate().rev() {
            let matches = of(part, &self.matches);
            if matches.ended
                && let Some(before) = self.plain(&sequence[..at])
            {
                let last = match part {
                    Expression::Terminal(_) => Some(Vec::new()),
                    Expression::Rule(rule) => Some(vec![self.variant(*rule, Variant::Ended)]),
                    Expression::Repeat(inner, repeat) => {
                        let earlier = (*repeat != Repeat::Optional)
                            .then(|| self.repeated(inner, Repeat::Any))
                            .flatten();
                        spliced(self.ended(std::slice::from_ref(inner)))
                            .map(|last| earlier.into_iter().chain(last).collect())
                    }
                    Expression::Group(choices) => spliced(
                        choices
                            .iter()
                            .flat_map(|choice| self.ended(choice))
                            .collect(),
                    ),
                };
                all.extend(last.map(|last| [before, last].concat()));
            }
            if !matches.tokenless {
                break;
            }
        }
        all.reverse();
        all
    }
}

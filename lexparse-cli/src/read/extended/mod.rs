//! Rules with groups, options and repetition, which EBNF, ANTLR and LALRPOP are all read into.
//!
//! They are lowered by the macros' own code, so the command sees the same productions as rustc does
//! in what `import` writes.

mod ends;
mod forks;
mod lower;

use lexparse_core::diagnostic::Location;
pub use lexparse_core::ebnf::DefinitionId as RuleId;
use lexparse_core::grammar::{Grammar, LevelId, TerminalId};
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lr::Algorithm;

pub use self::forks::Operators;
use super::Refusal;
use crate::language::Spelling;

/// A symbol with its operators.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expression {
    /// A token, or the end of input.
    Terminal(TerminalId),
    /// A rule.
    Rule(RuleId),
    /// A repetition or an option.
    Repeat(Box<Expression>, Repeat),
    /// One of these sequences.
    Group(Vec<Vec<Expression>>),
}

/// How many times.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repeat {
    /// `?`.
    Optional,
    /// `*`.
    Any,
    /// `+`.
    Some,
}

impl Repeat {
    /// The one that is written `operator`.
    pub fn of(operator: char) -> Option<Self> {
        [Self::Optional, Self::Any, Self::Some]
            .into_iter()
            .find(|repeat| repeat.operator() == operator)
    }

    /// How it is written.
    pub fn operator(self) -> char {
        match self {
            Self::Optional => '?',
            Self::Any => '*',
            Self::Some => '+',
        }
    }
}

/// One way to match a rule.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// What it matches.
    pub elements: Vec<Expression>,
    /// Where it is.
    pub location: Location,
    /// Its precedence.
    pub level: Option<LevelId>,
    /// Whether, as an operator, it groups to the right.
    pub groups_right: bool,
    /// Its label and its code, for `import`.
    pub comment: String,
}

/// A rule.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its name. A variant of a rule has that rule's.
    pub name: String,
    /// What `import` adds to the name of a variant.
    pub suffix: &'static str,
    /// Where its name is.
    pub location: Location,
    /// Whether a parse may start with it.
    pub is_entry: bool,
    /// Whether it is written out in place.
    pub is_inline: bool,
    /// Its alternatives. With none it is left out.
    pub alternatives: Vec<Alternative>,
    /// The comment before it.
    pub comment: String,
}

/// A grammar.
#[derive(Clone, Debug)]
pub struct Extended {
    /// The terminals and precedence levels.
    pub base: Grammar,
    /// How each terminal is written.
    pub spellings: IdVec<TerminalId, Spelling>,
    /// The rules.
    pub rules: IdVec<RuleId, Rule>,
    /// The algorithm that it needs.
    pub algorithm: Algorithm,
}

impl Expression {
    /// One of `choices`, without a group that does nothing.
    pub fn group(mut choices: Vec<Vec<Self>>) -> Self {
        match &mut choices[..] {
            [only] if only.len() == 1 => only.remove(0),
            _ => Self::Group(choices),
        }
    }

    /// This, so many times.
    pub fn repeated(self, repeat: Repeat) -> Self {
        match self {
            Self::Repeat(inner, own) => {
                Self::Repeat(inner, if own == repeat { own } else { Repeat::Any })
            }
            Self::Group(mut choices) if choices.iter().any(Vec::is_empty) => {
                choices.retain(|choice| !choice.is_empty());
                match choices.is_empty() {
                    true => Self::Group(vec![Vec::new()]),
                    false => Self::group(choices)
                        .repeated(Repeat::Optional)
                        .repeated(repeat),
                }
            }
            other => Self::Repeat(Box::new(other), repeat),
        }
    }

    /// Calls `visit` on each terminal and rule in it.
    pub fn symbols(&self, visit: &mut impl FnMut(&Self)) {
        match self {
            Self::Repeat(inner, _) => inner.symbols(visit),
            Self::Group(choices) => choices
                .iter()
                .flatten()
                .for_each(|part| part.symbols(visit)),
            symbol => visit(symbol),
        }
    }
}

impl Alternative {
    /// An alternative with no precedence or comment.
    pub fn new(elements: Vec<Expression>, location: Location) -> Self {
        Self {
            elements,
            location,
            level: None,
            groups_right: false,
            comment: String::new(),
        }
    }
}

impl Rule {
    /// An ordinary rule with no alternatives yet.
    pub fn new(name: impl Into<String>, location: Location) -> Self {
        Self {
            name: name.into(),
            suffix: "",
            location,
            is_entry: false,
            is_inline: false,
            alternatives: Vec::new(),
            comment: String::new(),
        }
    }

    /// Calls `visit` on each terminal and rule that it uses.
    pub fn symbols(&self, visit: &mut impl FnMut(&Expression)) {
        let elements = self
            .alternatives
            .iter()
            .flat_map(|alternative| &alternative.elements);
        elements.for_each(|element| element.symbols(visit));
    }
}

impl Extended {
    /// A grammar with only the end of input, which is shown as `end_name`.
    pub fn new(end_name: &str) -> Self {
        Self {
            base: Grammar::new(end_name),
            spellings: vec![Spelling::default()].into(),
            rules: IdVec::default(),
            algorithm: Algorithm::default(),
        }
    }

    /// Adds a terminal.
    pub fn add_terminal(
        &mut self,
        name: &str,
        identifier: Option<&str>,
        literal: Option<&str>,
    ) -> TerminalId {
        self.spellings.push(Spelling {
            identifier: identifier.map(str::to_owned),
            literal: literal.map(str::to_owned),
            ..Spelling::default()
        });
        self.base.add_terminal(crate::text::printable(name))
    }

    /// A rule called `name` that matches any one of `terminals`.
    pub fn add_set(
        &mut self,
        name: &str,
        terminals: impl IntoIterator<Item = TerminalId>,
        location: Location,
    ) -> Expression {
        let alternative =
            |terminal| Alternative::new(vec![Expression::Terminal(terminal)], location);
        let alternatives = terminals.into_iter().map(alternative).collect();
        Expression::Rule(self.rules.push(Rule {
            alternatives,
            ..Rule::new(name, location)
        }))
    }

    /// Makes the rule called `name` the only entry point, and says whether one was named.
    pub fn start_at(&mut self, name: Option<&str>) -> Result<bool, Refusal> {
        let Some(name) = name else { return Ok(false) };
        let start = self
            .rules
            .iter()
            .position(|rule| rule.name == name)
            .ok_or(Refusal::UnknownStart)?;
        self.rules
            .iter_mut()
            .enumerate()
            .for_each(|(index, rule)| rule.is_entry = index == start);
        Ok(true)
    }

    /// The rules that `start` uses, directly or not, and `start` itself.
    pub fn reach(&self, start: RuleId) -> Vec<RuleId> {
        let (mut reached, mut done) = (vec![start], 0);
        let mut seen = IdVec::<RuleId, _>::filled(false, self.rules.len());
        seen[start] = true;
        while let Some(&rule) = reached.get(done) {
            self.rules[rule].symbols(&mut |symbol| {
                if let Expression::Rule(used) = *symbol
                    && !std::mem::replace(&mut seen[used], true)
                {
                    reached.push(used);
                }
            });
            done += 1;
        }
        reached
    }

    /// The rules that no other rule uses.
    pub fn roots(&self) -> Vec<RuleId> {
        let mut is_used = IdVec::<RuleId, _>::filled(false, self.rules.len());
        for (id, rule) in self.rules.entries() {
            rule.symbols(&mut |symbol| {
                if let Expression::Rule(used) = *symbol {
                    is_used[used] |= used != id;
                }
            });
        }
        self.rules.ids().filter(|&id| !is_used[id]).collect()
    }

    /// The first rule, unless that is only a part of another which nothing uses. A recursive one that
    /// leads to most of the grammar is no such part.
    pub fn likely_start(&self) -> RuleId {
        let first = RuleId::new(0);
        let own = self.reach(first);
        let is_recursive = own.iter().any(|&id| {
            let mut uses_first = false;
            self.rules[id].symbols(&mut |symbol| uses_first |= *symbol == Expression::Rule(first));
            uses_first
        });
        if is_recursive && 2 * own.len() > self.rules.len() {
            return first;
        }
        // Grammars that start with their tokens' rules have the start last.
        let roots = self
            .roots()
            .into_iter()
            .rev()
            .take(100)
            .map(|root| (self.reach(root), root));
        let wholes = roots.filter(|(reached, _)| reached.contains(&first));
        wholes
            .max_by_key(|(reached, _)| reached.len())
            .map_or(first, |(_, root)| root)
    }
}

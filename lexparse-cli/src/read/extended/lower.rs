//! From extended rules to plain productions.

use lexparse_core::conflict::Dialect;
use lexparse_core::diagnostic::{Diagnostic, Location};
use lexparse_core::ebnf::{self, Action, Definition, Form, Syntax};
use lexparse_core::grammar::{Grammar, Precedence};
use lexparse_core::id::IdVec;

use super::{Alternative, Expression, Extended, Repeat, Rule};
use crate::language::Language;
use crate::read::Refusal;
use crate::source::Problem;

impl Extended {
    /// The plain grammar.
    pub fn lower(&self) -> Result<Grammar, Refusal> {
        let syntax = Syntax {
            base: self.base.clone(),
            token_values: IdVec::filled(None, self.base.terminals.len()),
            definitions: self.rules.iter().map(definition).collect(),
        };
        let refuse = |errors: Vec<Diagnostic>| {
            Refusal::Problems(errors.into_iter().map(Problem::from).collect())
        };
        Ok(ebnf::lower(&syntax).map_err(refuse)?.grammar)
    }

    /// The language, whose conflicts are explained in `dialect`.
    pub fn language(&self, dialect: Dialect) -> Result<Language, Refusal> {
        let mut language = Language::new(self.lower()?, dialect, self.spellings.clone());
        language.algorithm = self.algorithm;
        // The reader made up the precedence, so the user cannot remove what is idle.
        let operators = self
            .rules
            .iter()
            .flat_map(|rule| &rule.alternatives)
            .filter(|it| it.level.is_some());
        language
            .silenced
            .extend(operators.map(|alternative| alternative.location));
        let levels = self
            .base
            .terminals
            .iter()
            .filter_map(|terminal| terminal.precedence);
        language
            .silenced
            .extend(levels.map(|precedence| precedence.location));
        Ok(language)
    }
}

fn definition(rule: &Rule) -> Definition {
    Definition {
        name: rule.name.clone(),
        location: rule.location,
        label: None,
        is_entry: rule.is_entry,
        is_inline: rule.is_inline,
        is_parameterised: false,
        value: None,
        alternatives: rule.alternatives.iter().map(alternative).collect(),
    }
}

fn alternative(alternative: &Alternative) -> ebnf::Alternative {
    let location = alternative.location;
    ebnf::Alternative {
        elements: alternative
            .elements
            .iter()
            .map(|element| expression(element, location))
            .collect(),
        location,
        precedence: alternative
            .level
            .map(|level| Precedence { level, location }),
        preference: None,
        rank: 0,
        mistake: None,
        action: Action::Default { tuple_length: None },
    }
}

fn expression(from: &Expression, location: Location) -> ebnf::Expression {
    let inner = |inner| Box::new(expression(inner, location));
    let form = match from {
        Expression::Terminal(terminal) => Form::Terminal(*terminal),
        Expression::Rule(rule) => Form::Rule(*rule, Vec::new()),
        Expression::Repeat(item, Repeat::Optional) => Form::Optional(inner(item)),
        Expression::Repeat(item, Repeat::Some) => Form::List(inner(item), None),
        Expression::Repeat(item, Repeat::Any) => Form::OrEmpty(Box::new(ebnf::Expression {
            form: Form::List(inner(item), None),
            location,
        })),
        Expression::Group(choices) => Form::Group(
            choices
                .iter()
                .map(|choice| choice.iter().map(inner).collect())
                .collect(),
        ),
    };
    ebnf::Expression { form, location }
}

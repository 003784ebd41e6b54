//! Expressions with their parameters filled in. Equal terms share an id, so that two uses of
//! `item+` share one rule and cannot conflict with each other.

use std::collections::HashMap;

use super::model::{Expression, Form, Syntax};
use super::value::{ValueType, ValueTypeId};
use crate::diagnostic::{Diagnostic, Location};
use crate::id::IdVec;
use crate::interner::Interner;

/// Only a parameterised rule that feeds itself ever larger arguments gets past these.
const MAX_DEPTH: usize = 100;
const MAX_SIZE: usize = 20_000;
const MAX_NAME_CHARS: usize = 120;

crate::id_type! {
    pub(super) struct TermId;
}

/// Whether closures and default actions see a term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Valued {
    No,
    /// `","?` tells only whether it is there, which most alternatives do not care about.
    IfAsked,
    Yes,
}

pub(super) struct Term {
    pub form: Form<TermId>,
    pub name: String,
    /// Its first use.
    pub location: Location,
    pub valued: Valued,
    pub value_type: ValueTypeId,
    depth: usize,
    size: usize,
}

pub(super) struct Terms<'a> {
    syntax: &'a Syntax,
    pub all: IdVec<TermId, Term>,
    ids: HashMap<Form<TermId>, TermId>,
    pub types: Interner<ValueTypeId, ValueType>,
}

impl<'a> Terms<'a> {
    pub fn new(syntax: &'a Syntax) -> Self {
        Self {
            syntax,
            all: IdVec::default(),
            ids: HashMap::new(),
            types: Interner::default(),
        }
    }

    /// The term for `expression`, where the definition's parameters stand for `arguments`.
    pub fn resolve(&mut self, expression: &Expression, arguments: &[TermId]) -> TermId {
        let mut inner = |operand: &Expression| self.resolve(operand, arguments);
        let form = match &expression.form {
            Form::Parameter(position) => return arguments[*position],
            Form::Terminal(terminal) => Form::Terminal(*terminal),
            Form::Rule(definition, operands) => {
                Form::Rule(*definition, operands.iter().map(|it| inner(it)).collect())
            }
            Form::Optional(item) => Form::Optional(inner(item)),
            Form::List(item, separator) => Form::List(inner(item), separator.as_deref().map(inner)),
            Form::Trailing(list, separator) => Form::Trailing(inner(list), inner(separator)),
            Form::OrEmpty(list) => Form::OrEmpty(inner(list)),
            Form::Dropped(item) => Form::Dropped(inner(item)),
            Form::Group(choices) => {
                let choice = |choice: &Vec<Box<_>>| choice.iter().map(|it| inner(it)).collect();
                Form::Group(choices.iter().map(choice).collect())
            }
        };
        self.intern(form, expression.location)
    }

    /// Refuses an instance that only endless expansion could have led to.
    pub fn check_growth(&self, instance: TermId, name: &str) -> Result<(), Diagnostic> {
        let term = &self.all[instance];
        if term.depth <= MAX_DEPTH && term.size <= MAX_SIZE {
            return Ok(());
        }
        let message = format!("`{name}` expands for ever: its arguments keep growing");
        let help = "in a recursive use, pass the rule's own parameters unchanged";
        Err(Diagnostic::error(term.location, message).help(help))
    }

    pub fn intern(&mut self, form: Form<TermId>, location: Location) -> TermId {
        if let Some(&id) = self.ids.get(&form) {
            return id;
        }
        let (valued, value_type) = self.typing(&form);
        let operands = operands(&form);
        let operands = || operands.iter().map(|&operand| &self.all[operand]);
        let term = Term {
            name: shortened(self.name(&form)),
            location,
            valued,
            value_type,
            depth: 1 + operands().map(|term| term.depth).max().unwrap_or(0),
            size: 1 + operands().map(|term| term.size).sum::<usize>(),
            form: form.clone(),
        };
        let id = self.all.push(term);
        self.ids.insert(form, id);
        id
    }

    /// The positions of the elements that are at least as valued as `least`.
    pub fn positions(&self, elements: &[TermId], least: Valued) -> Vec<usize> {
        let positions = 0..elements.len();
        let valued = positions.filter(|&position| self.all[elements[position]].valued >= least);
        valued.collect()
    }

    /// The positions that give a sequence its value, when nothing says how many are wanted.
    pub fn default_positions(&self, elements: &[TermId]) -> Vec<usize> {
        self.positions(elements, self.valued(elements).max(Valued::IfAsked))
    }

    pub fn valued(&self, elements: &[TermId]) -> Valued {
        let each = elements.iter().map(|&element| self.all[element].valued);
        each.max().unwrap_or(Valued::No)
    }

    pub fn types_at(&self, elements: &[TermId], positions: &[usize]) -> Vec<ValueTypeId> {
        let terms = positions.iter().map(|&at| &self.all[elements[at]]);
        terms.map(|term| term.value_type).collect()
    }

    /// `()`, the only type, or their tuple.
    pub fn tuple(&mut self, types: Vec<ValueTypeId>) -> ValueTypeId {
        match types[..] {
            [only] => only,
            _ => self.types.intern(ValueType::Tuple(types)),
        }
    }

    /// The type that the valued choices of a group share, and whether some choice lacks it.
    pub fn group_type(&mut self, choices: &[Vec<TermId>]) -> (Valued, ValueTypeId, bool) {
        let each = || choices.iter().map(|choice| self.valued(choice));
        let valued = each().max().unwrap_or(Valued::No);
        let is_partial = each().any(|other| other != valued);
        let model = choices.iter().find(|choice| self.valued(choice) == valued);
        let model = model.map_or(&[][..], Vec::as_slice);
        let types = self.types_at(model, &self.default_positions(model));
        (valued, self.tuple(types), is_partial)
    }

    fn typing(&mut self, form: &Form<TermId>) -> (Valued, ValueTypeId) {
        let nothing = (Valued::No, ValueType::Tuple(Vec::new()));
        let container = |item: &Term, wrap: fn(ValueTypeId) -> ValueType| {
            (item.valued.max(Valued::IfAsked), wrap(item.value_type))
        };
        let (valued, value_type) = match form {
            Form::Parameter(_) => unreachable!("a term has its parameters filled in"),
            Form::Terminal(terminal) => self.syntax.token_values[*terminal]
                .map_or(nothing, |class| (Valued::Yes, ValueType::Token(class))),
            Form::Rule(definition, arguments) => {
                let arguments = arguments.iter().map(|&term| self.all[term].value_type);
                let written = |id| (Valued::Yes, ValueType::Written(id, arguments.collect()));
                (self.syntax.definitions[*definition].value).map_or(nothing, written)
            }
            Form::Dropped(_) => nothing,
            Form::Optional(item) => container(&self.all[*item], ValueType::Option),
            Form::List(item, _) => container(&self.all[*item], ValueType::Vec),
            Form::Trailing(list, _) | Form::OrEmpty(list) => {
                return (self.all[*list].valued, self.all[*list].value_type);
            }
            Form::Group(choices) => match self.group_type(choices) {
                (valued, shared, true) => (valued, ValueType::Option(shared)),
                (valued, shared, false) => return (valued, shared),
            },
        };
        (valued, self.types.intern(value_type))
    }

    /// The term as the user would write it.
    fn name(&self, form: &Form<TermId>) -> String {
        let name = |term: &TermId| self.all[*term].name.as_str();
        let joined = |terms: &[TermId], gap| terms.iter().map(name).collect::<Vec<_>>().join(gap);
        match form {
            Form::Parameter(_) => unreachable!("a term has its parameters filled in"),
            Form::Terminal(terminal) => self.syntax.base.terminals[*terminal].name.clone(),
            Form::Rule(definition, arguments) => {
                let rule = &self.syntax.definitions[*definition].name;
                match arguments[..] {
                    [] => rule.clone(),
                    _ => format!("{rule}<{}>", joined(arguments, ", ")),
                }
            }
            Form::Dropped(item) => format!("_:{}", name(item)),
            Form::Optional(item) => format!("{}?", name(item)),
            Form::List(item, None) => format!("{}+", name(item)),
            Form::List(item, Some(gap)) => format!("sep1<{}, {}>", name(item), name(gap)),
            Form::Trailing(list, _) => name(list).replacen("sep1", "sep_end", 1),
            Form::OrEmpty(list) => match &self.all[*list].form {
                Form::List(item, None) => format!("{}*", name(item)),
                Form::List(..) => name(list).replacen("sep1", "sep", 1),
                _ => name(list).to_owned(),
            },
            Form::Group(choices) => {
                let choices: Vec<_> = choices.iter().map(|choice| joined(choice, " ")).collect();
                format!("({})", choices.join(" | "))
            }
        }
    }
}

fn operands(form: &Form<TermId>) -> Vec<TermId> {
    match form {
        Form::Terminal(_) | Form::Parameter(_) => Vec::new(),
        Form::Rule(_, arguments) => arguments.clone(),
        Form::Optional(only)
        | Form::Dropped(only)
        | Form::OrEmpty(only)
        | Form::List(only, None) => vec![*only],
        Form::List(first, Some(second)) | Form::Trailing(first, second) => vec![*first, *second],
        Form::Group(choices) => choices.concat(),
    }
}

fn shortened(mut name: String) -> String {
    if let Some((end, _)) = name.char_indices().nth(MAX_NAME_CHARS) {
        name.replace_range(end.., "…");
    }
    name
}

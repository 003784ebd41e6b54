//! Writing terms and sequences out as plain right-hand sides.
//!
//! Sixteen optional parts have 65,536 spellings. When a sequence passes [`MAX_ROWS`], its tail
//! becomes a rule. That adds no conflict: the tail is reduced where the whole alternative is, with
//! the same lookahead, and its empty spelling stays written out. But the tail of a group or an inline
//! rule is reduced before what follows that, so an inline rule has a higher bound.

use std::ops::Range;
use std::rc::Rc;

use super::lower::Lowering;
use super::model::Form;
use super::terms::TermId;
use super::value::{Builder, Callee, Part, Value, ValueType};
use crate::diagnostic::{Diagnostic, Location};
use crate::grammar::{Precedence, Preference, RuleKind, Symbol};

pub(super) const MAX_ROWS: usize = 32;
/// Up to this many, the spellings of a sequence in an inline rule are all written out.
pub(super) const MAX_INLINE_ROWS: usize = 256;
/// How deeply groups and inline rules may contain each other.
const MAX_NESTING: usize = 200;

/// A right-hand side, or a stretch of one, with what it computes.
#[derive(Clone)]
pub(super) struct Spelling<V> {
    pub symbols: Vec<Symbol>,
    /// The element of the sequence that each symbol is from, unless it is the tail.
    pub elements: Vec<Option<usize>>,
    pub value: V,
    pub annotations: Annotations,
    /// Where terms that have a `#[name]` begin.
    pub labels: Vec<(usize, TermId)>,
    /// The sum of the ranks of the alternatives that are written out here.
    pub rank: i32,
    /// The symbols of those that are mistakes, with their messages. An inner one comes first.
    pub mistakes: Vec<(Range<usize>, Rc<str>)>,
}

/// One spelling of a term.
pub(super) type Choice = Spelling<Value>;
/// One spelling of a sequence, with the value and the span of each element.
pub(super) type Row = Spelling<Vec<(Value, Value)>>;

#[derive(Clone, Copy, Default)]
pub(super) struct Annotations {
    pub precedence: Option<Precedence>,
    pub preference: Option<(Preference, Location)>,
}

/// A sequence to write out, and what is asked of its elements.
pub(super) struct Sequence<'a> {
    pub elements: &'a [TermId],
    pub values: &'a [usize],
    pub spans: &'a [usize],
    pub location: Location,
    pub annotations: Annotations,
}

impl<'a> Sequence<'a> {
    pub fn new(elements: &'a [TermId], values: &'a [usize], location: Location) -> Self {
        Self {
            elements,
            values,
            spans: &[],
            location,
            annotations: Annotations::default(),
        }
    }
}

impl Annotations {
    fn or(self, other: Self) -> Self {
        Self {
            precedence: self.precedence.or(other.precedence),
            preference: self.preference.or(other.preference),
        }
    }
}

impl<V> Spelling<V> {
    pub fn new(symbols: Vec<Symbol>, value: V) -> Self {
        Self {
            elements: vec![None; symbols.len()],
            symbols,
            value,
            annotations: Annotations::default(),
            labels: Vec::new(),
            rank: 0,
            mistakes: Vec::new(),
        }
    }

    pub fn map<W>(self, change: impl FnOnce(V) -> W) -> Spelling<W> {
        Spelling {
            symbols: self.symbols,
            elements: self.elements,
            value: change(self.value),
            annotations: self.annotations,
            labels: self.labels,
            rank: self.rank,
            mistakes: self.mistakes,
        }
    }
}

/// The values at `positions`, among the effects of the other elements.
pub(super) fn parts(elements: Vec<(Value, Value)>, positions: &[usize]) -> Vec<Part> {
    let mut parts = Vec::new();
    for (position, (value, _)) in elements.into_iter().enumerate() {
        if positions.contains(&position) {
            parts.push(Part::used(value));
        } else {
            parts.extend(value.into_effects());
        }
    }
    parts
}

impl Lowering<'_> {
    /// Every spelling of `term`.
    pub(super) fn choices(&mut self, term: TermId) -> Result<Rc<[Choice]>, Diagnostic> {
        if let Some(known) = self.expanded.get(&term) {
            return Ok(known.clone());
        }
        let (name, location) = (&self.terms.all[term].name, self.terms.all[term].location);
        if self.expanding.contains(&term) {
            let message = format!("`{name}` cannot be inlined, because it contains itself");
            return Err(Diagnostic::error(location, message).help("remove `#[inline]` from it"));
        }
        if self.expanding.len() == MAX_NESTING {
            let message = format!("groups and inline rules nest more than {MAX_NESTING} deep here");
            return Err(Diagnostic::error(location, message).help("remove an `#[inline]`"));
        }
        self.expanding.push(term);
        let choices = self.write_out(term, location);
        self.expanding.pop();
        let mut choices = choices?;
        if self.label(term).is_some() {
            let spelled = choices.iter_mut().filter(|it| !it.symbols.is_empty());
            spelled.for_each(|choice| choice.labels.push((0, term)));
        }
        let choices: Rc<[Choice]> = choices.into();
        self.expanded.insert(term, choices.clone());
        Ok(choices)
    }

    fn write_out(&mut self, term: TermId, location: Location) -> Result<Vec<Choice>, Diagnostic> {
        let nothing = |builder| Choice::new(Vec::new(), Value::build(builder, []));
        let symbol = match self.terms.all[term].form.clone() {
            Form::Parameter(_) => unreachable!("a term has its parameters filled in"),
            Form::Terminal(terminal) => Symbol::Terminal(terminal),
            Form::Rule(definition, _) if self.syntax.definitions[definition].is_inline => {
                let alternatives = self.alternatives(term)?.into_iter();
                return Ok(alternatives.map(|(choice, _)| choice).collect());
            }
            Form::Rule(..) | Form::List(..) => Symbol::Rule(self.rule(term)),
            Form::Optional(item) => {
                let some = |value| Value::build(Builder::Option, [value]);
                let present = self.choices(item)?;
                let present = present.iter().map(|choice| choice.clone().map(some));
                return Ok(present.chain([nothing(Builder::Option)]).collect());
            }
            Form::OrEmpty(list) => {
                return Ok([&self.choices(list)?[..], &[nothing(Builder::List)]].concat());
            }
            Form::Trailing(list, separator) => {
                let end = self.terms.intern(Form::Optional(separator), location);
                return self.tuples(&Sequence::new(&[list, end], &[0], location));
            }
            Form::Dropped(item) => return self.tuples(&Sequence::new(&[item], &[], location)),
            Form::Group(choices) => return self.group(&choices, location),
        };
        let value = match self.symbol_type(symbol) {
            Some(_) => Value::Symbol(0),
            None => Value::unit(),
        };
        Ok(vec![Choice::new(vec![symbol], value)])
    }

    fn group(&mut self, choices: &[Vec<TermId>], at: Location) -> Result<Vec<Choice>, Diagnostic> {
        let (valued, shared, is_partial) = self.terms.group_type(choices);
        let mut all = Vec::new();
        for elements in choices {
            let has_value = self.terms.valued(elements) == valued;
            let mut positions = self.terms.default_positions(elements);
            positions.retain(|_| has_value);
            let types = self.terms.types_at(elements, &positions);
            let own = self.terms.tuple(types);
            for choice in self.tuples(&Sequence::new(elements, &positions, at))? {
                all.push(choice.map(|value| {
                    if !has_value {
                        return Value::Build(Builder::Option, value.into_effects());
                    }
                    let value = self.checked(value, own, shared, Callee::Choice(at));
                    match is_partial {
                        true => Value::build(Builder::Option, [value]),
                        false => value,
                    }
                }));
            }
        }
        Ok(all)
    }

    /// Every spelling of `sequence`, valued as the tuple of the values that it asks for.
    pub(super) fn tuples(&mut self, sequence: &Sequence) -> Result<Vec<Choice>, Diagnostic> {
        let tuple = |elements| Value::tuple(parts(elements, sequence.values));
        let rows = self.rows(sequence)?.into_iter();
        Ok(rows.map(|row| row.map(tuple)).collect())
    }

    /// Every spelling of `sequence`, built from the right so that a tail is always a suffix.
    pub(super) fn rows(&mut self, sequence: &Sequence) -> Result<Vec<Row>, Diagnostic> {
        self.spend(sequence.elements.len().pow(2) / 8, sequence.location)?;
        let is_whole = self.is_inlined_whole(sequence)?;
        let mut rows = vec![Row::new(Vec::new(), Vec::new())];
        for (position, &element) in sequence.elements.iter().enumerate().rev() {
            let choices = self.choices(element)?;
            let is_long =
                choices.len() > 1 && rows.len() > 2 && choices.len() * rows.len() > MAX_ROWS;
            if is_long && !is_whole {
                rows = self.tail(rows, sequence, position + 1)?;
            }
            let mut longer = Vec::new();
            for choice in choices.iter() {
                let mut size = choice.symbols.len();
                choice.value.visit(&mut |_| size += 1);
                self.spend(size * rows.len(), sequence.location)?;
                longer.extend(rows.iter().map(|row| prepend(choice, position, row)));
            }
            rows = longer;
        }
        for row in &mut rows {
            row.annotations = sequence.annotations.or(row.annotations);
        }
        Ok(rows)
    }

    /// Whether `sequence` is in an inline rule, and has few enough spellings to need no tail.
    fn is_inlined_whole(&mut self, sequence: &Sequence) -> Result<bool, Diagnostic> {
        let is_rule = |&term: &TermId| matches!(self.terms.all[term].form, Form::Rule(..));
        if !self.expanding.iter().any(is_rule) {
            return Ok(false);
        }
        let mut count = 1usize;
        for &element in sequence.elements.iter().rev() {
            count = count.saturating_mul(self.choices(element)?.len());
        }
        Ok(count <= self.max_inline_rows)
    }

    /// Replaces the non-empty `rows`, which spell the elements from `first` on, with one rule.
    fn tail(
        &mut self,
        rows: Vec<Row>,
        sequence: &Sequence,
        first: usize,
    ) -> Result<Vec<Row>, Diagnostic> {
        let elements = &sequence.elements[first..];
        let in_tail = |positions: &[usize]| -> Vec<usize> {
            let shifted = positions.iter().map(|position| position.checked_sub(first));
            shifted.flatten().collect()
        };
        let (values, spans) = (in_tail(sequence.values), in_tail(sequence.spans));
        let mut types = self.terms.types_at(elements, &values);
        let span = self.terms.types.intern(ValueType::Span);
        types.extend(spans.iter().map(|_| span));

        let field = |index| match types.len() {
            1 => Value::Symbol(0),
            _ => Value::Field(0, index),
        };
        let mut fields = vec![(Value::unit(), Value::unit()); elements.len()];
        for (index, &position) in values.iter().enumerate() {
            fields[position].0 = field(index);
        }
        for (index, &position) in spans.iter().enumerate() {
            fields[position].1 = field(values.len() + index);
        }

        let names = elements.iter().map(|&it| self.terms.all[it].name.as_str());
        let name = names.collect::<Vec<_>>().join(" ");
        let value_type = (!types.is_empty()).then(|| self.terms.tuple(types));
        let rule = self.add_rule(name, RuleKind::Tail, sequence.location, value_type);
        let mut rest = vec![Row::new(vec![Symbol::Rule(rule)], fields)];
        for mut row in rows {
            if row.symbols.is_empty() {
                rest.push(row);
                continue;
            }
            row.annotations = sequence.annotations.or(row.annotations);
            let choice = row.map(|elements| {
                let spans = spans.iter().map(|&at| Part::used(elements[at].1.clone()));
                let spans: Vec<_> = spans.collect();
                Value::tuple([parts(elements, &values), spans].concat())
            });
            self.add_production(rule, choice, sequence.location)?;
        }
        Ok(rest)
    }
}

fn prepend(choice: &Choice, position: usize, row: &Row) -> Row {
    let by = choice.symbols.len();
    let first = (choice.value.clone(), Value::Span(0..by));
    let others = (row.value.iter()).map(|(value, span)| (value.shifted(by), span.shifted(by)));
    let labels = row.labels.iter().map(|&(at, term)| (at + by, term));
    let mistakes =
        (row.mistakes.iter()).map(|(at, text)| (at.start + by..at.end + by, text.clone()));
    Row {
        rank: choice.rank.saturating_add(row.rank),
        mistakes: choice.mistakes.iter().cloned().chain(mistakes).collect(),
        symbols: [&choice.symbols[..], &row.symbols].concat(),
        elements: [&vec![Some(position); by][..], &row.elements].concat(),
        value: [first].into_iter().chain(others).collect(),
        annotations: row.annotations.or(choice.annotations),
        labels: choice.labels.iter().copied().chain(labels).collect(),
    }
}

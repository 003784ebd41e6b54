//! Connecting an alternative's elements to its action.

use super::expand::{Annotations, Choice, Sequence, parts};
use super::lower::Lowering;
use super::model::{Action, Alternative, Parameters, SpanOf};
use super::terms::{TermId, Valued};
use super::value::{Builder, Call, Callee, Part, Value, ValueType, ValueTypeId};
use crate::diagnostic::Diagnostic;

impl Lowering<'_> {
    /// Every spelling of `alternative`, which belongs to the rule `owner`.
    pub(super) fn alternative(
        &mut self,
        owner: TermId,
        alternative: &Alternative,
        arguments: &[TermId],
    ) -> Result<Vec<Choice>, Diagnostic> {
        let elements = alternative.elements.iter();
        let elements = elements.map(|element| self.terms.resolve(element, arguments));
        let elements: Vec<_> = elements.collect();
        let values = self.wanted_values(owner, alternative, &elements)?;
        let mut types = self.terms.types_at(&elements, &values);
        let result = self.terms.all[owner].value_type;
        let location = alternative.location;
        let mut sequence = Sequence::new(&elements, &values, location);
        sequence.annotations = Annotations {
            precedence: alternative.precedence,
            preference: alternative.preference,
        };

        let Action::Code {
            id,
            ref spans,
            can_fail,
            ..
        } = alternative.action
        else {
            let own = self.terms.tuple(types);
            let choices = self.tuples(&sequence)?.into_iter();
            let check = |it: Choice| {
                it.map(|value| self.checked(value, own, result, Callee::Identity(location)))
            };
            return Ok(choices.map(check).collect());
        };

        let element_of = |span: &SpanOf| match span {
            SpanOf::Alternative => None,
            SpanOf::Parameter(parameter) => Some(values[*parameter]),
        };
        let spanned: Vec<_> = spans.iter().filter_map(element_of).collect();
        sequence.spans = &spanned;
        let span_type = self.terms.types.intern(ValueType::Span);
        types.extend(spans.iter().map(|_| span_type));
        let call = self.calls.intern(Call {
            callee: Callee::Action(id),
            parameters: types,
            result,
        });
        let builder = match can_fail {
            true => Builder::FallibleAction(call),
            false => Builder::Action(call),
        };
        let rows = self.rows(&sequence)?.into_iter().map(|row| {
            let whole = Value::Span(0..row.symbols.len());
            row.map(|elements| {
                let span = |of| element_of(of).map_or(&whole, |at| &elements[at].1).clone();
                let spans: Vec<_> = spans.iter().map(span).map(Part::used).collect();
                Value::Build(builder, [parts(elements, &values), spans].concat())
            })
        });
        Ok(rows.collect())
    }

    /// `value`, through a function that has rustc compare the types where they may differ.
    pub(super) fn checked(
        &mut self,
        value: Value,
        actual: ValueTypeId,
        result: ValueTypeId,
        callee: Callee,
    ) -> Value {
        if actual == result {
            return value;
        }
        let call = self.calls.intern(Call {
            callee,
            parameters: vec![actual],
            result,
        });
        Value::build(Builder::Identity(call), [value])
    }

    /// The positions of the elements whose values the alternative uses.
    fn wanted_values(
        &self,
        owner: TermId,
        alternative: &Alternative,
        elements: &[TermId],
    ) -> Result<Vec<usize>, Diagnostic> {
        let exactly = |count| {
            let candidates = [Valued::Yes, Valued::IfAsked].into_iter();
            let mut candidates = candidates.map(|least| self.terms.positions(elements, least));
            candidates.find(|positions| positions.len() == count)
        };
        let (count, location, subject, noun) = match alternative.action {
            Action::Default { .. } if self.terms.all[owner].valued == Valued::No => {
                return Ok(Vec::new());
            }
            Action::Default { tuple_length } => {
                let fitting = tuple_length.and_then(exactly);
                return Ok(fitting.unwrap_or_else(|| self.terms.default_positions(elements)));
            }
            Action::Code {
                ref parameters,
                location,
                ..
            } => match *parameters {
                Parameters::Bound(ref positions) => return Ok(positions.clone()),
                Parameters::Closure(count) => (count, location, "this closure takes", "parameter"),
                Parameters::Fields(count) => (count, location, "this rule has to fill", "field"),
            },
        };
        exactly(count).ok_or_else(|| {
            let valued = self.terms.positions(elements, Valued::Yes);
            let names =
                (valued.iter()).map(|&at| format!("`{}`", self.terms.all[elements[at]].name));
            let names = names.collect::<Vec<_>>().join(", ");
            let found = match valued.len() {
                0 => "none of its symbols has a value".to_owned(),
                1 => format!("1 symbol has a value: {names}"),
                many => format!("{many} symbols have a value: {names}"),
            };
            let plural = if count == 1 { "" } else { "s" };
            let help = format!(
                "write one {noun} for each value, or pick the values with `name:symbol` bindings"
            );
            let message = format!("{subject} {count} {noun}{plural}, but {found}");
            let mut error = Diagnostic::error(location, message).help(help);
            let with_optional = self.terms.positions(elements, Valued::IfAsked).len();
            if with_optional > valued.len() {
                error = error.note(format!(
                    "tokens under `?`, `*` or `+` give a value only if all of them do, which makes {with_optional}"
                ));
            }
            error
        })
    }
}

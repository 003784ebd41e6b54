//! How a production computes its value, as plain data.

use std::ops::Range;

use super::model::{ActionId, TypeId};
use crate::diagnostic::Location;
use crate::grammar::TerminalId;

crate::id_type! {
    /// A distinct [`ValueType`].
    pub struct ValueTypeId;
}
crate::id_type! {
    /// A distinct [`Call`].
    pub struct CallId;
}

/// The Rust type of a value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum ValueType {
    /// That of this terminal's value.
    Token(TerminalId),
    /// One that the user wrote, with the types of the rule's arguments.
    Written(TypeId, Vec<ValueTypeId>),
    /// An `Option`.
    Option(ValueTypeId),
    /// A `Vec`.
    Vec(ValueTypeId),
    /// `()`, or a tuple of two or more.
    Tuple(Vec<ValueTypeId>),
    /// A source span.
    Span,
}

/// A function to generate. An action has one for each set of types that it is used with.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    /// Its body.
    pub callee: Callee,
    /// The types of its values, and then of its spans.
    pub parameters: Vec<ValueTypeId>,
    /// The type of its result.
    pub result: ValueTypeId,
}

/// The body of a [`Call`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Callee {
    /// The user's code.
    Action(ActionId),
    /// Returns its argument, so that a type mismatch is reported at this place.
    Identity(Location),
    /// The same, for a choice of the group at this place.
    Choice(Location),
}

/// An expression over the symbols of a production.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// The value of the symbol at this position.
    Symbol(usize),
    /// A field of the tuple that is the value of the symbol at this position.
    Field(usize, usize),
    /// The span of these symbols.
    Span(Range<usize>),
    /// Evaluates the parts in order, and builds from those that are used.
    Build(Builder, Vec<Part>),
}

/// An operand of [`Value::Build`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    /// What to evaluate.
    pub value: Value,
    /// False for an inlined action that runs only for its effects.
    pub is_used: bool,
}

/// What to make of some values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builder {
    /// `()`, the only value, or a tuple.
    Tuple,
    /// `None`, or `Some` of the only value.
    Option,
    /// A `Vec` of no value or of one.
    List,
    /// A `Vec` with one more element.
    Append,
    /// The result of the user's code.
    Action(CallId),
    /// The only value, checked against another type.
    Identity(CallId),
    /// The result of the user's code, or its error.
    FallibleAction(CallId),
}

impl Value {
    pub(super) fn build(builder: Builder, values: impl IntoIterator<Item = Value>) -> Self {
        Self::Build(builder, values.into_iter().map(Part::used).collect())
    }

    pub(super) fn tuple(mut parts: Vec<Part>) -> Self {
        match parts.pop_if(|last| last.is_used) {
            Some(only) if parts.is_empty() => only.value,
            last => Self::Build(Builder::Tuple, parts.into_iter().chain(last).collect()),
        }
    }

    pub(super) fn unit() -> Self {
        Self::tuple(Vec::new())
    }

    /// What must still run when the value is not wanted.
    pub(super) fn into_effects(self) -> Vec<Part> {
        match self {
            Self::Build(Builder::Action(_) | Builder::FallibleAction(_), _) => vec![Part {
                value: self,
                is_used: false,
            }],
            Self::Build(_, parts) => {
                let values = parts.into_iter().map(|part| part.value);
                values.flat_map(Self::into_effects).collect()
            }
            _ => Vec::new(),
        }
    }

    /// The same value, when `by` more symbols come first.
    pub(super) fn shifted(&self, by: usize) -> Self {
        match self {
            Self::Symbol(position) => Self::Symbol(position + by),
            Self::Field(position, field) => Self::Field(position + by, *field),
            Self::Span(range) => Self::Span(range.start + by..range.end + by),
            Self::Build(builder, parts) => {
                let shift = |part: &Part| Part {
                    value: part.value.shifted(by),
                    is_used: part.is_used,
                };
                Self::Build(*builder, parts.iter().map(shift).collect())
            }
        }
    }

    /// Calls `visitor` on this value and on each inside it.
    pub fn visit(&self, visitor: &mut impl FnMut(&Self)) {
        visitor(self);
        if let Self::Build(_, parts) = self {
            parts.iter().for_each(|part| part.value.visit(visitor));
        }
    }
}

impl Part {
    pub(super) fn used(value: Value) -> Self {
        let is_used = true;
        Self { value, is_used }
    }
}

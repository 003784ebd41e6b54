//! The grammar model that all three macro forms build. Rust code and types are opaque ids.

use crate::diagnostic::Location;
use crate::grammar::{Grammar, Precedence, Preference, TerminalId};
use crate::id::IdVec;

crate::id_type! {
    /// A rule as written, possibly with parameters.
    pub struct DefinitionId;
}
crate::id_type! {
    /// A type that the user wrote.
    pub struct TypeId;
}
crate::id_type! {
    /// An action that the user wrote.
    pub struct ActionId;
}

/// A grammar before lowering.
#[derive(Clone, Debug)]
pub struct Syntax {
    /// The terminals and precedence levels, with no rules yet.
    pub base: Grammar,
    /// For each terminal with a value, the first terminal whose value has the same type.
    pub token_values: IdVec<TerminalId, Option<TerminalId>>,
    /// The rules.
    pub definitions: IdVec<DefinitionId, Definition>,
}

/// A rule as written.
#[derive(Clone, Debug)]
pub struct Definition {
    /// Its name.
    pub name: String,
    /// Where its name is.
    pub location: Location,
    /// Its `#[name]`, for messages at run time.
    pub label: Option<String>,
    /// Whether it is an entry point. These have no parameters.
    pub is_entry: bool,
    /// Whether it is written out in place.
    pub is_inline: bool,
    /// Whether it has parameters.
    pub is_parameterised: bool,
    /// The type of its value, which may mention the parameters.
    pub value: Option<TypeId>,
    /// Its alternatives.
    pub alternatives: Vec<Alternative>,
}

/// One way to match a rule.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// What it matches, in order.
    pub elements: Vec<Expression>,
    /// Where it is.
    pub location: Location,
    /// Its `#[prec]`.
    pub precedence: Option<Precedence>,
    /// Its `#[prefer]`.
    pub preference: Option<(Preference, Location)>,
    /// Its `#[rank]`.
    pub rank: i32,
    /// The message of its `#[mistake]`.
    pub mistake: Option<String>,
    /// How its value is made.
    pub action: Action,
}

/// A symbol with its operators.
#[derive(Clone, Debug)]
pub struct Expression {
    /// What it is.
    pub form: Form<Box<Expression>>,
    /// Where it is.
    pub location: Location,
}

/// The forms of an expression whose operands are `T`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form<T> {
    /// A token, or `error`.
    Terminal(TerminalId),
    /// A parameter of the enclosing definition, by position.
    Parameter(usize),
    /// A rule, with one argument per parameter.
    Rule(DefinitionId, Vec<T>),
    /// `x?`.
    Optional(T),
    /// `x+`, or `sep1<x, separator>`.
    List(T, Option<T>),
    /// A list, optionally followed by its separator.
    Trailing(T, T),
    /// A list, or nothing for the empty list.
    OrEmpty(T),
    /// `(a b | c)`.
    Group(Vec<Vec<T>>),
    /// `_:x`, which has no value.
    Dropped(T),
}

/// How an alternative makes its value.
#[derive(Clone, Debug)]
pub enum Action {
    /// The only value, or the tuple of several.
    Default {
        /// The length of the rule's type, if that is written as a tuple.
        tuple_length: Option<usize>,
    },
    /// The user's code.
    Code {
        /// Which code.
        id: ActionId,
        /// Where it is.
        location: Location,
        /// The values it takes.
        parameters: Parameters,
        /// The spans it takes after them. If it can fail, the first is the whole alternative's.
        spans: Vec<SpanOf>,
        /// Whether it can return the user's error.
        can_fail: bool,
    },
}

/// The values that an action takes.
#[derive(Clone, Debug)]
pub enum Parameters {
    /// Those of these elements, in increasing order.
    Bound(Vec<usize>),
    /// All there are, as a closure with this many parameters.
    Closure(usize),
    /// All there are, for this many fields of a variant or struct.
    Fields(usize),
}

/// The argument of a `span!`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SpanOf {
    /// The whole alternative.
    Alternative,
    /// The element that gives the action this parameter.
    Parameter(usize),
}

//! Grammars as users write them, and their lowering to plain productions.
//!
//! The usual lowering of `x?` is a helper rule `ε | x`. That makes the parser decide whether `x`
//! is absent before it has seen what follows, which is a conflict that is not the user's fault.
//! So options, groups and `#[inline]` rules are written out in place, and only a repetition of
//! one or more gets a rule. Each production carries a [`Value`] that rebuilds the shape that the
//! user's action expects.
//!
//! | File | Job |
//! |---|---|
//! | `model` | The input: definitions, alternatives and expressions. |
//! | `terms` | Expressions with their parameters filled in, each with a name and a type. |
//! | `expand` | The ways to write out one term or one sequence. |
//! | `actions` | Which values an action receives. |
//! | `lower` | Rules and productions, from a work list. |
//! | `value` | The output's semantic half. |

mod actions;
mod expand;
mod lower;
mod model;
mod terms;
mod value;

pub(crate) use lower::extend_preferences_to_lists;
pub use lower::{Label, Lowered, Mistake, lower, lower_partly};
pub use model::{
    Action, ActionId, Alternative, Definition, DefinitionId, Expression, Form, Parameters, SpanOf,
    Syntax, TypeId,
};
pub use value::{Builder, Call, CallId, Callee, Part, Value, ValueType, ValueTypeId};

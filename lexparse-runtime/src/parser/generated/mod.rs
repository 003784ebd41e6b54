//! What generated code implements and calls, and the sinks that run its actions.

mod fill;
mod machine;
mod probes;
mod stacks;
mod values;

pub use self::fill::{Flag, SameChoice, map_items, map_option};
pub use self::machine::{
    Broken, ConvertsLexerError, EntryPoint, HasMachine, Machine, action_failed, broken,
};
pub use self::probes::{Convert, Placeholder, ViaDefault, ViaFrom, WithoutDefault, WithoutFrom};
pub use self::stacks::{Extent, Lists, Spans, Stack, hold, out_of_step, payload, release, sum};
pub(super) use self::values::{RecoveredValues, Values};

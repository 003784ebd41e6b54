//! What generated code implements and calls, and the sinks that run its actions.

mod caught;
mod fill;
mod machine;
mod probes;
mod stacks;
mod values;

pub use self::caught::Caught;
pub use self::fill::{Flag, SameChoice, map_items, map_option};
pub use self::machine::{
    Broken, EntryPoint, HasMachine, LexerErrors, Machine, action_failed, broken, classify,
};
pub use self::probes::{
    Convert, Placeholder, ViaDefault, ViaFrom, WithoutDefault, WithoutFrom, if_same,
};
pub use self::stacks::{Extent, Lists, Spans, Stack, hold, out_of_step, payload, release, sum};
pub(super) use self::values::{RecoveredValues, Values};

//! What every side of a comparison shares: the trees, the decoding of literals, and the shape of a
//! contestant. It does not depend on lexparse, so a change there recompiles no peer.

pub mod boxed;
mod checksum;
mod side;

pub use checksum::{checksum, variant_index};
pub use side::{
    Input, Language, Outcome, Output, Recovery, Side, Summary, Task, Tool, counted, failure,
};

/// The parts of the JSON example that need no parser.
#[path = "../../../examples/json"]
pub mod json {
    pub mod ast;
    pub mod escape;
}

/// The parts of the Lua example that need no parser.
#[path = "../../../examples/lua"]
pub mod lua {
    pub mod ast;
    pub mod literal;
}

/// How far the lexers of `lua.bnf` skip after the long bracket `opener`.
#[inline]
pub fn long_length(opener: &[u8], rest: &[u8]) -> usize {
    lua::literal::long_bracket(opener, rest).map_or(rest.len(), |(_, length)| length)
}

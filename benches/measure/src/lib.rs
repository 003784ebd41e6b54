//! What every program that measures needs: a clock, and tables to print.

mod clock;
mod table;

pub use clock::timed;
pub use table::{Table, Target, verdict};

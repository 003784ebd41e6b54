//! The manual. Each module is one page, and its examples run as tests.

#[doc = include_str!("../docs/conflicts.md")]
pub mod conflicts {}

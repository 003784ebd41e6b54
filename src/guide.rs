//! The manual. Each module is one page, and its examples run as tests.

#[doc = include_str!("../docs/conflicts.md")]
pub mod conflicts {}

#[doc = include_str!("../docs/lexer.md")]
pub mod lexer {}

#[doc = include_str!("../docs/from-logos-or-flex.md")]
pub mod from_logos_or_flex {}

#[doc = include_str!("../docs/from-bison-or-lalrpop.md")]
pub mod from_bison_or_lalrpop {}

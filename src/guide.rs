//! The manual. Each module is one page, and its examples run as tests.

#[doc = include_str!("../docs/tutorial.md")]
pub mod tutorial {}

#[doc = include_str!("../docs/lexer.md")]
pub mod lexer {}

#[doc = include_str!("../docs/grammar.md")]
pub mod grammar {}

#[doc = include_str!("../docs/other-lexers.md")]
pub mod other_lexers {}

#[doc = include_str!("../docs/attributes.md")]
pub mod attributes {}

#[doc = include_str!("../docs/conflicts.md")]
pub mod conflicts {}

#[doc = include_str!("../docs/glr.md")]
pub mod glr {}

#[doc = include_str!("../docs/errors.md")]
pub mod errors {}

#[doc = include_str!("../docs/trees.md")]
pub mod trees {}

#[doc = include_str!("../docs/from-logos-or-flex.md")]
pub mod from_logos_or_flex {}

#[doc = include_str!("../docs/from-bison-or-lalrpop.md")]
pub mod from_bison_or_lalrpop {}

#[doc = include_str!("../docs/from-antlr-or-ebnf.md")]
pub mod from_antlr_or_ebnf {}

#[doc = include_str!("../docs/limits.md")]
pub mod limits {}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

//! The procedural macros of lexparse. Depend on `lexparse` instead of this crate.

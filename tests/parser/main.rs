//! Parsers as users write and run them.

#![deny(warnings)]
#![forbid(unsafe_code)]

mod attributes;
mod calc;
mod conflicts;
mod contextual;
mod drops;
mod errors;
mod feeding;
mod language;
mod messages;
mod nesting;
mod random;
mod recovery;
mod scopes;
mod spans;
mod trees;

/// Runs `test` on a stack that any recursion on the input would overflow.
fn on_small_stack(test: impl FnOnce() + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(64 * 1024);
    thread.spawn(test).unwrap().join().unwrap();
}

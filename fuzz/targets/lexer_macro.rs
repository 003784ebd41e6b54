//! `#[derive(Lexer)]` on any item gives errors or Rust.

#![no_main]

use lexparse_codegen::emit::lexer::derive;
use lexparse_fuzz::expansion::{check, tokens};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some(input) = tokens(data) {
        check(derive(input));
    }
});

lexparse_fuzz::mutate_words!("lexer_macro");

//! The command reads, checks and imports any ANTLR file without a panic.

#![no_main]

use lexparse_cli::{Format, diagnose};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    diagnose(Format::Antlr, data);
});

lexparse_fuzz::mutate_words!("antlr");

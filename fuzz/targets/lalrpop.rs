//! The command reads, checks and imports any LALRPOP file without a panic.

#![no_main]

use lexparse_cli::{Format, diagnose};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    diagnose(Format::Lalrpop, data);
});

lexparse_fuzz::mutate_words!("lalrpop");

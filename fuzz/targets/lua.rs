//! Every way to run the Lua example's parser agrees, on any bytes.

#![no_main]
// The example's checks, which read the rest of its tree, are left out.
#![allow(dead_code)]

#[path = "../../examples/lua/ast.rs"]
mod ast;
#[path = "../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../examples/lua/lexer.rs"]
mod lexer;
#[path = "../../examples/lua/literal.rs"]
mod literal;

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    let _ = lexparse_fuzz::parse_text!(grammar::Lua::chunk(), source);
});

lexparse_fuzz::mutate_words!("lua");

//! `#[derive(Lexer)]` on any item gives errors or Rust.

#![no_main]

use lexparse_codegen::emit::lexer::derive;
use lexparse_fuzz::expansion::{check, tokens};
use proc_macro2::TokenStream;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some(input) = tokens(data).filter(|it| !has_nameless_parameter(it)) {
        check(derive(input));
    }
});

lexparse_fuzz::mutate_words!("lexer_macro");

/// syn takes `enum T<_>`, which rustc refuses itself.
fn has_nameless_parameter(input: &TokenStream) -> bool {
    let item = syn::parse2::<syn::DeriveInput>(input.clone());
    item.is_ok_and(|item| item.generics.type_params().any(|it| it.ident == "_"))
}

//! Both stages of `grammar!`, `#[derive(Parser)]` and `#[syntax]` give errors or Rust.
//!
//! The input is `(arguments) mod …`, an item that starts with `#[derive`, or else a `grammar!` block.

#![no_main]

use std::collections::BTreeSet;

use lexparse_codegen::parser;
use lexparse_codegen::syntax::vocabulary::{Variant, Vocabulary};
use lexparse_fuzz::expansion::{check, tokens};
use proc_macro2::{TokenStream, TokenTree};
use quote::{format_ident, quote};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some(input) = tokens(data) {
        expand(input, data.starts_with(b"#[derive"));
    }
});

lexparse_fuzz::mutate_words!("parser_macros");

fn expand(input: TokenStream, is_derive: bool) {
    let vocabulary = vocabulary(&input);
    let mut trees = input.clone().into_iter();
    let (first_stage, form) = match trees.next() {
        Some(TokenTree::Group(arguments)) => {
            let (arguments, module) = (arguments.stream(), TokenStream::from_iter(trees));
            let form = quote!(module { #module } { #arguments });
            (parser::syntax(arguments, module), form)
        }
        _ if is_derive => (
            parser::derive_parser(input.clone()),
            quote!(derive { #input }),
        ),
        _ => (
            parser::grammar(quote!((lexparse) #input)),
            quote!(block { #input }),
        ),
    };
    check(first_stage);
    check(parser::generate(quote!({ #vocabulary } (lexparse) #form)));
}

/// A token for each string in `input`, and one with a value for each name in camel case, so that
/// few grammars stop at an unknown name.
fn vocabulary(input: &TokenStream) -> Vocabulary {
    let (mut texts, mut names) = (BTreeSet::new(), BTreeSet::new());
    let mut pending = vec![input.clone()];
    while let Some(tokens) = pending.pop() {
        for tree in tokens {
            match tree {
                TokenTree::Group(group) => pending.push(group.stream()),
                TokenTree::Ident(name) => names.extend([name]),
                _ => texts.extend(syn::parse2(tree.into()).map(|it: syn::LitStr| it.value())),
            }
        }
    }
    names.retain(|name| {
        let name = name.to_string();
        name != "Self" && name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase)
    });
    let valued = names.into_iter().enumerate().map(|(index, ident)| Variant {
        display: ident.to_string(),
        ident,
        texts: Vec::new(),
        value: Some(if index % 2 == 0 { 0 } else { index }),
        sole_byte: None,
    });
    let plain = texts.into_iter().enumerate().map(|(index, text)| Variant {
        ident: format_ident!("T{index}"),
        display: format!("`{text}`"),
        value: None,
        sole_byte: text.bytes().next().filter(|_| text.len() == 1),
        texts: vec![text],
    });
    Vocabulary {
        lifetimes: 1,
        source_lifetime: Some(0),
        variants: valued.chain(plain).collect(),
    }
}

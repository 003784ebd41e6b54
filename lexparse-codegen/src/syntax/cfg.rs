//! `#[cfg]` and `#[cfg_attr]` inside a grammar.
//!
//! No macro can evaluate a condition, but a derive sees its input with `cfg` applied. So the
//! [`conditions`] of a grammar are put on the variants of an enum, and those that reach the derive
//! hold. [`settle`] then writes the answers into the grammar, as `#[cfg(true)]` and `#[cfg(false)]`,
//! which is all that the readers understand.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::{Attribute, Ident, LitBool};

use super::tokens::{is_punct, rewrite, split_at_commas};

/// The distinct conditions in `tokens`.
pub fn conditions(tokens: &TokenStream) -> Vec<TokenStream> {
    let mut all: Vec<(String, TokenStream)> = Vec::new();
    settle(tokens.clone(), &mut |condition| {
        let text = condition.to_string();
        if all.iter().all(|(known, _)| *known != text) {
            all.push((text, condition.clone()));
        }
        true
    });
    all.into_iter().map(|(_, condition)| condition).collect()
}

/// `tokens` with the answer in each `#[cfg]`, and each `#[cfg_attr]` applied.
pub fn settle(tokens: TokenStream, holds: &mut dyn FnMut(&TokenStream) -> bool) -> TokenStream {
    rewrite(tokens, &mut |written, rest| match rest {
        [hash, TokenTree::Group(attribute), ..]
            if is_punct(Some(hash), '#') && attribute.delimiter() == Delimiter::Bracket =>
        {
            let Some(all) = settle_attribute(attribute.stream(), holds) else {
                return 0;
            };
            for each in all {
                written.push(hash.clone());
                written.extend(quote_spanned!(attribute.span()=> [#each]));
            }
            2
        }
        // What the input of another macro means is for that macro to say.
        [TokenTree::Ident(_), bang, TokenTree::Group(_), ..] if is_punct(Some(bang), '!') => {
            written.extend_from_slice(&rest[..3]);
            3
        }
        _ => 0,
    })
}

/// The attributes that stand for `attribute`, if it has a condition.
fn settle_attribute(
    attribute: TokenStream,
    holds: &mut dyn FnMut(&TokenStream) -> bool,
) -> Option<Vec<TokenStream>> {
    let (name, arguments) = call(attribute)?;
    match &arguments[..] {
        [condition] if name == "cfg" => {
            let answer = holds(condition);
            Some(vec![quote_spanned!(name.span()=> #name(#answer))])
        }
        [condition, inner @ ..] if name == "cfg_attr" => {
            let inner = inner.iter().filter({
                let answer = holds(condition);
                move |_| answer
            });
            let settled = |it: &TokenStream| {
                let all = settle_attribute(it.clone(), holds);
                all.unwrap_or_else(|| vec![settle(it.clone(), holds)])
            };
            Some(inner.flat_map(settled).collect())
        }
        _ => None,
    }
}

/// The parts of `name(a, b, …)`, which may be a fragment.
pub(super) fn call(tokens: TokenStream) -> Option<(Ident, Vec<TokenStream>)> {
    match &Vec::from_iter(tokens)[..] {
        [TokenTree::Group(it)] if it.delimiter() == Delimiter::None => call(it.stream()),
        [TokenTree::Ident(name), TokenTree::Group(it)] => {
            Some((name.clone(), split_at_commas(it.stream())))
        }
        _ => None,
    }
}

/// What the command, which has no compiler to ask, takes `condition` to be: every feature is on, the
/// system is this one, and nothing else is set.
pub fn assumed(condition: &TokenStream) -> bool {
    match call(condition.clone()) {
        Some((name, all)) if name == "all" => all.iter().all(assumed),
        Some((name, all)) if name == "any" => all.iter().any(assumed),
        Some((_, all)) => !all.iter().any(assumed),
        None => {
            let first = condition.clone().into_iter().next();
            let first = first.to_token_stream().to_string();
            ["feature", "true", std::env::consts::FAMILY].contains(&&*first)
        }
    }
}

/// Whether what has `attributes`, which are settled, is there.
pub(super) fn is_on(attributes: &[Attribute]) -> bool {
    let mut conditions = attributes.iter().filter(|it| it.path().is_ident("cfg"));
    !conditions.any(|it| it.parse_args::<LitBool>().is_ok_and(|it| !it.value))
}

//! Lifetimes that a grammar's declarations mention and its `parser` need not declare.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{GenericArgument, GenericParam, Generics, Lifetime, LifetimeParam, Path, PathArguments};

use crate::syntax::parser::tokens::{each_level, is_punct, rewrite};
use crate::syntax::vocabulary::Vocabulary;

/// The token type with every lifetime named, and the one that is the input's.
pub(super) fn token_type(
    path: Option<&Path>,
    vocabulary: Option<&Vocabulary>,
) -> (TokenStream, Lifetime) {
    let is_bare = path
        .and_then(|it| it.segments.last())
        .is_some_and(|it| it.arguments.is_none());
    let omitted = vocabulary.filter(|_| is_bare).map_or(0, |it| it.lifetimes);
    let omitted = (omitted > 0).then(|| vec![quote!('_); omitted]).into_iter();
    let omitted = omitted.map(|all| quote!(<#(#all),*>));
    let token = name_elided(&quote!(#path #(#omitted)*), "source");
    let source = syn::parse2::<Path>(token.clone()).ok().and_then(|path| {
        let PathArguments::AngleBracketed(arguments) = &path.segments.last()?.arguments else {
            return None;
        };
        match arguments.args.iter().nth(vocabulary?.source_lifetime?)? {
            GenericArgument::Lifetime(source) => Some(source.clone()),
            _ => None,
        }
    });
    (
        token,
        source.unwrap_or_else(|| Lifetime::new("'__source", Span::call_site())),
    )
}

/// `tokens` with each `'_`, and a leading `&` that has no lifetime, given a name from `prefix`.
pub(super) fn name_elided(tokens: &impl ToTokens, prefix: &str) -> TokenStream {
    let mut count = 0;
    let mut fresh = || {
        count += 1;
        format_ident!("__{prefix}{count}")
    };
    let mut is_first = true;
    rewrite(tokens.to_token_stream(), &mut |written, rest| {
        let is_reference = std::mem::take(&mut is_first) && is_punct(rest.first(), '&');
        if is_reference && !is_punct(rest.get(1), '\'') {
            let lifetime = Lifetime::new(&format!("'{}", fresh()), Span::call_site());
            written.extend(quote!(&#lifetime));
            return 1;
        }
        match &rest[0] {
            TokenTree::Ident(name) if name == "_" && is_punct(written.last(), '\'') => {
                written.push(fresh().into());
                1
            }
            _ => 0,
        }
    })
}

/// The lifetimes in `tokens`, in order, but for `'static` and those that a `for<…>` binds.
pub(super) fn mentioned(tokens: TokenStream) -> Vec<Lifetime> {
    let (mut found, mut bound) = (Vec::new(), Vec::new());
    each_level(tokens, &mut |trees| {
        let mut is_in_binder = false;
        for (at, tree) in trees.iter().enumerate() {
            match tree {
                TokenTree::Ident(name) if at > 0 && is_punct(trees.get(at - 1), '\'') => {
                    let lifetime = Lifetime {
                        apostrophe: name.span(),
                        ident: name.clone(),
                    };
                    if is_in_binder { &mut bound } else { &mut found }.push(lifetime);
                }
                TokenTree::Ident(name) => is_in_binder |= name == "for",
                _ => is_in_binder &= !is_punct(Some(tree), '>'),
            }
        }
    });
    found.retain(|it| it.ident != "static" && it.ident != "_" && !bound.contains(it));
    found
}

/// `generics`, and those of `lifetimes` that it lacks.
pub(super) fn with(generics: &Generics, lifetimes: impl IntoIterator<Item = Lifetime>) -> Generics {
    let mut all = generics.clone();
    for lifetime in lifetimes {
        if all.lifetimes().all(|known| known.lifetime != lifetime) {
            let parameter = GenericParam::Lifetime(LifetimeParam::new(lifetime));
            all.params.insert(all.lifetimes().count(), parameter);
        }
    }
    all
}

//! Lifetimes that a grammar's declarations mention and its `parser` need not declare.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericArgument, GenericParam, Generics, Lifetime, LifetimeParam, Path, PathArguments};
use syn::{PathSegment, parse_quote};

use crate::syntax::tokens::{each_level, is_punct, name_elided};
use crate::syntax::vocabulary::Vocabulary;

/// Names the lifetimes that the user left out. rustc's messages show them, so they read as the user's
/// own would.
pub(super) struct Namer(Vec<Lifetime>);

impl Namer {
    /// The names in `taken` are not given out.
    pub fn new(taken: TokenStream) -> Self {
        Self(mentioned(taken))
    }

    /// `word`, with a number if it is taken.
    pub fn fresh(&mut self, word: &str) -> Lifetime {
        let mut name = format!("'{word}");
        for number in 2.. {
            if self.0.iter().all(|it| it.ident != name[1..]) {
                break;
            }
            name = format!("'{word}{number}");
        }
        let lifetime = Lifetime::new(&name, Span::call_site());
        self.0.push(lifetime.clone());
        lifetime
    }

    /// The token type with every lifetime named, and the one that is the input's.
    pub fn token_type(
        &mut self,
        path: Option<&Path>,
        vocabulary: Option<&Vocabulary>,
    ) -> (TokenStream, Lifetime) {
        let mut path = path.cloned();
        let omitted = vec![quote!('_); vocabulary.map_or(0, |it| it.lifetimes)];
        if let Some(last) = path.as_mut().and_then(|it| it.segments.last_mut()) {
            let given = arguments(last);
            if !omitted.is_empty() && !matches!(given[..], [GenericArgument::Lifetime(_), ..]) {
                last.arguments =
                    PathArguments::AngleBracketed(parse_quote!(<#(#omitted,)* #(#given),*>));
            }
        }
        let token = name_elided(&path, |_| self.fresh("source"));
        let source = syn::parse2::<Path>(token.clone()).ok().and_then(|path| {
            let given = arguments(path.segments.last()?);
            let argument = given.get(vocabulary?.source_lifetime?)?.to_token_stream();
            let lifetime = mentioned(argument).into_iter().next();
            Some(lifetime.unwrap_or_else(|| Lifetime::new("'static", Span::call_site())))
        });
        (token, source.unwrap_or_else(|| self.fresh("source")))
    }
}

fn arguments(segment: &PathSegment) -> Vec<GenericArgument> {
    match &segment.arguments {
        PathArguments::AngleBracketed(all) => all.args.iter().cloned().collect(),
        _ => Vec::new(),
    }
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

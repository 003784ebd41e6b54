//! The generics that every emitted `impl` shares.

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{GenericParam, Ident, Lifetime, Type};

use super::conversion::Conversion;
use crate::syntax::lexer::{SourceLifetime, TokenEnum};

/// `impl<parameters> ... for this bounds`.
pub(super) struct Header<'a> {
    pub parameters: TokenStream,
    pub this: TokenStream,
    pub bounds: TokenStream,
    /// The lifetime of the input.
    pub lifetime: Lifetime,
    /// The lexer's error type.
    pub error: TokenStream,
    /// The type parameters that `type T = ...` fixes.
    fixed: &'a [(Ident, Type)],
}

impl<'a> Header<'a> {
    pub fn new(tokens: &'a TokenEnum) -> Self {
        let (generics, settings) = (&tokens.generics, &tokens.settings);
        let mut parameters = Vec::new();
        let lifetime = match &settings.lifetime {
            SourceLifetime::Declared(lifetime) => lifetime.clone(),
            SourceLifetime::Fresh => {
                let is_taken = generics
                    .lifetimes()
                    .any(|param| param.lifetime.ident == "s");
                let fresh = Lifetime::new(if is_taken { "'__s" } else { "'s" }, Span::call_site());
                parameters.push(fresh.to_token_stream());
                fresh
            }
        };
        let krate = &settings.krate;
        let mut header = Self {
            parameters: TokenStream::new(),
            this: TokenStream::new(),
            bounds: TokenStream::new(),
            lifetime,
            error: quote!(#krate::LexError),
            fixed: &settings.types,
        };
        let mut open = Vec::new();
        for param in &generics.params {
            parameters.push(match param {
                GenericParam::Type(param) if header.fixed_type(&param.ident).is_some() => continue,
                GenericParam::Type(syn::TypeParam { ident, bounds, .. }) => {
                    open.push(ident);
                    header.resolve(&quote!(#ident: #bounds))
                }
                GenericParam::Const(syn::ConstParam { ident, ty, .. }) => quote!(const #ident: #ty),
                GenericParam::Lifetime(param) => param.to_token_stream(),
            });
        }
        let predicates = generics
            .where_clause
            .iter()
            .flat_map(|clause| &clause.predicates);
        let mut bounds: Vec<_> = predicates
            .map(|predicate| header.resolve(predicate))
            .collect();
        for (id, rule) in tokens.spec.rules.entries() {
            let action = &tokens.actions[id];
            let converted: Vec<_> = match (&action.captures, rule.kind) {
                (Some(captures), _) => captures.fields.iter().map(|it| &it.ty).collect(),
                (None, Some(kind)) if action.callback.is_none() => tokens.variants[kind]
                    .fields
                    .iter()
                    .map(|(_, ty)| ty)
                    .collect(),
                _ => Vec::new(),
            };
            for ty in converted.into_iter().map(|ty| header.resolve(ty)) {
                if mentions(ty.clone(), &open) && Conversion::of(&ty) == Conversion::Parse {
                    bounds.push(quote!(#ty: ::core::str::FromStr));
                    bounds.push(quote!(<#ty as ::core::str::FromStr>::Err: ::core::fmt::Display));
                }
            }
        }
        let (ident, (_, arguments, _)) = (&tokens.ident, generics.split_for_impl());
        let arguments = header.resolve(&arguments);
        header.parameters = quote!(#(#parameters),*);
        header.this = quote!(#ident #arguments);
        header.bounds = quote!(where #(#bounds,)*);
        if let Some(error) = &settings.error {
            header.error = header.resolve(error);
        }
        header
    }

    /// `tokens` with the fixed type parameters replaced.
    pub fn resolve(&self, tokens: &impl ToTokens) -> TokenStream {
        if self.fixed.is_empty() {
            return tokens.to_token_stream();
        }
        rewrite(tokens.to_token_stream(), &|tree, _| match tree {
            TokenTree::Ident(ident) => self.fixed_type(ident),
            _ => None,
        })
    }

    /// The impl that lets a document lex text that it owns. If the tokens borrow from the input, it
    /// names them with another lifetime, which no bound may constrain.
    pub fn any_text(&self, tokens: &TokenEnum) -> Option<TokenStream> {
        let (generics, source) = (&tokens.generics, &self.lifetime.ident);
        let Self {
            parameters,
            this,
            bounds,
            ..
        } = self;
        if !mentions(this.clone(), &[source]) {
            let lifetime = &self.lifetime;
            return Some(quote! {
                impl<#parameters> __rt::AnyText<#lifetime> for #this #bounds { type Token = Self; }
            });
        }
        let types = generics.type_params().map(|it| self.resolve(&it.bounds));
        let is_outliving = |it: &syn::LifetimeParam| !it.bounds.is_empty();
        let lifetimes = generics.lifetimes().map(|it| &it.lifetime.ident);
        let lifetimes: Vec<_> = lifetimes.chain([source]).collect();
        if mentions(quote!(#bounds #(#types)*), &lifetimes)
            || generics.lifetimes().any(is_outliving)
        {
            return None;
        }
        // `&'s T` in a variant needs `T: 's`.
        let types = generics.type_params().map(|it| &it.ident);
        let types = types.filter(|it| self.fixed_type(it).is_none());
        let other = rename_lifetimes(this.clone(), &lifetimes);
        Some(quote! {
            impl<'__text, #parameters> __rt::AnyText<'__text> for #this #bounds #(#types: 'static,)* {
                type Token = #other;
            }
        })
    }

    /// The type for `parameter`, in which an elided lifetime is that of the input.
    fn fixed_type(&self, parameter: &Ident) -> Option<TokenStream> {
        let (_, ty) = self.fixed.iter().find(|(name, _)| name == parameter)?;
        let lifetime = &self.lifetime;
        let is = |tree: &TokenTree, mark: char| matches!(tree, TokenTree::Punct(p) if p.as_char() == mark);
        Some(rewrite(ty.to_token_stream(), &|tree, next| match tree {
            TokenTree::Ident(ident) if ident == "_" => Some(lifetime.ident.to_token_stream()),
            _ if is(tree, '&') && !next.is_some_and(|next| is(next, '\'')) => {
                Some(quote!(&#lifetime))
            }
            _ => None,
        }))
    }
}

type Replace<'a> = &'a dyn Fn(&TokenTree, Option<&TokenTree>) -> Option<TokenStream>;

/// `tokens`, with whatever `replace` makes of each token, given the next.
fn rewrite(tokens: TokenStream, replace: Replace) -> TokenStream {
    let (mut output, mut trees) = (TokenStream::new(), tokens.into_iter().peekable());
    while let Some(tree) = trees.next() {
        match (replace(&tree, trees.peek()), tree) {
            (Some(replacement), _) => output.extend(replacement),
            (None, TokenTree::Group(group)) => {
                let mut inner = Group::new(group.delimiter(), rewrite(group.stream(), replace));
                inner.set_span(group.span());
                inner.to_tokens(&mut output);
            }
            (None, tree) => tree.to_tokens(&mut output),
        }
    }
    output
}

/// `tokens`, with `'__text` for each of the lifetimes that have these `names`.
fn rename_lifetimes(tokens: TokenStream, names: &[&Ident]) -> TokenStream {
    let is_lifetime = std::cell::Cell::new(false);
    rewrite(tokens, &|tree, _| {
        let is_quote = matches!(tree, TokenTree::Punct(it) if it.as_char() == '\'');
        let follows_quote = is_lifetime.replace(is_quote);
        matches!(tree, TokenTree::Ident(it) if follows_quote && names.contains(&it))
            .then(|| quote!(__text))
    })
}

fn mentions(tokens: TokenStream, names: &[&Ident]) -> bool {
    tokens.into_iter().any(|tree| match tree {
        TokenTree::Ident(ident) => names.contains(&&ident),
        TokenTree::Group(group) => mentions(group.stream(), names),
        _ => false,
    })
}

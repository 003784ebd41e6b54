//! The parts of a parser that users name. They depend on no analysis, so they exist for a wrong
//! grammar too, and its uses add no errors of their own.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use syn::{Generics, Ident, Lifetime, Type, parse_quote};

use super::lifetimes::{Namer, mentioned, with};
use super::tokens::mapped_type;
use crate::syntax::fragments::ungrouped;
use crate::syntax::parser::{Entry, ParserSyntax, RuleSyntax};
use crate::syntax::tokens::name_elided;
use crate::syntax::vocabulary::Vocabulary;

/// The types that a grammar declares, ready to be written.
pub struct Shell<'a> {
    pub(super) syntax: &'a ParserSyntax,
    pub(super) library: &'a TokenStream,
    /// The user's token.
    pub(super) given: TokenStream,
    /// The token as the machine holds it. For a mapped enum this is a type of our own.
    pub(super) token: TokenStream,
    /// The lifetime of the input.
    pub(super) source: Lifetime,
    /// The grammar's error, or else the default.
    pub(super) error: TokenStream,
    /// The name and type of the context.
    pub(super) context: Option<(&'a Ident, TokenStream)>,
    /// The context as a parser holds it: `&'context mut Env`, or `()`.
    pub(super) lent: TokenStream,
    /// The parser's generics, and the lifetimes of the three types above.
    pub(super) generics: Generics,
    /// Those, and the lifetime of the loan.
    pub(super) lending_generics: Generics,
}

/// The type that `parser Name;` declares.
pub fn declaration(syntax: &ParserSyntax) -> TokenStream {
    let Some(declared) = &syntax.declared else {
        return TokenStream::new();
    };
    let (visibility, name, generics) = (&declared.visibility, &declared.name, &syntax.generics);
    let bounds = &generics.where_clause;
    let docs = docs(
        &syntax.attributes.public,
        "A parser. Each of its functions is an entry point.",
    );
    let marker = marker(generics);
    // `&'a Expr<'s>` needs `'s: 'a`, which rustc infers for a struct that mentions it.
    let is_declared = |it: &Lifetime| generics.lifetimes().any(|known| known.lifetime == *it);
    let plain_rules = syntax
        .rules
        .iter()
        .filter(|rule| rule.parameters.is_empty());
    let bounded = plain_rules.filter_map(|rule| {
        let (value, conditions) = (value_type(rule), &rule.attributes.conditions);
        let lifetimes = mentioned(value.clone());
        (generics.params.len() > 1 && !lifetimes.is_empty() && lifetimes.iter().all(is_declared))
            .then(|| quote!(#(#conditions)* ::core::marker::PhantomData<fn() -> #value>))
    });
    quote! {
        #docs
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        #[allow(dead_code, clippy::type_complexity)]
        #visibility struct #name #generics (#marker, #(#bounded),*) #bounds;
    }
}

/// A type that uses each of `generics` and holds nothing.
pub(super) fn marker(generics: &Generics) -> TokenStream {
    let lifetimes = generics.lifetimes().map(|it| &it.lifetime);
    let types = generics.type_params().map(|it| &it.ident);
    quote!(::core::marker::PhantomData<(#(&#lifetimes (),)* #(fn() -> #types,)*)>)
}

fn docs(attributes: &[syn::Attribute], default: &str) -> TokenStream {
    let has_docs = attributes.iter().any(|it| it.path().is_ident("doc"));
    let default = (!has_docs).then(|| quote!(#[doc = #default]));
    quote!(#default #(#attributes)*)
}

impl<'a> Shell<'a> {
    /// `library` is the path to `lexparse`.
    pub fn new(
        syntax: &'a ParserSyntax,
        vocabulary: Option<&Vocabulary>,
        library: &'a TokenStream,
    ) -> Self {
        let options = &syntax.options;
        let (generics, tokens, context) =
            (&syntax.generics, &options.tokens, options.context.as_ref());
        let (declared_error, declared_context) = (&options.error, context.map(|(_, it)| it));
        let mut namer = Namer::new(quote!(#generics #tokens #declared_error #declared_context));
        let (token, mut source) = namer.token_type(tokens.as_ref(), vocabulary);
        if options.mapping.is_some() && !mentioned(token.clone()).contains(&source) {
            source = Lifetime::new("'static", source.span());
        }
        // What an error borrows, it can only have from the input.
        let error = declared_error
            .as_ref()
            .map(|it| name_elided(it, |_| source.clone()));
        let error = error.unwrap_or(quote!(#library::LexError));
        let context = context.map(|(name, written)| {
            let held = name_elided(written, |_| namer.fresh("held"));
            match ungrouped(written) {
                Type::TraitObject(it) if it.bounds.len() > 1 => (name, quote!((#held))),
                _ => (name, held),
            }
        });
        let held = context.as_ref().map(|(_, held)| held);
        let loan = namer.fresh("context");
        let lent = held.map_or(quote!(()), |held| quote!(&#loan mut #held));
        let generics = with(&syntax.generics, mentioned(quote!(#token #error #held)));
        Self {
            syntax,
            library,
            lending_generics: with(&generics, mentioned(lent.clone())),
            token: match options.mapping {
                Some(_) => mapped_type(&generics, &token),
                None => token.clone(),
            },
            given: token,
            source,
            error,
            context,
            lent,
            generics,
        }
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = (&'a RuleSyntax, &'a Entry)> {
        let rules = self.syntax.rules.iter();
        rules.filter_map(|rule| Some((rule, rule.entry.as_ref()?)))
    }

    /// `items` with the entry points, in a scope of their own.
    pub(super) fn wrap(&self, items: &TokenStream) -> TokenStream {
        let (library, import) = (self.library, self.syntax.import.iter());
        let mut methods = Vec::new();
        let mut known = Vec::new();
        for (index, (rule, entry)) in self.entries().enumerate() {
            // A rule that is defined twice has been reported already.
            if !known.contains(&(&entry.owner, &entry.method)) {
                known.push((&entry.owner, &entry.method));
                methods.push(self.method(index, rule, entry));
            }
        }
        quote! {
            #[allow(unused_imports, unused_lifetimes, single_use_lifetimes)]
            const _: () = {
                use #library::{__private as __runtime, ParseError as __ParseError};
                use #library::Span as __Span;
                #(use super::#import;)*
                #(#methods)*
                #items
            };
        }
    }

    fn method(&self, index: usize, rule: &RuleSyntax, entry: &Entry) -> TokenStream {
        let Entry {
            visibility,
            owner,
            generics,
            method,
        } = entry;
        let (parameters, arguments, bounds) = generics.split_for_impl();
        let (value, error, lent) = (value_type(rule), &self.error, &self.lent);
        let known: Vec<_> = generics.lifetimes().map(|it| &it.lifetime).collect();
        let own = mentioned(quote!(#value #error #lent))
            .into_iter()
            .filter(|it| {
                !known.contains(&it)
                    && self
                        .lending_generics
                        .lifetimes()
                        .any(|all| all.lifetime == *it)
            });
        let own = with(&Generics::default(), own);
        let (parameter, argument) = match &self.context {
            Some((name, _)) => (quote!(#name: #lent), name.to_token_stream()),
            None => (quote!(), quote!(())),
        };
        let default = format!("The parser for `{}`.", rule.name);
        let docs = docs(&rule.attributes.public, &default);
        let (library, index) = (self.library, Literal::usize_unsuffixed(index));
        quote! {
            impl #parameters #owner #arguments #bounds {
                #docs
                #[inline]
                #[allow(dead_code, private_interfaces, non_snake_case, unreachable_pub)]
                #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
                #visibility fn #method #own (#parameter) -> #library::Parser<Self, #value, #error, #lent, #index> {
                    __runtime::parser(#argument)
                }
            }
        }
    }

    /// The impls that lead from each type with entry points to `machine`. Without a lexer,
    /// they take any tokens and any call.
    pub(super) fn links(&self, has_lexer: bool, machine: &TokenStream) -> TokenStream {
        let token = if has_lexer {
            self.given.clone()
        } else {
            quote!(__Token)
        };
        let (call, run) = match has_lexer {
            true => (
                quote!(__runtime::CallWithTokens<#token>),
                quote!(__runtime::CallWithTokens::<#token>::run(__call)),
            ),
            false => (quote!(__runtime::MethodCall), quote!(__runtime::broken())),
        };
        let (held, classify) = match has_lexer {
            true => (&self.token, self.classify()),
            false => (&token, quote!(__runtime::broken())),
        };
        let (error, lent) = (&self.error, &self.lent);
        let mut owners: Vec<_> = self.entries().map(|(_, entry)| entry).collect();
        owners.dedup_by_key(|entry| &entry.owner);
        let mut reading = self.lending_generics.clone();
        if !has_lexer {
            reading.params.push(parse_quote!(__Token));
        }
        let mut running = self.generics.clone();
        running.params.push(parse_quote!(__Call: #call));
        let ((reading, _, bounds), (running, ..)) =
            (reading.split_for_impl(), running.split_for_impl());
        let links = owners.iter().map(|Entry { owner, generics, .. }| {
            let (_, arguments, _) = generics.split_for_impl();
            quote! {
                #[automatically_derived]
                impl #reading __runtime::HasMachine<#token, #error, #lent> for #owner #arguments #bounds {
                    type Token = #held;
                    type Machine = #machine;
                    #[inline(always)]
                    fn classify(__token: #token, __slot: &mut ::core::option::Option<#held>) -> __runtime::Terminal {
                        #classify
                    }
                }
                #[automatically_derived]
                impl #running __runtime::Dispatch<__Call> for #owner #arguments #bounds {
                    #[inline]
                    fn run(__call: __Call) -> __Call::Output {
                        #run
                    }
                }
            }
        });
        links.collect()
    }
}

/// The type of `rule`. A lifetime that is left out has been reported, and is made up here.
pub(super) fn value_type(rule: &RuleSyntax) -> TokenStream {
    let whole = |it| name_elided(it, |span| Lifetime::new("'static", span));
    rule.value.as_ref().map_or(quote!(()), whole)
}

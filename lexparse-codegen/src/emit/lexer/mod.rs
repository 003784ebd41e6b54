//! The expansion of `#[derive(Lexer)]`.

mod actions;
mod conversion;
mod data;
mod header;
mod scan;
mod values;

use lexparse_core::id::{Id, IdVec};
use lexparse_core::lexer::{Automaton, ModeChange, direct};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use syn::DeriveInput;

use super::lookup::vocabulary_macro;
use crate::syntax::fragments;
use crate::syntax::lexer::TokenEnum;
use header::Header;

/// Expands the derive on `input`.
pub fn derive(input: TokenStream) -> TokenStream {
    let parsed = fragments::read::<DeriveInput>(input).and_then(|input| TokenEnum::parse(&input));
    let mut tokens = match parsed {
        Ok(tokens) => tokens,
        Err(error) => return error.into_compile_error(),
    };
    // With a rule missing, the checks on the rest would mislead.
    let mut errors = std::mem::take(&mut tokens.errors);
    errors.extend(missing_captures(&tokens));
    let compiled = errors.is_empty().then(|| tokens.compile());
    let automaton = compiled.unwrap_or(Err(Vec::new())).or_else(|diagnostics| {
        errors.extend(diagnostics.iter().map(|d| tokens.locations.error(d)));
        // A lexer with no rules still satisfies the code that uses it.
        (tokens.spec.rules, tokens.actions) = (IdVec::default(), IdVec::default());
        Automaton::new(&tokens.spec)
    });
    let mut output: TokenStream = errors.iter().map(syn::Error::to_compile_error).collect();
    output.extend(vocabulary_macro(
        &tokens,
        &tokens.vocabulary(automaton.as_ref().ok()),
    ));
    output.extend(automaton.map(|automaton| implementation(&tokens, &automaton)));
    output
}

/// An error for each rule whose groups fill fields, if the runtime cannot find them.
fn missing_captures(tokens: &TokenEnum) -> impl Iterator<Item = syn::Error> {
    let message = "to fill fields from a pattern's groups, turn on the feature `captures` of \
                   `lexparse`\n\nhelp: or give the rule a callback that returns the value";
    let rules = tokens.spec.rules.entries();
    let rules = rules
        .filter(|&(id, _)| !cfg!(feature = "captures") && tokens.actions[id].captures.is_some());
    rules.map(move |(_, rule)| tokens.locations.extent(rule.location).error(message))
}

fn implementation(tokens: &TokenEnum, automaton: &Automaton) -> TokenStream {
    let header = Header::new(tokens);
    let Header {
        parameters,
        this,
        bounds,
        lifetime,
        ..
    } = &header;
    let (krate, spec) = (&tokens.settings.krate, &tokens.spec);
    let plan = direct::Plan::new(spec, automaton);
    let statics = data::statics(tokens, automaton, &plan);
    let (matching, scan) = scan::bodies(tokens, &plan);
    let (act, rules) = (
        actions::dispatch(tokens),
        actions::functions(tokens, &header),
    );
    let errors = actions::error_hooks(tokens, &header);
    let payloads = values::payloads(tokens, &header);
    let any_text = header.any_text(tokens);

    let source = if spec.utf8 { quote!(str) } else { quote!([u8]) };
    let extras = (tokens.settings.extras.as_ref()).map_or(quote!(()), |ty| header.resolve(ty));
    let error = &header.error;
    let pushes = spec
        .rules
        .iter()
        .any(|r| matches!(r.change, Some(ModeChange::Push(_))));
    let kinds = tokens.variants.entries().map(|(kind, variant)| {
        let (ident, kind) = (&variant.ident, number(kind));
        quote!(Self::#ident { .. } => #kind,)
    });
    // The binder makes this a condition, where rustc would otherwise refuse a bound that is false.
    let if_convertible = (spec.rules.is_empty() && tokens.settings.error.is_some())
        .then(|| quote!(for<'__any> #error: ::core::convert::From<#krate::LexError>));
    let describe = values::describe();
    let quiet = quote! {
        #[allow(deprecated, unused, unreachable_code, single_use_lifetimes, unused_lifetimes)]
        #[allow(unused_qualifications, clippy::all, clippy::pedantic, clippy::nursery)]
    };
    quote! {
        #quiet
        const _: () = {
            use #krate::__private as __rt;
            #statics

            impl<#parameters> #this #bounds {
                #rules
            }

            #[automatically_derived]
            impl<#parameters> __rt::Derived<#lifetime> for #this #bounds {
                type Error = #error;

                #[inline]
                fn kind(__token: &Self) -> __rt::TokenKind {
                    __rt::TokenKind(match *__token { #(#kinds)* })
                }

                fn describe(__error: &#error) -> __rt::Description #describe
            }

            #[automatically_derived]
            impl<#parameters> #krate::Lexer<#lifetime> for #this #bounds #if_convertible {
                type Error = #error;
                type Extras = #extras;
                type Source = #source;
                const __PUSHES: bool = #pushes;

                #[inline(always)]
                fn __tables() -> &'static __rt::Tables {
                    &__TABLES
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn __match<const __PIECE: bool>(
                    __bytes: &[u8],
                    mut __at: usize,
                    __mode: u16,
                    __horizon: usize,
                ) -> __rt::Stop {
                    #matching
                }

                #[cfg_attr(not(debug_assertions), inline(always))]
                fn __scan<__O: __rt::Outlet<#lifetime, Self>>(
                    __scanner: &mut #krate::Scanner<#lifetime, Self>,
                    mut __outlet: __O,
                ) -> __O::Output {
                    #scan
                }

                #[inline]
                fn __act(
                    __rule: u16,
                    __scanner: ::core::option::Option<&mut #krate::Scanner<#lifetime, Self>>,
                ) -> __rt::Action<Self, #error> {
                    #act
                }

                #[inline]
                fn __kind(&self) -> __rt::TokenKind {
                    <Self as __rt::Derived<#lifetime>>::kind(self)
                }

                #errors
            }

            #payloads
            #any_text
        };
    }
}

fn number(id: impl Id) -> Literal {
    Literal::usize_unsuffixed(id.index())
}

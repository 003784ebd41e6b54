//! What takes the user's tokens and the lexer's errors to the machine.
//!
//! A mapped enum may be another crate's, and its patterns cannot always be run backwards. So each token
//! is matched once, and its value goes into an enum of our own. That has the traits of a derived one,
//! and a repair can make one for any terminal.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{GenericParam, Generics, parse_quote};

use super::lifetimes::{mentioned, with};
use super::shell::{Shell, marker};
use crate::syntax::parser::Mapping;
use crate::syntax::tokens::{each_level, name_elided};

/// Our enum. The user's token is its last argument, so that its impls are as private as that is.
pub(super) fn mapped_type(generics: &Generics, given: &TokenStream) -> TokenStream {
    let lifetimes = generics.lifetimes().map(|it| &it.lifetime);
    let others = generics
        .params
        .iter()
        .filter_map(|parameter| match parameter {
            GenericParam::Type(it) => Some(&it.ident),
            GenericParam::Const(it) => Some(&it.ident),
            GenericParam::Lifetime(_) => None,
        });
    quote!(__Mapped<#(#lifetimes,)* #(#others,)* #given>)
}

impl Shell<'_> {
    /// The body of `HasMachine::classify`.
    pub(super) fn classify(&self) -> TokenStream {
        let token = &self.token;
        match self.syntax.options.mapping {
            Some(_) => quote!(<#token>::classify(__token, __slot)),
            None => quote!(__runtime::classify(__token, __slot)),
        }
    }

    /// Our enum and its impls, if the tokens are mapped.
    pub(super) fn mapped_tokens(&self) -> Option<TokenStream> {
        let mapping = self.syntax.options.mapping.as_ref()?;
        let (given, token, marker) = (&self.given, &self.token, marker(&self.generics));
        let (parameters, _, bounds) = self.generics.split_for_impl();
        let [mut variants, mut arms, mut payloads] = [(); 3].map(|()| TokenStream::new());
        for (index, terminal) in mapping.terminals.iter().enumerate() {
            let (pattern, number) = (&terminal.pattern, Literal::usize_unsuffixed(index + 1));
            let Some(value) = terminal.value_type() else {
                arms.extend(quote!(#pattern => #number,));
                continue;
            };
            let (value, variant) = (self.borrowing_input(&value), format_ident!("Value{index}"));
            let names = terminal.parameters.iter().map(|(name, _)| name);
            let index = Literal::usize_unsuffixed(index);
            variants.extend(quote!(#variant(#value),));
            arms.extend(quote!(#pattern => {
                let __value: #value = (#(#names),*);
                *__slot = ::core::option::Option::Some(Self::#variant(__value));
                #number
            }));
            payloads.extend(quote! {
                impl #parameters __runtime::Payload<#index> for #token #bounds {
                    type Value = #value;
                    #[inline(always)]
                    fn take(self) -> ::core::option::Option<#value> {
                        match self {
                            Self::#variant(__value) => ::core::option::Option::Some(__value),
                            _ => ::core::option::Option::None,
                        }
                    }
                    #[inline]
                    fn wrap(__value: #value) -> Self {
                        Self::#variant(__value)
                    }
                }
            });
        }
        let mut own = self.generics.clone();
        own.params.push(parse_quote!(__Given));
        let (own, unmatched) = (
            own.split_for_impl().0,
            Literal::usize_unsuffixed(mapping.terminals.len() + 1),
        );
        Some(quote! {
            #[allow(dead_code, private_interfaces, missing_debug_implementations, unnameable_types)]
            #[allow(unreachable_pub, clippy::all, clippy::pedantic, clippy::nursery)]
            pub enum __Mapped #own #bounds {
                #variants
                Never(::core::convert::Infallible, #marker, ::core::marker::PhantomData<fn() -> __Given>),
            }
            #[allow(unused_parens, clippy::all, clippy::pedantic, clippy::nursery)]
            const _: () = {
                impl #parameters #token #bounds {
                    #[inline(always)]
                    fn classify(__token: #given, __slot: &mut ::core::option::Option<Self>) -> __runtime::Terminal {
                        __runtime::Terminal(match __token {
                            #arms
                            #[allow(unreachable_patterns)]
                            _ => #unmatched,
                        })
                    }
                }
                #payloads
            };
        })
    }

    /// The impls by which `machine` takes the errors of a lexer.
    pub(super) fn lexer_errors(&self, machine: &TokenStream) -> TokenStream {
        let (given, source, error) = (&self.given, &self.source, &self.error);
        let mut generics = with(&self.generics, mentioned(quote!(#source)));
        let describe = quote!({
            use __runtime::{ViaDebug as _, ViaDisplay as _, ViaLexError as _, ViaNothing as _};
            (&&&&__runtime::Described(__error)).describe()
        });
        let by_from = |lexer_error: &TokenStream| {
            quote!({
                use __runtime::{ViaFrom as _, WithoutFrom as _};
                (&__runtime::Convert::<#lexer_error, #error>(::core::marker::PhantomData)).__convert(__error)
            })
        };
        let (lexer_error, describe, convert) = match &self.syntax.options.mapping {
            None => {
                let lexer_error = quote!(<#given as __runtime::Derived<#source>>::Error);
                let convert = by_from(&lexer_error);
                (
                    lexer_error,
                    quote!(<#given as __runtime::Derived<#source>>::describe(__error)),
                    convert,
                )
            }
            Some(Mapping {
                error: Some(written),
                ..
            }) => {
                let lexer_error = self.borrowing_input(written);
                let convert = by_from(&lexer_error);
                (lexer_error, describe, convert)
            }
            // Generic code can tell that the lexer's error is the grammar's only if neither borrows.
            Some(_) if self.has_static_error() => {
                generics
                    .params
                    .push(parse_quote!(__Error: ::core::fmt::Debug + 'static));
                let describe = quote!(match <dyn ::core::any::Any>::downcast_ref::<#error>(__error) {
                    ::core::option::Option::Some(__error) => #describe,
                    ::core::option::Option::None => __runtime::Description::of_debug(__error),
                });
                (
                    quote!(__Error),
                    describe,
                    quote!(__runtime::if_same(__error)),
                )
            }
            Some(_) => {
                generics
                    .params
                    .push(parse_quote!(__Error: ::core::fmt::Debug));
                let describe = quote!(__runtime::Description::of_debug(__error));
                (
                    quote!(__Error),
                    describe,
                    quote!(::core::option::Option::None),
                )
            }
        };
        let (parameters, _, bounds) = generics.split_for_impl();
        quote! {
            #[allow(unused, clippy::all, clippy::pedantic, clippy::nursery)]
            impl #parameters __runtime::LexerErrors<#lexer_error, #error> for #machine #bounds {
                #[inline]
                fn describe(__error: &#lexer_error) -> __runtime::Description {
                    #describe
                }
                #[inline]
                fn convert(__error: #lexer_error) -> ::core::option::Option<#error> {
                    #convert
                }
            }
        }
    }

    fn borrowing_input(&self, written: &impl ToTokens) -> TokenStream {
        name_elided(written, |_| self.source.clone())
    }

    fn has_static_error(&self) -> bool {
        let mut is_generic = false;
        each_level(self.error.clone(), &mut |trees| {
            let is_named = |name: String| trees.iter().any(|it| it.to_string() == name);
            is_generic |= self
                .generics
                .type_params()
                .any(|it| is_named(it.ident.to_string()));
        });
        self.syntax.options.error.is_some()
            && !is_generic
            && mentioned(self.error.clone()).is_empty()
    }
}

//! The expansion of `#[derive(Lexer)]`.

mod actions;
mod data;
mod header;
mod scan;

use std::hash::{DefaultHasher, Hash, Hasher};

use lexparse_core::id::{Id, IdVec};
use lexparse_core::lexer::{Automaton, ModeChange, direct};
use proc_macro2::{Literal, Span, TokenStream};
use quote::{format_ident, quote};
use syn::{DeriveInput, Visibility};

use crate::syntax::lexer::TokenEnum;
use crate::syntax::nesting;
use crate::syntax::vocabulary::Vocabulary;
use header::Header;

/// Expands the derive on `input`.
pub fn derive(input: TokenStream) -> TokenStream {
    let parsed = nesting::read::<DeriveInput>(input).and_then(|input| TokenEnum::parse(&input));
    let mut tokens = match parsed {
        Ok(tokens) => tokens,
        Err(error) => return error.into_compile_error(),
    };
    // With a rule missing, the checks on the rest would mislead.
    let mut errors = std::mem::take(&mut tokens.errors);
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

/// The macro by which `grammar!` learns the tokens. It is exported under the enum's own name.
fn vocabulary_macro(tokens: &TokenEnum, vocabulary: &Vocabulary) -> TokenStream {
    let TokenEnum { ident, vis, .. } = tokens;
    // Exported macros share the crate's root, and only the span tells identical enums apart.
    let mut hasher = DefaultHasher::new();
    format!("{ident} {:?}", Span::mixed_site()).hash(&mut hasher);
    let unique = format_ident!("__lexparse_tokens_{:016x}", hasher.finish());
    let export = matches!(vis, Visibility::Public(_)).then(|| quote!(#[macro_export]));
    quote! {
        #[doc(hidden)]
        #[allow(unused_macros, non_local_definitions)]
        #export
        macro_rules! #unique {
            (($($callback:tt)*) $($rest:tt)*) => {
                $($callback)*! { { #vocabulary } $($rest)* }
            };
        }
        #[doc(hidden)]
        #[allow(unused_imports, unreachable_pub, clippy::single_component_path_imports)]
        #vis use #unique as #ident;
    }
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
    let payloads = payloads(tokens, &header);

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
            impl<#parameters> #krate::Lexer<#lifetime> for #this #bounds {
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
                fn __scan<__O: __rt::Outlet<Self, #error>>(
                    __scanner: &mut #krate::Scanner<#lifetime, Self>,
                    __outlet: __O,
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
                    __rt::TokenKind(match *self { #(#kinds)* })
                }

                #errors
            }

            #payloads
        };
    }
}

fn payloads(tokens: &TokenEnum, header: &Header) -> TokenStream {
    let Header {
        parameters,
        this,
        bounds,
        ..
    } = header;
    let payloads = tokens.variants.entries().filter_map(|(kind, variant)| {
        let (member, ty) = variant.field.as_ref()?;
        let (ident, index, ty) = (&variant.ident, number(kind), header.resolve(ty));
        Some(quote! {
            impl<#parameters> __rt::Payload<#index> for #this #bounds {
                type Value = #ty;
                #[inline(always)]
                fn take(self) -> ::core::option::Option<#ty> {
                    match self {
                        Self::#ident { #member: __value } => ::core::option::Option::Some(__value),
                        _ => ::core::option::Option::None,
                    }
                }
            }
        })
    });
    payloads.collect()
}

fn number(id: impl Id) -> Literal {
    Literal::usize_unsuffixed(id.index())
}

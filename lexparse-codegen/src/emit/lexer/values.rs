//! The values of tokens: how they come from text, and how they sit in a variant.

use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote, quote_spanned};

use super::conversion::Conversion;
use super::header::Header;
use super::number;
use crate::syntax::lexer::{Captures, TokenEnum, TokenVariant};
use crate::syntax::locations::Extent;

/// The value of `variant` and the variant itself, over the same names. Each is both a pattern and
/// an expression.
pub(super) fn shapes(variant: &TokenVariant) -> (TokenStream, TokenStream) {
    let members = variant.fields.iter().map(|(member, _)| member);
    let names = (0..variant.fields.len()).map(|it| format_ident!("__value{it}"));
    let (ident, names) = (&variant.ident, names.collect::<Vec<_>>());
    let value = match &names[..] {
        [only] => quote!(#only),
        _ => quote!((#(#names),*)),
    };
    (value, quote!(Self::#ident { #(#members: #names),* }))
}

/// The `Payload` impl of each variant that has a value.
pub(super) fn payloads(tokens: &TokenEnum, header: &Header) -> TokenStream {
    let Header {
        parameters,
        this,
        bounds,
        ..
    } = header;
    let payloads = tokens.variants.entries().filter_map(|(kind, variant)| {
        let (index, ty) = (number(kind), header.resolve(&variant.value_type()?));
        let (value, token) = shapes(variant);
        Some(quote! {
            impl<#parameters> __rt::Payload<#index> for #this #bounds {
                type Value = #ty;
                #[inline(always)]
                fn take(self) -> ::core::option::Option<#ty> {
                    match self {
                        #token => ::core::option::Option::Some(#value),
                        _ => ::core::option::Option::None,
                    }
                }
                #[inline]
                fn wrap(#value: #ty) -> Self {
                    #token
                }
            }
        })
    });
    payloads.collect()
}

/// The callback that makes a `ty` of a token's whole text.
pub(super) fn from_text(tokens: &TokenEnum, ty: &TokenStream) -> TokenStream {
    let (value, _) = converted(tokens, ty);
    quote!(|__scanner| { let __text = __scanner.slice(); #value })
}

/// The callback that makes each field of its group.
pub(super) fn from_groups(tokens: &TokenEnum, header: &Header, captures: &Captures) -> TokenStream {
    let values = captures.fields.iter().map(|field| {
        let (value, can_fail) = converted(tokens, &header.resolve(&field.ty));
        let (index, check) = (field.index, can_fail.then(|| quote!(?)));
        match field.is_optional {
            true => quote!(match __groups.optional(#index) {
                ::core::option::Option::Some(__text) => ::core::option::Option::Some(#value #check),
                ::core::option::Option::None => ::core::option::Option::None,
            }),
            false => quote!({ let __text = __groups.required(#index); #value #check }),
        }
    });
    let slots = Literal::usize_unsuffixed(2 * captures.fields.len() + 2);
    let (patterns, error) = (&captures.patterns, &header.error);
    quote!(|__scanner| {
        static __GROUPS: __rt::Groups<#slots> = __rt::Groups::new(|| __rt::Searchers::new(&[#(#patterns),*]));
        let __groups = __GROUPS.find(__scanner.slice());
        ::core::result::Result::Ok::<_, #error>((#(#values),*))
    })
}

/// `__text` as a `ty`, and whether that is in a `Result`.
fn converted(tokens: &TokenEnum, ty: &TokenStream) -> (TokenStream, bool) {
    let (krate, text, describe) = (&tokens.settings.krate, quote!(__text), describe());
    let span = Extent::of(ty).first;
    match Conversion::of(ty) {
        Conversion::Text if tokens.spec.utf8 => (text, false),
        Conversion::Text => (quote!(__rt::text_value(__scanner, #text)), true),
        Conversion::Bytes => (quote!(#krate::Source::as_bytes(#text)), false),
        Conversion::From => (
            quote_spanned!(span=> <#ty as ::core::convert::From<_>>::from(#text)),
            false,
        ),
        Conversion::Parse => {
            let arguments = quote!(__scanner, #text, |__error| #describe);
            let value = quote_spanned!(span=> __rt::parse_value::<_, #ty, _>(#arguments));
            (value, true)
        }
    }
}

/// An expression that puts `__error` into words.
pub(super) fn describe() -> TokenStream {
    quote!({
        use __rt::{ViaDebug as _, ViaDisplay as _, ViaLexError as _, ViaNothing as _};
        (&&&&__rt::Described(__error)).describe()
    })
}

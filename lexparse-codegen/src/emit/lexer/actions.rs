//! What each rule does with its match. The user's code is emitted here, and only once.

use lexparse_core::id::{Id, IdVec};
use lexparse_core::lexer::{ModeChange, RuleId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Expr;

use super::header::Header;
use super::number;
use crate::syntax::lexer::TokenEnum;
use crate::syntax::locations::Extent;

/// How a field with no callback gets its value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Conversion {
    /// `&str`.
    Text,
    /// `&[u8]`.
    Bytes,
    /// A type that holds text and has no `FromStr`, such as `Cow<'s, str>` or `Vec<u8>`.
    From,
    /// Any other.
    Parse,
}

impl Conversion {
    pub fn of(ty: &TokenStream) -> Self {
        let text = ty.to_string().replace(' ', "");
        let holds_text = ["'", "<str>", "<[u8]>", "Vec<u8>"];
        match text.strip_prefix('&') {
            Some(rest) if rest.ends_with("[u8]") => Self::Bytes,
            Some(rest) if rest.ends_with("str") => Self::Text,
            _ if holds_text.iter().any(|part| text.contains(part)) => Self::From,
            _ => Self::Parse,
        }
    }
}

/// The name of the function for a rule that is not plain.
pub(super) fn function_name(rule: RuleId) -> Ident {
    format_ident!("__lexparse_rule_{}", rule.index())
}

/// The body of `Lexer::__act`.
pub(super) fn dispatch(tokens: &TokenEnum) -> TokenStream {
    let arms = tokens.spec.rules.entries().filter_map(|(id, rule)| {
        let (number, function, name) = (number(id), function_name(id), trivia_name(tokens, id));
        match (tokens.is_plain(id), rule.kind) {
            (false, _) => Some(quote!(#number => Self::#function(__scanner),)),
            (true, None) => Some(quote!(#number => __rt::Action::Skip(#name),)),
            (true, Some(_)) => None,
        }
    });
    quote! {
        match __rule {
            #(#arms)*
            _ => match __scanner.and(Self::__lexparse_plain_kind(__rule)) {
                ::core::option::Option::Some(__kind) => __rt::Action::Emit(__kind, Self::__lexparse_plain(__kind)),
                ::core::option::Option::None => __rt::Action::Idle,
            },
        }
    }
}

/// A function for each rule that is not plain, and one for the tokens of all that are.
pub(super) fn functions(tokens: &TokenEnum, header: &Header) -> TokenStream {
    let (krate, lifetime, error) = (&tokens.settings.krate, &header.lifetime, &header.error);
    let [mut functions, mut kinds, mut variants] = [(); 3].map(|()| TokenStream::new());
    let mut has_arm = IdVec::filled(false, tokens.variants.len());
    for (id, rule) in tokens.spec.rules.entries() {
        if !tokens.is_plain(id) {
            let (name, body) = (function_name(id), body(tokens, header, id));
            functions.extend(quote! {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn #name(
                    mut __scanner: ::core::option::Option<&mut #krate::Scanner<#lifetime, Self>>,
                ) -> __rt::Action<Self, #error> {
                    #body
                }
            });
        } else if let Some(kind) = rule.kind {
            let is_new = !std::mem::replace(&mut has_arm[kind], true);
            let (id, ident, kind) = (number(id), &tokens.variants[kind].ident, number(kind));
            kinds.extend(quote!(#id => #kind,));
            variants.extend(is_new.then(|| quote!(#kind => Self::#ident {},)));
        }
    }
    // Inlined, the choice of a variant would become a hard-to-predict jump. Alone it is a store.
    quote! {
        #functions

        #[inline(never)]
        fn __lexparse_plain(__kind: __rt::TokenKind) -> Self {
            match __kind.0 { #variants _ => ::core::unreachable!() }
        }

        #[inline(never)]
        fn __lexparse_plain_kind(__rule: u16) -> ::core::option::Option<__rt::TokenKind> {
            ::core::option::Option::Some(__rt::TokenKind(match __rule {
                #kinds
                _ => return ::core::option::Option::None,
            }))
        }
    }
}

fn body(tokens: &TokenEnum, header: &Header, id: RuleId) -> TokenStream {
    let (rule, action) = (&tokens.spec.rules[id], &tokens.actions[id]);
    let variant = rule.kind.map(|kind| (number(kind), &tokens.variants[kind]));
    let field = variant
        .as_ref()
        .and_then(|(_, variant)| variant.field.as_ref());
    let value_type = field.map_or(quote!(()), |(_, ty)| header.resolve(ty));
    let callback = match (&action.callback, field) {
        (Some(callback), _) => closure(callback),
        (None, Some(_)) => conversion(tokens, &value_type),
        (None, None) => quote!(|_| ()),
    };
    // A callback that returns the wrong type is reported at the call.
    let span = Extent::of(&callback).first;
    let (scanner, name) = (quote!(__scanner.as_deref_mut()), trivia_name(tokens, id));
    let run = match variant {
        Some((kind, variant)) => {
            let (ident, member) = (
                &variant.ident,
                field.map(|(member, _)| quote!(#member: __value)),
            );
            let construct = quote!(|__value: #value_type| Self::#ident { #member });
            quote_spanned!(span=> __rt::act(#scanner, __rt::TokenKind(#kind), #name, #construct, #callback))
        }
        None => quote_spanned!(span=> __rt::act_on_trivia(#scanner, #name, #callback)),
    };
    let change = match rule.change {
        None => return run,
        Some(ModeChange::Push(mode)) => {
            let name = action.name.as_ref().or(action.quoted.as_ref()).cloned();
            let name = name.unwrap_or_else(|| format!("this {}", tokens.spec.modes[mode].name));
            let mode = number(mode);
            quote!(__push(#mode, #name, __action))
        }
        Some(ModeChange::Pop) => quote!(__pop(__action)),
        Some(ModeChange::Switch(mode)) => {
            let mode = number(mode);
            quote!(__switch(#mode, __action))
        }
    };
    quote! {
        let __action = #run;
        match __scanner {
            ::core::option::Option::Some(__scanner) => __scanner.#change,
            ::core::option::Option::None => __action,
        }
    }
}

fn trivia_name(tokens: &TokenEnum, id: RuleId) -> TokenStream {
    match &tokens.actions[id].name {
        Some(name) => quote!(::core::option::Option::Some(#name)),
        None => quote!(::core::option::Option::None),
    }
}

/// `callback` as a closure. Calling a path, rather than passing it, lets it take `&Scanner`.
fn closure(callback: &Expr) -> TokenStream {
    let span = Extent::of(callback).first;
    let scanner = Ident::new("__scanner", Span::mixed_site().located_at(span));
    match callback {
        Expr::Group(group) => closure(&group.expr),
        Expr::Paren(parenthesised) => closure(&parenthesised.expr),
        Expr::Closure(closure) => closure.to_token_stream(),
        Expr::Path(path) => quote_spanned!(span=> |#scanner| #path(#scanner)),
        other => quote_spanned!(span=> |#scanner| (#other)(#scanner)),
    }
}

fn conversion(tokens: &TokenEnum, ty: &TokenStream) -> TokenStream {
    let krate = &tokens.settings.krate;
    let describe = describe();
    let span = Extent::of(ty).first;
    let value = match Conversion::of(ty) {
        Conversion::Text if tokens.spec.utf8 => quote!(__scanner.slice()),
        Conversion::Text => quote!(__rt::text_value(__scanner)),
        Conversion::Bytes => quote!(#krate::Source::as_bytes(__scanner.slice())),
        Conversion::From => {
            let slice = quote!(__scanner.slice());
            quote_spanned!(span=> <#ty as ::core::convert::From<_>>::from(#slice))
        }
        Conversion::Parse => {
            let arguments = quote!(__scanner, |__error| #describe);
            quote_spanned!(span=> __rt::parse_value::<_, #ty, _>(#arguments))
        }
    };
    quote!(|__scanner| #value)
}

/// An expression that puts `__error` into words.
fn describe() -> TokenStream {
    quote!({
        use __rt::{ViaDebug as _, ViaDisplay as _, ViaLexError as _, ViaNothing as _};
        (&&&&__rt::Described(__error)).describe()
    })
}

/// The methods of `Lexer` that depend on the error type.
pub(super) fn error_hooks(tokens: &TokenEnum, header: &Header) -> TokenStream {
    let (krate, lifetime, error) = (&tokens.settings.krate, &header.lifetime, &header.error);
    let describe = describe();
    let invalid = tokens.settings.error_callback.as_ref().map(|callback| {
        let (callback, scanner) = (
            closure(callback),
            quote!(&mut #krate::Scanner<#lifetime, Self>),
        );
        quote! {
            fn __invalid(__scanner: #scanner, _: #krate::LexError) -> #error {
                ::core::convert::Into::into(__rt::call(__scanner, #callback))
            }
        }
    });
    quote! {
        fn __describe(__error: &#error) -> __rt::Description #describe

        #[inline]
        fn __locate(__error: &mut #error, __span: #krate::Span) {
            use __rt::Unlocated as _;
            __rt::Located(__error).locate(__span);
        }

        #invalid
    }
}

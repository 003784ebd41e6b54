//! What each rule does with its match. The user's code is emitted here, and only once.

use lexparse_core::id::{Id, IdVec};
use lexparse_core::lexer::{ModeChange, RuleId};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Expr;

use super::header::Header;
use super::number;
use super::values;
use crate::syntax::lexer::TokenEnum;
use crate::syntax::locations::Extent;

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
    let value_type = (variant.as_ref()).and_then(|(_, variant)| variant.value_type());
    let value_type = value_type.map(|ty| header.resolve(&ty));
    let callback = match (&action.callback, &action.captures, &value_type) {
        (Some(callback), ..) => closure(callback),
        (None, Some(captures), _) => values::from_groups(tokens, header, captures),
        (None, None, Some(ty)) => values::from_text(tokens, ty),
        (None, None, None) => quote!(|_| ()),
    };
    let value_type = value_type.unwrap_or(quote!(()));
    // A callback that returns the wrong type is reported at the call.
    let span = Extent::of(&callback).first;
    let (scanner, name) = (quote!(__scanner.as_deref_mut()), trivia_name(tokens, id));
    let run = match variant {
        Some((kind, variant)) => {
            let (value, token) = values::shapes(variant);
            let construct = quote!(|#value: #value_type| #token);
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

/// The methods of `Lexer` that depend on the error type.
pub(super) fn error_hooks(tokens: &TokenEnum, header: &Header) -> TokenStream {
    let (krate, lifetime, error) = (&tokens.settings.krate, &header.lifetime, &header.error);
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
        fn __describe(__error: &#error) -> __rt::Description {
            <Self as __rt::Derived<#lifetime>>::describe(__error)
        }

        #[inline]
        fn __locate(__error: &mut #error, __span: #krate::Span) {
            use __rt::Unlocated as _;
            __rt::Located(__error).locate(__span);
        }

        #invalid
    }
}

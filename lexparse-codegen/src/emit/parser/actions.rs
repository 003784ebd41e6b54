//! One function per action. The user's code appears here and nowhere else, with its own spans, so a
//! type error in it is reported once and on that code.

use lexparse_core::ebnf::{Call, CallId, Callee, Lowered, ValueType};
use lexparse_core::id::Id;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::Pat;

use super::types::Types;
use super::{Emitter, Shell};
use crate::syntax::parser::ActionCode;
use crate::syntax::tokens::is_punct;

pub(super) fn name(call: CallId) -> Ident {
    format_ident!("action{}", call.index())
}

impl Emitter<'_> {
    pub(super) fn actions(&self) -> TokenStream {
        // The choices of a group need one type only if something reads its value.
        let used = self.lowered.used_calls();
        let calls = self.lowered.calls.entries();
        let calls =
            calls.filter(|(id, it)| used.contains(*id) || !matches!(it.callee, Callee::Choice(_)));
        let functions = calls.map(|(id, call)| {
            let (name, result) = (name(id), &self.types[call.result]);
            match call.callee {
                Callee::Action(action) => {
                    let signature = Signature::of(call, self.lowered, &self.types);
                    self.shell
                        .action(&name, &signature, &self.resolved.actions[action])
                }
                Callee::Identity(location) | Callee::Choice(location) => {
                    let extent = self.resolved.locations.extent(location);
                    let ends = [extent.first, extent.last];
                    let [first, last] = ends.map(|it| Span::mixed_site().located_at(it));
                    let (value, actual) =
                        (Ident::new("value", first), &self.types[call.parameters[0]]);
                    // The field access stretches the error from the first symbol to the last.
                    let mut field = proc_macro2::Literal::usize_unsuffixed(0);
                    field.set_span(last);
                    let mut body = quote!(#value.#field);
                    if let Callee::Choice(_) = call.callee {
                        body =
                            quote_spanned!(first=> __runtime::SameChoice::<#result>::same(#body));
                    }
                    quote! {
                        #[inline(always)]
                        #[allow(unused, clippy::all, clippy::pedantic, clippy::nursery)]
                        fn #name(#value: (#actual,)) -> #result { #body }
                    }
                }
            }
        });
        functions.collect()
    }
}

/// The types that an action takes and gives.
pub(super) struct Signature {
    pub parameters: Vec<TokenStream>,
    /// `None` for a rule without a value.
    pub result: Option<TokenStream>,
}

impl Signature {
    pub fn of(call: &Call, lowered: &Lowered, types: &Types) -> Self {
        let has_value = lowered.types[call.result] != ValueType::Tuple(Vec::new());
        Self {
            parameters: call
                .parameters
                .iter()
                .map(|&id| types[id].clone())
                .collect(),
            result: has_value.then(|| types[call.result].clone()),
        }
    }
}

impl Shell<'_> {
    pub(super) fn action(
        &self,
        name: &Ident,
        signature: &Signature,
        code: &ActionCode,
    ) -> TokenStream {
        let context = self.context.as_ref();
        let context =
            context.map(|(name, held)| quote!(#[allow(unused_variables)] #name: &mut #held,));
        let (caught, error) = (ActionCode::caught_name(), &self.error);
        let caught = code
            .catches
            .then(|| quote!(#caught: &__runtime::Caught<#error>,));
        let values: Vec<_> = (0..code.patterns.len())
            .map(|it| format_ident!("__value{it}"))
            .collect();
        let spans = (0..code.spans.len()).map(ActionCode::span_name);
        let parameters = values.iter().cloned().chain(spans);
        let types = &signature.parameters;
        let ActionCode {
            patterns,
            spanned,
            body,
            lints,
            ..
        } = code;
        let bindings = std::iter::zip(patterns, &values).map(|(it, value)| binding(it, value));
        let has_value = signature.result.is_some();
        let value = signature.result.clone().unwrap_or(quote!(()));
        let (result, body) = match (code.can_fail, has_value) {
            (false, true) => (value.clone(), body.clone()),
            (false, false) => (value.clone(), quote!(#body;)),
            (true, _) => {
                let body = if has_value {
                    body.clone()
                } else {
                    quote!({ #body; })
                };
                let body =
                    quote!(let __result: #value = #body; ::core::result::Result::Ok(__result));
                (quote!(::core::result::Result<#value, #error>), body)
            }
        };
        // These lints are about the function that we wrap the user's code in, not about that code.
        quote! {
            #[inline]
            #[allow(dead_code, unreachable_code, unused_braces)]
            #[allow(clippy::type_complexity, clippy::too_many_arguments, clippy::needless_pass_by_value)]
            #[allow(clippy::unnecessary_wraps, clippy::let_unit_value, clippy::ignored_unit_patterns)]
            #[allow(clippy::diverging_sub_expression, clippy::vec_box, clippy::boxed_local, clippy::ptr_arg)]
            #[allow(clippy::unnecessary_box_returns, clippy::option_option, clippy::mut_mut)]
            #[allow(clippy::result_large_err, clippy::no_effect, clippy::let_and_return, clippy::unused_unit)]
            #(#lints)*
            fn #name(#context #caught #(#parameters: #types),*) -> #result {
                #(#bindings)*
                #(let _ = &#spanned;)*
                #body
            }
        }
    }
}

/// The `let` for a parameter. That of a closure may have attributes, which go before the keyword.
fn binding(pattern: &Pat, value: &Ident) -> TokenStream {
    let trees = Vec::from_iter(pattern.to_token_stream());
    let is_attribute = |pair: &&[_]| is_punct(pair.first(), '#');
    let (attributes, pattern) =
        trees.split_at(2 * trees.chunks(2).take_while(is_attribute).count());
    quote!(#(#attributes)* let #(#pattern)* = #value;)
}

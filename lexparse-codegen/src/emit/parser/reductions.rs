//! The functions that reduce. Productions that do the same share one, and a production that only
//! passes a value on has none.
//!
//! Each is called through a function of its own that is never inlined. Inlined into one `match`,
//! their locals would add up to a frame of many pages, and take the optimiser minutes.

use std::collections::HashMap;

use lexparse_core::grammar::{ProductionId, Symbol};
use lexparse_core::id::IdVec;
use lexparse_core::plan::{Effect, Top};
use lexparse_core::sorted::SortedMap;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::recipe::{Code, Reduction};
use super::{Emitter, Storage, number};

lexparse_core::id_type! {
    struct FunctionId;
}

pub(super) struct Reductions {
    pub effects: IdVec<ProductionId, Effect>,
    calls: IdVec<FunctionId, Function>,
    function_of: IdVec<ProductionId, Option<FunctionId>>,
    /// The type of the context, if there is one.
    context: Option<TokenStream>,
    error: TokenStream,
}

/// It takes its last value as a parameter and returns its result, where it can, so that direct code
/// need not put those on a stack.
struct Function {
    name: Ident,
    code: Code,
    last: Option<Storage>,
    result: Option<Storage>,
    can_fail: bool,
    productions: Vec<ProductionId>,
}

impl Reductions {
    pub fn new(emitter: &Emitter) -> Self {
        let context = emitter.shell.context.as_ref();
        let mut all = Self {
            effects: IdVec::default(),
            calls: IdVec::default(),
            function_of: IdVec::default(),
            context: context.map(|(_, held)| held.clone()),
            error: emitter.shell.error.clone(),
        };
        let mut by_code = HashMap::new();
        for production in emitter.lowered.grammar.productions.ids() {
            let reduction = Reduction::new(emitter, production);
            let (last, result) = (reduction.taken(), reduction.returned());
            let function = reduction.function().map(|code| {
                let key = (
                    [&code.last, &code.result_type, &code.body].map(ToString::to_string),
                    [last, result].map(|it| it.map(|it| it.stack)),
                );
                *by_code.entry(key).or_insert_with(|| {
                    let name = format_ident!("reduce{}", all.calls.len());
                    all.calls.push(Function {
                        name,
                        code,
                        last,
                        result,
                        can_fail: reduction.can_fail,
                        productions: Vec::new(),
                    })
                })
            });
            function.inspect(|&function| all.calls[function].productions.push(production));
            all.function_of.push(function);
            all.effects.push(Effect {
                has_work: function.is_some(),
                takes_last: last.is_some(),
                returns: result.is_some(),
                passes_last: reduction.passes_last(),
            });
        }
        all
    }

    /// The functions. Without direct code, only those that work on the stacks are needed.
    pub fn functions(&self, has_direct_code: bool) -> TokenStream {
        let context = self
            .context
            .as_ref()
            .map(|held| quote!(__context: &mut #held,));
        let error = &self.error;
        let outcome =
            |value: &TokenStream| quote!(::core::result::Result<#value, __ParseError<#error>>);
        let functions = self.calls.iter().map(|function| {
            let (name, Code { last, result_type, body }) = (&function.name, &function.code);
            let fetch = function.last.map(|it| it.fetch(Top::Stacked)).into_iter();
            let store = function.result.map(|it| it.store(Top::Stacked, &quote!(__result)));
            let (mut inner, mut stacked) = (None, quote!(#(let #last = #fetch;)* #body #store));
            if has_direct_code {
                let result = function.result.map_or(quote!(()), |_| quote!(__result));
                let (result_type, result) = match function.can_fail {
                    true => (outcome(result_type), quote!(::core::result::Result::Ok(#result))),
                    false => (result_type.clone(), result),
                };
                inner = Some(quote!(#[inline] fn #name(&mut self, #context #last) -> #result_type { #body #result }));
                let give_up = quote!(return ::core::result::Result::Err(__error););
 let check = function.can_fail.then_some(&give_up);
                stacked = function.call(self.context.as_ref().map(|_| quote!(__context,)), Top::Stacked, Top::Stacked, check);
            }
            let (name, outcome) = (function.stacked_name(), outcome(&quote!(())));
            quote! {
                #inner
                #[inline(never)]
                fn #name(&mut self, #context) -> #outcome { #stacked ::core::result::Result::Ok(()) }
            }
        });
        functions.collect()
    }

    /// The statements of direct code that reduce `production`. They run `on_error` if that fails.
    pub fn call(
        &self,
        production: ProductionId,
        last: Top,
        result: Top,
        on_error: &TokenStream,
    ) -> Option<TokenStream> {
        let function = &self.calls[self.function_of[production]?];
        Some(function.call(
            self.lent_context(),
            last,
            result,
            function.can_fail.then_some(on_error),
        ))
    }

    /// The expression that reduces `__production`.
    pub fn dispatch(&self) -> TokenStream {
        let context = self.lent_context();
        let arms = self.calls.iter().map(|function| {
            let productions = function.productions.iter().copied().map(number);
            let name = function.stacked_name();
            quote!(#(#productions)|* => self.#name(#context),)
        });
        quote!(match __production { #(#arms)* _ => ::core::result::Result::Ok(()) })
    }

    /// A constant expression for the bytes that all the functions together take and give.
    pub fn bytes_moved(&self, emitter: &Emitter) -> TokenStream {
        let mut uses = SortedMap::default();
        for function in self.calls.iter() {
            let production = &emitter.lowered.grammar.productions[function.productions[0]];
            let symbols = production
                .symbols
                .iter()
                .copied()
                .chain([Symbol::Rule(production.rule)]);
            for value_type in symbols.filter_map(|it| emitter.lowered.symbol_type(it)) {
                *uses.get_or(value_type, 0usize) += 1;
            }
        }
        let terms = uses.into_iter().map(|(value_type, count)| {
            let value_type = &emitter.types[value_type];
            quote!(#count * ::core::mem::size_of::<#value_type>())
        });
        quote!(__runtime::sum(&[#(#terms),*]))
    }

    fn lent_context(&self) -> Option<TokenStream> {
        self.context.as_ref().map(|_| quote!(&mut **__context,))
    }
}

impl Function {
    fn stacked_name(&self) -> Ident {
        format_ident!("{}_on_stacks", self.name)
    }

    fn call(
        &self,
        context: Option<TokenStream>,
        last: Top,
        result: Top,
        on_error: Option<&TokenStream>,
    ) -> TokenStream {
        let name = &self.name;
        let fetch = self.last.map(|storage| storage.fetch(last)).into_iter();
        let argument = self.last.map(|_| quote!(__last));
        let mut call = quote!(self.#name(#context #argument));
        if let Some(on_error) = on_error {
            call = quote!(match #call {
                ::core::result::Result::Ok(__result) => __result,
                ::core::result::Result::Err(__error) => { #on_error }
            });
        }
        let store = self
            .result
            .map(|storage| storage.store(result, &quote!(__result)));
        quote!(#(let __last = #fetch;)* let __result = #call; #store)
    }
}

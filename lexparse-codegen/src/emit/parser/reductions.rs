//! The functions that reduce. Productions that do the same share one, and a production that only
//! passes a value on has none.

use std::collections::HashMap;

use lexparse_core::grammar::ProductionId;
use lexparse_core::id::IdVec;
use lexparse_core::plan::{Effect, Top};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::recipe::Reduction;
use super::{Emitter, Storage, number};

lexparse_core::id_type! {
    struct FunctionId;
}

pub(super) struct Reductions {
    /// Each function, from its `fn` on.
    pub functions: Vec<TokenStream>,
    pub effects: IdVec<ProductionId, Effect>,
    calls: IdVec<FunctionId, Function>,
    function_of: IdVec<ProductionId, Option<FunctionId>>,
    context: Option<TokenStream>,
}

/// It takes its last value as a parameter and returns its result, where it can, so that direct code
/// need not put those on a stack.
struct Function {
    name: Ident,
    last: Option<Storage>,
    result: Option<Storage>,
    can_fail: bool,
    productions: Vec<ProductionId>,
}

impl Reductions {
    pub fn new(emitter: &Emitter) -> Self {
        let context = emitter.shell.context.as_ref();
        let mut all = Self {
            functions: Vec::new(),
            effects: IdVec::default(),
            calls: IdVec::default(),
            function_of: IdVec::default(),
            context: context.map(|_| quote!(&mut **__context,)),
        };
        let mut by_code = HashMap::new();
        for production in emitter.lowered.grammar.productions.ids() {
            let reduction = Reduction::new(emitter, production);
            let (last, result) = (reduction.taken(), reduction.returned());
            let function = reduction.function().map(|code| {
                let key = (
                    code.to_string(),
                    [last, result].map(|it| it.map(|it| it.stack)),
                );
                *by_code.entry(key).or_insert_with(|| {
                    let name = format_ident!("reduce{}", all.calls.len());
                    all.functions.push(quote!(fn #name #code));
                    all.calls.push(Function {
                        name,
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
                takes_last: last.is_some(),
                returns: result.is_some(),
                passes_last: reduction.passes_last(),
            });
        }
        all
    }

    pub fn has_work(&self, production: ProductionId) -> bool {
        self.function_of[production].is_some()
    }

    /// The statements that reduce `production`.
    pub fn call(&self, production: ProductionId, last: Top, result: Top) -> Option<TokenStream> {
        let function = &self.calls[self.function_of[production]?];
        let (name, context) = (&function.name, &self.context);
        let fetch = function.last.map(|storage| storage.fetch(last)).into_iter();
        let argument = function.last.map(|_| quote!(__last));
        let check = function.can_fail.then(|| quote!(?));
        let store = function
            .result
            .map(|storage| storage.store(result, &quote!(__result)));
        Some(
            quote!(#(let __last = #fetch;)* let __result = self.#name(#context #argument) #check; #store),
        )
    }

    /// The statement that reduces `__production`.
    pub fn dispatch(&self) -> TokenStream {
        let arms = self.calls.iter().map(|function| {
            let productions = function.productions.iter().copied().map(number);
            let call = self.call(function.productions[0], Top::Stacked, Top::Stacked);
            quote!(#(#productions)|* => { #call })
        });
        quote!(match __production { #(#arms)* _ => {} })
    }
}

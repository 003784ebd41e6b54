//! What a reduction does to the stacks: pop the operands, compute, push the result. Productions
//! that do the same share a function, and one that only passes a value on has none.

use std::collections::HashMap;
use std::ops::Range;

use lexparse_core::ebnf::{Builder, Part, Value};
use lexparse_core::grammar::{ProductionId, Symbol};
use lexparse_core::id::IdVec;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Emitter, actions, number};

lexparse_core::id_type! {
    struct FunctionId;
}

pub(super) struct Reductions {
    pub functions: TokenStream,
    /// The statement that calls each function, and the productions that it serves.
    calls: IdVec<FunctionId, (TokenStream, Vec<ProductionId>)>,
    function_of: IdVec<ProductionId, Option<FunctionId>>,
}

impl Reductions {
    pub fn new(emitter: &Emitter, is_direct: bool) -> Self {
        let mut all = Self {
            functions: TokenStream::new(),
            calls: IdVec::default(),
            function_of: IdVec::default(),
        };
        let error = &emitter.shell.error;
        let context = emitter.shell.context.as_ref();
        let parameter = context.map(|(_, held)| quote!(__context: &mut #held));
        let argument = context.map(|_| quote!(&mut **__context));
        // Inlining thousands of these into one `match` would take the optimiser minutes.
        let inline = if is_direct {
            quote!(#[inline])
        } else {
            quote!(#[inline(never)])
        };
        let mut by_body = HashMap::new();
        for production in emitter.lowered.grammar.productions.ids() {
            let reduction = Reduction::new(emitter, production);
            let body = reduction.body();
            let function = (!body.is_empty()).then(|| {
                *by_body.entry(body.to_string()).or_insert_with(|| {
                    let name = format_ident!("reduce{}", all.calls.len());
                    let result = quote!(-> ::core::result::Result<(), __ParseError<#error>>);
                    let (result, ok, check) = match reduction.can_fail {
                        true => (result, quote!(::core::result::Result::Ok(())), quote!(?)),
                        false => Default::default(),
                    };
                    (all.functions).extend(
                        quote!(#inline fn #name(&mut self, #parameter) #result { #body #ok }),
                    );
                    all.calls
                        .push((quote!(self.#name(#argument) #check;), Vec::new()))
                })
            });
            function.inspect(|&function| all.calls[function].1.push(production));
            all.function_of.push(function);
        }
        all.functions.extend(quote! {
            #[cold]
            fn failed(__error: #error, __span: __runtime::Extent) -> __ParseError<#error> {
                use __runtime::{ViaDebug as _, ViaDisplay as _, ViaLexError as _, ViaNothing as _};
                let __description = (&&&&__runtime::Described(&__error)).describe();
                __runtime::action_failed(__description, __error, __span)
            }
        });
        all
    }

    /// The statement that reduces `production`.
    pub fn call(&self, production: ProductionId) -> Option<&TokenStream> {
        self.function_of[production].map(|function| &self.calls[function].0)
    }

    /// The statement that reduces `__production`.
    pub fn dispatch(&self) -> TokenStream {
        let arms = self.calls.iter().map(|(call, productions)| {
            let productions = productions.iter().copied().map(number);
            quote!(#(#productions)|* => { #call })
        });
        quote!(match __production { #(#arms)* _ => {} })
    }
}

struct Reduction<'a> {
    emitter: &'a Emitter<'a>,
    rule: Symbol,
    symbols: &'a [Symbol],
    value: &'a Value,
    is_accept: bool,
    can_fail: bool,
    uses_spans: bool,
}

fn operand(position: usize) -> Ident {
    format_ident!("__value{position}")
}

fn operand_span(position: usize) -> Ident {
    format_ident!("__span{position}")
}

impl<'a> Reduction<'a> {
    fn new(emitter: &'a Emitter<'a>, id: ProductionId) -> Self {
        let grammar = &emitter.lowered.grammar;
        let value = &emitter.lowered.values[id];
        let (mut can_fail, mut uses_spans) = (false, false);
        value.visit(&mut |inner| {
            can_fail |= matches!(inner, Value::Build(Builder::FallibleAction(_), _));
            uses_spans |= matches!(inner, Value::Span(_));
        });
        Self {
            emitter,
            rule: Symbol::Rule(grammar.productions[id].rule),
            symbols: &grammar.productions[id].symbols,
            value,
            is_accept: grammar.accepts(id),
            can_fail,
            uses_spans,
        }
    }

    fn body(&self) -> TokenStream {
        if self.is_accept {
            return TokenStream::new();
        }
        let spans = &self.emitter.plan.spans;
        let tracked = (0..self.symbols.len()).filter(|&at| spans.tracks(self.symbols[at]));
        let keeps_span = self.symbols.len() == 1 && spans.tracks(self.rule);
        let (pop_spans, push_span) = if keeps_span {
            let peek = quote!(let __span0 = *self.spans.stack.top(););
            match (self.uses_spans, self.can_fail) {
                (false, _) => (None, None),
                (true, false) => (Some(peek), None),
                (true, true) => self.move_spans(tracked),
            }
        } else {
            self.move_spans(tracked)
        };
        let values = self.values();
        quote!(#pop_spans #values #push_span)
    }

    fn move_spans(
        &self,
        tracked: impl DoubleEndedIterator<Item = usize>,
    ) -> (Option<TokenStream>, Option<TokenStream>) {
        let names = tracked.rev().map(operand_span);
        let push = self.emitter.plan.spans.tracks(self.rule).then(|| {
            let whole = self.span(0..self.symbols.len());
            quote!(let __whole = #whole; self.spans.stack.push(__whole);)
        });
        (Some(quote!(#(let #names = self.spans.stack.pop();)*)), push)
    }

    fn values(&self) -> TokenStream {
        let result = self.emitter.stack(self.rule);
        let stacks = self
            .symbols
            .iter()
            .map(|&symbol| self.emitter.stack(symbol));
        let stacks: Vec<_> = stacks.collect();
        // The deepest operand on the result's stack can stay where it is.
        let deepest = stacks.iter().position(|it| it.is_some() && *it == result);
        let (stays, compute) = match self.value {
            Value::Symbol(position) if Some(*position) == deepest => (deepest, quote!()),
            Value::Build(Builder::Append, parts) if !self.can_fail => {
                let (prelude, operands) = self.operands(&parts[1..]);
                (
                    Some(0),
                    quote!(#prelude self.#result.top().push(#(#operands)*);),
                )
            }
            Value::Build(Builder::Tuple, parts) if parts.is_empty() && result.is_none() => {
                (None, quote!())
            }
            value => {
                let value = self.expression(value);
                let push = result
                    .as_ref()
                    .map(|stack| quote!(self.#stack.push(__result);));
                (None, quote!(let __result = #value; #push))
            }
        };
        let pops = stacks
            .iter()
            .enumerate()
            .rev()
            .filter(|(at, _)| Some(*at) != stays);
        let pops = pops.filter_map(|(at, stack)| {
            let (name, stack) = (operand(at), stack.as_ref()?);
            Some(quote!(let #name = self.#stack.pop();))
        });
        quote!(#(#pops)* #compute)
    }

    /// Statements that evaluate `parts` in order, and the expressions for those that are used.
    fn operands(&self, parts: &[Part]) -> (TokenStream, Vec<TokenStream>) {
        let (mut prelude, mut operands) = (TokenStream::new(), Vec::new());
        for (index, part) in parts.iter().enumerate() {
            let mut value = self.expression(&part.value);
            if matches!(part.value, Value::Build(..)) {
                let name = format_ident!("__part{index}");
                prelude.extend(quote!(let #name = #value;));
                value = quote!(#name);
            }
            operands.extend(part.is_used.then_some(value));
        }
        (prelude, operands)
    }

    fn expression(&self, value: &Value) -> TokenStream {
        let (builder, parts) = match value {
            Value::Symbol(position) => {
                return quote::ToTokens::into_token_stream(operand(*position));
            }
            Value::Field(position, field) => {
                let (name, field) = (operand(*position), Literal::usize_unsuffixed(*field));
                return quote!(#name.#field);
            }
            Value::Span(range) => return self.span(range.clone()),
            Value::Build(builder, parts) => (*builder, parts),
        };
        let (prelude, operands) = self.operands(parts);
        let context = self
            .emitter
            .shell
            .context
            .as_ref()
            .map(|_| quote!(__context,));
        let call = |id| {
            let name = actions::name(id);
            quote!(Self::#name(#context #(#operands),*))
        };
        let built = match (builder, &operands[..]) {
            (Builder::Tuple, _) => quote!((#(#operands),*)),
            (Builder::Option, []) => quote!(::core::option::Option::None),
            (Builder::Option, _) => quote!(::core::option::Option::Some(#(#operands)*)),
            (Builder::List, []) => quote!(__runtime::Vec::new()),
            (Builder::List, _) => quote!(__runtime::appended(__runtime::Vec::new(), #(#operands)*)),
            (Builder::Append, _) => quote!(__runtime::appended(#(#operands),*)),
            (Builder::Identity(id), _) => {
                let name = actions::name(id);
                quote!(Self::#name((#(#operands)*,)))
            }
            (Builder::Action(id), _) => call(id),
            (Builder::FallibleAction(id), _) => {
                let lowered = self.emitter.lowered;
                let lexparse_core::ebnf::Callee::Action(action) = lowered.calls[id].callee else {
                    unreachable!("only the user's code can fail");
                };
                let whole = &operands[self.emitter.resolved.actions[action].patterns.len()];
                let call = call(id);
                quote!(match #call {
                    ::core::result::Result::Ok(__result) => __result,
                    ::core::result::Result::Err(__error) => {
                        return ::core::result::Result::Err(Self::failed(__error, #whole));
                    }
                })
            }
        };
        if prelude.is_empty() {
            built
        } else {
            quote!({ #prelude #built })
        }
    }

    fn span(&self, range: Range<usize>) -> TokenStream {
        let bounds = self.emitter.plan.spans.bounds(self.symbols, range.clone());
        let mut names = bounds.into_iter().map(operand_span);
        let Some(first) = names.next() else {
            return quote!(self.spans.empty());
        };
        let edge = match (range.is_empty(), range.start) {
            (false, _) => quote!(),
            (true, 0) => quote!(.before()),
            (true, _) => quote!(.after()),
        };
        quote!(#first #(.join(#names))* #edge)
    }
}

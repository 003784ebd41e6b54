//! What a reduction does to the stacks: pop the operands, compute, push the result. Productions
//! that do the same share a function, and one that only passes a value on has none.

use std::collections::HashMap;
use std::ops::Range;

use lexparse_core::ebnf::{Builder, Part, Value};
use lexparse_core::grammar::{ProductionId, Symbol};
use lexparse_core::id::IdVec;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::{Emitter, Storage, actions, number};

lexparse_core::id_type! {
    struct FunctionId;
}

pub(super) struct Reductions {
    pub functions: TokenStream,
    calls: IdVec<FunctionId, Function>,
    function_of: IdVec<ProductionId, Option<FunctionId>>,
    context: Option<TokenStream>,
}

struct Function {
    name: Ident,
    /// Where its last symbol's value is, if that is a token's. It takes this as a parameter, so
    /// that direct code can pass a token straight from the lexer.
    token: Option<Storage>,
    can_fail: bool,
    productions: Vec<ProductionId>,
}

impl Reductions {
    pub fn new(emitter: &Emitter, is_direct: bool) -> Self {
        let context = emitter.shell.context.as_ref();
        let mut all = Self {
            functions: TokenStream::new(),
            calls: IdVec::default(),
            function_of: IdVec::default(),
            context: context.map(|_| quote!(&mut **__context,)),
        };
        let error = &emitter.shell.error;
        let context = context.map(|(_, held)| quote!(__context: &mut #held,));
        // Inlining thousands of these into one `match` would take the optimiser minutes.
        let inline = if is_direct {
            quote!(#[inline])
        } else {
            quote!(#[inline(never)])
        };
        let mut by_code = HashMap::new();
        for production in emitter.lowered.grammar.productions.ids() {
            let reduction = Reduction::new(emitter, production);
            let (body, token) = (reduction.body(), reduction.passed_token());
            let function = (!body.is_empty() || token.is_some()).then(|| {
                let parameter = token.map(|storage| {
                    let name = operand(reduction.symbols.len() - 1);
                    let value_type = &emitter.types[storage.stack];
                    quote!(#name: #value_type)
                });
                let result = quote!(-> ::core::result::Result<(), __ParseError<#error>>);
                let code = match reduction.can_fail {
                    true => quote!((&mut self, #context #parameter) #result { #body ::core::result::Result::Ok(()) }),
                    false => quote!((&mut self, #context #parameter) { #body }),
                };
                let key = (code.to_string(), token.map(|storage| storage.stack));
                *by_code.entry(key).or_insert_with(|| {
                    let name = format_ident!("reduce{}", all.calls.len());
                    all.functions.extend(quote!(#inline fn #name #code));
                    all.calls.push(Function {
                        name,
                        token,
                        can_fail: reduction.can_fail,
                        productions: Vec::new(),
                    })
                })
            });
            function.inspect(|&function| all.calls[function].productions.push(production));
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

    pub fn has_work(&self, production: ProductionId) -> bool {
        self.function_of[production].is_some()
    }

    /// Whether `production` can be given the value of its last token.
    pub fn takes_token(&self, production: ProductionId) -> bool {
        self.function_of[production].is_some_and(|it| self.calls[it].token.is_some())
    }

    /// The statement that reduces `production`. `token` is the value of its last token, if that
    /// has not been pushed.
    pub fn call(
        &self,
        production: ProductionId,
        token: Option<TokenStream>,
    ) -> Option<TokenStream> {
        let function = &self.calls[self.function_of[production]?];
        let (name, context) = (&function.name, &self.context);
        let token = token.or(function.token.map(Storage::pop));
        let (prelude, token) = token
            .map(|it| (quote!(let __last = #it;), quote!(__last)))
            .unzip();
        let check = function.can_fail.then(|| quote!(?));
        Some(quote!(#prelude self.#name(#context #token) #check;))
    }

    /// The statement that reduces `__production`.
    pub fn dispatch(&self) -> TokenStream {
        let arms = self.calls.iter().map(|function| {
            let productions = function.productions.iter().copied().map(number);
            let call = self.call(function.productions[0], None);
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

    /// The parts that make what is pushed: a list's next item, or else the whole value.
    fn item(&self) -> Option<&'a [Part]> {
        match self.value {
            Value::Build(Builder::Append, parts) => Some(&parts[1..]),
            Value::Build(Builder::List, parts) if !parts.is_empty() => Some(parts),
            _ => None,
        }
    }

    fn is_append(&self) -> bool {
        matches!(self.value, Value::Build(Builder::Append, _))
    }

    /// The operands to take off the stacks. A list that grows stays where it is.
    fn stored(&self) -> impl DoubleEndedIterator<Item = (usize, Storage)> {
        let positions = usize::from(self.is_append())..self.symbols.len();
        positions.filter_map(|at| Some((at, self.emitter.storage(self.symbols[at])?)))
    }

    /// The operand that is the result, and is already where that goes.
    fn in_place(&self) -> Option<usize> {
        let result = self.emitter.storage(self.rule)?;
        let value = match self.item() {
            Some([only]) => &only.value,
            _ => self.value,
        };
        let (deepest, storage) = self.stored().find(|(_, it)| it.stack == result.stack)?;
        (*value == Value::Symbol(deepest) && !storage.is_list).then_some(deepest)
    }

    fn passed_token(&self) -> Option<Storage> {
        let (last, storage) = self.stored().next_back()?;
        let is_last_token = matches!(self.symbols[last..], [Symbol::Terminal(_)]);
        (is_last_token && self.in_place() != Some(last)).then_some(storage)
    }

    fn values(&self) -> TokenStream {
        let (result, in_place) = (self.emitter.storage(self.rule), self.in_place());
        let stored = self.stored().rev().skip(self.passed_token().iter().len());
        let pops = stored
            .filter(|(at, _)| Some(*at) != in_place)
            .map(|(at, storage)| {
                let (name, pop) = (operand(at), storage.pop());
                quote!(let #name = #pop;)
            });
        let stack = result.map(Storage::field);
        let compute = match (self.item(), self.value) {
            _ if in_place.is_some() => quote!(),
            (Some(parts), _) => {
                let (prelude, item) = self.operands(parts);
                quote!(#prelude self.#stack.push(#(#item)*);)
            }
            (None, Value::Build(Builder::Tuple, parts)) if parts.is_empty() && result.is_none() => {
                quote!()
            }
            (None, value) => {
                let (value, stack) = (self.expression(value), stack.iter());
                quote!(let __result = #value; #(self.#stack.push(__result);)*)
            }
        };
        let opens_list = self.item().is_some() && !self.is_append();
        let open = opens_list.then(|| quote!(self.lists.open(&self.#stack);));
        quote!(#(#pops)* #compute #open)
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
            // A list with items is built only by its own rule, in `values`.
            (Builder::List | Builder::Append, _) => quote!(__runtime::Vec::new()),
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
                let list = self.emitter.storage(self.rule).filter(|_| self.is_append());
                let drop_list = list.map(Storage::pop).into_iter();
                quote!(match #call {
                    ::core::result::Result::Ok(__result) => __result,
                    ::core::result::Result::Err(__error) => {
                        #(#drop_list;)*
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

//! The code of one reduction: pop the operands, compute, and give the result.

use std::ops::Range;

use lexparse_core::ebnf::{Builder, Callee, Part, Value};
use lexparse_core::grammar::{ProductionId, Symbol};
use proc_macro2::{Delimiter, Ident, Literal, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use super::{Emitter, Storage, actions};

pub(super) struct Reduction<'a> {
    emitter: &'a Emitter<'a>,
    rule: Symbol,
    symbols: &'a [Symbol],
    value: &'a Value,
    is_accept: bool,
    pub can_fail: bool,
    uses_spans: bool,
}

/// The parts of a reduction's function.
pub(super) struct Code {
    /// The parameter for the last symbol's value, if it is one.
    pub last: TokenStream,
    pub result_type: TokenStream,
    /// Statements that leave any value to return in `__result`.
    pub body: TokenStream,
}

fn operand(position: usize) -> Ident {
    format_ident!("__value{position}")
}

fn operand_span(position: usize) -> Ident {
    format_ident!("__span{position}")
}

/// `value`, or its only operand if the user's action is just `x:symbol => x`. That need not be called,
/// so the reduction can be part of a chain.
fn without_identity<'a>(emitter: &Emitter, value: &'a Value) -> &'a Value {
    if let Value::Build(Builder::Action(id), parts) = value
        && let [only] = &parts[..]
        && let call = &emitter.lowered.calls[*id]
        && let Callee::Action(action) = call.callee
        && call.parameters == [call.result]
        && let code = &emitter.resolved.actions[action]
        && let [pattern] = &code.patterns[..]
        && let Some(name) = sole_word(pattern.to_token_stream())
        && sole_word(code.body.clone()) == Some(name)
    {
        return &only.value;
    }
    value
}

/// The identifier that is all of `tokens`, inside any brackets that change nothing.
fn sole_word(tokens: TokenStream) -> Option<Ident> {
    let mut trees = tokens.into_iter();
    match (trees.next()?, trees.next()) {
        (TokenTree::Ident(word), None) => Some(word),
        (TokenTree::Group(group), None) if group.delimiter() != Delimiter::Bracket => {
            sole_word(group.stream())
        }
        _ => None,
    }
}

impl<'a> Reduction<'a> {
    pub fn new(emitter: &'a Emitter<'a>, id: ProductionId) -> Self {
        let grammar = &emitter.lowered.grammar;
        let value = without_identity(emitter, &emitter.lowered.values[id]);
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

    /// Its function, unless there is nothing to do.
    pub fn function(&self) -> Option<Code> {
        let body = self.body();
        if self.is_accept || (body.is_empty() && self.taken().is_none()) {
            return None;
        }
        let last = self.taken().map(|storage| {
            let (name, value_type) = (
                operand(self.symbols.len() - 1),
                &self.emitter.types[storage.stack],
            );
            quote!(#name: #value_type)
        });
        let result_type = self
            .returned()
            .map(|it| self.emitter.types[it.stack].clone());
        Some(Code {
            last: last.unwrap_or_default(),
            result_type: result_type.unwrap_or_else(|| quote!(())),
            body,
        })
    }

    fn body(&self) -> TokenStream {
        let spans = &self.emitter.spans;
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
        let push = self.emitter.spans.tracks(self.rule).then(|| {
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

    pub fn passes_last(&self) -> bool {
        self.item().is_none()
            && self
                .in_place()
                .is_some_and(|at| at + 1 == self.symbols.len())
    }

    /// The last symbol's value, if it is a parameter.
    pub fn taken(&self) -> Option<Storage> {
        let (last, storage) = self.stored().next_back()?;
        let is_plain = last + 1 == self.symbols.len() && !storage.is_list && !self.is_accept;
        (is_plain && self.in_place() != Some(last)).then_some(storage)
    }

    /// The result, if it is returned.
    pub fn returned(&self) -> Option<Storage> {
        (self.emitter.storage(self.rule)).filter(|it| !it.is_list && self.in_place().is_none())
    }

    fn values(&self) -> TokenStream {
        let (result, in_place) = (self.emitter.storage(self.rule), self.in_place());
        let stored = self.stored().rev().skip(self.taken().iter().len());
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
                let value = self.expression(value);
                quote!(let __result = #value;)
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
                return operand(*position).into_token_stream();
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
            let Emitter {
                lowered, resolved, ..
            } = self.emitter;
            let catches = matches!(lowered.calls[id].callee, Callee::Action(it) if resolved.actions[it].catches);
            let caught = catches.then(|| quote!(&self.caught,));
            quote!(Self::#name(#context #caught #(#operands),*))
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
                let Callee::Action(action) = lowered.calls[id].callee else {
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
        let bounds = self.emitter.spans.bounds(self.symbols, range.clone());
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

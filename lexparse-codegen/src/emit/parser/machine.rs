//! The value stacks, and the functions through which the engine uses them.

use lexparse_core::grammar::{Symbol, TerminalId};
use lexparse_core::id::Id;
use lexparse_core::plan::{Plan, Spans, Top};
use lexparse_core::sorted::{SortedMap, SortedSet};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::reductions::Reductions;
use super::shell::{Shell, marker, value_type};
use super::{Emitter, Storage, number, stack_name, variant, warnings};
use crate::parser::Compiled;
use crate::syntax::parser::Backend;
use crate::syntax::vocabulary::Vocabulary;

impl Shell<'_> {
    /// The whole parser, unless it is past a limit of its back end.
    pub fn implementation(
        &self,
        compiled: &Compiled,
        vocabulary: &Vocabulary,
    ) -> Result<TokenStream, Vec<syn::Error>> {
        let emitter = self.emitter(compiled, vocabulary);
        let machine = emitter.machine().map_err(|error| vec![error])?;
        let warnings = warnings::emit(&compiled.warnings, &compiled.resolved, self.syntax);
        let references = self.references(&compiled.resolved);
        let nodes = self.nodes(&compiled.resolved, &compiled.lowered, vocabulary);
        let parser = self.wrap(&quote!(#machine #warnings #references));
        Ok(quote!(#parser #nodes))
    }

    /// The back end that [`implementation`](Self::implementation) writes, unless it is past its limit.
    pub fn backend(&self, compiled: &Compiled, vocabulary: &Vocabulary) -> Option<Backend> {
        let emitter = self.emitter(compiled, vocabulary);
        let flow = emitter.flow(&Reductions::new(&emitter)).ok()?;
        Some(flow.map_or(Backend::Tables, |_| Backend::Direct))
    }

    fn emitter<'a>(&'a self, compiled: &'a Compiled, vocabulary: &'a Vocabulary) -> Emitter<'a> {
        let lowered = &compiled.lowered;
        let text = |terminal| Some(variant(vocabulary, terminal)?.texts.first()?.as_str());
        let texts: Vec<_> = lowered.grammar.terminals.ids().map(text).collect();
        let plan = Plan::new(&lowered.grammar, &lowered.labels, &compiled.table, &texts);
        Emitter {
            shell: self,
            vocabulary,
            resolved: &compiled.resolved,
            lowered,
            automaton: &compiled.table.automaton,
            spans: Spans::new(lowered, &plan),
            plan,
            types: self.types(&compiled.resolved, lowered),
        }
    }
}

impl Emitter<'_> {
    fn machine(&self) -> syn::Result<TokenStream> {
        let shell = self.shell;
        let (token, error, lent) = (&shell.token, &shell.error, &shell.lent);
        let (parameters, arguments, bounds) = shell.generics.split_for_impl();
        let (lending, ..) = shell.lending_generics.split_for_impl();
        let machine = quote!(__Machine #arguments);

        let stacks: SortedSet<_> = self
            .symbols()
            .filter_map(|it| Some(self.storage(it)?.stack))
            .collect();
        let stack_types = stacks.iter().map(|&id| &self.types[id]);
        let stacks: Vec<_> = stacks.iter().copied().map(stack_name).collect();
        let marker = marker(&shell.generics);

        let reductions = Reductions::new(self);
        let flow = self.flow(&reductions)?;
        let tables = self.tables(&reductions)?;
        let (actions, functions) = (self.actions(), reductions.functions(flow.is_some()));
        let run = flow.map(|flow| self.direct(&flow, &reductions));
        let reduce = reductions.dispatch();
        let (shift, discard, placeholder) = (self.shift(), self.discard(), self.placeholder());
        let yields = self.yields(&machine);
        let links = shell.links(true, &machine);
        let (mapped_tokens, lexer_errors) = (shell.mapped_tokens(), shell.lexer_errors(&machine));
        let (caught, catch) = self.caught();
        let ours = quote!(#[allow(unused, clippy::all, clippy::pedantic, clippy::nursery)]);
        // An editor compares the expansions before and after a keystroke, up to the action that is
        // being typed. So the actions come first, as they do for a wrong grammar.
        Ok(quote! {
            impl #parameters #machine #bounds {
                #actions
            }

            #tables

            #ours
            #[allow(missing_debug_implementations, unnameable_types, unreachable_pub)]
            pub struct __Machine #parameters #bounds {
                #(#stacks: __runtime::Stack<#stack_types>,)*
                lists: __runtime::Lists,
                spans: __runtime::Spans,
                #(#caught: __runtime::Caught<#error>,)*
                marker: #marker,
            }

            #ours
            impl #parameters #machine #bounds {
                #functions

                #[cold]
                fn failed(__error: #error, __span: __runtime::Extent) -> __ParseError<#error> {
                    use __runtime::{ViaDebug as _, ViaDisplay as _, ViaLexError as _, ViaNothing as _};
                    let __description = (&&&&__runtime::Described(&__error)).describe();
                    __runtime::action_failed(__description, __error, __span)
                }
            }

            #ours
            impl #lending __runtime::Machine<#token, #error, #lent> for #machine #bounds {
                type Grammar = __Grammar;
                #[inline]
                fn kinds() -> &'static __runtime::Kinds {
                    &__KINDS
                }
                #[inline]
                fn new() -> Self {
                    Self {
                        #(#stacks: ::core::default::Default::default(),)*
                        lists: ::core::default::Default::default(),
                        spans: ::core::default::Default::default(),
                        #(#caught: ::core::default::Default::default(),)*
                        marker: ::core::marker::PhantomData,
                    }
                }
                #[inline(always)]
                fn shift(&mut self, __terminal: u16, __token: &mut ::core::option::Option<#token>, __span: __Span) {
                    #shift
                }
                #[inline]
                fn reduce(
                    &mut self,
                    __production: u16,
                    __context: &mut #lent,
                ) -> ::core::result::Result<(), __ParseError<#error>> {
                    #reduce
                }
                #[inline]
                fn discard(&mut self, __symbol: u16) {
                    #discard
                }
                #[inline]
                fn placeholder(__runtime::Terminal(__terminal): __runtime::Terminal) -> ::core::option::Option<#token> {
                    use __runtime::{ViaDefault as _, WithoutDefault as _};
                    #placeholder
                }
                #catch
                #run
            }

            #mapped_tokens
            #lexer_errors
            #yields
            #links
        })
    }

    /// The field for `error!` and the method that fills it, if any action has one.
    fn caught(&self) -> (Vec<TokenStream>, Option<TokenStream>) {
        let error = &self.shell.error;
        let catch = self.resolved.actions.iter().any(|it| it.catches).then(|| {
            quote!(fn catch(&mut self, __error: &__ParseError<#error>, __span: __Span) {
                self.caught.add(__error, __span);
            })
        });
        (catch.iter().map(|_| quote!(caught)).collect(), catch)
    }

    /// The symbols that can be on the stack.
    fn symbols(&self) -> impl Iterator<Item = Symbol> {
        let grammar = &self.lowered.grammar;
        let used = grammar
            .productions
            .iter()
            .flat_map(|it| it.symbols.iter().copied());
        let all: SortedSet<_> = used.chain(grammar.rules.ids().map(Symbol::Rule)).collect();
        all.into_iter()
    }

    /// Saves what actions need of the token in hand, which is a `terminal` at the expression `span`.
    pub(super) fn take(&self, terminal: TerminalId, place: Top, span: &TokenStream) -> TokenStream {
        let mut code = TokenStream::new();
        if let Some(storage) = self.storage(Symbol::Terminal(terminal)) {
            let variant = Literal::usize_unsuffixed(terminal.index() - 1);
            code = storage.store(
                place,
                &quote!(__runtime::payload::<#variant, _>(__token.take())),
            );
        }
        if self.spans.needs_last_end {
            code.extend(quote!(self.spans.last_end = #span.end;));
        }
        if self.spans.tracks(Symbol::Terminal(terminal)) {
            code.extend(quote!(self.spans.shift(#span);));
        }
        code
    }

    /// A `match` on `subject` with an arm for each distinct piece of code.
    fn by_symbol(
        &self,
        subject: TokenStream,
        code: impl Fn(Symbol) -> Option<TokenStream>,
    ) -> TokenStream {
        let mut arms = SortedMap::<String, (Vec<Literal>, TokenStream)>::default();
        for symbol in self.symbols() {
            if let Some(code) = code(symbol).filter(|code| !code.is_empty()) {
                let (symbols, _) = arms.get_or(code.to_string(), (Vec::new(), code));
                symbols.push(Literal::usize_unsuffixed(self.symbol_number(symbol)));
            }
        }
        let arms = arms
            .iter()
            .map(|it| &it.1)
            .map(|(symbols, code)| quote!(#(#symbols)|* => { #code }));
        quote!(match #subject { #(#arms)* _ => {} })
    }

    fn shift(&self) -> TokenStream {
        self.by_symbol(quote!(__terminal), |symbol| match symbol {
            Symbol::Terminal(it) => Some(self.take(it, Top::Stacked, &quote!(__span))),
            Symbol::Rule(_) => None,
        })
    }

    fn discard(&self) -> TokenStream {
        self.by_symbol(quote!(__symbol), |symbol| {
            let value = self.storage(symbol).map(Storage::pop).into_iter();
            let span = self
                .spans
                .tracks(symbol)
                .then(|| quote!(self.spans.stack.pop();));
            Some(quote!(#(#value;)* #span))
        })
    }

    fn placeholder(&self) -> TokenStream {
        let cases = self.by_symbol(quote!(__terminal), |symbol| {
            let Symbol::Terminal(terminal) = symbol else {
                return None;
            };
            self.variant(terminal)?.value?;
            let variant = Literal::usize_unsuffixed(terminal.index() - 1);
            let (token, value) = (&self.shell.token, self.shell.payload_type(terminal));
            Some(quote! {
                let __value = (&__runtime::Placeholder::<#value>(::core::marker::PhantomData)).__make()?;
                return ::core::option::Option::Some(<#token as __runtime::Payload<#variant>>::wrap(__value));
            })
        });
        quote!(#cases ::core::option::Option::None)
    }

    fn yields(&self, machine: &TokenStream) -> TokenStream {
        let grammar = &self.lowered.grammar;
        let (parameters, _, bounds) = self.shell.generics.split_for_impl();
        let entries = self.shell.entries().enumerate().map(|(index, (rule, _))| {
            let symbol = grammar.productions[grammar.entries[index]].symbols[0];
            let pop = self.storage(symbol).map(Storage::pop);
            let (value, start) = (value_type(rule), number(self.plan.starts[index]));
            let index = Literal::usize_unsuffixed(index);
            quote! {
                #[allow(clippy::all, clippy::pedantic, clippy::nursery)]
                impl #parameters __runtime::EntryPoint<#value, #index> for #machine #bounds {
                    const START: u16 = #start;
                    #[inline]
                    fn finish(&mut self) -> #value {
                        #pop
                    }
                }
            }
        });
        entries.collect()
    }
}

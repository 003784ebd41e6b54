//! `parse` as code: one loop of labelled blocks, with the lexer inlined at its foot.

use std::collections::{BTreeMap, BTreeSet};

use lexparse_core::grammar::Symbol;
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lr::StateId;
use lexparse_core::plan::{BlockId, Bracket, Exit, Flow, Jump, Layout, Step, Top, Traits};
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::reductions::Reductions;
use super::{Emitter, Storage, number};
use crate::syntax::parser::Backend;

/// Past this size the tables are used, because the optimiser's time grows faster than the code does.
const MAX_SIZE_BY_DEFAULT: usize = 2_000;
/// Past this many states, it would take minutes.
const MAX_STATES: usize = 1_500;

impl Emitter<'_> {
    /// The blocks of the direct parser, if that is the back end to use.
    pub(super) fn flow(&self, reductions: &Reductions) -> syn::Result<Option<Flow>> {
        let options = &self.shell.syntax.options;
        let (states, is_contextual) = (self.plan.rows.len(), options.is_contextual == Some(true));
        let is_possible = states <= MAX_STATES && !is_contextual;
        let max_size = match &options.backend {
            None if is_possible => MAX_SIZE_BY_DEFAULT,
            None | Some((Backend::Tables, _)) => return Ok(None),
            Some((Backend::Direct, _)) if is_possible => usize::MAX,
            Some((Backend::Direct, keyword)) => {
                let cause = match is_contextual {
                    true => "contextual lexing needs the tables".to_owned(),
                    false => format!(
                        "direct code is limited to {MAX_STATES} states, and there are {states}"
                    ),
                };
                return Err(syn::Error::new(
                    keyword.span(),
                    format!("{cause}; remove this declaration"),
                ));
            }
        };
        let grammar = &self.lowered.grammar;
        let traits = |terminal| Traits {
            has_value: self.lowered.terminal_types[terminal].is_some(),
            sole_byte: self.variant(terminal).and_then(|variant| variant.sole_byte),
        };
        let terminals: IdVec<_, _> = grammar.terminals.ids().map(traits).collect();
        let flow = Flow::new(grammar, &self.plan, &terminals, &reductions.effects);
        Ok(Some(flow).filter(|flow| flow.size() <= max_size))
    }

    pub(super) fn direct(&self, flow: &Flow, reductions: &Reductions) -> TokenStream {
        let layout = Layout::new(flow);
        // States that wait for a token have their own numbers, and other blocks follow those.
        let numbers = (self.plan.rows.len()..).map(Literal::usize_unsuffixed);
        let writer = Writer {
            emitter: self,
            reductions,
            flow,
            numbers: layout.dispatched.iter().zip(numbers).collect(),
            layout: &layout,
        };
        let code = writer.nests();
        let starts = self.plan.starts.iter().map(|&state| number(state));
        let first_blocks = flow.starts.iter().map(|block| &writer.numbers[block]);
        let (token, error, lent) = (&self.shell.token, &self.shell.error, &self.shell.lent);
        let source = &self.shell.source;
        let steps = flow.blocks.iter().flat_map(|block| &block.steps);
        let held = steps.filter_map(|step| match *step {
            Step::Take(terminal, Top::Held) => Some(Symbol::Terminal(terminal)),
            Step::Reduce(id, _, Top::Held) => {
                Some(Symbol::Rule(self.lowered.grammar.productions[id].rule))
            }
            _ => None,
        });
        let locals = held
            .filter_map(|symbol| self.storage(symbol))
            .map(Storage::local);
        let locals = locals.collect::<BTreeSet<_>>().into_iter();
        quote! {
            fn run(
                &mut self,
                __start: u16,
                __scanner: &mut __Scanner<#source, #token>,
                __context: &mut #lent,
                __max_depth: usize,
            ) -> ::core::result::Result<(), __ParseError<#error>> {
                let mut __trail = __runtime::Trail::new(__max_depth);
                let mut __token: ::core::option::Option<#token> = ::core::option::Option::None;
                #(let mut #locals = ::core::option::Option::None;)*
                let (mut __terminal, mut __noted): (u16, u16) = (0, 0);
                let mut __state: u16 = match __start {
                    #(#starts => #first_blocks,)*
                    _ => __runtime::out_of_step(),
                };
                'dispatch: loop {
                    'read: { #code }
                    __trail.mark(__state);
                    __noted = __state;
                    __terminal = match <#token as __Lexer<#source>>::__scan(__scanner, __runtime::Hand(&mut __token)) {
                        ::core::result::Result::Ok(__terminal) => __terminal,
                        ::core::result::Result::Err(__error) => {
                            let __convert = <Self as __runtime::Scans<#source, #token, #error, #lent>>::convert;
                            return ::core::result::Result::Err(__trail.invalid(&__TABLES, __scanner, __error, __convert));
                        }
                    };
                }
                ::core::result::Result::Err(__trail.too_deep(__scanner.span()))
            }
        }
    }
}

fn label(block: BlockId) -> Lifetime {
    Lifetime::new(&format!("'block{}", block.index()), Span::call_site())
}

struct Writer<'a> {
    emitter: &'a Emitter<'a>,
    reductions: &'a Reductions,
    flow: &'a Flow,
    layout: &'a Layout,
    numbers: BTreeMap<BlockId, Literal>,
}

impl Writer<'_> {
    /// Every block, behind the choice of where to start.
    fn nests(&self) -> TokenStream {
        let mut cases = BTreeMap::<BlockId, Vec<Literal>>::new();
        let resumes = self
            .flow
            .resumes
            .iter()
            .map(|(&state, &block)| (block, number(state)));
        for (block, number) in resumes.chain(self.numbers.clone()) {
            cases.entry(block).or_default().push(number);
        }
        let mut nests = Vec::new();
        for blocks in &self.layout.nests {
            let cases = || {
                blocks
                    .iter()
                    .filter_map(|block| Some((label(*block), cases.get(block)?)))
            };
            let arms = cases().map(|(label, numbers)| quote!(#(#numbers)|* => break #label,));
            let mut code = quote!(match __state { #(#arms)* _ => __runtime::out_of_step() });
            for &block in blocks {
                let (label, body) = (label(block), self.block(block));
                code = quote!(#label: { #code } #body);
            }
            nests.push((Vec::from_iter(cases().flat_map(|case| case.1)), code));
        }
        let last = nests.pop().map(|(_, code)| code);
        let others = nests
            .iter()
            .map(|(numbers, code)| quote!(#(#numbers)|* => { #code }));
        quote!(match __state { #(#others)* _ => { #last } })
    }

    fn block(&self, id: BlockId) -> TokenStream {
        let block = &self.flow.blocks[id];
        let steps = block.steps.iter().map(|&step| self.step(step));
        let exit = match &block.exit {
            Exit::Jump(next) => self.jump(id, *next),
            Exit::Read(state, peeks) => {
                let peeks = peeks.iter().map(|&(byte, next)| {
                    let jump = self.jump(id, next);
                    quote!(if __scanner.__take_byte(#byte) { #jump })
                });
                let state = number(*state);
                quote!(#(#peeks)* __state = #state; break 'read;)
            }
            Exit::OnToken(cases, other) => self.choose(id, quote!(__terminal), cases, *other),
            Exit::OnStack(cases, other) => self.choose(id, quote!(__trail.top()), cases, *other),
            Exit::OnState(cases, other) => self.choose(id, quote!(__noted), cases, *other),
            Exit::Accept => quote!(return ::core::result::Result::Ok(());),
            Exit::Error => quote! {
                return ::core::result::Result::Err(__trail.unexpected(&__TABLES, __terminal, __scanner.span()));
            },
        };
        quote!(#(#steps)* #exit)
    }

    fn choose(
        &self,
        from: BlockId,
        subject: TokenStream,
        cases: &[(Vec<impl Id>, BlockId)],
        other: BlockId,
    ) -> TokenStream {
        let arms = cases.iter().map(|(values, next)| {
            let (values, jump) = (values.iter().copied().map(number), self.jump(from, *next));
            quote!(#(#values)|* => { #jump })
        });
        let other = self.jump(from, other);
        quote!(match #subject { #(#arms)* _ => { #other } })
    }

    fn jump(&self, from: BlockId, to: BlockId) -> TokenStream {
        match self.layout.jump(from, to) {
            Jump::Inline => self.block(to),
            Jump::Forward => {
                let label = label(to);
                quote!(break #label;)
            }
            Jump::Dispatch => {
                let number = &self.numbers[&to];
                quote!(__state = #number; continue 'dispatch;)
            }
        }
    }

    fn step(&self, step: Step) -> TokenStream {
        match step {
            Step::Take(terminal, top) => {
                self.emitter.take(terminal, top, &quote!(__scanner.span()))
            }
            Step::Release(symbol) => {
                let release = |it: Storage| it.store(Top::Stacked, &it.fetch(Top::Held));
                self.emitter
                    .storage(symbol)
                    .map(release)
                    .unwrap_or_default()
            }
            Step::Note(state) => {
                let state = number(state);
                quote!(__noted = #state;)
            }
            Step::Push(state) => {
                let offset = if self.opens(state) {
                    quote!(__scanner.span().start)
                } else {
                    quote!(0)
                };
                let state = number(state);
                quote!(if !__trail.push(#state, #offset) { break 'dispatch; })
            }
            Step::PushTentatively(state) => {
                let state = number(state);
                quote!(if !__trail.push_tentatively(#state) { break 'dispatch; })
            }
            Step::Pop(count) => quote!(__trail.pop(#count);),
            Step::Reduce(production, last, result) => self
                .reductions
                .call(production, last, result)
                .unwrap_or_default(),
        }
    }

    fn opens(&self, state: StateId) -> bool {
        let mut brackets = self.emitter.plan.brackets.iter();
        brackets.any(|&(other, bracket)| other == state && bracket != Bracket::Close)
    }
}

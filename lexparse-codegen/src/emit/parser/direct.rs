//! The engine's inner loop as code: one loop of labelled blocks, with the lexer inlined at its foot.

use lexparse_core::grammar::Symbol;
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lr::StateId;
use lexparse_core::plan::{
    BlockId, Bracket, Exit, Flow, Jump, Layout, Lookahead, Step, Top, Traits,
};
use lexparse_core::sorted::{SortedMap, SortedSet};
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::reductions::Reductions;
use super::{Emitter, Storage, number};
use crate::syntax::parser::Backend;

/// Past this size the tables are as fast, and the optimiser's time grows faster than the code does.
const MAX_SIZE_BY_DEFAULT: usize = 1_200;
/// Past this many states, it would take minutes.
const MAX_STATES: usize = 1_500;
/// Direct code has the locals of all its actions in one frame. So where they move more bytes than
/// this in all, which only rustc can tell, the tables are used.
const MAX_BYTES_MOVED: usize = 40 << 10;

impl Emitter<'_> {
    /// The blocks of the direct parser, if that is the back end to use.
    pub(super) fn flow(&self, reductions: &Reductions) -> syn::Result<Option<Flow>> {
        let options = &self.shell.syntax.options;
        let states = self.plan.rows.len();
        let is_possible = states <= MAX_STATES;
        let max_size = match &options.backend {
            None if is_possible => MAX_SIZE_BY_DEFAULT,
            None | Some((Backend::Tables, _)) => return Ok(None),
            Some((Backend::Direct, _)) if is_possible => usize::MAX,
            Some((Backend::Direct, keyword)) => {
                let message = format!(
                    "direct code is limited to {MAX_STATES} states, and there are {states}; remove \
                     this declaration"
                );
                return Err(syn::Error::new(keyword.span(), message));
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
        let (token, error, lent) = (&self.shell.token, &self.shell.error, &self.shell.lent);
        let is_direct = match self.shell.syntax.options.backend {
            Some(_) => quote!(true),
            None => {
                let bytes = reductions.bytes_moved(self);
                quote!(#bytes <= #MAX_BYTES_MOVED)
            }
        };
        let steps = flow.blocks.iter().flat_map(|block| &block.steps);
        let held = steps.filter_map(|step| match *step {
            Step::Take(terminal, Top::Held) => Some(Symbol::Terminal(terminal)),
            Step::Reduce(id, _, _, Top::Held) => {
                Some(Symbol::Rule(self.lowered.grammar.productions[id].rule))
            }
            _ => None,
        });
        let locals = held
            .filter_map(|symbol| self.storage(symbol))
            .map(Storage::local);
        let locals = locals.collect::<SortedSet<_>>().into_iter();
        // It is one flat loop: out of an inner one, the optimiser would hoist every test of the token.
        // A number that is no block's makes it read the first token.
        quote! {
            const IS_DIRECT: bool = #is_direct;

            #[inline(never)]
            fn run<__Source: __runtime::TokenSource<Token = #token>, const __IS_EXACT: bool>(
                &mut self,
                __frames: &mut [__runtime::Frame],
                __position: &mut __runtime::Position,
                __source: &mut __Source,
                __slot: &mut ::core::option::Option<#token>,
                __context: &mut #lent,
            ) -> __runtime::Halt<__Source::Error, #error> {
                use ::core::option::Option::{None, Some};
                let mut __top = __runtime::Registers::<_, __IS_EXACT>::new(__Grammar, __frames, __position);
                let mut __token: ::core::option::Option<#token> = None;
                #(let mut #locals = None;)*
                let (mut __block, mut __terminal) = (u16::MAX, __runtime::Terminal::END);
                let __halt = 'parse: loop {
                    'read: {
                        'refuse: { #code }
                        break 'parse __top.refuse(__terminal);
                    }
                    __terminal = match __top.read(__source, &mut __token) {
                        ::core::result::Result::Ok(__terminal) => __terminal,
                        ::core::result::Result::Err(__unread) => break __runtime::Halt::Unread(__unread),
                    };
                    __block = __top.state.0;
                };
                *__slot = __token;
                __top.halt(__position, __halt)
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
    numbers: SortedMap<BlockId, Literal>,
}

impl Writer<'_> {
    /// Every block, behind the choice of where to start.
    fn nests(&self) -> TokenStream {
        let mut cases = SortedMap::<BlockId, Vec<Literal>>::default();
        let resumes = self
            .flow
            .resumes
            .iter()
            .map(|&(state, block)| (block, number(state)));
        for (block, number) in resumes.chain(self.numbers.clone()) {
            cases.get_or(block, Vec::new()).push(number);
        }
        let mut nests = Vec::new();
        for blocks in &self.layout.nests {
            let cases = || {
                blocks
                    .iter()
                    .filter_map(|block| Some((label(*block), cases.get(block)?)))
            };
            let arms = cases().map(|(label, numbers)| quote!(#(#numbers)|* => break #label,));
            let mut code = quote!(match __block { #(#arms)* _ => break 'read });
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
        quote!(match __block { #(#others)* _ => { #last } })
    }

    fn block(&self, id: BlockId) -> TokenStream {
        let block = &self.flow.blocks[id];
        let steps = block.steps.iter().map(|&step| self.step(step));
        let exit = match &block.exit {
            Exit::Jump(next) => self.jump(id, *next),
            Exit::Read(peeks) => {
                let peeks = peeks.iter().map(|&(byte, next)| {
                    let jump = self.jump(id, next);
                    quote!(if __source.take_byte(#byte) { #jump })
                });
                quote!(#(#peeks)* break 'read;)
            }
            Exit::OnToken(cases, other) => self.choose(id, quote!(__terminal.0), cases, *other),
            Exit::OnStack(cases, other) => self.choose(id, quote!(__top.origin().0), cases, *other),
            Exit::OnState(cases, other) => self.choose(id, quote!(__top.state.0), cases, *other),
            Exit::Accept => quote!(break 'parse __runtime::Halt::Accepted;),
            Exit::Error => quote!(break 'refuse;),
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
                quote!(__block = #number; continue 'parse;)
            }
        }
    }

    fn step(&self, step: Step) -> TokenStream {
        match step {
            Step::Take(terminal, top) => self.emitter.take(terminal, top, &quote!(__source.span())),
            Step::Release(symbol) => {
                let release = |it: Storage| it.store(Top::Stacked, &it.fetch(Top::Held));
                self.emitter
                    .storage(symbol)
                    .map(release)
                    .unwrap_or_default()
            }
            Step::Shift(terminal, state) => {
                let (terminal, opens) = (number(terminal), self.opens(state));
                quote!(if !__top.shift(__source.span(), #opens) {
                    break 'parse __runtime::Halt::Paused(Some(__runtime::Terminal(#terminal)));
                })
            }
            Step::Enter(state) => {
                let state = number(state);
                quote!(__top.state.0 = #state;)
            }
            Step::Verify(id) => {
                let is_empty = self.emitter.lowered.grammar.productions[id]
                    .symbols
                    .is_empty();
                quote!(if !__top.verify(__terminal, #is_empty) { break 'refuse; })
            }
            Step::Reduce(id, lookahead, last, result) => {
                let production = &self.emitter.lowered.grammar.productions[id];
                let read = match lookahead {
                    Lookahead::Read => quote!(Some(__terminal)),
                    Lookahead::Unread => quote!(None),
                };
                let (number, length) = (number(id), production.symbols.len());
                // The engine reports a mistake, and makes its reduction.
                if production.mistake.is_some() {
                    return quote!(break 'parse __runtime::Halt::Mistaken(__runtime::Production(#number), #read););
                }
                let fail = quote!(break 'parse __runtime::Halt::Failed(__runtime::Production(#number), __error, #read););
                let call = self.reductions.call(id, last, result, &fail);
                let may_start_later = self.emitter.plan.may_start_later(production);
                let room = (length == 0).then(|| {
                    quote!(if !__top.has_room() { break 'parse __runtime::Halt::Paused(#read); })
                });
                let pop = (length != 1).then(|| quote!(__top.reduce(#length, #may_start_later);));
                quote!(#room #call #pop)
            }
        }
    }

    fn opens(&self, state: StateId) -> bool {
        let mut brackets = self.emitter.plan.brackets.iter();
        brackets.any(|&(other, bracket)| other == state && bracket != Bracket::Close)
    }
}

//! Spells the direct code that the core has planned.
//!
//! `__match` holds the nodes and only finds a match. `__scan` loops over it, lets the tables take
//! over where it gave up, and runs the action. The nodes stop with a constant, so once the one is
//! inlined into the other, the optimiser jumps from each straight to its action.

use lexparse_core::id::Id;
use lexparse_core::lexer::RuleId;
use lexparse_core::lexer::direct::{ByteSet, Edge, Input, Jump, KeywordTable, NodeId, Plan};
use proc_macro2::{Literal, Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::{actions, data, number};
use crate::syntax::lexer::TokenEnum;

/// With more ranges than this, a table is as quick as vector comparisons.
const MAX_VECTOR_RANGES: usize = 8;

/// With this many edges, one jump table beats a chain of comparisons.
const MIN_LISTED_EDGES: usize = 7;

/// More actions than this share one call, which bounds the code and its frame in debug builds.
const MAX_INLINE_ACTIONS: usize = 48;

struct Emitter<'a> {
    tokens: &'a TokenEnum,
    plan: &'a Plan,
}

/// The bodies of `Lexer::__match` and `Lexer::__scan`.
pub(super) fn bodies(tokens: &TokenEnum, plan: &Plan) -> (TokenStream, TokenStream) {
    let emitter = Emitter { tokens, plan };
    let mut nodes = emitter.roots();
    for table in &plan.keywords {
        let (label, lookup) = (label("host", table.host), lookup(table));
        nodes = quote!(#label: { #nodes } #lookup);
    }
    let rescan = (plan.rescans).then(|| {
        quote!(if __start < __horizon {
            break 'tables;
        })
    });
    let matching = quote! {
        use ::core::option::Option::{None, Some};
        'token: loop {
            let __start = __at;
            let mut __mark = __at;
            let __hit = 'found: {
                'tables: { #rescan #nodes }
                ::core::hint::cold_path();
                __rt::Hit::GaveUp
            };
            return __rt::Stop { start: __start, end: __at, hit: __hit };
        }
    };
    let actions = emitter.actions();
    let scanning = quote! {
        use ::core::option::Option::{None, Some};
        use ::core::result::Result::{Err, Ok};
        loop {
            let __rt::Stop { start: __start, end: __end, hit: __hit } = __scanner.__match::<__O>();
            __scanner.__set_span(__start, __end);
            let __rule = match __hit {
                __rt::Hit::Plain(_, __kind) if !__O::MAKES_PLAIN => {
                    return __outlet.plain(__scanner, __kind, || Self::__lexparse_plain(__kind));
                }
                __rt::Hit::Rule(__rule) | __rt::Hit::Plain(__rule, _) => __rule,
                __rt::Hit::Keyword(__keyword) => match __keyword.kind {
                    Some(__kind) => return __outlet.plain(__scanner, __kind, || Self::__lexparse_plain(__kind)),
                    None => __keyword.rule,
                },
                __rt::Hit::GaveUp if __O::IS_PARTIAL => return __outlet.stop(__scanner),
                __rt::Hit::GaveUp if __start >= __scanner.__bytes().len() => {
                    return __scanner.__end(__outlet);
                }
                __rt::Hit::GaveUp => match __scanner.__take_over(__start, __end) {
                    Ok(__rule) => __rule,
                    Err(__error) => return __outlet.error(__error),
                },
            };
            match __rule {
                #actions
                _ => if let Some(__kind) = Self::__lexparse_plain_kind(__rule) {
                    return __outlet.plain(__scanner, __kind, || Self::__lexparse_plain(__kind));
                },
            }
            if !__outlet.skipped(__scanner, __rule) {
                return __outlet.stop(__scanner);
            }
        }
    };
    (matching, scanning)
}

fn label(prefix: &str, id: impl Id) -> Lifetime {
    Lifetime::new(&format!("'{prefix}{}", id.index()), Span::call_site())
}

fn lookup(table: &KeywordTable) -> TokenStream {
    let (keywords, host) = (data::keywords_name(table.host), number(table.host));
    quote! {
        break 'found match #keywords.find(__bytes, __start, __at) {
            Some(__keyword) => __rt::Hit::Keyword(__keyword),
            None => __rt::Hit::Rule(#host),
        };
    }
}

/// `set` as a pattern that names each byte. Unlike ranges, these all join one jump table.
fn listed(set: &ByteSet) -> TokenStream {
    let bytes = (0..=255)
        .filter(|&byte| set.contains(byte))
        .map(Literal::u8_unsuffixed);
    quote!(#(#bytes)|*)
}

fn pattern(set: &ByteSet) -> TokenStream {
    let ranges = set.ranges().into_iter().map(|(low, high)| {
        let [first, last] = [low, high].map(Literal::u8_unsuffixed);
        if low == high {
            quote!(#first)
        } else {
            quote!(#first..=#last)
        }
    });
    quote!(#(#ranges)|*)
}

/// Skips the bytes of `set`.
fn run(set: &ByteSet) -> TokenStream {
    let (inside, outside) = (set.ranges(), set.complement().ranges());
    let cost = |ranges: &[(u8, u8)]| ranges.len() + ranges.iter().filter(|r| r.0 != r.1).count();
    let is_inside = cost(&inside) < cost(&outside);
    let ranges = if is_inside { inside } else { outside };
    if ranges.len() > MAX_VECTOR_RANGES {
        let table: Vec<u8> = (0..=255).map(|byte| set.contains(byte).into()).collect();
        let table = Literal::byte_string(&table);
        return quote!(__at = __rt::skip_listed(__bytes, __at, #table););
    }
    let skip = match set.ranges().last() {
        Some((_, b' ')) => quote!(skip_blanks),
        _ if set.contains(b'0') && !set.contains(b'z') => quote!(skip_digits),
        _ => quote!(skip),
    };
    let (len, ranges) = (
        ranges.len(),
        ranges.iter().map(|(low, high)| quote!((#low, #high))),
    );
    quote!(__at = __rt::ByteSet::<#is_inside, #len>([#(#ranges),*]).#skip(__bytes, __at);)
}

impl Emitter<'_> {
    /// The arms that run each rule, but for skips and hashed keywords that are plain.
    fn actions(&self) -> TokenStream {
        let mut is_hashed = vec![false; self.tokens.spec.rules.len()];
        for keyword in self
            .plan
            .keywords
            .iter()
            .flat_map(|t| t.slots.iter().flatten())
        {
            is_hashed[keyword.rule.index()] = true;
        }
        let run = |kind: TokenStream, action: TokenStream| {
            quote! {{
                if !__outlet.admits(__scanner, __rule, #kind) {
                    return __outlet.stop(__scanner);
                }
                match #action {
                    __rt::Action::Emit(__kind, __token) => return __outlet.valued(__kind, __token),
                    __rt::Action::Error(__error) => return __outlet.error(__error),
                    _ => {}
                }
            }}
        };
        let rules = self.tokens.spec.rules.ids();
        let (plain, active): (Vec<_>, Vec<_>) = rules.partition(|&id| self.tokens.is_plain(id));
        let mut arms = TokenStream::new();
        for id in plain.into_iter().filter(|id| !is_hashed[id.index()]) {
            if let Some(kind) = self.tokens.plain_kind(id) {
                let (ident, id, kind) =
                    (&self.tokens.variants[kind].ident, number(id), number(kind));
                arms.extend(
                    quote!(#id => return __outlet.plain(__scanner, __rt::TokenKind(#kind), || Self::#ident {}),),
                );
            }
        }
        if active.len() > MAX_INLINE_ACTIONS {
            let (ids, krate) = (active.into_iter().map(number), &self.tokens.settings.krate);
            let run = run(
                quote!(__TABLES.kind(__rule)),
                quote!(#krate::Lexer::__act(__rule, Some(&mut *__scanner))),
            );
            return quote!(#arms #(#ids)|* => #run,);
        }
        for id in active {
            let kind = self.tokens.spec.rules[id].kind.map(number);
            let kind = kind.map_or(quote!(None), |kind| quote!(Some(__rt::TokenKind(#kind))));
            let (function, id) = (actions::function_name(id), number(id));
            let run = run(kind, quote!(Self::#function(Some(&mut *__scanner))));
            arms.extend(quote!(#id => #run,));
        }
        arms
    }

    /// All the nodes, after the choice of where to start.
    fn roots(&self) -> TokenStream {
        let plan = self.plan;
        if let [only] = plan.roots[..] {
            return self.with_merges(self.jump(only), &plan.merges);
        }
        let last = |index: usize, len: usize| match index + 1 == len {
            true => quote!(_),
            false => quote!(#index),
        };
        let starts = plan.starts.iter().enumerate().map(|(mode, roots)| {
            let (mode, first) = (last(mode, plan.starts.len()), roots[0]);
            match *roots == [first; 5] {
                true => quote!(#mode => #first,),
                false => {
                    quote!(#mode => [#(#roots),*][__rt::Neighbour::before(__bytes, __at) as usize],)
                }
            }
        });
        let arms = plan.roots.iter().enumerate().map(|(index, &root)| {
            let (index, code) = (last(index, plan.roots.len()), self.jump(root));
            quote!(#index => { #code })
        });
        let code = self.with_merges(quote!(match __root { #(#arms)* }), &plan.merges);
        quote! {
            let mut __root = match __mode as usize { #(#starts)* };
            'dispatch: loop { #code }
        }
    }

    /// `code`, followed by the nodes that it can break to.
    fn with_merges(&self, mut code: TokenStream, merges: &[NodeId]) -> TokenStream {
        for &merge in merges {
            let (label, node) = (label("to", merge), self.node(merge));
            code = quote!(#label: { #code } #node);
        }
        code
    }

    fn node(&self, id: NodeId) -> TokenStream {
        let node = &self.plan.nodes[id];
        let run = (!node.run.is_empty()).then(|| run(&node.run));
        let (mut arms, mut wide_arms) = (TokenStream::new(), TokenStream::new());
        for edge in &node.edges {
            match &edge.input {
                Input::Wide(_) => wide_arms.extend(self.edge(id, edge)),
                Input::Bytes(..) | Input::AnyWide => arms.extend(self.edge(id, edge)),
            }
        }
        if !wide_arms.is_empty() {
            arms.extend(quote! {
                Some(0x80..) => match __TABLES.wide_class(__bytes, __at) { #wide_arms _ => {} },
            });
        }
        let step = (!arms.is_empty())
            .then(|| quote!(match __rt::byte_at(__bytes, __at) { #arms _ => {} }));
        let guarded = node.guarded.iter().map(|(lookahead, rule)| {
            let (bytes, accept) = (pattern(&lookahead.bytes), self.accept(*rule));
            let bytes = (!lookahead.bytes.is_empty()).then(|| quote!(Some(#bytes) => { #accept }));
            let end = lookahead.at_end.then(|| quote!(None => { #accept }));
            quote!(match __rt::byte_at(__bytes, __at) { #bytes #end _ => {} })
        });
        let exit = self.jump(node.exit);
        let code = self.with_merges(quote!(#run #step #(#guarded)* #exit), &node.merges);
        let label = label("again", id);
        if node.is_loop {
            quote!(#label: loop { #code })
        } else {
            code
        }
    }

    /// The match arm for an edge of `from`.
    fn edge(&self, from: NodeId, edge: &Edge) -> TokenStream {
        let mut more = None;
        let (pattern, width) = match &edge.input {
            Input::Bytes(set, tail) => {
                let is_listed =
                    self.plan.nodes[from].edges.len() >= MIN_LISTED_EDGES && set.len() < 128;
                let (set, text, width) = (
                    if is_listed { listed(set) } else { pattern(set) },
                    Literal::byte_string(tail),
                    tail.len() + 1,
                );
                let guard =
                    (width > 1).then(|| quote!(if __rt::has_prefix(__bytes, __at + 1, #text)));
                (quote!(Some(#set) #guard), quote!(#width))
            }
            Input::AnyWide => (
                quote!(Some(__lead @ 0x80..)),
                quote!(__rt::char_width(__lead)),
            ),
            Input::Wide(classes) => {
                let classes = classes.iter().copied().map(number);
                let classes = quote!(#(#classes)|*);
                // One such character is usually followed by more.
                more = (edge.jump == Jump::Continue(from)).then(|| {
                    quote! {
                        __at = __TABLES.skip_wide(__bytes, __at, |__class| match __class {
                            #classes => true,
                            _ => false,
                        });
                    }
                });
                (quote!((#classes, __width)), quote!(__width))
            }
        };
        let (mark, jump) = (
            edge.marks.then(|| quote!(__mark = __at;)),
            self.jump(edge.jump),
        );
        quote!(#pattern => { #mark __at += #width; #more #jump })
    }

    fn jump(&self, jump: Jump) -> TokenStream {
        match jump {
            Jump::Inline(node) => self.node(node),
            Jump::Break(node) => {
                let label = label("to", node);
                quote!(break #label;)
            }
            Jump::Continue(node) => {
                let label = label("again", node);
                quote!(continue #label;)
            }
            Jump::Dispatch(root) => quote!(__root = #root; continue 'dispatch;),
            Jump::Accept(rule) => self.accept(rule),
            Jump::Backtrack(rule) => {
                let (rescans, accept) = (self.plan.rescans, self.accept(rule));
                quote! {
                    if (#rescans || __PIECE) && __at - __mark > __rt::MAX_BACKTRACK { break 'tables; }
                    __at = __mark;
                    #accept
                }
            }
            Jump::GiveUp => quote!(break 'tables;),
        }
    }

    fn accept(&self, rule: RuleId) -> TokenStream {
        if self.plan.keywords.iter().any(|table| table.host == rule) {
            let label = label("host", rule);
            quote!(break #label;)
        } else {
            let (kind, id) = (self.tokens.plain_kind(rule).map(number), number(rule));
            let skip = self.is_trivia(rule).then(|| {
                quote!(if !__PIECE {
                    continue 'token;
                })
            });
            let hit = kind.map_or(
                quote!(Rule(#id)),
                |kind| quote!(Plain(#id, __rt::TokenKind(#kind))),
            );
            quote!(#skip break 'found __rt::Hit::#hit;)
        }
    }

    fn is_trivia(&self, rule: RuleId) -> bool {
        self.tokens.is_plain(rule) && self.tokens.plain_kind(rule).is_none()
    }
}

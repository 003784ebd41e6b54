//! The statics of a lexer: its tables and its keywords.

use lexparse_core::id::Id;
use lexparse_core::lexer::direct::{KeywordTable, Plan};
use lexparse_core::lexer::{Automaton, RuleId, tables};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::number;
use crate::syntax::lexer::TokenEnum;

pub(super) fn keywords_name(host: RuleId) -> Ident {
    format_ident!("__KEYWORDS_{}", host.index())
}

pub(super) fn statics(tokens: &TokenEnum, automaton: &Automaton, plan: &Plan) -> TokenStream {
    let spec = &tokens.spec;
    let (utf8, rescans) = (spec.utf8, plan.rescans);
    let fields = tables::pack(spec, automaton)
        .into_iter()
        .map(|(name, bytes)| {
            let (name, bytes) = (format_ident!("{name}"), Literal::byte_string(&bytes));
            quote!(#name: #bytes,)
        });
    let keywords = plan.keywords.iter().map(|table| keywords(tokens, table));
    quote! {
        static __TABLES: __rt::Tables = __rt::Tables { utf8: #utf8, rescans: #rescans, #(#fields)* };
        #(#keywords)*
    }
}

fn keywords(tokens: &TokenEnum, table: &KeywordTable) -> TokenStream {
    let KeywordTable {
        multiplier,
        fold,
        displacements,
        ..
    } = table;
    let (name, buckets, len) = (
        keywords_name(table.host),
        displacements.len(),
        table.slots.len(),
    );
    let (mut tails, mut slots) = (Vec::new(), TokenStream::new());
    for slot in &table.slots {
        let Some(keyword) = slot else {
            slots.extend(quote!(__rt::Keyword::NONE,));
            continue;
        };
        let ([head, case], rule) = (keyword.head(), number(keyword.rule));
        let [len, tail] = [keyword.text.len(), tails.len() / 2].map(Literal::usize_unsuffixed);
        let kind = match tokens.plain_kind(keyword.rule).map(number) {
            Some(kind) => quote!(Some(__rt::TokenKind(#kind))),
            None => quote!(None),
        };
        tails.extend(keyword.tail());
        slots.extend(quote!(__rt::Keyword { head: #head, case: #case, len: #len, tail: #tail, rule: #rule, kind: ::core::option::Option::#kind },));
    }
    let [tails, lengths] = [tails, table.lengths()].map(|bytes| Literal::byte_string(&bytes));
    quote! {
        static #name: __rt::Keywords<#buckets, #len> = __rt::Keywords {
            lengths: #lengths,
            multiplier: #multiplier,
            fold: #fold,
            displacements: [#(#displacements),*],
            slots: [#slots],
            tails: #tails,
        };
    }
}

//! The Rust types of values.

use lexparse_core::ebnf::{Lowered, ValueType, ValueTypeId};
use lexparse_core::grammar::TerminalId;
use lexparse_core::id::{Id, IdVec};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::shell::Shell;
use crate::syntax::parser::Resolved;
use crate::syntax::tokens::substitute;

/// Each type of a grammar, written out.
pub(super) type Types = IdVec<ValueTypeId, TokenStream>;

/// The type that a wrong grammar gives to what it cannot know.
pub(super) fn unknown() -> TokenStream {
    quote!(__Unknown)
}

impl Shell<'_> {
    pub(super) fn types(&self, resolved: &Resolved, lowered: &Lowered) -> Types {
        let mut types = Types::default();
        // A type is interned after those inside it.
        for value_type in lowered.types.iter() {
            let written = |id: &ValueTypeId| types[*id].clone();
            let tokens = match value_type {
                ValueType::Token(terminal) => self.payload_type(*terminal),
                ValueType::Written(id, arguments) => {
                    let it = &resolved.types[*id];
                    let whole = it
                        .written
                        .as_ref()
                        .map_or_else(unknown, ToTokens::to_token_stream);
                    substitute(whole, |name| {
                        let position = it.parameters.iter().position(|it| it == name)?;
                        Some(written(&arguments[position]))
                    })
                }
                ValueType::Option(inner) => {
                    let inner = written(inner);
                    quote!(::core::option::Option<#inner>)
                }
                ValueType::Vec(inner) => {
                    let inner = written(inner);
                    quote!(__runtime::Vec<#inner>)
                }
                ValueType::Tuple(parts) => {
                    let parts = parts.iter().map(written);
                    quote!((#(#parts),*))
                }
                ValueType::Span => quote!(__runtime::Extent),
            };
            types.push(tokens);
        }
        types
    }

    /// Named through the token type, because the field's type may not be in scope here.
    pub(super) fn payload_type(&self, terminal: TerminalId) -> TokenStream {
        let (token, variant) = (&self.token, Literal::usize_unsuffixed(terminal.index() - 1));
        quote!(<#token as __runtime::Payload<#variant>>::Value)
    }
}

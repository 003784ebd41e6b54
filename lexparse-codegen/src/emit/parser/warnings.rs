//! Warnings. A macro cannot emit one on stable Rust, so it writes code that rustc warns about, on
//! the user's own tokens. Lint levels around the macro then apply as usual.

use lexparse_core::diagnostic::{Diagnostic, Lint, Severity};
use lexparse_core::sorted::SortedSet;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

use crate::syntax::locations::text;
use crate::syntax::parser::{ParserSyntax, Resolved};

pub(super) fn emit(
    warnings: &[Diagnostic],
    resolved: &Resolved,
    syntax: &ParserSyntax,
) -> TokenStream {
    // Each instance of a parameterised rule can raise the same warning.
    let mut seen = SortedSet::default();
    let warnings = warnings.iter().filter(|it| seen.insert(it.location));
    let items = warnings.map(|warning| {
        if warning.severity == Severity::Warning(Lint::UnusedRule) {
            let mut definitions = resolved.model.definitions.iter();
            let index = definitions.position(|it| it.location == warning.location)?;
            let name = &syntax.rules[index].name;
            // rustc reports no dead code that a macro wrote, so this must look like the user's.
            let function = quote_spanned!(name.span()=> fn #name() {});
            return Some(quote!(#[allow(non_snake_case)] const _: () = { #function };));
        }
        let (note, place) = (
            text(warning),
            resolved.locations.extent(warning.location).last,
        );
        let name = match warning.severity {
            Severity::Warning(Lint::Ambiguity) => "ambiguity",
            _ => "precedence",
        };
        let (usage, name) = (Ident::new(name, place), Ident::new(name, Span::call_site()));
        Some(quote! {
            const _: () = {
                #[deprecated(note = #note)]
                macro_rules! #name { () => {} }
                #usage!();
            };
        })
    });
    items.flatten().collect()
}

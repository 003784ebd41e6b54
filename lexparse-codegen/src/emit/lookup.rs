//! How a grammar gets from the name of its token enum to the vocabulary.
//!
//! `#[derive(Lexer)]` leaves a hidden macro under the enum's name, so that whatever imports the one
//! imports the other. It also leaves it under a name made from its place in the file, by which a
//! grammar nearby reaches it even where the enum's name is ambiguous or is the user's own macro.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Path, Visibility};

use crate::syntax::lexer::TokenEnum;
use crate::syntax::source_file::{PlaceId, Surroundings};
use crate::syntax::vocabulary::Vocabulary;

/// The hidden macro, under each of its names.
pub fn vocabulary_macro(tokens: &TokenEnum, vocabulary: &Vocabulary) -> TokenStream {
    let TokenEnum { ident, vis, .. } = tokens;
    // Exported macros share the crate's root, and only the span tells identical enums apart.
    let mut hasher = DefaultHasher::new();
    format!("{ident} {:?}", Span::mixed_site()).hash(&mut hasher);
    let unique = format_ident!("__lexparse_tokens_{:016x}", hasher.finish());
    let export = matches!(vis, Visibility::Public(_)).then(|| quote!(#[macro_export]));
    let surroundings = Surroundings::of(ident);
    let name = match surroundings.has_namesake {
        true => spare_name(ident),
        false => ident.clone(),
    };
    let by_place = surroundings.declaration.map(place_name).into_iter();
    let quiet = quote! {
        #[doc(hidden)]
        #[allow(unused_imports, unreachable_pub, clippy::single_component_path_imports)]
    };
    quote! {
        #[doc(hidden)]
        #[allow(unused_macros, non_local_definitions)]
        #export
        macro_rules! #unique {
            (($($callback:tt)*) $($rest:tt)*) => {
                $($callback)*! { { #vocabulary } $($rest)* }
            };
        }
        #quiet
        #vis use #unique as #name;
        #(#quiet use #unique as #by_place;)*
    }
}

/// Calls the hidden macro of the enum at `path` with `arguments`, if the file shows that enum nearby.
/// The macro `otherwise` is called if it turns out to have none.
pub fn by_place(
    path: &Path,
    otherwise: &TokenStream,
    arguments: &TokenStream,
) -> Option<TokenStream> {
    let name = place_name(Surroundings::of(bare_name(path)?).declaration?);
    Some(first_of(otherwise, &[optional(&name)], arguments))
}

/// Calls the hidden macro that `path` names with `arguments`, or else the macro `otherwise`.
pub fn by_name(path: &Path, otherwise: &TokenStream, arguments: &TokenStream) -> TokenStream {
    let mut names: Vec<_> = path.segments.iter().map(|it| it.ident.clone()).collect();
    let mut imports = Vec::new();
    let bare = bare_name(path);
    let is_taken = (names.last()).is_some_and(|last| Surroundings::of(last).has_namesake);
    if let Some(last) = names.last_mut().filter(|_| is_taken) {
        *last = spare_name(last);
    }
    if !(is_taken && bare.is_some()) {
        let leading_colon = &path.leading_colon;
        imports.push(quote!(use #leading_colon #(#names)::* as __Tokens;));
    }
    imports.extend(bare.map(|name| optional(&spare_name(name))));
    first_of(otherwise, &imports, arguments)
}

/// The path of the hidden macro of the enum at `path`, which must have one.
pub fn in_scope(path: &Path) -> TokenStream {
    let mut names: Vec<_> = path.segments.iter().map(|it| it.ident.clone()).collect();
    if let Some(last) = (names.last_mut()).filter(|it| Surroundings::of(it).has_namesake) {
        *last = spare_name(last);
    }
    let leading_colon = &path.leading_colon;
    quote!(#leading_colon #(#names)::*)
}

/// An inner import hides an outer one only if it brings a macro. The call has a scope of its own, or
/// rustc would wait to see whether it defines that macro.
fn first_of(
    otherwise: &TokenStream,
    imports: &[TokenStream],
    arguments: &TokenStream,
) -> TokenStream {
    let call = quote!(
        const _: () = {
            __Tokens! { #arguments }
        };
    );
    let nest = |inner, import: &TokenStream| quote!(const _: () = { #import #inner };);
    let nested = imports.iter().rev().fold(call, nest);
    nest(nested, &quote!(use #otherwise as __Tokens;))
}

/// Imports the macro `name` if there is one. The type keeps the import from failing.
fn optional(name: &Ident) -> TokenStream {
    quote! {
        #[allow(dead_code, non_camel_case_types)]
        enum #name {}
        use #name as __Tokens;
    }
}

fn bare_name(path: &Path) -> Option<&Ident> {
    let is_bare = path.leading_colon.is_none() && path.segments.len() == 1;
    is_bare.then(|| &path.segments[0].ident)
}

fn place_name(PlaceId(place): PlaceId) -> Ident {
    format_ident!("__lexparse_tokens_at_{place:016x}")
}

/// The hidden macro's name where the user has a macro with the name of the enum.
fn spare_name(name: &Ident) -> Ident {
    format_ident!("__lexparse_tokens_of_{}", name, span = Span::call_site())
}

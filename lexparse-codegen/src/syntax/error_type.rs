//! The type that a lexer or a grammar declares for its errors.

use syn::Type;
use syn::parse::{Parse, ParseStream};

use super::fragments::ungrouped;

/// A type that can be returned by value, as far as its syntax shows.
pub(crate) struct ErrorType(pub Type);

impl Parse for ErrorType {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let written = input.parse()?;
        if matches!(
            ungrouped(&written),
            Type::TraitObject(_) | Type::ImplTrait(_)
        ) {
            let message = "an error needs a concrete type; for a trait, write `Box<dyn Trait>`";
            return Err(syn::Error::new_spanned(written, message));
        }
        Ok(Self(written))
    }
}

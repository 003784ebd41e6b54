//! The types of errors and of tokens' fields, which are passed by value.

use syn::Type;
use syn::parse::{Parse, ParseStream};

use super::fragments::ungrouped;

/// Refuses `written` as the type of `what` if its syntax shows that it is a trait.
pub(crate) fn require_concrete(written: &Type, what: &str) -> syn::Result<()> {
    match ungrouped(written) {
        Type::TraitObject(_) | Type::ImplTrait(_) => {
            let message =
                format!("{what} needs a concrete type; for a trait, write `Box<dyn Trait>`");
            Err(syn::Error::new_spanned(written, message))
        }
        _ => Ok(()),
    }
}

/// The type that a lexer or a grammar declares for its errors.
pub(crate) struct ErrorType(pub Type);

impl Parse for ErrorType {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let written = input.parse()?;
        require_concrete(&written, "an error")?;
        Ok(Self(written))
    }
}

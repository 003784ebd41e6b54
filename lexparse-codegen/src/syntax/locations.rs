//! The spans behind the core's opaque locations.

use lexparse_core::diagnostic::{Diagnostic, Location};
use lexparse_core::id::IdVec;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::ToTokens;

/// A stretch of the user's tokens. Stable Rust cannot join spans, so both ends are kept.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    /// The first token.
    pub first: Span,
    /// The last token.
    pub last: Span,
}

impl Extent {
    /// From the first to the last of `tokens`.
    pub fn of(tokens: &impl ToTokens) -> Self {
        let mut spans = tokens.to_token_stream().into_iter().map(|tree| tree.span());
        let first = spans.next().unwrap_or_else(Span::call_site);
        let last = spans.last().unwrap_or(first);
        Self { first, last }
    }

    /// A compile error that underlines the whole stretch.
    pub fn error(self, message: impl std::fmt::Display) -> syn::Error {
        let ends = [self.first, self.last].map(|span| TokenTree::from(syn::Ident::new("_", span)));
        syn::Error::new_spanned(TokenStream::from_iter(ends), message)
    }
}

impl From<Span> for Extent {
    fn from(span: Span) -> Self {
        Self {
            first: span,
            last: span,
        }
    }
}

/// Hands out [`Location`]s and resolves them again.
#[derive(Clone, Debug, Default)]
pub struct Locations(IdVec<Location, Extent>);

impl Locations {
    /// A new location for `extent`.
    pub fn add(&mut self, extent: impl Into<Extent>) -> Location {
        self.0.push(extent.into())
    }

    /// The tokens at `location`.
    pub fn extent(&self, location: Location) -> Extent {
        self.0[location]
    }

    /// `diagnostic` as compile errors: one for the problem, and one for each related place.
    pub fn error(&self, diagnostic: &Diagnostic) -> syn::Error {
        let mut error = self.extent(diagnostic.location).error(text(diagnostic));
        for (location, label) in &diagnostic.related {
            error.combine(self.extent(*location).error(label));
        }
        error
    }
}

/// The message, notes and help of `diagnostic` as one text, since that is all a macro can emit.
pub fn text(diagnostic: &Diagnostic) -> String {
    let mut text = diagnostic.message.clone();
    for note in &diagnostic.notes {
        text = format!("{text}\n\n{note}");
    }
    if let Some(help) = &diagnostic.help {
        text = format!("{text}\n\nhelp: {help}");
    }
    text
}

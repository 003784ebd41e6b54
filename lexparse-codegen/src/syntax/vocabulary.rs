//! What a grammar knows of its token enum, and how that travels from one macro to the other.
//!
//! `#[derive(Lexer)]` writes a [`Vocabulary`] into a hidden `macro_rules!` that has the enum's
//! name. `Token! { (callback) rest }` expands to `callback! { { vocabulary } rest }`.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Ident, LitInt, LitStr, bracketed, parenthesized};

/// The description of a token enum.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// How many lifetime parameters the enum has.
    pub lifetimes: usize,
    /// Which of its generic parameters is the input's lifetime, or a type that has it.
    pub source_lifetime: Option<usize>,
    /// The variants, in the order of declaration.
    pub variants: Vec<Variant>,
}

/// One kind of token.
#[derive(Clone, Debug)]
pub struct Variant {
    /// The variant's identifier.
    pub ident: Ident,
    /// How messages call it: its `name`, else a `#[token]`'s text in backticks, else `ident`.
    pub display: String,
    /// The text of each of its `#[token]`s.
    pub texts: Vec<String>,
    /// If it has a value, the index of the first variant whose field has the same type.
    pub value: Option<usize>,
    /// A byte that is always this whole token when a match starts with it: no longer match,
    /// callback, value, mode or context is involved. A parser may take it without the lexer.
    pub sole_byte: Option<u8>,
}

impl Variant {
    /// How the identifier of a mapped token begins, if the user gave it none.
    pub(super) const NAMELESS: &str = "__nameless";

    /// The identifier by which a rule can name it.
    pub fn identifier(&self) -> Option<String> {
        Some(self.ident.unraw().to_string()).filter(|it| !it.starts_with(Self::NAMELESS))
    }

    /// How trees call it: its identifier, or else its text.
    pub fn name(&self) -> String {
        let text = || self.texts.first().cloned();
        self.identifier()
            .or_else(text)
            .unwrap_or_else(|| "unknown".to_owned())
    }
}

impl ToTokens for Vocabulary {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let Self {
            lifetimes,
            source_lifetime,
            variants,
        } = self;
        tokens.extend(quote!(#lifetimes (#source_lifetime) #(#variants)*));
    }
}

impl ToTokens for Variant {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        let (ident, display, texts) = (&self.ident, &self.display, &self.texts);
        let value = self.value.map(Literal::usize_unsuffixed);
        let sole_byte = self.sole_byte;
        tokens.extend(quote!(#ident #display [#(#texts)*] (#value) (#sole_byte)));
    }
}

impl Parse for Vocabulary {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        Ok(Self {
            lifetimes: input.parse::<LitInt>()?.base10_parse()?,
            source_lifetime: optional_number(input)?,
            variants: until_empty(input)?,
        })
    }
}

impl Parse for Variant {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let ident = input.parse()?;
        let display = input.parse::<LitStr>()?.value();
        let texts;
        bracketed!(texts in input);
        Ok(Self {
            ident,
            display,
            texts: until_empty(&texts)?.iter().map(LitStr::value).collect(),
            value: optional_number(input)?,
            sole_byte: optional_number(input)?,
        })
    }
}

fn until_empty<T: Parse>(input: ParseStream) -> syn::Result<Vec<T>> {
    std::iter::from_fn(|| (!input.is_empty()).then(|| input.parse())).collect()
}

fn optional_number<N>(input: ParseStream) -> syn::Result<Option<N>>
where
    N: std::str::FromStr<Err: std::fmt::Display>,
{
    let content;
    parenthesized!(content in input);
    let number = content.parse::<Option<LitInt>>()?;
    number.map(|number| number.base10_parse()).transpose()
}

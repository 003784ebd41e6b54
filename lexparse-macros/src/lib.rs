//! The procedural macros of lexparse. Depend on `lexparse` instead of this crate.

/// Makes an enum a set of tokens, by implementing the trait `Lexer`.
///
/// `#[token("text")]` and `#[regex("pattern")]` on the variants say what each matches, and
/// `#[lexer(...)]` on the enum holds the settings. The module `guide::lexer` is the reference.
#[proc_macro_derive(Lexer, attributes(lexer, token, regex))]
pub fn derive_lexer(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    lexparse_codegen::emit::lexer::derive(input.into()).into()
}

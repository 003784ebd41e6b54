//! The procedural macros of lexparse. Depend on `lexparse` instead of this crate.

use lexparse_codegen::parser;
use proc_macro::TokenStream;

/// Makes an enum a set of tokens, by implementing the trait `Lexer`.
///
/// `#[token("text")]` and `#[regex("pattern")]` on the variants say what each matches, and
/// `#[lexer(...)]` on the enum holds the settings. The module `guide::lexer` is the reference.
#[proc_macro_derive(Lexer, attributes(lexer, token, regex))]
pub fn derive_lexer(input: TokenStream) -> TokenStream {
    lexparse_codegen::emit::lexer::derive(input.into()).into()
}

/// Gives an enum or a struct the function `parser()`, from `#[rule(...)]` attributes on it.
///
/// `#[parser(tokens = Token, ...)]` holds the declarations. The module `guide::attributes` is the
/// reference.
#[proc_macro_derive(
    Parser,
    attributes(
        parser,
        rule,
        prec,
        prefer,
        rank,
        mistake,
        name,
        span,
        kind,
        transparent
    )
)]
pub fn derive_parser(input: TokenStream) -> TokenStream {
    parser::derive_parser(input.into()).into()
}

/// As `#[derive(Parser)]`, for a module of enums and structs whose rules refer to each other.
///
/// The arguments are the declarations. The module `guide::attributes` is the reference.
#[proc_macro_attribute]
pub fn syntax(arguments: TokenStream, module: TokenStream) -> TokenStream {
    parser::syntax(arguments.into(), module.into()).into()
}

/// The first stage of `lexparse::grammar!`.
#[doc(hidden)]
#[proc_macro]
pub fn grammar(input: TokenStream) -> TokenStream {
    parser::grammar(input.into()).into()
}

/// Tells which `cfg`s of a grammar hold.
#[doc(hidden)]
#[proc_macro_derive(Conditions)]
pub fn conditions(input: TokenStream) -> TokenStream {
    parser::conditions(input.into()).into()
}

/// The stage that applies them.
#[doc(hidden)]
#[proc_macro]
pub fn configure(input: TokenStream) -> TokenStream {
    parser::configure(input.into()).into()
}

/// The stage that finds the token enum by its name.
#[doc(hidden)]
#[proc_macro]
pub fn import(input: TokenStream) -> TokenStream {
    parser::import(input.into()).into()
}

/// The last stage of every parser macro.
#[doc(hidden)]
#[proc_macro]
pub fn generate(input: TokenStream) -> TokenStream {
    parser::generate(input.into()).into()
}

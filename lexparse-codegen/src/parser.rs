//! The parser macros, from end to end.
//!
//! Each expands in two stages. The first finds the token enum and invokes the hidden macro that
//! `#[derive(Lexer)]` left under its name. That calls [`generate`] with the vocabulary and the
//! grammar, and [`compile`] shows the rest.

use lexparse_core::analyse;
use lexparse_core::conflict::Dialect;
use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::ebnf::{self, Lowered};
use lexparse_core::lr::Table;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{DeriveInput, Item, ItemMod};

use crate::emit::parser::{Shell, declaration};
use crate::syntax::locations::Extent;
use crate::syntax::nesting::{check_nesting, read};
use crate::syntax::parser::{
    Detail, ParserSyntax, Resolved, read_block, read_derive, read_module, resolve, strip_module,
};
use crate::syntax::vocabulary::Vocabulary;

/// A grammar that has passed every check.
pub struct Compiled {
    /// The Rust behind the ids.
    pub resolved: Resolved,
    /// The productions.
    pub lowered: Lowered,
    /// The automaton, with no conflict left.
    pub table: Table,
    /// What no `#[allow]` silenced.
    pub warnings: Vec<Diagnostic>,
}

/// Runs every pass up to the automaton.
pub fn compile(
    syntax: &ParserSyntax,
    vocabulary: &Vocabulary,
) -> Result<Compiled, Vec<syn::Error>> {
    // Every name is known and every action is read.
    let resolved = resolve(syntax, vocabulary)?;
    let errors = |diagnostics: &[Diagnostic]| {
        let errors = diagnostics.iter().filter(|it| it.is_error());
        errors
            .map(|it| resolved.locations.error(it))
            .collect::<Vec<_>>()
    };
    // There are only plain productions, and each action has the values it takes.
    let lowered = ebnf::lower(&resolved.model).map_err(|diagnostics| errors(&diagnostics))?;
    // Every rule derives something, and every state has one action per token.
    let algorithm = syntax.options.algorithm.unwrap_or_default();
    let dialect = match syntax.declared {
        Some(_) => Dialect::Rust,
        None => Dialect::Attributes,
    };
    let analysis = analyse(&lowered.grammar, algorithm, dialect);
    let errors = errors(&analysis.diagnostics);
    let table = analysis.table.filter(|_| errors.is_empty()).ok_or(errors)?;
    let mut warnings = [
        &resolved.warnings[..],
        &lowered.warnings,
        &analysis.diagnostics,
    ]
    .concat();
    warnings.retain(|warning| !resolved.is_silenced(warning));
    Ok(Compiled {
        resolved,
        lowered,
        table,
        warnings,
    })
}

/// The first stage of `grammar!`. Its input is `(library) grammar…`.
pub fn grammar(input: TokenStream) -> TokenStream {
    let mut trees = input.into_iter();
    let library = contents(trees.next());
    let block: TokenStream = trees.collect();
    let syntax = read_block(block.clone(), Detail::Outline);
    let declaration = declaration(&syntax);
    let rest = second_stage(&syntax, &library, quote!(block { #block }));
    quote!(#declaration #rest)
}

/// The first stage of `#[derive(Parser)]`.
pub fn derive_parser(input: TokenStream) -> TokenStream {
    match read::<DeriveInput>(input.clone()) {
        Ok(item) => {
            let syntax = read_derive(&item);
            second_stage(&syntax, &library(&syntax), quote!(derive { #input }))
        }
        Err(error) => error.into_compile_error(),
    }
}

/// The first stage of `#[syntax]`.
pub fn syntax(arguments: TokenStream, input: TokenStream) -> TokenStream {
    let mut module = match check_nesting(&arguments).and_then(|()| read(input.clone())) {
        Ok(Item::Mod(module)) if module.content.is_some() => module,
        Ok(_) => {
            let message = "`#[syntax]` goes on a module with its contents: `mod ast { … }`";
            let error = syn::Error::new(Span::call_site(), message).into_compile_error();
            return quote!(#error #input);
        }
        Err(error) => return error.into_compile_error(),
    };
    let syntax = read_module(arguments.clone(), &module);
    // The module's functions need not be read a second time.
    let mut types = module.clone();
    if let Some((_, items)) = &mut types.content {
        items.retain(|item| !matches!(item, Item::Fn(_) | Item::Impl(_) | Item::Mod(_)));
    }
    let rest = second_stage(
        &syntax,
        &library(&syntax),
        quote!(module { #types } { #arguments }),
    );
    strip_module(&mut module);
    if let Some((_, items)) = &mut module.content {
        items.push(Item::Verbatim(rest.clone()));
    }
    module.into_token_stream()
}

/// The second stage. Its input is `{ vocabulary } (library) form { input } { arguments }`. When the
/// token type has no hidden macro, this is called in its place, with parentheses first.
pub fn generate(input: TokenStream) -> TokenStream {
    let mut trees = input.into_iter();
    let vocabulary = trees.next().filter(
        |first| matches!(first, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace),
    );
    let vocabulary = vocabulary.map(|it| syn::parse2::<Vocabulary>(contents(Some(it))));
    let library = contents(trees.next());
    let form = trees.next().map(|form| form.to_string());
    let (input, arguments) = (contents(trees.next()), contents(trees.next()));
    let syntax = match form.as_deref() {
        Some("derive") => read(input).map(|item| read_derive(&item)),
        Some("module") => read::<ItemMod>(input).map(|module| read_module(arguments, &module)),
        _ => Ok(read_block(input, Detail::Full)),
    };
    match (syntax, vocabulary.transpose()) {
        (Ok(syntax), Ok(vocabulary)) => expand(&syntax, vocabulary.as_ref(), &library),
        (Err(error), _) | (_, Err(error)) => error.into_compile_error(),
    }
}

/// The parser's implementation or, if the grammar is wrong, its errors and a stand-in.
pub fn expand(
    syntax: &ParserSyntax,
    vocabulary: Option<&Vocabulary>,
    library: &TokenStream,
) -> TokenStream {
    let shell = Shell::new(syntax, vocabulary, library);
    let errors = match vocabulary {
        _ if !syntax.errors.is_empty() => syntax.errors.clone(),
        None => vec![no_lexer(syntax)],
        Some(vocabulary) => {
            let compiled = compile(syntax, vocabulary);
            match compiled.and_then(|compiled| shell.implementation(&compiled, vocabulary)) {
                Ok(implementation) => return implementation,
                Err(errors) => errors,
            }
        }
    };
    let errors = errors.into_iter().map(syn::Error::into_compile_error);
    let stand_in = shell.stand_in(vocabulary.is_some());
    quote!(#(#errors)* #stand_in)
}

fn no_lexer(syntax: &ParserSyntax) -> syn::Error {
    let path = &syntax.options.tokens;
    let name = path.iter().flat_map(|path| path.segments.last());
    let name: String = name.map(|segment| segment.ident.to_string()).collect();
    Extent::of(path).error(format!(
        "`{name}` does not have `#[derive(Lexer)]`\n\nhelp: derive `lexparse::Lexer` for it; \
         if it is a type alias, name the enum itself"
    ))
}

fn second_stage(syntax: &ParserSyntax, library: &TokenStream, input: TokenStream) -> TokenStream {
    let generate = quote!(#library::__private::generate);
    let arguments = quote!((#generate) (#library) #input);
    let Some(path) = &syntax.options.tokens else {
        return quote!(#generate! { #arguments });
    };
    let leading_colon = &path.leading_colon;
    let segments = path.segments.iter().map(|segment| &segment.ident);
    // The inner import hides the outer one only if it brings a macro along with the type. The
    // call has a scope of its own, or rustc would wait to see whether it defines that macro.
    quote! {
        #[allow(unused_imports)]
        const _: () = {
            use #generate as __Tokens;
            const _: () = {
                use #leading_colon #(#segments)::* as __Tokens;
                const _: () = { __Tokens! { #arguments } };
            };
        };
    }
}

fn library(syntax: &ParserSyntax) -> TokenStream {
    (syntax.options.library.as_ref()).map_or(quote!(::lexparse), ToTokens::to_token_stream)
}

fn contents(tree: Option<TokenTree>) -> TokenStream {
    match tree {
        Some(TokenTree::Group(group)) => group.stream(),
        _ => TokenStream::new(),
    }
}

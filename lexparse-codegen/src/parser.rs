//! The parser macros, from end to end.
//!
//! Each expands in stages, which gather what only rustc knows: which `cfg`s hold, and what the tokens
//! are. The last is [`expand`], and [`compile`] shows its passes.

use lexparse_core::analyse;
use lexparse_core::conflict::Dialect;
use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::ebnf::{self, Lowered};
use lexparse_core::lr::Table;
use proc_macro2::TokenStream;

use crate::emit::parser::Shell;
pub use crate::stages::{conditions, configure, derive_parser, generate, grammar, import, syntax};
use crate::syntax::locations::Extent;
use crate::syntax::parser::{Backend, ParserSyntax, Resolved, resolve};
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
    let mut lowered = ebnf::lower(&resolved.model).map_err(|diagnostics| errors(&diagnostics))?;
    syntax.mark_transparent(&resolved, &mut lowered);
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

/// The parser's implementation or, if the grammar is wrong, its errors and a stand-in.
pub fn expand(
    syntax: &ParserSyntax,
    vocabulary: Option<&Vocabulary>,
    library: &TokenStream,
) -> TokenStream {
    let mapped = syntax.options.mapping.as_ref().map(|mapping| {
        let mut vocabulary = mapping.vocabulary(syntax.options.tokens.as_ref());
        vocabulary.variants.push(mapping.unmatched());
        vocabulary
    });
    let vocabulary = mapped.as_ref().or(vocabulary);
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
    shell.stand_in(vocabulary, errors)
}

fn no_lexer(syntax: &ParserSyntax) -> syn::Error {
    let path = &syntax.options.tokens;
    let name = path.iter().flat_map(|path| path.segments.last());
    let name: String = name.map(|segment| segment.ident.to_string()).collect();
    Extent::of(path).error(format!(
        "`{name}` does not have `#[derive(Lexer)]`, or this name does not lead to it\n\n\
         help: derive `lexparse::Lexer` for it, or map its variants: `tokens {name} {{ \"+\" => {name}::Plus }}`\n\
         help: a type alias and `use {name}::{{self}}` hide the derive; write the path of the enum \
         itself, as in `tokens lexer::{name};`\n\
         help: if its file exports a macro `{name}!`, import its module whole: `use lexer::*;`"
    ))
}

/// How `parse` is generated, if the grammar builds. Where direct code was not asked for and its values
/// are large, which only rustc can tell, the tables run in its place.
pub fn backend(syntax: &ParserSyntax, vocabulary: &Vocabulary) -> Option<Backend> {
    let (compiled, library) = (compile(syntax, vocabulary).ok()?, quote::quote!(::lexparse));
    Shell::new(syntax, Some(vocabulary), &library).backend(&compiled, vocabulary)
}

//! Rust files, read by the macros' own front end so that the command and rustc agree.

mod logos;
mod scan;
mod search;

use std::collections::HashMap;

use lexparse_codegen::syntax::lexer::TokenEnum;
use lexparse_codegen::syntax::locations::Locations;
use lexparse_codegen::syntax::parser::{self, Detail, ParserSyntax};
use lexparse_codegen::syntax::vocabulary::Vocabulary;
use lexparse_codegen::syntax::{cfg, nesting};
use lexparse_core::conflict::Dialect;
use lexparse_core::diagnostic::{Diagnostic, Lint, Location};
use lexparse_core::ebnf;
use lexparse_core::grammar::{Grammar, TerminalId};
use lexparse_core::id::Id;
use lexparse_core::lexer::RuleId;
use proc_macro2::TokenStream;
use syn::Expr;
use syn::ext::IdentExt;

use self::scan::{Contents, Form, Use};
use self::search::Wanted;
use super::{Fault, Place, Refusal, Request, Subject};
use crate::language::{Language, Spelling};
use crate::lexicon::{Keep, Lexicon, Yield};
use crate::source::{Problem, Sources};

/// Reads the parser or the token enum that `request` means.
pub fn read(sources: &mut Sources, request: Request) -> Result<Subject, Refusal> {
    let Request { file, lexer, .. } = request;
    let contents = Place { sources, file }.contents()?;
    let chosen = choose(&contents, request.name)?;
    let mut place = Place { sources, file };
    let Some(syntax) = parser_syntax(chosen).map_err(|error| place.errors([error]))? else {
        let (lexicon, _) = place.lexer(chosen)?;
        return Ok(Subject {
            advice: logos::other_winners(&lexicon),
            lexicon: Some(lexicon),
            ..Subject::default()
        });
    };
    let Some(path) = syntax
        .options
        .tokens
        .as_ref()
        .filter(|_| syntax.errors.is_empty())
    else {
        return Err(place.errors(syntax.errors));
    };
    if let Some(mapping) = &syntax.options.mapping {
        let (language, warnings) = place.language(&syntax, &mapping.vocabulary(Some(path)))?;
        return Ok(Subject {
            language: Some(language),
            warnings,
            ..Subject::default()
        });
    }
    let wanted = Wanted::new(path, chosen, &contents);
    let (lexer_file, tokens) = match (lexer, wanted.in_file(&contents)) {
        (Some(file), _) => {
            let contents = Place { sources, file }.contents()?;
            (file, wanted.in_named_file(&contents)?.clone())
        }
        (None, Some(found)) => (file, found.clone()),
        (None, None) => wanted.in_crate(sources, request.library)?,
    };
    let (lexicon, vocabulary) = Place {
        sources,
        file: lexer_file,
    }
    .lexer(&tokens)?;
    let (mut language, warnings) = Place { sources, file }.language(&syntax, &vocabulary)?;
    if request.wants_backend {
        super::size::check(&language.grammar)?;
        language.backend = lexparse_codegen::parser::backend(&syntax, &vocabulary);
    }
    Ok(Subject {
        language: Some(language),
        advice: logos::other_winners(&lexicon),
        lexicon: Some(lexicon),
        warnings,
        ..Subject::default()
    })
}

/// The use called `name`; or else the only parser; or else the only lexer.
fn choose<'a>(contents: &'a Contents, name: Option<&str>) -> Result<&'a Use, Refusal> {
    let is_parser = |found: &Use| !matches!(found.form, Form::Lexer);
    let has_parser = contents.uses.iter().any(is_parser);
    let fits = |found: &&Use| match name {
        Some(name) => found.name == name || found.path() == name,
        None => is_parser(found) == has_parser,
    };
    let paths = |uses: &mut dyn Iterator<Item = &Use>| uses.map(Use::path).collect();
    let mut fitting: Vec<_> = contents.uses.iter().filter(fits).collect();
    // One enum may be a lexer and a parser, and a path may be the end of another.
    if fitting.iter().any(|found| Some(&*found.path()) == name) {
        fitting.retain(|found| Some(&*found.path()) == name);
    }
    match fitting[..] {
        [only] => Ok(only),
        _ if contents.uses.is_empty() => Err(Refusal::NoMacro),
        [] => Err(Refusal::UnknownName(paths(&mut contents.uses.iter()))),
        _ => Err(Refusal::SeveralNames(paths(&mut fitting.into_iter()))),
    }
}

/// The grammar of `found`, unless it is a lexer.
fn parser_syntax(found: &Use) -> syn::Result<Option<ParserSyntax>> {
    let tokens = configured(&found.tokens)?;
    let mut syntax = match &found.form {
        Form::Lexer => return Ok(None),
        Form::Grammar => parser::read_block(tokens, Detail::Full),
        Form::Derive => parser::read_derive(&syn::parse2(tokens)?),
        Form::Syntax(arguments) => {
            parser::read_module(configured(arguments)?, &syn::parse2(tokens)?)
        }
    };
    let in_actions: Vec<_> = syntax.action_errors().collect();
    syntax.errors.extend(in_actions);
    Ok(Some(syntax))
}

/// `tokens` with their `cfg`s applied, if they are within the limits on nesting.
fn configured(tokens: &TokenStream) -> syn::Result<TokenStream> {
    nesting::check_nesting(tokens)?;
    Ok(cfg::settle(tokens.clone(), &mut cfg::assumed))
}

/// What a callback yields if that shows without running it, as in `|_| Skip` and `|_| false`.
fn constant(callback: &Expr) -> Option<Yield> {
    match callback {
        Expr::Closure(closure) => constant(&closure.body),
        Expr::Block(block) if let Some(syn::Stmt::Expr(last, None)) = block.block.stmts.last() => {
            constant(last)
        }
        Expr::Path(path)
            if path
                .path
                .segments
                .last()
                .is_some_and(|last| last.ident == "Skip" || last.ident == "skip") =>
        {
            Some(Yield::Skip)
        }
        Expr::Lit(literal) if matches!(&literal.lit, syn::Lit::Bool(value) if !value.value) => {
            Some(Yield::Error)
        }
        _ => None,
    }
}

impl Place<'_> {
    fn contents(&mut self) -> Result<Contents, Refusal> {
        Ok(scan::scan(self.text()).map_err(|fault| self.diagnostic(fault))?)
    }

    fn errors(&mut self, errors: impl IntoIterator<Item = syn::Error>) -> Refusal {
        let problem = |error: syn::Error| {
            // A macro can only emit one text, in which the front end has joined these parts.
            let text = error.to_string();
            let (text, help) = text
                .split_once("\n\nhelp: ")
                .map_or((&*text, None), |(text, help)| (text, Some(help.to_owned())));
            let mut paragraphs = text.split("\n\n");
            let message = paragraphs.next().unwrap_or_default();
            let diagnostic = self.diagnostic(Fault {
                help,
                ..Fault::new(error.span().byte_range(), message)
            });
            paragraphs.fold(diagnostic, Diagnostic::note).into()
        };
        Refusal::Problems(errors.into_iter().flatten().map(problem).collect())
    }

    /// The command's location for one of the front end's.
    fn relocate(&mut self, locations: &Locations, location: Location) -> Location {
        let extent = locations.extent(location);
        let (first, last) = (extent.first.byte_range(), extent.last.byte_range());
        self.locate(&(first.start..last.end.max(first.end)))
    }

    fn problems(
        &mut self,
        locations: &Locations,
        diagnostics: impl IntoIterator<Item = Diagnostic>,
    ) -> Vec<Problem> {
        let problem = |mut diagnostic: Diagnostic| {
            for location in diagnostic
                .related
                .iter_mut()
                .map(|related| &mut related.0)
                .chain([&mut diagnostic.location])
            {
                *location = self.relocate(locations, *location);
            }
            diagnostic.into()
        };
        diagnostics.into_iter().map(problem).collect()
    }

    fn lexer(&mut self, found: &Use) -> Result<(Lexicon, Vocabulary), Refusal> {
        let tokens = configured(&found.tokens)
            .and_then(syn::parse2)
            .and_then(|item| TokenEnum::parse(&item));
        let mut tokens = tokens.map_err(|error| self.errors([error]))?;
        if !tokens.errors.is_empty() {
            return Err(self.errors(tokens.errors));
        }
        let automaton = tokens
            .compile()
            .map_err(|errors| Refusal::Problems(self.problems(&tokens.locations, errors)))?;
        for rule in tokens.spec.rules.iter_mut() {
            rule.location = self.relocate(&tokens.locations, rule.location);
        }
        let effect = |rule: RuleId| {
            let token = tokens.spec.rules[rule].kind.map_or(Yield::Skip, |kind| {
                Yield::Token(TerminalId::new(kind.index() + 1))
            });
            // `|_| false` on a variant with a field is that field's value.
            let has_field = tokens.spec.rules[rule]
                .kind
                .is_some_and(|kind| !tokens.variants[kind].fields.is_empty());
            let constant = tokens.actions[rule].callback.as_ref().and_then(constant);
            (
                constant
                    .filter(|&yields| yields == Yield::Skip || !has_field)
                    .unwrap_or(token),
                Keep::All,
            )
        };
        let effects = tokens.spec.rules.ids().map(effect).collect();
        let callbacks = tokens
            .actions
            .entries()
            .filter(|(_, action)| action.callback.is_some())
            .map(|(rule, _)| rule)
            .collect();
        let names = std::iter::once(String::new())
            .chain(
                tokens
                    .variants
                    .iter()
                    .map(|variant| variant.ident.unraw().to_string()),
            )
            .collect();
        let vocabulary = tokens.vocabulary(None);
        Ok((
            Lexicon {
                spec: tokens.spec,
                automaton,
                effects,
                callbacks,
                names,
                terminals: usize::MAX,
            },
            vocabulary,
        ))
    }

    fn language(
        &mut self,
        syntax: &ParserSyntax,
        vocabulary: &Vocabulary,
    ) -> Result<(Language, Vec<Problem>), Refusal> {
        let resolved = parser::resolve(syntax, vocabulary).map_err(|errors| self.errors(errors))?;
        let locations = &resolved.locations;
        let lowered = ebnf::lower(&resolved.model)
            .map_err(|errors| Refusal::Problems(self.problems(locations, errors)))?;
        let warnings = resolved
            .warnings
            .iter()
            .chain(&lowered.warnings)
            .filter(|warning| !resolved.is_silenced(warning));
        let warnings = self.problems(locations, warnings.cloned());

        let variants = vocabulary.variants.iter().map(|variant| Spelling {
            identifier: variant.identifier(),
            literal: variant.texts.first().cloned(),
            is_character: false,
        });
        let spellings = std::iter::once(Spelling::default())
            .chain(variants)
            .chain(std::iter::repeat(Spelling::default()));
        let spellings = spellings.take(lowered.grammar.terminals.len()).collect();
        let dialect = if syntax.declared.is_some() {
            Dialect::Rust
        } else {
            Dialect::Attributes
        };
        let mut language = Language::new(lowered.grammar, dialect, spellings);
        language.algorithm = syntax.options.algorithm.unwrap_or_default();
        language.contextual = match syntax.options.is_contextual {
            Some(true) => (1..=vocabulary.variants.len())
                .map(TerminalId::new)
                .collect(),
            _ => resolved.contextual.clone(),
        };
        language.hints = crate::language::Hints {
            labels: lowered.labels,
            displays: vocabulary
                .variants
                .iter()
                .map(|it| it.display.clone())
                .collect(),
            sync: resolved.sync.clone(),
        };
        // Productions that share a location are one alternative, and must stay so.
        let mut moved = HashMap::new();
        for location in locations_in(&mut language.grammar) {
            let is_silent =
                resolved.is_silenced(&Diagnostic::warning(Lint::UnusedRule, *location, ""));
            *location = *moved
                .entry(*location)
                .or_insert_with(|| self.relocate(locations, *location));
            language.silenced.extend(is_silent.then_some(*location));
        }
        Ok((language, warnings))
    }
}

fn locations_in(grammar: &mut Grammar) -> Vec<&mut Location> {
    let mut locations: Vec<_> = grammar
        .rules
        .iter_mut()
        .map(|rule| &mut rule.location)
        .collect();
    let levels = grammar
        .terminals
        .iter_mut()
        .filter_map(|terminal| terminal.precedence.as_mut());
    locations.extend(levels.map(|precedence| &mut precedence.location));
    for production in grammar.productions.iter_mut() {
        locations.push(&mut production.location);
        locations.extend(
            production
                .precedence
                .as_mut()
                .map(|precedence| &mut precedence.location),
        );
        locations.extend(
            production
                .preference
                .as_mut()
                .map(|preference| &mut preference.1),
        );
    }
    locations
}

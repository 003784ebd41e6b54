//! From names to ids: the syntax tree and the token vocabulary become the core's model.

mod declarations;
mod symbols;

use std::collections::HashMap;

use lexparse_core::diagnostic::{Diagnostic, Lint, Location};
use lexparse_core::ebnf::{
    Action, ActionId, Alternative, Definition, DefinitionId, Expression, Form, Parameters, Syntax,
    TypeId,
};
use lexparse_core::grammar::{Ambiguity, Precedence, TerminalId};
use lexparse_core::id::{Id, IdVec};
use proc_macro2::Span;
use quote::quote;
use syn::ext::IdentExt;
use syn::{Ident, Lifetime, Type};

use super::action::{ActionCode, refuse_question_mark};
use super::suggest::did_you_mean;
use super::terminals::Terminals;
use super::{AlternativeSyntax, ParserSyntax, RuleSyntax, SymbolForm, Takes};
use crate::syntax::fragments::ungrouped;
use crate::syntax::locations::{Extent, Locations};
use crate::syntax::tokens::name_elided;
use crate::syntax::vocabulary::Vocabulary;

/// Past this many errors, the likely cause is one mistake, and each suggestion takes time.
const MAX_ERRORS: usize = 50;

/// A type that the user wrote, and the parameters of the rule that it is on.
pub struct WrittenType {
    /// The type, or `None` for that of an unknown symbol.
    pub written: Option<Type>,
    /// The names in it that stand for the types of the rule's arguments.
    pub parameters: Vec<Ident>,
}

/// What a name in a grammar stands for.
#[derive(Clone, Copy)]
pub enum Reference {
    /// The rule with this definition.
    Rule(DefinitionId),
    /// The token of that name.
    Token,
}

/// The core's model of a grammar, with the Rust behind its ids.
pub struct Resolved {
    /// The model. Its definitions are in the order of the rules.
    pub model: Syntax,
    /// The types.
    pub types: IdVec<TypeId, WrittenType>,
    /// The actions.
    pub actions: IdVec<ActionId, ActionCode>,
    /// The places.
    pub locations: Locations,
    /// The `sync` tokens.
    pub sync: Vec<TerminalId>,
    /// The tokens that give way where the parser cannot take them, in order and each once.
    pub contextual: Vec<TerminalId>,
    /// Levels that nothing uses.
    pub warnings: Vec<Diagnostic>,
    /// Each use of a name, for editors.
    pub references: Vec<(Ident, Reference)>,
    silenced: IdVec<Location, bool>,
}

impl Resolved {
    /// Whether `diagnostic` is a warning that an `#[allow]` covers.
    pub fn is_silenced(&self, diagnostic: &Diagnostic) -> bool {
        !diagnostic.is_error() && self.silenced[diagnostic.location]
    }
}

struct Resolver<'a> {
    syntax: &'a ParserSyntax,
    terminals: Terminals<'a>,
    rules: HashMap<String, DefinitionId>,
    types: IdVec<TypeId, WrittenType>,
    type_ids: HashMap<String, TypeId>,
    actions: IdVec<ActionId, ActionCode>,
    locations: Locations,
    silenced: IdVec<Location, bool>,
    references: Vec<(Ident, Reference)>,
    is_silent: bool,
    errors: Vec<syn::Error>,
}

/// Resolves `syntax`, which has no errors, against its token enum.
pub fn resolve(
    syntax: &ParserSyntax,
    vocabulary: &Vocabulary,
) -> Result<Resolved, Vec<syn::Error>> {
    let (resolved, errors) = resolve_partly(syntax, vocabulary);
    errors.is_empty().then_some(resolved).ok_or(errors)
}

/// Resolves what can be. If there are errors, a last definition stands for every unknown symbol.
pub fn resolve_partly(
    syntax: &ParserSyntax,
    vocabulary: &Vocabulary,
) -> (Resolved, Vec<syn::Error>) {
    let mut resolver = Resolver {
        syntax,
        terminals: Terminals::new(vocabulary, syntax.options.mapping.is_some()),
        rules: HashMap::new(),
        types: IdVec::default(),
        type_ids: HashMap::new(),
        actions: IdVec::default(),
        locations: Locations::default(),
        silenced: IdVec::default(),
        references: Vec::new(),
        is_silent: false,
        errors: Vec::new(),
    };
    resolver.declare_levels();
    resolver.declare_rules();
    resolver.errors.extend(syntax.idle_node_attributes());
    let sync = syntax.options.sync.iter();
    let sync = sync.filter_map(|name| resolver.attempt(|it| it.terminals.token(name)));
    let sync = sync.collect();
    let contextual = resolver.contextual();
    if let Some(keyword) = &syntax.options.first_reading {
        resolver.require_glr("`ambiguity first`", keyword.span().into());
        resolver.terminals.grammar.ambiguity = Ambiguity::First;
    }
    let mut definitions: IdVec<_, _> = syntax.rules.iter().map(|it| resolver.rule(it)).collect();
    if !resolver.errors.is_empty() {
        definitions.push(resolver.unknown_symbol());
    }
    let tokens = std::mem::take(&mut resolver.terminals.mentions).into_iter();
    (resolver.references).extend(tokens.map(|name| (name, Reference::Token)));
    let terminals = &resolver.terminals;
    let warnings = terminals
        .named_levels
        .iter()
        .filter(|it| !it.is_used)
        .map(|level| {
            let message = format!("`{}` is no token, and no `#[prec]` uses it", level.name);
            let help = did_you_mean(&level.name, terminals.idents()).unwrap_or("remove it".into());
            Diagnostic::warning(Lint::UselessPrecedence, level.precedence.location, message)
                .help(help)
        });
    let resolved = Resolved {
        warnings: warnings.collect(),
        model: Syntax {
            base: resolver.terminals.grammar,
            token_values: resolver.terminals.values,
            definitions,
        },
        types: resolver.types,
        actions: resolver.actions,
        locations: resolver.locations,
        sync,
        contextual,
        references: resolver.references,
        silenced: resolver.silenced,
    };
    (resolved, resolver.errors)
}

impl Resolver<'_> {
    fn attempt<T>(&mut self, step: impl FnOnce(&mut Self) -> syn::Result<T>) -> Option<T> {
        let result = (self.errors.len() < MAX_ERRORS).then(|| step(self))?;
        result.map_err(|error| self.errors.push(error)).ok()
    }

    fn locate(&mut self, extent: impl Into<Extent>) -> Location {
        (self.silenced).push(self.is_silent || self.syntax.attributes.silences_warnings);
        self.locations.add(extent)
    }

    fn unknown_symbol(&mut self) -> Definition {
        let (written, parameters) = (None, Vec::new());
        Definition {
            name: String::new(),
            location: self.locate(Span::call_site()),
            label: None,
            is_entry: false,
            is_inline: false,
            is_parameterised: false,
            value: Some(self.types.push(WrittenType {
                written,
                parameters,
            })),
            alternatives: Vec::new(),
        }
    }

    fn rule(&mut self, rule: &RuleSyntax) -> Definition {
        self.is_silent = rule.attributes.silences_warnings;
        let location = self.locate(rule.name.span());
        let value = rule.value.as_ref().map(|written| {
            let parameters = &rule.parameters;
            let key = quote!(#(#parameters)* -> #written).to_string();
            // The type of an inline rule is only ever that of a function's result.
            let is_whole =
                rule.attributes.is_inline || self.attempt(|_| require_lifetimes(written)).is_some();
            *self.type_ids.entry(key).or_insert_with(|| {
                self.types.push(WrittenType {
                    written: is_whole.then(|| written.clone()),
                    parameters: parameters.clone(),
                })
            })
        });
        let alternatives = rule.alternatives.iter();
        let alternatives = alternatives.filter_map(|it| self.alternative(rule, it));
        Definition {
            alternatives: alternatives.collect(),
            name: rule.name.unraw().to_string(),
            location,
            label: rule.attributes.label.clone(),
            is_entry: rule.entry.is_some(),
            is_inline: rule.attributes.is_inline,
            is_parameterised: !rule.parameters.is_empty(),
            value,
        }
    }

    fn alternative(&mut self, rule: &RuleSyntax, it: &AlternativeSyntax) -> Option<Alternative> {
        self.is_silent = rule.attributes.silences_warnings || it.attributes.silences_warnings;
        let elements = it.elements.iter();
        let elements = elements.map(|(_, symbol)| {
            let known = self.attempt(|it| it.symbol(rule, symbol));
            known.unwrap_or_else(|| Expression {
                form: Form::Rule(DefinitionId::new(self.syntax.rules.len()), Vec::new()),
                location: self.locate(symbol.extent),
            })
        });
        let elements = elements.collect();
        let precedence = it
            .attributes
            .precedence
            .as_ref()
            .and_then(|(name, extent)| {
                let level = self.attempt(|resolver| resolver.terminals.level(name))?;
                let location = self.locate(*extent);
                Some(Precedence { level, location })
            });
        if let Some((_, extent)) = it.attributes.rank {
            self.require_glr("`#[rank]`", extent);
        }
        Some(Alternative {
            elements,
            rank: it.attributes.rank.map_or(0, |(rank, _)| rank),
            mistake: it.attributes.mistake.clone(),
            location: self.locate(it.extent),
            precedence,
            preference: (it.attributes.preference).map(|(choice, at)| (choice, self.locate(at))),
            action: self.attempt(|resolver| resolver.action(rule, it))?,
        })
    }

    fn action(&mut self, rule: &RuleSyntax, it: &AlternativeSyntax) -> syn::Result<Action> {
        let Some(action) = &it.action else {
            let tuple_length = match rule.value.as_ref().map(ungrouped) {
                Some(Type::Tuple(tuple)) => Some(tuple.elems.len()),
                _ => None,
            };
            return Ok(Action::Default { tuple_length });
        };
        if self.syntax.options.error.is_none() && action.fault.is_none() {
            refuse_question_mark(&action.body, rule.value.as_ref())?;
        }
        let (parameters, patterns) = match &action.takes {
            Takes::Closure(patterns) => (Parameters::Closure(patterns.len()), patterns.clone()),
            Takes::Fields(patterns) => (Parameters::Fields(patterns.len()), patterns.clone()),
            Takes::Bindings => {
                let elements = it.elements.iter().enumerate();
                let bound = elements.filter_map(|(at, (pattern, _))| Some((at, pattern.clone()?)));
                let (positions, patterns) = bound.unzip();
                (Parameters::Bound(positions), patterns)
            }
        };
        let errors = it.elements.iter().filter(
            |(_, symbol)| matches!(&symbol.form, SymbolForm::Name(name, _) if name == "error"),
        );
        let errors: Vec<_> = errors.filter_map(|(pattern, _)| pattern.as_ref()).collect();
        let mut code = ActionCode::new(
            patterns,
            &errors,
            &action.body,
            self.syntax.options.error.is_some(),
        )?;
        let scopes = [&self.syntax.attributes, &rule.attributes, &it.attributes];
        code.lints = scopes.iter().flat_map(|it| it.lints.clone()).collect();
        Ok(Action::Code {
            location: self.locate(action.extent),
            parameters,
            spans: code.spans.clone(),
            can_fail: code.can_fail,
            id: self.actions.push(code),
        })
    }
}

/// rustc would refuse a lifetime that is left out too, but in the terms of generated code.
fn require_lifetimes(written: &Type) -> syn::Result<()> {
    let mut first = None;
    name_elided(written, |span| {
        Lifetime::new("'_", *first.get_or_insert(span))
    });
    let message = "the type of a rule must name its lifetimes\n\nhelp: for text of the input, declare \
                   `parser Name<'s>; tokens Token<'s>;` and write `&'s str`";
    first.map_or(Ok(()), |span| Err(syn::Error::new(span, message)))
}
